import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from dtwcheck.acoustic.residual_block import ResidualBlock


@given(st.integers(1, 40), st.integers(1, 3), st.sampled_from([32, 64]), st.integers(0, 99))
def test_it_equals_the_plain_convolution(steps, dilation, width, seed):
    rng = np.random.default_rng(seed)
    x = rng.standard_normal((steps, width), np.float32)
    weight = rng.standard_normal((3 * width, width), np.float32)
    bias = rng.standard_normal(width, np.float32)
    padded = np.pad(x, ((dilation, dilation), (0, 0)))
    taps = np.hstack([padded[: -2 * dilation], x, padded[2 * dilation :]])
    plain = x + np.maximum(taps @ weight + bias, 0)
    ResidualBlock(weight, bias, dilation).add_to(x)
    np.testing.assert_allclose(x, plain, atol=1e-3)
