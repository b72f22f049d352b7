import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from dtwcheck.audio.mel import FFT_SIZE, HOP, power_spectrum


@given(st.integers(0, 900) | st.sampled_from([128 * HOP - 1, 128 * HOP, 30_000]))
def test_the_spectrum_is_that_of_a_window_centred_on_each_hop(size):
    samples = np.random.default_rng(size).standard_normal(size, np.float32)
    padded, window = np.pad(samples, 200), np.hanning(402)[1:-1]
    frames = [padded[at : at + 400] * window for at in range(0, size + 1, HOP)]
    plain = np.abs(np.fft.rfft(frames, FFT_SIZE)) ** 2
    np.testing.assert_allclose(power_spectrum(samples), plain, rtol=1e-3, atol=1e-3)
