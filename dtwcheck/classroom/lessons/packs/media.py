"""Tell what a lesson's file is by its content, and refuse what a page could not use."""

import io
import re
import warnings
from functools import partial

from dtwcheck import limits
from dtwcheck.classroom.lessons.packs.records import Media, MediaKind, PackError
from dtwcheck.errors import AudioError
from dtwcheck.phrases import phrase

MAX_BYTES: dict[MediaKind, int] = {
    "recording": limits.MAX_RECORDING_BYTES,
    "picture": limits.MAX_PICTURE_BYTES,
    "video": limits.MAX_VIDEO_BYTES,
}
MAX_PIXELS = 50_000_000

_MP4 = rb"....(ftyp|moov|mdat|wide|free)"
_MATROSKA = rb"\x1a\x45\xdf\xa3"
# How the file starts, its media type and its extension. No SVG: it can carry a script.
_SIGNATURES: dict[MediaKind, tuple[tuple[bytes, str, str], ...]] = {
    "recording": (
        (rb"(RIFF|RIFX|RF64)....WAVE", "audio/wav", "wav"),
        (rb"\xff[\xf0\xf1\xf8\xf9]", "audio/aac", "aac"),
        (rb"ID3|\xff[\xe0-\xff]", "audio/mpeg", "mp3"),
        (rb"fLaC", "audio/flac", "flac"),
        (rb"OggS", "audio/ogg", "ogg"),
        (rb"FORM....AIF", "audio/aiff", "aiff"),
        (_MP4, "audio/mp4", "m4a"),
        (_MATROSKA, "audio/webm", "webm"),
        (rb"", "application/octet-stream", "audio"),  # the decoder knows rarer kinds
    ),
    "picture": (
        (rb"\x89PNG\r\n\x1a\n", "image/png", "png"),
        (rb"\xff\xd8\xff", "image/jpeg", "jpg"),
        (rb"GIF8[79]a", "image/gif", "gif"),
        (rb"RIFF....WEBP", "image/webp", "webp"),
    ),
    "video": ((_MP4, "video/mp4", "mp4"), (_MATROSKA, "video/webm", "webm")),
}
_CURES = {"picture": "Use a PNG, JPEG, GIF or WebP file.", "video": "Use an MP4, MOV or WebM file."}


def checked_media(data: bytes, kind: MediaKind, name: str = "") -> Media:
    """Raises PackError unless `data` is a usable file of that kind."""
    if len(data) > MAX_BYTES[kind]:
        raise too_large(kind)
    media_type, _ = identify(data, kind)
    {"recording": _check_recording, "picture": _check_picture, "video": _check_video}[kind](data)
    return Media(name, media_type, partial(bytes, data))  # which pickles, as a lambda would not


def identify(start: bytes, kind: MediaKind) -> tuple[str, str]:
    """The media type and usual extension of a file that starts with these bytes."""
    for signature, media_type, extension in _SIGNATURES[kind]:
        if re.match(signature, start, re.DOTALL):
            return media_type, extension
    raise _unusable(kind)


def too_large(kind: MediaKind) -> PackError:
    return PackError(
        phrase(
            "The {kind} is over {kind_2} MB. Use a smaller one.",
            kind=kind,
            kind_2=MAX_BYTES[kind] // 2**20,
        )
    )


def _unusable(kind: MediaKind) -> PackError:
    return PackError(
        phrase(
            "The file is not a {kind} that a page can show. {kind_2}",
            kind=kind,
            kind_2=_CURES[kind],
        )
    )


def _check_recording(data: bytes) -> None:
    from dtwcheck.audio.decode import decode

    try:
        samples = decode(data).samples
    except AudioError as cause:
        raise PackError(str(cause)) from None
    if not len(samples):
        raise PackError(phrase("The recording holds no sound. Record it again."))


def _check_picture(data: bytes) -> None:
    from PIL import Image

    too_many = PackError(
        phrase("The picture is over {most} megapixels. Shrink it.", most=MAX_PIXELS // 10**6)
    )
    try:
        with warnings.catch_warnings(action="ignore"):
            picture = Image.open(io.BytesIO(data), formats=("PNG", "JPEG", "GIF", "WEBP"))
        with picture:
            if picture.width * picture.height > MAX_PIXELS:
                raise too_many
            picture.draft(None, (64, 64))
            picture.load()
    except Image.DecompressionBombError:
        raise too_many from None
    except (OSError, SyntaxError, ValueError, EOFError):
        raise PackError(phrase("The picture is damaged or cut short. Save it again.")) from None


def _check_video(data: bytes) -> None:
    import av

    from dtwcheck.audio.containers import open_container

    try:
        with open_container(data, "mov,matroska") as clip:
            has_pictures = bool(clip.streams.video)
    except (av.FFmpegError, ValueError, OverflowError):
        has_pictures = False
    if not has_pictures:
        raise _unusable("video")
