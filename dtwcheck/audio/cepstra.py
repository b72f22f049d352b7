"""Plain cepstra: the trellis paper's LPCC, and MFCC. Frame k is centred on k shifts."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from dtwcheck.audio.mel import HOP
from dtwcheck.compiled import kernel
from dtwcheck.units import SAMPLE_RATE, Floats, Samples

LPCC_FRAME, LPCC_SHIFT = 160, 80  # 10 ms and 5 ms
LPC_ORDER, LPCC_COUNT = 12, 17
MFCC_COUNT = 13
_PRE_EMPHASIS = 0.97


def lpcc(samples: Samples) -> Floats:
    """(frames, 17) linear prediction cepstra, without the gain term."""
    signal = samples.astype(np.float64)
    signal[1:] -= _PRE_EMPHASIS * samples[:-1]
    frames = sliding_window_view(np.pad(signal, LPCC_FRAME // 2), LPCC_FRAME)[::LPCC_SHIFT]
    frames = frames * np.hamming(LPCC_FRAME)
    # A noise floor 45 dB down gives all quiet frames the same flat spectrum.
    floor = 3e-5 * (frames**2).sum(axis=1).max() + 1e-20
    return _cepstra(frames, floor)


def mfcc(samples: Samples) -> Floats:
    """(frames, 13) mel cepstra at 10 ms, without the gain term."""
    import librosa  # takes seconds to load, and only this option needs it

    padded = np.pad(samples, (0, max(0, 512 - len(samples))))
    power = librosa.feature.melspectrogram(
        y=padded, sr=SAMPLE_RATE, n_fft=512, win_length=400, hop_length=HOP, n_mels=40
    )
    decibels = librosa.power_to_db(power, ref=np.max, amin=1e-20, top_db=60)
    cepstra = librosa.feature.mfcc(S=decibels, n_mfcc=MFCC_COUNT + 1)[1:]
    return np.ascontiguousarray(cepstra.T[: len(samples) // HOP + 1], np.float32)


@kernel
def _cepstra(frames: np.ndarray, floor: float) -> Floats:
    cepstra = np.zeros((len(frames), LPCC_COUNT), np.float32)
    for index in range(len(frames)):
        predictor = _levinson(frames[index], floor)
        for n in range(1, LPCC_COUNT + 1):
            value = predictor[n] if n <= LPC_ORDER else 0.0
            for k in range(max(1, n - LPC_ORDER), n):
                value += k / n * cepstra[index, k - 1] * predictor[n - k]
            cepstra[index, n - 1] = value
    return cepstra


@kernel
def _levinson(frame: np.ndarray, floor: float) -> np.ndarray:
    """Predictor coefficients 1 to LPC_ORDER, by the autocorrelation method."""
    lags = np.zeros(LPC_ORDER + 1)
    for lag in range(LPC_ORDER + 1):
        for n in range(lag, len(frame)):
            lags[lag] += frame[n] * frame[n - lag]
    predictor = np.zeros(LPC_ORDER + 1)
    error = lags[0] + floor
    for order in range(1, LPC_ORDER + 1):
        reflection = lags[order]
        for k in range(1, order):
            reflection -= predictor[k] * lags[order - k]
        reflection /= error
        previous = predictor.copy()
        for k in range(1, order):
            predictor[k] -= reflection * previous[order - k]
        predictor[order] = reflection
        error *= 1 - reflection**2
    return predictor
