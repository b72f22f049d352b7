"""The trellis of Prahallad, Mamidi and Prahallad (2012): every alignment of a take to a reference.

The paper multiplies exp(-distance) along the best way into each cell and scales each frame so
that its best cell is 1. The same is done here on the distances, where it is a sum and a
subtraction. Time runs over the learner's frames, so a learner may be any amount slower.
"""

from collections.abc import Sequence
from functools import cached_property
from math import ceil

import numpy as np
from numpy.typing import ArrayLike

from dtwcheck.compiled import kernel
from dtwcheck.units import Floats, Ints

Jump = tuple[int, int, float]  # from a reference frame, to a later one, at a cost
_UNREACHED = np.float32(1e30)
_VECTOR = 32
_ROWS_AT_ONCE = 64  # which stay in the processor's cache while they are transposed
_NO_JUMPS = np.zeros((0, 3), np.float32)


class Trellis:
    """The forward scores of every alignment of two recordings, and the best path. See `align`.

    Attributes
    ----------
    path : (learner frames, 2) int
        The best path as (reference frame, learner frame), from the first pair to the last.
    scores : (reference frames, learner frames) float
        Forward scores from 0 to 1; the best of each learner frame is 1.
    cost : float
        The distances along the path, summed.
    """

    def __init__(self, shortfalls: Floats, path: Ints, cost: float) -> None:
        self._shortfalls, self.path, self.cost = shortfalls, path, cost

    @cached_property
    def scores(self) -> Floats:
        return np.exp(self._shortfalls.min(axis=1) - self._shortfalls.T)

    def scores_at(self, rows: Ints, frames: Ints) -> Floats:
        """Part of `scores`, without the cost of the whole."""
        shortfalls = self._shortfalls[frames]
        return np.exp(shortfalls.min(axis=1) - shortfalls[:, rows].T)


def align(reference_frames: ArrayLike, learner_frames: ArrayLike) -> Trellis:
    """Align two (frames, dimensions) arrays by dynamic programming on Euclidean distance.

    With each learner frame the path moves on 0, 1 or 2 reference frames. Longer steps are allowed
    only for a learner so fast that the path would otherwise have no freedom.

    Raises
    ------
    ValueError
        If an array is empty, not two-dimensional or not finite, or their dimensions differ.
    """
    reference = _checked(reference_frames, "reference_frames")
    learner = _checked(learner_frames, "learner_frames")
    if reference.shape[1] != learner.shape[1]:
        raise ValueError(
            f"The reference has {reference.shape[1]} dimensions and the learner "
            f"{learner.shape[1]}. Give both as (frames, dimensions) with the same features."
        )
    if len(learner) == 1 < len(reference):
        raise ValueError("One learner frame cannot span a longer reference. Give at least two.")
    left, right, finite = _extended(reference, learner)
    if not finite:
        raise ValueError("The frames hold NaN, infinity or huge values. Give finite numbers.")
    steps = np.zeros(longest_step(len(reference), len(learner)) + 1, np.float32)
    return sweep(left @ right, steps, root=True)


def longest_step(reference_length: int, learner_length: int) -> int:
    return max(2, ceil(1.3 * (reference_length - 1) / max(learner_length - 1, 1)))


def squared_distances(reference: Floats, learner: Floats) -> Floats:
    """(learner frames, reference frames), as one matrix product."""
    left, right, _ = _extended(reference, learner)
    return left @ right


def sweep(
    costs: Floats,
    step_costs: Floats,
    jumps: Sequence[Jump] = (),
    endings: Floats | None = None,
    *,
    root: bool = False,
) -> Trellis:
    """Fill the trellis over `costs`, (learner frames, reference frames), which it overwrites.

    `step_costs[k]` is the price of moving on k reference frames; there are at least three.
    The path ends on the last row, or with `endings`, on any row at the price given there.
    With `root`, the costs are squares.
    """
    table = np.array(jumps, np.float32) if jumps else _NO_JUMPS
    cost = _forward(costs, step_costs, table, root)
    last = costs.shape[1] - 1 if endings is None else int((costs[-1] + endings).argmin())
    return Trellis(costs, _backtrack(costs, step_costs, table, last), cost + float(costs[-1, last]))


def _checked(frames: ArrayLike, name: str) -> Floats:
    array = np.ascontiguousarray(frames, np.float32)
    if array.ndim != 2 or array.size == 0:
        raise ValueError(f"{name} has shape {array.shape}. Give a (frames, dimensions) array.")
    return array


@kernel
def _extended(reference: Floats, learner: Floats) -> tuple[Floats, Floats, bool]:
    """Rows (x, |x|², 1) and columns (-2y, 1, |y|²), and whether they are all finite.

    They are taken about a nearby origin, so that float32 is enough.
    """
    size = reference.shape[1]
    origin = reference[len(reference) // 2]
    left = np.empty((len(learner), size + 2), np.float32)
    right = np.zeros((size + 2, len(reference)), np.float32)
    total = np.float32(0)
    for t in range(len(learner)):
        length = np.float32(0)
        for k in range(size):
            value = left[t, k] = learner[t, k] - origin[k]
            length += value * value
        left[t, size], left[t, size + 1] = length, 1
        total += length
    lengths = right[size + 1]
    for start in range(0, len(reference), _ROWS_AT_ONCE):
        some, sums = reference[start : start + _ROWS_AT_ONCE], lengths[start:]
        for k in range(size):
            doubled = right[k, start:]
            for j in range(len(some)):
                value = some[j, k] - origin[k]
                doubled[j] = -(value + value)
                sums[j] += value * value
    right[size] = 1
    for length in lengths:
        total += length
    return left, right, bool(total < _UNREACHED)


@kernel
def _forward(cells: Floats, step_costs: Floats, jumps: Floats, root: bool) -> float:
    frames, rows = cells.shape
    stay, one, two = step_costs[0], step_costs[1], step_costs[2]
    # Whole vectors, with two unreachable cells in front, so that the loops have no odd ends.
    width = -(-rows // _VECTOR) * _VECTOR
    before = np.full(width + 2, _UNREACHED, np.float32)
    same, back_one, back_two = before[2:], before[1:], before
    bits = same.view(np.int32)  # floats of one sign order like their bits, whose minimum vectorises
    ways = np.full(width, _UNREACHED, np.float32)
    ways[0] = 0
    total, least = 0.0, np.float32(0)
    for t in range(frames):
        total += float(least)
        for j in range(rows):
            local = np.sqrt(abs(cells[t, j])) if root else abs(cells[t, j])
            cells[t, j] = same[j] = local + (ways[j] - least)
        smallest = bits[0]
        for j in range(width):
            ways[j] = min(same[j] + stay, back_one[j] + one, back_two[j] + two)
            smallest = min(smallest, bits[j])
        least = np.int32(smallest).view(np.float32)
        for step in range(3, len(step_costs)):
            further, price = ways[step:], step_costs[step]
            for j in range(rows - step):
                further[j] = min(further[j], same[j] + price)
        for k in range(len(jumps)):
            target = int(jumps[k, 1])
            ways[target] = min(ways[target], same[int(jumps[k, 0])] + jumps[k, 2])
    return total


@kernel
def _backtrack(cells: Floats, step_costs: Floats, jumps: Floats, at: int) -> Ints:
    path = np.empty((len(cells), 2), np.int32)
    path[-1, 0], path[-1, 1] = at, len(cells) - 1
    for t in range(len(cells) - 2, -1, -1):
        source = max(at - 1, 0)  # ties go to the diagonal
        best = cells[t, source] + step_costs[at - source]
        for step in range(min(len(step_costs), at + 1)):
            if cells[t, at - step] + step_costs[step] < best:
                source, best = at - step, cells[t, at - step] + step_costs[step]
        for k in range(len(jumps)):
            start = int(jumps[k, 0])
            if jumps[k, 1] == at and cells[t, start] + jumps[k, 2] < best:
                source, best = start, cells[t, start] + jumps[k, 2]
        at = source
        path[t, 0], path[t, 1] = at, t
    return path
