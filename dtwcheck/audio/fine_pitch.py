"""Pitch by the SwiftF0 network (Nieradzik, 2025), for where the pitch is judged.

It follows the steep falls and the creak of tones, which lose `track_pitch`, at five times the cost.
"""

from functools import cache
from typing import Any

import numpy as np

from dtwcheck.audio.mel import FRAME_SECONDS, HOP
from dtwcheck.audio.octaves import JUMP, mend_octaves, semitones
from dtwcheck.units import SAMPLE_RATE, Floats, Samples

LOWEST_HZ, HIGHEST_HZ = 55, 800  # a child's high tone passes 600 Hz
# The network's confidence: to begin a stretch of voice, to draw it out, and to bridge a gap in it.
_SURE, _LIKELY, _POSSIBLE = 0.5, 0.4, 0.08
_LOUD_DB = -10  # of the loudest frame; a voice that fades is not drawn out
_FAINTEST_DB = -32  # of the loudest voiced frame; below it lie hum, echo and other people


def track_fine_pitch(samples: Samples) -> Floats:
    """Hz every 10 ms, NaN where unvoiced. Frame k is centred on k * 10 ms."""
    times = np.arange(len(samples) // HOP + 1) * FRAME_SECONDS
    hertz = np.full(len(times), np.nan, np.float32)
    if not samples.any():
        return hertz
    levelled = samples * (0.5 / np.abs(samples).max())
    found = _detector().detect(levelled, SAMPLE_RATE, LOWEST_HZ, HIGHEST_HZ)
    voiced = _followed(found.pitch_hz, found.confidence, found.loudness_db)
    if not voiced.any():
        return hertz
    voiced &= found.loudness_db > found.loudness_db[voiced].max() + _FAINTEST_DB
    octaves = np.log2(mend_octaves(np.where(voiced, found.pitch_hz, np.nan), found.timestamps))
    hertz[:] = np.exp2(np.interp(times, found.timestamps, octaves))
    return hertz


def _followed(hertz: Floats, confidence: Floats, decibels: Floats) -> np.ndarray:
    """Which frames are voiced. The network loses confidence in a steep rise that it still follows.

    Cut there, a question's last rise would be lost, or be mended as a jump of an octave.
    """
    possible = confidence >= _POSSIBLE
    joined = possible[1:] & possible[:-1] & (np.abs(np.diff(semitones(hertz))) < JUMP)
    edges = np.flatnonzero(np.concatenate([[True], ~joined, [True]]))
    sure = np.maximum.reduceat(confidence, edges[:-1]) >= _SURE
    believed = confidence >= np.where(decibels > decibels.max() + _LOUD_DB, _LIKELY, _SURE)
    voiced = np.zeros(len(hertz), bool)
    for start, end in zip(edges[:-1][sure], edges[1:][sure], strict=True):
        first, last = start + np.flatnonzero(believed[start:end])[[0, -1]]
        voiced[first : last + 1] = True
    return voiced


@cache
def _detector() -> Any:
    from swift_f0 import SwiftF0  # loads onnxruntime

    return SwiftF0(threads=1, spin=False)
