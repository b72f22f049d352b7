"""The HMM decoder: align a take with its text, and find what was said in each sound's place.

Clear mistakes are put into the chain of sounds before the rest are weighed. A wrong sound then
explains its own frames, and its neighbours are judged on theirs alone.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

import numpy as np

from dtwcheck.acoustic.emissions import UNEXPLAINED_COST, forgiving
from dtwcheck.acoustic.native_accents import accepted_units
from dtwcheck.acoustic.phone_loop import Recognition, recognise
from dtwcheck.acoustic.rival_sounds import rival_scores
from dtwcheck.acoustic.states import OMITTED, SILENCE
from dtwcheck.acoustic.take import ATTEMPT_FRAMES
from dtwcheck.acoustic.viterbi import GAP, Alignment, force_align
from dtwcheck.units import Floats, Ints

Variants = Sequence[Sequence[int]]

# In nats: what a change to the text must gain before it is believed.
_SKIP_COST, _SKIP_COST_A_SOUND = 12.0, 5.5
_REPAIR_GAIN = 6.0
_ADDING_COST = 10.0
_REPAIR_ROUNDS = 2
_EXTRA_WORD_FRAMES = 25


class Addition(NamedTuple):
    """A sound that was said but is not in the text."""

    after: int  # index of the text's sound that it follows; -1 at the very start
    word: int
    unit: int
    start: int
    end: int
    gain: float


@dataclass(frozen=True)
class DecodedTake:
    """A take aligned with its text by the HMMs.

    Arrays have a row for each sound of the chosen variants, in text order.
    """

    variants: tuple[int, ...]
    skipped: tuple[bool, ...]  # for each word
    units: Ints
    words: Ints
    forced_spans: Ints  # where the text as written fits best
    spans: Ints  # where what was said lies; empty for a sound left out
    rivals: Floats  # (sounds, units + 1): log-likelihood of each rival over the text's sound
    first_rivals: Floats  # the same before any neighbour was repaired
    additions: tuple[Addition, ...]
    emissions: Floats
    columns: Ints  # the forced path's emission column in each frame
    loop: Recognition

    @cached_property
    def fits(self) -> Floats:
        """Each frame's log-likelihood on the forced path."""
        return self.emissions[np.arange(len(self.columns)), self.columns]

    @cached_property
    def heard(self) -> Ints:
        """The likeliest unit in each sound's place other than the text's own."""
        return np.argmax(
            np.where(accepted_units(self.units, self.words), -np.inf, self.rivals), axis=1
        )


def decode_text(emissions: Floats, words: Sequence[Variants]) -> DecodedTake | None:
    """Align and repair the text. None when the take is too short to hold it."""
    loop = recognise(emissions)
    forced = _align_with_skips(forgiving(emissions), words, loop)
    if forced is None or not len(forced.spans):
        return None
    variants = tuple(variant or 0 for variant in forced.variants)
    chosen = [word[variant] for word, variant in zip(words, variants, strict=True)]
    units = np.concatenate(chosen).astype(np.int32)
    word_of = np.repeat(np.arange(len(words), dtype=np.int32), list(map(len, chosen)))
    skipped = tuple(variant is None for variant in forced.variants)
    said = np.flatnonzero(~np.array(skipped)[word_of])

    chain = _RepairedText(
        _excuse_extra_words(emissions, forced, loop), units, word_of, said, forced.spans
    )
    forced_spans = chain.text_spans()
    first_rivals = rivals = chain.rivals()
    for _ in range(_REPAIR_ROUNDS):
        if not chain.repair(rivals):
            break
        rivals = chain.rivals()
    return DecodedTake(
        variants=variants,
        skipped=skipped,
        units=units,
        words=word_of,
        forced_spans=forced_spans,
        spans=chain.text_spans(),
        rivals=rivals,
        first_rivals=first_rivals,
        additions=chain.additions(),
        emissions=emissions,
        columns=forced.columns,
        loop=loop,
    )


def _align_with_skips(
    emissions: Floats, words: Sequence[Variants], loop: Recognition
) -> Alignment | None:
    costs: list[float | None] = [_SKIP_COST + _SKIP_COST_A_SOUND * len(word[0]) for word in words]
    while (found := force_align(emissions, words, costs)) is not None:
        edges = np.concatenate([[0], found.spans.ravel(), [len(emissions)]]).reshape(-1, 2)
        sounds_before, attempted = 0, []
        for index, variant in enumerate(found.variants):
            if variant is not None:
                sounds_before += len(words[index][variant])
            elif loop.spoken[slice(*edges[sounds_before])].sum() >= ATTEMPT_FRAMES:
                attempted.append((sounds_before, index))
        if not attempted:
            break
        # One word for each stretch of speech: someone who stops early has not tried all the rest.
        for _, index in dict(reversed(attempted)).items():
            costs[index] = None
    return found


def _excuse_extra_words(emissions: Floats, forced: Alignment, loop: Recognition) -> Floats:
    """Make whole words between the text's words free, so no sound gains by claiming them."""
    unexplained = (forced.columns == GAP) & loop.spoken
    edges = np.flatnonzero(np.diff(forced.columns == GAP, prepend=False, append=False))
    excused = emissions.copy()
    middles = loop.spans.mean(axis=1)
    for start, end in edges.reshape(-1, 2):
        sounds = ((middles >= start) & (middles < end)).sum()
        if sounds >= 2 and unexplained[start:end].sum() >= _EXTRA_WORD_FRAMES:
            excused[start:end, GAP] = np.maximum(
                emissions[start:end, SILENCE], -UNEXPLAINED_COST / 8
            )
    return excused


class _Link(NamedTuple):
    order: float  # the index of the text's sound; an addition lies between two indices
    unit: int
    word: int
    gain: float = 0.0


class _RepairedText:
    """The text's sounds aligned with the take, with the clear mistakes found so far put in."""

    def __init__(
        self, emissions: Floats, units: Ints, words: Ints, said: Ints, spans: Ints
    ) -> None:
        self._emissions, self._units, self._words, self._said = emissions, units, words, said
        self._links = [_Link(index, units[index], words[index]) for index in said.tolist()]
        self._spans = spans
        self._own = accepted_units(units, words)
        self._settled = np.zeros(len(units), bool)

    def rivals(self) -> Floats:
        orders = [link.order for link in self._links]
        before = np.searchsorted(orders, self._said) - 1
        after = np.searchsorted(orders, self._said, side="right")
        scores = self._score(np.stack([before, after, self._words[self._said]], axis=1))
        own = np.where(self._own[self._said], scores, -np.inf).max(axis=1, keepdims=True)
        rivals = np.zeros(self._own.shape, np.float32)
        rivals[:, OMITTED] = _SKIP_COST  # stays so for the sounds of skipped words
        rivals[self._said] = np.clip(scores - own, -200, 200)
        return rivals

    def repair(self, rivals: Floats) -> bool:
        """Apply the best changes that are not next to each other. Says whether there was any."""
        # Measured from the text's own unit, so that an accepted accent is put into the chain too.
        gains = rivals.max(axis=1) - rivals[np.arange(len(rivals)), self._units]
        changes = [
            _Link(index, int(rivals[index].argmax()), self._words[index], gains[index])
            for index in self._said[gains[self._said] > _REPAIR_GAIN].tolist()
            if not self._settled[index]
        ]
        applied: list[_Link] = []
        for change in sorted(changes + self._possible_additions(), key=lambda link: -link.gain):
            if all(abs(change.order - other.order) > 1.6 for other in applied):
                applied.append(change)
        by_order = {link.order: link for link in self._links + applied}
        links = sorted(link for link in by_order.values() if link.unit != OMITTED)
        words = [
            [[link.unit for link in word]] for _, word in groupby(links, lambda link: link.word)
        ]
        if (
            not applied
            or not links
            or (found := force_align(forgiving(self._emissions), words)) is None
        ):
            return False
        self._settled[[int(link.order) for link in applied if link.order % 1 == 0]] = True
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

    def _possible_additions(self) -> list[_Link]:
        links, places, orders = self._links, [], []
        for index, link in enumerate(links):
            if link.order % 1:
                continue
            if index == 0 or links[index - 1].word != link.word:
                places.append((index - 1, index, link.word))
                orders.append(link.order - 0.4)
            if index + 1 == len(links) or links[index + 1].order % 1 == 0:
                places.append((index, index + 1, link.word))
                orders.append(link.order + 0.4)
        scores = self._score(np.array(places, np.int32).reshape(-1, 3))
        gains = scores.max(axis=1) - scores[:, OMITTED] - _ADDING_COST
        return [
            _Link(orders[at], int(scores[at].argmax()), places[at][2], gains[at])
            for at in np.flatnonzero(gains > _REPAIR_GAIN)
        ]

    def _score(self, places: Ints) -> Floats:
        _, units, words, _ = np.array(self._links).T
        return rival_scores(self._emissions, units, words, self._spans, places)
