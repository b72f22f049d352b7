from itertools import groupby

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from dtwcheck.spans import firsts_of, lasts_of, lengths_of, moving_mean, runs_of, spans_of

LABELS = st.lists(st.integers(-1, 2), max_size=20).map(lambda some: np.array(some, int))


@given(LABELS)
def test_spans_are_the_runs_of_one_label(labels):
    runs = [list(run) for _, run in groupby(range(len(labels)), labels.__getitem__)]
    assert spans_of(labels).tolist() == [[run[0], run[-1] + 1] for run in runs]
    assert lengths_of(spans_of(labels)).tolist() == list(map(len, runs))
    assert firsts_of(labels).tolist() == [run[0] for run in runs]
    assert lasts_of(labels).tolist() == [run[-1] for run in runs]


@given(LABELS)
def test_runs_are_the_spans_that_are_true(labels):
    mask = labels > 0
    assert runs_of(mask).tolist() == [one for one in spans_of(mask).tolist() if mask[one[0]]]


def test_a_moving_mean_repeats_the_ends():
    np.testing.assert_allclose(moving_mean(np.array([3.0, 0, 0, 6]), 3), [2, 1, 2, 4])
    np.testing.assert_allclose(moving_mean(np.array([4.0]), 5), [4])
