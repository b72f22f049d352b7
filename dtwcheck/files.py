"""Read and write users' files, with errors that name the cause."""

import os
from pathlib import Path
from typing import IO, TypeAlias

from dtwcheck.errors import DtwcheckError
from dtwcheck.phrases import phrase

Source: TypeAlias = str | os.PathLike[str] | bytes | IO[bytes]


def read_limited(source: Source, limit: int, kind: str, error: type[DtwcheckError]) -> bytes:
    """All the bytes of `source`. `kind` is what messages call it, such as "recording"."""
    too_large = error(
        phrase(
            "The {kind_phrase} is over {size} MB. Use a smaller file.",
            kind_phrase=kind,
            size=limit // 2**20,
        )
    )
    if isinstance(source, bytes | bytearray | memoryview):
        data = bytes(source)
    elif isinstance(source, str | os.PathLike):
        path = Path(source)
        try:
            if path.is_dir():
                raise error(f"{path} is a folder. Give the {kind}'s own file.")
            if path.stat().st_size > limit:
                raise too_large
            with path.open("rb") as file:
                data = _read_past(file, limit)
        except FileNotFoundError:
            raise error(f"There is no {kind} at {path}. Check the name and folder.") from None
        except (OSError, ValueError) as cause:
            raise error(f"Cannot read the {kind} {path}: {reason(cause)}.") from None
    else:
        try:
            data = _read_past(source, limit)
        except (AttributeError, TypeError, UnicodeError):
            raise error(f"Give the {kind} as a path, bytes or a file opened with 'rb'.") from None
        except (OSError, ValueError) as cause:
            raise error(f"Cannot read the {kind}: {reason(cause)}.") from None
    if len(data) > limit:
        raise too_large
    return data


def write_whole(path: Path, data: bytes) -> None:
    """Write all of a file or none of it, so that a full disk leaves the old one as it was."""
    try:
        if path.exists() and not path.is_file():  # a device or a pipe must not be replaced
            path.write_bytes(data)
            return
        target = path.resolve()
        draft = target.with_name(f".dtwcheck-{os.urandom(6).hex()}.part")
        try:
            draft.write_bytes(data)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as cause:
        raise cannot_write(path, cause) from None


def cannot_write(path: Path, cause: OSError) -> DtwcheckError:
    return DtwcheckError(
        f"Cannot write {path}: {reason(cause)}. Choose a folder that exists and has room."
    )


def reason(cause: Exception) -> str:
    """The system's own words for a failure, to go inside a sentence."""
    words = getattr(cause, "strerror", None) or str(cause)
    return words[:1].lower() + words[1:].rstrip(".")


def _read_past(file: IO[bytes], limit: int) -> bytes:
    """Read to the end, or to just past the limit: a pipe has no size and may never end."""
    pieces = []
    size = 0
    while size <= limit and (piece := file.read(2**20)):
        pieces.append(piece)
        size += len(piece)
    return b"".join(pieces)
