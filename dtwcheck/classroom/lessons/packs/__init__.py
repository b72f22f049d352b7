"""Lessons as folders and zips: the starter course, and what teachers export and import."""

import hashlib
import io
import os
import re
import zipfile
from dataclasses import replace
from functools import cache
from hashlib import sha256
from pathlib import Path

from anyascii import anyascii

from dtwcheck import references
from dtwcheck.classroom.lessons.packs.files import MANIFEST, Archive, Files, Folder
from dtwcheck.classroom.lessons.packs.manifest import format_manifest, naming, parse_manifest
from dtwcheck.classroom.lessons.packs.media import MAX_BYTES, checked_media, identify, too_large
from dtwcheck.classroom.lessons.packs.records import (
    BLANK,
    FocusSound,
    Item,
    LessonPack,
    Media,
    MediaKind,
    MinimalPair,
    PackError,
    PairSentence,
    WrongAnswer,
)
from dtwcheck.files import Source, read_limited
from dtwcheck.limits import MAX_PACK_BYTES
from dtwcheck.phrases import phrase
from dtwcheck.text import markup

__all__ = [
    "BLANK",
    "MAX_PACK_BYTES",
    "FocusSound",
    "Item",
    "LessonPack",
    "Media",
    "MinimalPair",
    "PackError",
    "PairSentence",
    "WrongAnswer",
    "checked_media",
    "read_pack",
    "starter_lessons",
    "write_pack",
]

MAX_MANIFEST_BYTES = 4 * 2**20
STARTER_FOLDER = Path(references.__file__).parent
# Digests of the recordings that earlier releases shipped, which live on in teachers' copies.
EARLIER_RECORDINGS = STARTER_FOLDER / "earlier-recordings.txt"


def read_pack(source: Source) -> LessonPack:
    """Read a lesson's folder, its lesson.toml or its zip, and check every file that it names.

    Raises PackError, naming the entry and the file.
    """
    files = _open(source)
    found: dict[tuple[str, MediaKind], Media] = {}
    total = 0

    def fetch(name: str, kind: MediaKind) -> Media:
        nonlocal total
        with naming(repr(name[:80])):
            if (size := files.size(name)) > MAX_BYTES[kind]:
                raise too_large(kind)
            total += size  # at each use, since whoever imports the lesson may store each
            if total > MAX_PACK_BYTES:
                raise PackError(
                    phrase(
                        "The lesson's files come to over {most} MB. Split the lesson.",
                        most=MAX_PACK_BYTES // 2**20,
                    )
                )
            if (name, kind) not in found:
                found[name, kind] = checked_media(files.read(name, size), kind, name)
        return found[name, kind]

    with naming(MANIFEST):
        if (size := files.size(MANIFEST)) > MAX_MANIFEST_BYTES:
            raise PackError(
                phrase("It is over {most} MB. Split the lesson.", most=MAX_MANIFEST_BYTES // 2**20)
            )
        return parse_manifest(files.read(MANIFEST, size), fetch)


def write_pack(lesson: LessonPack) -> bytes:
    """The lesson as a zip, the same bytes each time. Raises PackError if it would not open."""
    names: dict[bytes, str] = {}

    def place(media: Media, kind: MediaKind, text: str) -> str:
        data = media.read()
        if data not in names:
            mark = hashlib.sha256(data).hexdigest()[:12]
            names[data] = f"{file_stem(markup.parse(text)[0])}-{mark}.{identify(data, kind)[1]}"
        return names[data]

    manifest = format_manifest(lesson, place).encode(errors="replace")
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for data, name in [(manifest, MANIFEST), *names.items()]:
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    read_pack(packed := buffer.getvalue())
    return packed


@cache
def starter_lessons() -> tuple[LessonPack, ...]:
    """The course that ships with dtwcheck, in order. A recording is read when it is asked for."""
    return tuple(_starter(path) for path in sorted(STARTER_FOLDER.glob(f"*/{MANIFEST}")))


def recording_digest(data: bytes) -> str:
    return sha256(data).hexdigest()[:16]


def file_stem(text: str) -> str:
    """A file name from any plain text, in letters that every system and zip program keeps."""
    words = re.findall("[a-z0-9]+", anyascii(text).lower())
    return "-".join(words)[:48].rstrip("-") or "item"


def _starter(manifest: Path) -> LessonPack:
    def fetch(name: str, kind: MediaKind) -> Media:
        return Media(name, "audio/mpeg", (manifest.parent / name).read_bytes)

    with naming(f"{manifest.parent.name}/{MANIFEST}"):
        return replace(parse_manifest(manifest.read_bytes(), fetch), key=manifest.parent.name)


def _open(source: Source) -> Files:
    if isinstance(source, str | os.PathLike):
        path = Path(source)
        if os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises on a name that is too long
            return Folder(path)
        if path.name.lower() == MANIFEST:
            return Folder(path.parent)
    return Archive(read_limited(source, MAX_PACK_BYTES, "lesson", PackError))
