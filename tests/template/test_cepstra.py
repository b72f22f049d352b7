import librosa
import numpy as np
import pytest
from scipy.linalg import solve_toeplitz
from scipy.signal import lfilter

from dtwcheck.audio.cepstra import lpcc, mfcc
from dtwcheck.audio.mel import log_mel


@pytest.fixture
def vowel():
    noise = np.random.default_rng(0).normal(size=16000) / 100
    return lfilter([1], [1, -1.3, 0.8], noise).astype(np.float32)


def test_lpcc_is_the_cepstrum_of_the_twelfth_order_predictor(vowel):
    frame = librosa.effects.preemphasis(vowel)[8000 - 80 : 8000 + 80] * np.hamming(160)
    lags = librosa.autocorrelate(frame, max_size=13)
    polynomial = np.append(1, -solve_toeplitz(lags[:-1], lags[1:]))
    cepstrum = 2 * np.fft.irfft(-np.log(np.abs(np.fft.rfft(polynomial, 4096))))
    assert lpcc(vowel).shape == (201, 17)
    assert lpcc(vowel)[100] == pytest.approx(cepstrum[1:18], abs=0.02)


@pytest.mark.parametrize("features", [lpcc, mfcc, log_mel])
def test_gain_makes_no_difference(vowel, features):
    assert features(vowel / 30) == pytest.approx(features(vowel), abs=0.01)


@pytest.mark.parametrize("features", [lpcc, mfcc, log_mel])
@pytest.mark.parametrize("length", [1, 159, 4000])
def test_silence_gives_finite_frames(features, length):
    assert np.isfinite(features(np.zeros(length, np.float32))).all()
