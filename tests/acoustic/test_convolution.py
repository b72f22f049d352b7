import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from dtwcheck.acoustic.convolution import Convolution


def plain(x, weight, bias, dilation):
    padded = np.pad(x, ((dilation, dilation), (0, 0)))
    taps = np.hstack([padded[: -2 * dilation], x, padded[2 * dilation :]])
    return np.maximum(taps @ weight + bias, 0)


@given(st.integers(1, 40), st.integers(1, 3), st.sampled_from([32, 64]), st.integers(0, 99))
def test_added_to_its_own_input_it_equals_the_plain_convolution(steps, dilation, width, seed):
    rng = np.random.default_rng(seed)
    x = rng.standard_normal((steps, width), np.float32)
    weight = rng.standard_normal((3 * width, width), np.float32)
    bias = rng.standard_normal(width, np.float32)
    expected = x + plain(x, weight, bias, dilation)
    Convolution(weight, bias, dilation=dilation).add(x, to=x)
    np.testing.assert_allclose(x, expected, atol=1e-3)


@given(st.integers(1, 20), st.integers(1, 4), st.sampled_from([32, 64]), st.integers(0, 99))
def test_it_slides_along_a_wider_input(steps, windows, outputs, seed):
    rng, inputs, stride = np.random.default_rng(seed), 12, 8
    x = rng.standard_normal((steps, inputs + stride * (windows - 1)), np.float32)
    weight = rng.standard_normal((3 * inputs, outputs), np.float32)
    bias = rng.standard_normal(outputs, np.float32)
    starts = range(0, stride * windows, stride)
    expected = np.hstack([plain(x[:, at : at + inputs], weight, bias, 1) for at in starts])
    y = np.zeros_like(expected)
    Convolution(weight, bias, windows=windows, stride=stride).add(x, to=y)
    np.testing.assert_allclose(y, expected, atol=1e-3)
