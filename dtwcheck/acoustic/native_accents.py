"""Differences that native speakers make among themselves, which are no mistake in a learner."""

import numpy as np

from dtwcheck.acoustic.states import OMITTED, UNIT_INDEX
from dtwcheck.units import Ints

# Units that stand for each other, and the sounds before which they do; None for anywhere.
_MERGERS = (
    ("AH AX", None),
    ("AA AO", None),  # cot and caught
    ("AE EY", "NG"),  # bank
    ("IH IY", "NG R"),  # sing, near
    ("EH EY", "R"),  # square
    ("UH UW", "R"),  # tour
    ("AO OW", "R"),  # four
)


def _table() -> np.ndarray:
    accepted = np.tile(np.eye(OMITTED + 1, dtype=bool), (OMITTED + 1, 1, 1))
    for merged, contexts in _MERGERS:
        units = [UNIT_INDEX[name] for name in merged.split()]
        before = [UNIT_INDEX[name] for name in contexts.split()] if contexts else range(OMITTED + 1)
        accepted[np.ix_(before, units, units)] = True
    # "Far" and "four" stay apart in every accent.
    low, rounded = UNIT_INDEX["AA"], UNIT_INDEX["AO"]
    accepted[UNIT_INDEX["R"], [low, rounded], [rounded, low]] = False
    return accepted


_ACCEPTED = _table()  # by the next unit, the unit asked for and the unit said


def accepted_units(units: Ints, words: Ints) -> np.ndarray:
    """(sounds, units + 1) mask of the units that count as saying each sound."""
    following = np.where(np.diff(words, append=-1) == 0, np.roll(units, -1), OMITTED)
    return _ACCEPTED[following, units]
