"""Read blocks of samples out of a file: WAV with libsndfile, the rest with FFmpeg."""

import io
from collections.abc import Iterator
from itertools import groupby
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np

from dtwcheck.errors import AudioError
from dtwcheck.limits import MAX_TAKE_MINUTES
from dtwcheck.phrases import phrase
from dtwcheck.units import Floats, Seconds

if TYPE_CHECKING:
    from av import AudioFrame, AudioStream
    from av.container import InputContainer

MAX_SECONDS = 60 * MAX_TAKE_MINUTES + 0.5  # with room for a codec's padding
MAX_CHANNELS = 32
MAX_RATE = 384_000

# Only formats that hold their own samples: a playlist would open other files or addresses.
_CONTAINERS = "aac,aiff,amr,asf,au,avi,caf,flac,matroska,mov,mp3,nistsphere,ogg,w64,wav"
_BLOCK_FRAMES, _MOST_GATHERED = 2**17, 128
_PLACEHOLDER_SIZE = 2**30  # a program that writes to a pipe claims 0 bytes, or about 2 or 4 GB


class Block(NamedTuple):
    values: Floats  # (frames, channels), never empty
    rate: int


def too_long() -> AudioError:
    return AudioError(
        phrase(
            "The recording is longer than {count} minutes. Cut it into shorter takes.",
            count=MAX_TAKE_MINUTES,
        )
    )


def read_blocks(data: bytes) -> Iterator[Block]:
    if not data:
        raise AudioError(phrase("The recording is an empty file. Record it again."))
    if data[:4] in (b"RIFF", b"RIFX", b"RF64") and data[8:12] == b"WAVE":
        return _wav_blocks(data)
    return _ffmpeg_blocks(data)


def _damaged() -> AudioError:
    return AudioError(phrase("The recording is damaged or cut short. Copy or record it again."))


def _check_layout(rate: int, channels: int) -> None:
    if not (0 < rate <= MAX_RATE and 0 < channels <= MAX_CHANNELS):
        raise AudioError(
            phrase(
                "The recording has {channels} channel(s) at {rate} Hz. "
                "Save it with at most {most} channels, at 8000 to {highest} Hz.",
                channels=channels,
                rate=rate,
                most=MAX_CHANNELS,
                highest=MAX_RATE,
            )
        )


def _wav_blocks(data: bytes) -> Iterator[Block]:
    import soundfile

    data = _with_true_size(data)
    try:
        file = soundfile.SoundFile(io.BytesIO(data))
    except soundfile.SoundFileError:
        yield from _ffmpeg_blocks(data)  # it knows more of the codecs that WAV can hold
        return
    with file:
        _check_layout(file.samplerate, file.channels)
        if file.frames > MAX_SECONDS * file.samplerate:
            raise too_long()
        # libsndfile converts to floats a few kilobytes at a time, each a call back into Python.
        kind, scale = ("int16", 2.0**-15) if file.subtype == "PCM_16" else ("float32", 1.0)
        try:
            while len(values := file.read(_BLOCK_FRAMES, dtype=kind, always_2d=True)):
                yield Block(np.multiply(values, scale, dtype=np.float32), file.samplerate)
        except soundfile.SoundFileError:
            raise _damaged() from None


def _with_true_size(wav: bytes) -> bytes:
    """Mend the sizes of a WAV that was written to a pipe, and refuse one that was cut short."""
    order: Literal["big", "little"] = "big" if wav[:4] == b"RIFX" else "little"

    def number(at: int, width: int = 4) -> int:
        return int.from_bytes(wav[at : at + width], order)

    chunk = 12
    bytes_per_second = 0
    for _ in range(1000):
        name, claimed, body = wav[chunk : chunk + 4], number(chunk + 4), chunk + 8
        if body > len(wav):
            raise _damaged()
        if name == b"data":
            break
        if name == b"fmt ":
            bytes_per_second = number(body + 8)
        chunk = body + claimed + claimed % 2
        if claimed % 2 and wav[chunk - 1 : chunk] != b"\0":  # some writers leave out the padding
            chunk -= 1
    else:
        raise _damaged()
    present = len(wav) - body
    is_rf64 = wav[:4] == b"RF64"
    if is_rf64:
        claimed = number(28, 8)
    if 0 < claimed < _PLACEHOLDER_SIZE:
        if claimed - present > bytes_per_second // 20:
            raise _damaged()
        return wav
    mended = bytearray(wav)
    if is_rf64:
        mended[28:36] = present.to_bytes(8, order)
    else:
        mended[4:8] = (len(wav) - 8).to_bytes(4, order)
        mended[body - 4 : body] = present.to_bytes(4, order)
    return bytes(mended)


def open_container(data: bytes, formats: str) -> "InputContainer":
    """Open a file of one of FFmpeg's `formats`, which can then reach nothing outside itself."""
    import av

    # max_pixels keeps FFmpeg from decoding a video's pictures while it looks at the streams.
    options = {"format_whitelist": formats, "protocol_whitelist": "none", "max_pixels": "1"}
    # Before 19, PyAV refuses a file whose tags are not UTF-8 unless told otherwise.
    is_old = int(av.__version__.partition(".")[0]) < 19
    lenient: dict[str, Any] = {"metadata_errors": "ignore"} if is_old else {}
    container: InputContainer = av.open(_Buffer(data), "r", options=options, **lenient)
    return container


def _ffmpeg_blocks(data: bytes) -> Iterator[Block]:
    import av

    try:
        container = open_container(data, _CONTAINERS)
    except (av.FFmpegError, ValueError):
        raise AudioError(
            phrase(
                "The file is not a recording, or is damaged or cut short. "
                "Use a complete WAV, FLAC, MP3, M4A, MP4, Ogg, WebM or AIFF file."
            )
        ) from None
    with container:
        if not container.streams.audio:
            raise AudioError(
                phrase("The file has no sound track. Record again with the microphone on.")
            )
        stream = next((each for each in container.streams.audio if each.codec_context), None)
        if stream is None:
            raise AudioError(
                phrase(
                    "The recording has an unusual codec or bit depth. "
                    "Save it as 16-bit WAV or as MP3."
                )
            )
        stated = _stated_seconds(container, stream, data)
        if stated > MAX_SECONDS:
            raise too_long()
        seconds = 0.0
        for (_, channels, rate), frames in groupby(_frames(container, stream), _layout_of):
            _check_layout(rate, channels)
            for some in _gathered(frames):
                values = _as_floats(some)
                seconds += len(values) / rate
                yield Block(values, rate)
        if seconds < 0.9 * stated - 0.2:
            raise _damaged()


class _Buffer(io.BytesIO):
    """Answers a seek to an impossible place as FFmpeg expects, where BytesIO would raise."""

    def seek(self, offset: int, whence: int = io.SEEK_SET, /) -> int:
        try:
            return super().seek(offset, whence)
        except (ValueError, OverflowError):
            return -1


def _stated_seconds(container: "InputContainer", stream: "AudioStream", data: bytes) -> Seconds:
    """The length that the file itself states; 0 if it states none and FFmpeg would guess."""
    name = container.format.name
    if name in ("aac", "amr", "wav") or (name == "mp3" and not _counts_its_frames(data)):
        return 0.0
    if stream.duration and stream.time_base:
        return float(stream.duration * stream.time_base)
    if container.duration and len(container.streams) == 1:
        return (container.duration - (container.start_time or 0)) / 1e6
    return 0.0


def _counts_its_frames(mp3: bytes) -> bool:
    """Whether the first frame after any ID3 tag is a Xing or Info header."""
    start = 0
    if mp3[:3] == b"ID3":
        start = 10 + sum(byte << 7 * place for place, byte in enumerate(reversed(mp3[6:10])))
    first = mp3[start : start + 48]
    return b"Xing" in first or b"Info" in first


def _frames(container: "InputContainer", stream: "AudioStream") -> Iterator["AudioFrame"]:
    """Skip a few bad packets, as players do: a trailing tag often looks like one."""
    import av

    good = bad = 0
    try:
        for packet in container.demux(stream):
            try:
                frames = [frame for frame in stream.decode(packet) if frame.samples]
            except av.FFmpegError:
                bad += 1
                if bad > 10 + good // 10:
                    raise _damaged() from None
                continue
            good += len(frames)
            yield from frames
    except (av.FFmpegError, IndexError):  # IndexError: a stream that appears part-way
        raise _damaged() from None
    if bad and not good:
        raise _damaged()


def _layout_of(frame: "AudioFrame") -> tuple[str, int, int]:
    return frame.format.name, frame.layout.nb_channels, frame.sample_rate


def _gathered(frames: Iterator["AudioFrame"]) -> Iterator[list["AudioFrame"]]:
    """A block's worth at a time: a browser's frames are so short that handling each costs most."""
    some, size = [], 0
    for frame in frames:
        some.append(frame)
        size += frame.samples
        if size >= _BLOCK_FRAMES or len(some) == _MOST_GATHERED:
            yield some
            some, size = [], 0
    if some:
        yield some


def _as_floats(frames: list["AudioFrame"]) -> Floats:
    kinds = {"u8": "u1", "s16": "i2", "s32": "i4", "s64": "i8", "flt": "f4", "dbl": "f8"}
    kind = np.dtype(kinds[frames[0].format.packed.name])
    in_a_plane = 1 if frames[0].format.is_planar else frames[0].layout.nb_channels
    pieces = []
    for frame in frames:
        planes: tuple[Any, ...] = frame.planes  # buffers, which PyAV's type stubs do not say
        pieces.append([np.frombuffer(plane, kind, frame.samples * in_a_plane) for plane in planes])
    raw = np.hstack(
        [np.concatenate(plane).reshape(-1, in_a_plane) for plane in zip(*pieces, strict=True)]
    )
    with np.errstate(over="ignore", invalid="ignore"):
        values = raw.astype(np.float32)
    if kind.kind == "u":
        values -= 128
    if kind.kind != "f":
        values /= 2.0 ** (8 * kind.itemsize - 1)
    return values
