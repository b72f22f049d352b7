"""How far each sound could be guessed from its neighbours in the word.

Training adds these odds to the network's outputs, so it gains nothing by learning them. It would
otherwise hear "the" wherever a learner says "de".
"""

from collections.abc import Sequence

import numpy as np

from dtwcheck.text.inventory import UNITS
from dtwcheck.units import Floats, Ints

_NONE = len(UNITS)  # the edge of a word; as an output, silence
_WEIGHT = 0.7
_LIMITS = (-4.0, 2.0)  # in log odds
_PAIR_PRIOR, _TRIPLE_PRIOR = 30.0, 10.0  # counts that the shorter context is worth


def expectations(units: Sequence[Ints], words: Sequence[Ints]) -> list[Floats]:
    """For each recording, (sounds + 1, units + 1) log odds of each unit against the one said.

    They leave out how common a unit is. The last row, for no sound, is zero.
    """
    said, rows = np.concatenate(units), np.arange(sum(map(len, units)))
    before = np.concatenate([np.append(_NONE, some[:-1]) for some in units])
    after = np.concatenate([np.append(some[1:], _NONE) for some in units])
    firsts = np.concatenate([np.diff(some, prepend=-1) != 0 for some in words])
    left, right = np.where(firsts, _NONE, before), np.where(np.roll(firsts, -1), _NONE, after)
    usual = ((np.bincount(said, minlength=_NONE + 1) + 1) / len(said)).astype(np.float32)

    def given(context: Ints, shorter: Floats, worth: float) -> Floats:
        counts = np.zeros((context.max() + 1, _NONE + 1), np.float32)
        np.add.at(counts, (context, said), 1)
        others = counts[context]
        others[rows, said] -= 1
        return others + worth * shorter / shorter.sum(axis=-1, keepdims=True)

    by_pairs = given(left, usual, _PAIR_PRIOR) * given(right, usual, _PAIR_PRIOR) / usual
    odds = np.log(given(left * (_NONE + 1) + right, by_pairs, _TRIPLE_PRIOR) / usual)
    odds = _WEIGHT * (odds - odds[rows, said][:, None]).clip(*_LIMITS)
    # Where one sound ends and the next begins is still the network's to find.
    odds[rows, before] = odds[rows, after] = odds[:, _NONE] = 0
    ends = np.cumsum([len(some) for some in units])[:-1]
    return [np.pad(some, ((0, 1), (0, 0))).astype(np.float16) for some in np.split(odds, ends)]
