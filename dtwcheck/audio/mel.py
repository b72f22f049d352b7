"""Log-mel frames, the input of the phonetic network. Frame k is centred on k x 10 ms."""

from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from dtwcheck.units import SAMPLE_RATE, Floats, Samples

HOP = 160
FRAME_SECONDS = HOP / SAMPLE_RATE
BANDS = 64
FFT_SIZE = 512
BIN_HZ = np.fft.rfftfreq(FFT_SIZE, 1 / SAMPLE_RATE)
# 65 dB under the speech, so that digital silence and faint coding noise look alike.
FLOOR = 3e-7
_WINDOW = np.hanning(402)[1:-1].astype(np.float32)
TO_MEAN_SQUARE = 2 / FFT_SIZE / float(_WINDOW @ _WINDOW)  # from the power in a bin
_LOWEST_HZ, _HIGHEST_HZ = 90.0, 7600.0
_FRAMES_AT_ONCE = 128  # which stay in the processor's cache


def power_spectrum(samples: Samples) -> Floats:
    """(frames, 257) from 25 ms windows."""
    padded = np.pad(samples, len(_WINDOW) // 2)
    windows = sliding_window_view(padded, len(_WINDOW))[::HOP]
    power = np.empty((len(windows), len(BIN_HZ)), np.float32)
    room = np.zeros((_FRAMES_AT_ONCE, FFT_SIZE), np.float32)
    for start in range(0, len(windows), _FRAMES_AT_ONCE):
        some = windows[start : start + _FRAMES_AT_ONCE]
        np.multiply(some, _WINDOW * FFT_SIZE, out=room[: len(some), : len(_WINDOW)])
        # With a scale of its own to apply, numpy stays in single precision, which is faster.
        bins = np.fft.rfft(room[: len(some)], norm="forward").astype(np.complex64, copy=False)
        parts = bins.view(np.float32).ravel()
        np.square(parts, out=parts)
        np.add(parts[::2], parts[1::2], out=power[start : start + len(some)].ravel())
    return power


def band_edges() -> NDArray[np.float64]:
    """BANDS + 2 frequencies in Hz; band k peaks at edge k + 1."""
    mels = np.linspace(np.log1p(_LOWEST_HZ / 700), np.log1p(_HIGHEST_HZ / 700), BANDS + 2)
    return 700 * np.expm1(mels)


def triangles(edges: NDArray[np.float64]) -> Floats:
    """(257, bands) filters. Training passes warped edges to imitate other vocal tracts."""
    rising = (BIN_HZ[:, None] - edges[:-2]) / (edges[1:-1] - edges[:-2])
    falling = (edges[2:] - BIN_HZ[:, None]) / (edges[2:] - edges[1:-1])
    return np.maximum(np.minimum(rising, falling), 0).astype(np.float32)


@cache
def filter_bank() -> Floats:
    return triangles(band_edges())


def speech_level(mel: Floats) -> float:
    """The energy of a typical loud frame, however much silence surrounds it."""
    energy = mel.sum(axis=1, dtype=np.float64) + 1e-20
    return float((energy**1.5).sum() / energy.sum()) ** 2


def log_mel(samples: Samples) -> Floats:
    return log_mel_of(power_spectrum(samples))


def log_mel_of(spectrum: Floats) -> Floats:
    """(frames, BANDS), 0 for silence.

    Only the gain is normalised: the cepstral mean of one short word is mostly its vowel.
    """
    mel = spectrum @ filter_bank()
    return np.log1p(mel * np.float32(1 / (speech_level(mel) * FLOOR)))
