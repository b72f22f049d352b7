"""A coarse picture of a recording: its power in a few bands, every 10 ms."""

from functools import reduce

import numpy as np

from dtwcheck.audio.mel import BIN_HZ, TO_MEAN_SQUARE
from dtwcheck.units import Floats

EDGES_HZ = (200, 500, 1000, 1700, 2500, 3400, 4300, 5500, 7500)  # mains hum lies below the first
SILENT = 1e-13  # less power than the rounding of a 16-bit file

_BAND_OF_BIN = np.digitize(BIN_HZ, EDGES_HZ) - 1
_BANDS = (_BAND_OF_BIN[:, None] == np.arange(len(EDGES_HZ) - 1)) * np.float32(TO_MEAN_SQUARE)


def band_power(spectrum: Floats) -> Floats:
    """(frames, bands) mean squares, from `power_spectrum`. Frame k is centred on (k + 1) * HOP."""
    return spectrum[1:-1] @ _BANDS


def smoothed(power: Floats) -> Floats:
    """The mean of each frame and its two neighbours."""
    padded = np.concatenate([power[:1], power, power[-1:]])
    return (padded[:-2] + power + padded[2:]) / 3


def background(power: Floats) -> Floats:
    """Each band's power at its quietest, leaving out the digital silence that editors add."""
    sounding = power[power.sum(axis=1) > SILENT]
    if not len(sounding):
        return np.full(power.shape[1], SILENT, np.float32)
    rank = len(sounding) // 10
    return np.maximum(np.partition(sounding, rank, axis=0)[rank], SILENT)


def sustained(values: Floats, frames: int) -> float:
    """The highest value that is held for so many frames in a row, which no click is."""
    count = len(values) - frames + 1
    if count < 1:
        return 0.0
    return float(reduce(np.minimum, (values[at : at + count] for at in range(frames))).max())


def ratio(decibels: float) -> float:
    return 10 ** (decibels / 10)
