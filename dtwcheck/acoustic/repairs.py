"""The text's sounds aligned with a take, with the clear mistakes found so far put in."""

from itertools import groupby
from typing import NamedTuple

import numpy as np

from dtwcheck.acoustic.posteriors import forgiving
from dtwcheck.acoustic.rival_sounds import rival_scores
from dtwcheck.acoustic.viterbi import force_align
from dtwcheck.units import Floats, Ints

# In nats: what a change to the text must gain before it is believed.
_REPAIR_GAIN = 6.0
_ADDING_COST = 10.0
MOST_GAIN = 200.0  # as evidence; repairs are chosen by their whole gain
_BESIDE = 0.4  # how far an addition's order lies from its sound's
_APART = 1.6  # changes closer than this in order would claim the same frames


class Addition(NamedTuple):
    after: int  # index of the text's sound that it follows; -1 at the very start
    word: int
    unit: int
    start: int
    end: int
    gain: float


class _Link(NamedTuple):
    order: float  # the index of the text's sound; an addition lies between two indices
    unit: int
    word: int
    gain: float = 0.0


class RepairedText:
    """`said` indexes the sounds whose words were not skipped, and `spans` are their frames."""

    def __init__(
        self,
        emissions: Floats,
        units: Ints,
        words: Ints,
        accepted: np.ndarray,
        said: Ints,
        spans: Ints,
    ) -> None:
        self._emissions, self._units, self._words, self._said = emissions, units, words, said
        self._accepted, self._omitted = accepted, accepted.shape[1] - 1
        self._links = [_Link(index, units[index], words[index]) for index in said.tolist()]
        self._spans = spans
        self._settled = np.zeros(len(units), bool)

    def rivals(self) -> Floats:
        """(sounds, units + 1): the log-likelihood of each rival over the text's sound."""
        orders = [link.order for link in self._links]
        before = np.searchsorted(orders, self._said) - 1
        after = np.searchsorted(orders, self._said, side="right")
        scores = self._score(np.stack([before, after, self._words[self._said]], axis=1))
        own = np.where(self._accepted[self._said], scores, -np.inf).max(axis=1, keepdims=True)
        rivals = np.zeros(self._accepted.shape, np.float32)
        rivals[:, -1] = 50  # for a skipped word
        rivals[self._said] = np.clip(scores - own, -MOST_GAIN, 1e4)
        return rivals

    def offers(self) -> list[_Link]:
        """The best sound to add at each place that has none yet, with its gain."""
        links, places, orders = self._links, [], []
        for index, link in enumerate(links):
            if link.order % 1:
                continue
            if index == 0 or links[index - 1].word != link.word:
                places.append((index - 1, index, link.word))
                orders.append(link.order - _BESIDE)
            if index + 1 == len(links) or links[index + 1].order % 1 == 0:
                places.append((index, index + 1, link.word))
                orders.append(link.order + _BESIDE)
        scores = self._score(np.array(places, np.int32).reshape(-1, 3))
        gains = scores[:, :-1].max(axis=1) - scores[:, -1] - _ADDING_COST
        units = scores[:, :-1].argmax(axis=1).tolist()
        return list(map(_Link, orders, units, [place[2] for place in places], gains.tolist()))

    def repair(self, rivals: Floats, offers: list[_Link]) -> bool:
        """Apply the best changes that are not next to each other. Says whether there was any."""
        # Measured from the text's own unit, so that an accepted accent is put into the chain too.
        gains = rivals.max(axis=1) - rivals[np.arange(len(rivals)), self._units]
        changes = [
            _Link(index, int(rivals[index].argmax()), self._words[index], gains[index])
            for index in self._said[gains[self._said] > _REPAIR_GAIN].tolist()
            if not self._settled[index]
        ]
        changes += [offer for offer in offers if offer.gain > _REPAIR_GAIN]
        applied: dict[int, _Link] = {}  # by the nearest sound, as no two can share one
        for change in sorted(changes, key=lambda link: -link.gain):
            at = round(change.order)
            near = (applied[other] for other in range(at - 2, at + 3) if other in applied)
            if all(abs(change.order - other.order) > _APART for other in near):
                applied[at] = change
        by_order = {link.order: link for link in [*self._links, *applied.values()]}
        links = sorted(link for link in by_order.values() if link.unit != self._omitted)
        words = [
            [[link.unit for link in word]] for _, word in groupby(links, lambda link: link.word)
        ]
        found = force_align(forgiving(self._emissions), words) if applied and links else None
        if found is None:
            return False
        self._settled[[at for at, link in applied.items() if link.order == at]] = True
        self._links, self._spans = links, found.spans
        return True

    def text_spans(self) -> Ints:
        orders = np.array([link.order for link in self._links])
        indices = np.arange(len(self._units))
        at = np.searchsorted(orders, indices, side="right") - 1
        before, after = np.maximum(at, 0), np.minimum(at + 1, len(orders) - 1)
        # A sound left out sits against a neighbour in its own word where there is one.
        word_of = np.array([link.word for link in self._links])
        leads = (at < 0) | ((word_of[before] != self._words) & (word_of[after] == self._words))
        point = np.where(leads, self._spans[after, 0], self._spans[before, 1])
        return np.where((orders[before] == indices)[:, None], self._spans[before], point[:, None])

    def additions(self) -> tuple[Addition, ...]:
        return tuple(
            Addition(int(link.order // 1), int(link.word), link.unit, start, end, float(link.gain))
            for link, (start, end) in zip(self._links, self._spans.tolist(), strict=True)
            if link.order % 1
        )

    def _score(self, places: Ints) -> Floats:
        _, units, words, _ = np.array(self._links).T
        return rival_scores(self._emissions, units, words, self._spans, places)
