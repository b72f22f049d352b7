"""The sounds believed to have been said in one take, aligned with its frames."""

from itertools import pairwise

import numpy as np

from dtwcheck.acoustic.network import PhoneticFrames
from dtwcheck.acoustic.rival_sounds import rival_scores
from dtwcheck.acoustic.viterbi import Alignment, force_align
from dtwcheck.diagnosis.observation import Observation
from dtwcheck.spans import firsts_of
from dtwcheck.units import Floats, Ints

_ADDING_COST = 10.0  # nats; one more sound always fits a little better
_OMITTING_COST = 4.0  # in quick speech a sound may be shorter than its three states


class Chain:
    """One take's sounds and their alignment: the text's own, until `change` replaces some."""

    def __init__(self, take: Observation, frames: PhoneticFrames) -> None:
        self.take = take
        self.emissions = frames.over(take.unit_set).emissions
        self.said = take.unit
        alignment = self._align(self.said)
        assert alignment is not None  # `observe` lets in no take too short for its text
        self.alignment = alignment

    @property
    def spans(self) -> Ints:
        """The frames of each sound that is said."""
        return self.alignment.spans

    def change(self, said: Ints) -> None:
        """Believe `said`, a unit or none for each place, unless it cannot be aligned."""
        if (said != self.said).any() and (found := self._align(said)):
            self.said, self.alignment = said, found

    def gains(self) -> Floats:
        """(places, units + 1): the log-likelihood gained by saying each unit, or nothing, there."""
        take, links = self.take, np.flatnonzero(self.said != self.take.unit_set.omitted)
        places = np.arange(len(self.said))
        before = np.searchsorted(links, places) - 1
        after = np.searchsorted(links, places, side="right")
        windows = np.stack([before, after, take.word], axis=1)
        scores = rival_scores(
            self.emissions, self.said[links], take.word[links], self.spans, windows
        )
        scores[~take.is_sound, :-1] -= _ADDING_COST
        scores[take.is_sound, -1] -= _OMITTING_COST
        own = np.where(take.accepted, scores, -np.inf).max(axis=1, keepdims=True)
        gains = np.clip(scores - own, -200, 200)
        # A long wrong sound would also pass for one added beside the right one, squeezed short.
        swaps = np.pad(np.where(take.is_sound[:, None], gains, 0), ((1, 1), (0, 0)))
        explained = ~take.is_sound[:, None] & (np.maximum(swaps[:-2], swaps[2:]) > gains)
        return np.where(explained, gains.clip(max=0), gains)

    def _align(self, said: Ints) -> Alignment | None:
        present = said != self.take.unit_set.omitted
        if not present.any():
            return None
        units, words = said[present].tolist(), self.take.word[present]
        edges = [*firsts_of(words).tolist(), len(units)]
        return force_align(self.emissions, [[units[start:end]] for start, end in pairwise(edges)])
