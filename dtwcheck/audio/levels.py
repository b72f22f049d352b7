"""A coarse picture of a recording: its power in a few bands, every 10 ms."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from dtwcheck.units import SAMPLE_RATE, Floats, Samples

HOP = SAMPLE_RATE // 100
EDGES_HZ = (200, 500, 1000, 1700, 2500, 3400, 4300, 5500, 7500)  # mains hum lies below the first
SILENT = 1e-13  # less power than the rounding of a 16-bit file

_WIDTH = 2 * HOP
_WINDOW = np.hanning(_WIDTH + 1)[:-1].astype(np.float32)
_BAND_OF_BIN = np.digitize(np.fft.rfftfreq(_WIDTH, 1 / SAMPLE_RATE), EDGES_HZ) - 1
# Each bin has two rows, for its real and imaginary parts. The scale makes power a mean square.
_BANDS = np.repeat(_BAND_OF_BIN[:, None] == np.arange(len(EDGES_HZ) - 1), 2, axis=0) * (
    2 * _WIDTH / (_WINDOW @ _WINDOW)
)


def band_power(samples: Samples) -> Floats:
    """(frames, bands). Frame k covers the 20 ms from sample k * HOP."""
    if len(samples) < _WIDTH:
        return np.zeros((0, _BANDS.shape[1]), np.float32)
    frames = sliding_window_view(samples, _WIDTH)[::HOP] * _WINDOW
    parts = np.fft.rfft(frames, norm="forward").astype(np.complex64, copy=False).view(np.float32)
    return np.square(parts, out=parts) @ _BANDS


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
    return float(np.min([values[shift : shift + count] for shift in range(frames)], axis=0).max())


def ratio(decibels: float) -> float:
    return 10 ** (decibels / 10)
