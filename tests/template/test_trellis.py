import librosa
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dtwcheck import align
from dtwcheck.template.trellis import sweep


def column(*values):
    return np.array(values, float)[:, None]


def test_matrix_worked_by_hand():
    # Distances, a line for each learner frame:   Best sums:   Less the least of each line:
    #   0 1 3                                       0 - -        0 - -
    #   1 0 2                                       1 0 2        1 0 2
    #   2 1 1                                       3 1 1        2 0 0
    #   3 2 0                                       6 3 1        5 2 0
    trellis = align(column(0, 1, 3), column(0, 1, 2, 3))
    shortfalls = np.array([[0, np.inf, np.inf], [1, 0, 2], [2, 0, 0], [5, 2, 0]])
    assert trellis.scores == pytest.approx(np.exp(-shortfalls).T, abs=1e-6)
    assert trellis.path.tolist() == [[0, 0], [1, 1], [1, 2], [2, 3]]
    assert trellis.cost == pytest.approx(1)


@pytest.mark.parametrize("seed", range(5))
def test_agrees_with_librosa(seed):
    rng = np.random.default_rng(seed)
    reference, learner = rng.normal(size=(40, 17)), rng.normal(size=(rng.integers(30, 90), 17))
    steps = np.array([[0, 1], [1, 1], [2, 1]])
    sums, path = librosa.sequence.dtw(reference.T, learner.T, step_sizes_sigma=steps)
    trellis = align(reference, learner)
    assert trellis.path.tolist() == path[::-1].tolist()
    assert trellis.cost == pytest.approx(sums[-1, -1], rel=1e-4)
    assert trellis.scores == pytest.approx(np.exp(sums.min(axis=0) - sums), abs=1e-3)


@pytest.mark.parametrize("speed", [1 / 3, 1 / 2, 1, 2, 4])
def test_recovers_a_change_of_speed(speed):
    reference = np.random.default_rng(0).normal(size=(61, 5))
    copied = np.linspace(0, 60, round(60 / speed) + 1).round().astype(int)
    assert align(reference, reference[copied]).path[:, 0].tolist() == copied.tolist()


@given(st.integers(1, 40), st.integers(2, 40), st.integers(0, 99), st.sampled_from([1e-3, 1, 1e3]))
def test_path_runs_corner_to_corner_and_scores_are_scaled(rows, frames, seed, size):
    rng = np.random.default_rng(seed)
    trellis = align(size * rng.normal(size=(rows, 3)), size * rng.normal(size=(frames, 3)))
    assert trellis.path[0].tolist() == [0, 0]
    assert trellis.path[-1].tolist() == [rows - 1, frames - 1]
    assert (np.diff(trellis.path, axis=0) >= 0).all()
    assert trellis.scores.shape == (rows, frames)
    assert trellis.scores.min() >= 0
    assert (trellis.scores.max(axis=0) == 1).all()


def test_frames_far_from_the_origin_keep_their_precision():
    frames = np.random.default_rng(0).normal(size=(50, 17)) + 5000
    assert align(frames, frames).cost < 0.5


def test_a_jump_passes_over_rows_at_its_price():
    costs = np.full((3, 6), 9, np.float32)
    costs[0, 0] = costs[1:, 5] = 0
    trellis = sweep(costs, np.zeros(3, np.float32), [(0, 5, 2.0)])
    assert trellis.path[:, 0].tolist() == [0, 5, 5]
    assert trellis.cost == 2


@pytest.mark.parametrize(
    ("reference", "learner", "message"),
    [
        (np.zeros(4), np.zeros((4, 1)), r"reference_frames has shape \(4,\)"),
        (np.zeros((4, 2)), np.zeros((0, 2)), "learner_frames has shape"),
        (np.zeros((4, 2)), np.zeros((4, 3)), "2 dimensions and the learner 3"),
        (column(0, np.nan), column(0, 1), "NaN"),
        (column(0, 1), column(np.nan, 1), "NaN"),
        (column(0, 1), column(0, np.inf), "infinity"),
        (column(0, 1), column(0), "at least two"),
    ],
)
def test_bad_frames_are_named(reference, learner, message):
    with pytest.raises(ValueError, match=message):
        align(reference, learner)
