"""Reach the files of a lesson's folder or zip, and nothing else. A zip is never unpacked."""

import io
import re
import unicodedata
import zipfile
import zlib
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Protocol

from dtwcheck.classroom.lessons.packs.records import PackError
from dtwcheck.files import reason
from dtwcheck.phrases import phrase

MANIFEST = "lesson.toml"
MAX_FILES = 30_000

_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, OverflowError)
_UTF8_NAME, _ENCRYPTED = 0x800, 0x1
_MISSING = "The lesson has no such file. Check the name, or add the file."


class Files(Protocol):
    def size(self, name: str) -> int: ...

    def read(self, name: str, count: int) -> bytes:
        """The first `count` bytes."""


class Folder:
    def __init__(self, root: Path) -> None:
        self._root = root.resolve()

    def size(self, name: str) -> int:
        return self._find(name).stat().st_size

    def read(self, name: str, count: int) -> bytes:
        try:
            with self._find(name).open("rb") as file:
                return file.read(count)
        except OSError as cause:
            raise _unreadable(cause) from None

    def _find(self, name: str) -> Path:
        path = self._root
        try:
            for part in _inside(name):
                if (path / part).exists():
                    path /= part
                else:
                    path /= _nearest(part, (child.name for child in path.iterdir()))
            if not path.is_file():
                raise PackError(_MISSING)
            if not path.resolve().is_relative_to(self._root):
                raise PackError(
                    phrase("It is a link to a file outside the lesson. Copy the file in.")
                )
        except (OSError, ValueError) as cause:
            raise _unreadable(cause) from None
        return path


class Archive:
    def __init__(self, data: bytes) -> None:
        # Counted first, because zipfile builds a record for each entry as it opens.
        if data.count(b"PK\x01\x02") > MAX_FILES:
            raise PackError(
                phrase("The zip holds over {most} files. Split the lesson.", most=f"{MAX_FILES:,}")
            )
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except (*_ZIP_FAULTS, NotImplementedError):
            raise PackError(
                phrase(
                    "This is not a zip file, or it is damaged or cut short. Export the lesson "
                    "again."
                )
            ) from None
        entries = {
            "/".join(parts): entry
            for entry in self._zip.infolist()
            if (parts := _parts(_true_name(entry)))
            and "__MACOSX" not in parts
            and not entry.filename.endswith(("/", "\\"))
        }
        root = _lesson_root(entries)
        self._entries = {
            name.removeprefix(root): entry
            for name, entry in entries.items()
            if name.startswith(root)
        }
        self._by_folded = {_folded(name): entry for name, entry in self._entries.items()}

    def size(self, name: str) -> int:
        return self._find(name).file_size

    def read(self, name: str, count: int) -> bytes:
        entry = self._find(name)
        if entry.flag_bits & _ENCRYPTED:
            raise PackError(phrase("The zip has a password. Make it again without one."))
        unusual = PackError(
            phrase("The zip uses an unusual compression. Make it again with Deflate.")
        )
        # zipfile puts no bound on how far a block of bzip2 or LZMA expands.
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise unusual
        try:
            with self._zip.open(entry) as file:
                return file.read(count)
        except RuntimeError:
            raise unusual from None
        except _ZIP_FAULTS:
            raise PackError(phrase("The zip is damaged here. Export or copy it again.")) from None

    def _find(self, name: str) -> zipfile.ZipInfo:
        wanted = "/".join(_inside(name))
        if entry := self._entries.get(wanted) or self._by_folded.get(_folded(wanted)):
            return entry
        if not wanted.isascii():
            raise PackError(
                phrase(
                    "{missing} Some zip programs garble names: use a to z and digits.",
                    missing=_MISSING,
                )
            )
        raise PackError(_MISSING)


def _lesson_root(names: Iterable[str]) -> str:
    """The folders that wrap the lesson, as a prefix of its files' names."""
    roots = [
        name[: -len(MANIFEST)] for name in names if name.rpartition("/")[2].lower() == MANIFEST
    ]
    if not roots:
        raise PackError(
            phrase(
                "The zip has no {manifest}. Zip the whole folder of one lesson.", manifest=MANIFEST
            )
        )
    outermost = min(roots, key=len)
    if not all(root.startswith(outermost) for root in roots):
        raise PackError(
            phrase(
                "The zip holds {roots} lessons. Zip each lesson's folder by itself.",
                roots=len(roots),
            )
        )
    return outermost


def _true_name(entry: zipfile.ZipInfo) -> str:
    """macOS writes names in UTF-8 without saying so."""
    if not entry.flag_bits & _UTF8_NAME:
        with suppress(UnicodeError):
            return entry.filename.encode("cp437").decode()
    return entry.filename


def _parts(name: str) -> list[str]:
    return [part for part in re.split(r"[/\\]", name) if part not in ("", ".")]


def _inside(name: str) -> list[str]:
    parts = _parts(name)
    if name.startswith(("/", "\\")) or ":" in name or ".." in parts:
        raise PackError(
            phrase(
                "It lies outside the lesson. Put it beside {manifest} and give its name.",
                manifest=MANIFEST,
            )
        )
    return parts


def _folded(name: str) -> str:
    """Windows and macOS ignore case, and macOS splits accents from their letters."""
    return unicodedata.normalize("NFC", name).casefold()


def _nearest(wanted: str, names: Iterable[str]) -> str:
    folded = _folded(wanted)
    for name in names:
        if _folded(name) == folded:
            return name
    raise PackError(_MISSING)


def _unreadable(cause: Exception) -> PackError:
    return PackError(
        phrase(
            "It cannot be read: {cause_phrase}. Check the name and who may open it.",
            cause_phrase=reason(cause),
        )
    )
