"""Log-mel frames, the input of the phonetic network. Frame k is centred on k x 10 ms."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from dtwcheck.compiled import kernel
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
    samples = np.ascontiguousarray(samples, np.float32)
    power = np.empty((len(samples) // HOP + 1, len(BIN_HZ)), np.float32)
    for start in range(0, len(power), _FRAMES_AT_ONCE):
        some = power[start : start + _FRAMES_AT_ONCE]
        frames = _windowed(samples, _WINDOW * FFT_SIZE, start, len(some))
        # With a scale of its own to apply, numpy stays in single precision, which is faster.
        bins = np.fft.rfft(frames, norm="forward").astype(np.complex64, copy=False)
        _square(bins.ravel(), some.ravel())
    return power


@kernel
def _windowed(samples: Samples, window: Floats, first: int, count: int) -> Floats:
    frames = np.zeros((count, FFT_SIZE), np.float32)
    for at in range(count):
        start = (first + at) * HOP - len(window) // 2
        low, high = max(-start, 0), min(len(window), len(samples) - start)
        frame, heard, weights = frames[at, low:], samples[start + low :], window[low:]
        for k in range(high - low):
            frame[k] = heard[k] * weights[k]
    return frames


@kernel
def _square(bins: NDArray[np.complex64], power: Floats) -> None:
    for at in range(len(bins)):
        power[at] = bins[at].real * bins[at].real + bins[at].imag * bins[at].imag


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
