"""Turn whatever a phone or browser recorded into mono samples at 16 kHz."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from dtwcheck.audio.containers import MAX_SECONDS, Block, read_blocks, too_long
from dtwcheck.errors import AudioError
from dtwcheck.files import read_limited
from dtwcheck.limits import MAX_RECORDING_BYTES
from dtwcheck.phrases import phrase
from dtwcheck.units import SAMPLE_RATE, AudioSource, Floats, Samples

_CLIPPING_LEVEL = 0.99
_OVERSHOOT = 4.0  # lossy codecs pass full scale a little; far beyond it, the file has another scale
_LARGEST_SAMPLE = 2.0**32


@dataclass(frozen=True)
class Recording:
    samples: Samples
    clipped: float  # share of the file's own samples at full scale


def read_bytes(source: AudioSource) -> bytes:
    """The file behind a path, bytes or a binary file object, refused if too large."""
    return read_limited(source, MAX_RECORDING_BYTES, "recording", AudioError)


def decode(source: AudioSource) -> Recording:
    """Decode by content, whatever the file's name. A file with no samples gives no samples."""
    parts = []
    clipped = total = 0
    seconds = 0.0

    def checked(blocks: Iterable[Block]) -> Iterator[Block]:
        nonlocal clipped, total, seconds
        for block in blocks:
            seconds += len(block.values) / block.rate
            if seconds > MAX_SECONDS:
                raise too_long()
            clipped += _count_clipped(block.values)
            total += block.values.size
            yield block

    # Joined files may change their rate or channel count part-way.
    blocks = checked(read_blocks(read_bytes(source)))
    for (rate, channels), run in groupby(blocks, lambda block: (block.rate, block.values.shape[1])):
        if len(resampled := _resample((block.values for block in run), rate, channels)):
            parts.append(_mix(resampled))
    if not parts:
        return Recording(np.zeros(0, np.float32), 0.0)
    samples = np.concatenate(parts) if parts[1:] else parts[0]
    if (peak := max(samples.max(), -samples.min())) > _OVERSHOOT:
        return Recording(samples / peak, 0.0)
    return Recording(samples, clipped / total)


def _count_clipped(values: Floats) -> int:
    levels = np.abs(values)
    if not levels.max() <= _LARGEST_SAMPLE:
        raise AudioError(
            phrase(
                "The recording holds samples that are not usable numbers (NaN or infinite). "
                "Export or record it again."
            )
        )
    return int(np.count_nonzero(levels >= _CLIPPING_LEVEL))


def _resample(blocks: Iterable[Floats], rate: int, channels: int) -> Floats:
    """Block by block, so that a high rate never fills the memory."""
    if rate == SAMPLE_RATE:
        return np.concatenate(list(blocks))
    import soxr

    stream = soxr.ResampleStream(rate, SAMPLE_RATE, channels)
    pieces = [stream.resample_chunk(np.ascontiguousarray(block)) for block in blocks]
    pieces.append(stream.resample_chunk(np.zeros((0, channels), np.float32), last=True))
    return np.concatenate(pieces)


def _mix(channels: Floats) -> Samples:
    """Weigh each channel by its likeness to the loudest: a dead one by 0, an inverted one by -1."""
    if channels.shape[1] == 1:
        return channels[:, 0] - np.float32(channels.mean(dtype=np.float64))
    channels -= channels.mean(axis=0, dtype=np.float64).astype(np.float32)
    covariance = channels.T @ channels
    loudest = covariance.diagonal().argmax()
    if covariance[loudest, loudest] == 0:
        return channels[:, 0]
    weights = covariance[loudest] / covariance[loudest, loudest]
    return channels @ (weights / (weights @ weights))
