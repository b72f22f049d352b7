"""The best path through a trellis of any size, in time and memory that keep step with the take."""

from collections.abc import Callable, Sequence

import numpy as np

from dtwcheck.template.trellis import Jump, Trellis, sweep
from dtwcheck.units import Floats, Ints

_MOST_CELLS = 9_000_000  # half a minute against half a minute
# A piece of a larger one. The end of its path is found again, as it has not seen what follows.
_PIECE_FRAMES, _PIECE_ROWS, _KEPT_FRAMES = 800, 2000, 600


def best_path(
    costs: Callable[[slice, slice], Floats],
    frames: int,
    steps: Floats,
    jumps: Sequence[Jump],
    endings: Floats,
) -> tuple[Ints, Trellis | None]:
    """The path as `sweep` gives it, and the trellis if it was small enough to fill whole.

    `costs(rows, frames)` gives any part of the trellis's distances.
    """
    if frames * len(endings) <= _MOST_CELLS:
        trellis = sweep(costs(slice(None), slice(None)), steps, jumps, endings)
        return trellis.path, trellis
    pieces, row = [], 0
    for frame in range(0, frames, _KEPT_FRAMES):
        rows = slice(row, row + _PIECE_ROWS)
        own = [(a - row, b - row, cost) for a, b, cost in jumps if row <= a and b < rows.stop]
        last = frame + _PIECE_FRAMES >= frames
        prices = np.minimum(endings[rows], 1e6 if last else 0)
        path = sweep(costs(rows, slice(frame, frame + _PIECE_FRAMES)), steps, own, prices).path
        path += np.array([row, frame], np.int32)
        pieces.append(path if last else path[:_KEPT_FRAMES])
        if last:
            break
        row = int(path[_KEPT_FRAMES, 0])
    return np.concatenate(pieces), None
