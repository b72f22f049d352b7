import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dtwcheck.quantiles import quantile


@given(st.lists(st.floats(-1e3, 1e3), min_size=1), st.floats(0, 1))
def test_it_agrees_with_numpy(values, share):
    assert quantile(np.array(values), share) == pytest.approx(np.quantile(values, share), abs=1e-9)
