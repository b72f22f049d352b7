"""Pitch by the SwiftF0 network (Nieradzik, 2025), for where the pitch is judged.

It follows the steep falls and the creak of tones, which lose `track_pitch`, at five times the cost.
"""

from functools import cache
from typing import Any

import numpy as np

from dtwcheck.audio.mel import FRAME_SECONDS, HOP
from dtwcheck.audio.octaves import mend_octaves
from dtwcheck.units import SAMPLE_RATE, Floats, Samples

LOWEST_HZ, HIGHEST_HZ = 55, 800  # a child's high tone passes 600 Hz
_VOICED_FROM = 0.5  # the network's confidence
_FAINTEST_DB = -32  # of the loudest voiced frame; below it lie hum, echo and other people


def track_fine_pitch(samples: Samples) -> Floats:
    """Hz every 10 ms, NaN where unvoiced. Frame k is centred on k * 10 ms."""
    times = np.arange(len(samples) // HOP + 1) * FRAME_SECONDS
    hertz = np.full(len(times), np.nan, np.float32)
    if not samples.any():
        return hertz
    levelled = samples * (0.5 / np.abs(samples).max())
    found = _detector().detect(levelled, SAMPLE_RATE, LOWEST_HZ, HIGHEST_HZ)
    voiced = found.confidence >= _VOICED_FROM
    if not voiced.any():
        return hertz
    voiced &= found.loudness_db > found.loudness_db[voiced].max() + _FAINTEST_DB
    octaves = np.log2(mend_octaves(np.where(voiced, found.pitch_hz, np.nan), found.timestamps))
    hertz[:] = np.exp2(np.interp(times, found.timestamps, octaves))
    return hertz


@cache
def _detector() -> Any:
    from swift_f0 import SwiftF0  # loads onnxruntime

    return SwiftF0(threads=1, spin=False)
