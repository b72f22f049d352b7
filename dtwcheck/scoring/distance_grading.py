"""Weighing sounds by the trellis alone, where no learned scorer applies."""

from typing import NamedTuple

import numpy as np

from dtwcheck.scoring.evidence import CepstralEvidence, ForeignEvidence
from dtwcheck.template.weak_spots import find_weak_spots
from dtwcheck.units import Floats

# Outside English: the weakness at which fair and bad begin.
_LIMITS = {"lenient": (0.84, 1.06), "normal": (0.75, 0.97), "strict": (0.65, 0.86)}
_ODDS_PER_DISTANCE = 15  # puts distances on the scale of the learned scorer's log odds
_USUAL_DISTANCE, _CONTRAST = 0.5, 1.0
_LEAST_LIKENESS, _UNLIKE_COST = 0.28, 2.5


class Weighing(NamedTuple):
    """Each sound's doubt and mark, and the doubts at which its grade changes."""

    doubts: Floats  # log odds that it was wrong
    marks: Floats  # the score it deserves, before its grade's band applies
    fair: Floats  # the doubt at which fair begins
    bad: Floats


def weigh_other_language(evidence: ForeignEvidence, strictness: str) -> Weighing:
    """Weigh each sound by its distance from the reference's.

    It is weaker where the rest matches well, for then the voices are not the cause, and where
    the take as a whole is unlike the reference. A scorer learnt on English did worse on Arabic.
    """
    columns = evidence.columns
    distances, likeness = columns["smoothed distance"], columns["whole cosine"]
    lengths, prior = np.exp(columns["model length"]), 5
    others = distances @ lengths - distances * lengths + prior * _USUAL_DISTANCE
    rest = others / (lengths.sum() - lengths + prior)
    weakness = (
        distances
        + _CONTRAST * np.maximum(_USUAL_DISTANCE - rest, 0)
        + _UNLIKE_COST * np.maximum(_LEAST_LIKENESS - likeness, 0)
    )
    marks = np.interp(likeness, [0, _LEAST_LIKENESS, 0.6], [0, 75, 100]).astype(np.float32)
    fair, bad = (np.full_like(marks, _ODDS_PER_DISTANCE * limit) for limit in _LIMITS[strictness])
    return Weighing(_ODDS_PER_DISTANCE * weakness, marks, fair, bad)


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
