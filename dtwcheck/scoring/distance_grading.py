"""Weighing sounds by the trellis's distances alone, as its paper does."""

from typing import NamedTuple

import numpy as np

from dtwcheck.scoring.evidence import CepstralEvidence
from dtwcheck.template.weak_spots import find_weak_spots
from dtwcheck.units import Floats

_ODDS_PER_DISTANCE = 15  # puts distances on the scale of the learned scorer's log odds


class Weighing(NamedTuple):
    """Each sound's doubt and mark, and the doubts at which its grade changes."""

    doubts: Floats  # log odds that it was wrong
    marks: Floats  # the score it deserves, before its grade's band applies
    fair: Floats  # the doubt at which fair begins
    bad: Floats


def weigh_weak_spots(evidence: CepstralEvidence, strictness: str) -> Weighing:
    """The trellis paper's way, for plain cepstra: a sound is flagged if a weak spot covers it."""
    comparison = evidence.comparison
    threshold = comparison.kind.weak_from[strictness]
    weakness = np.minimum(comparison.distances, 0.9 * threshold)
    for spot in find_weak_spots(comparison, strictness):
        weakness[spot.cells] = np.maximum(comparison.distances[spot.cells], 1.05 * threshold)
    covering = np.array([np.median(weakness[start:end]) for start, end in comparison.cells])
    doubts = _ODDS_PER_DISTANCE * (covering - threshold)
    bad = np.full_like(doubts, _ODDS_PER_DISTANCE * threshold / 4)
    return Weighing(doubts, 80 - 10 * doubts, np.zeros_like(doubts), bad)
