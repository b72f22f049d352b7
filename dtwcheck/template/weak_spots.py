"""Weak spots: stretches of the trellis diagonal where even the best path scores poorly."""

from dataclasses import dataclass

import numpy as np

from dtwcheck.spans import moving_mean, runs_of
from dtwcheck.template.comparison import Comparison

_SMOOTHING_FRAMES = 5  # of 10 ms; a shorter dip is a boundary out of step, not a wrong sound
_EDGE_SHARE = 0.75  # a spot reaches out to where the distance falls to this share of the threshold


@dataclass(frozen=True)
class Spot:
    """A weak spot's extent in both recordings, in network frames."""

    take: tuple[float, float]
    reference: tuple[float, float]
    depth: float  # 0 to 1
    cells: slice  # of the diagonal


def smoothed_distances(comparison: Comparison) -> np.ndarray:
    width = _SMOOTHING_FRAMES * comparison.kind.rate | 1
    return moving_mean(comparison.distances, width)


def find_weak_spots(comparison: Comparison, strictness: str) -> list[Spot]:
    threshold, rate = comparison.kind.weak_from[strictness], comparison.kind.rate
    distances = smoothed_distances(comparison)
    spots = []
    for start, end in runs_of(distances > _EDGE_SHARE * threshold).tolist():
        if (peak := distances[start:end].max()) > threshold:
            (first_row, first), (last_row, last) = comparison.diagonal[[start, end - 1]]
            reference = comparison.rows[first_row] / rate, (comparison.rows[last_row] + 1) / rate
            depth = min(float(peak), 1.0)
            spots.append(
                Spot((first / rate, (last + 1) / rate), reference, depth, slice(start, end))
            )
    return spots
