"""The HMM decoder: align a take with its text, and find what was said in each sound's place.

Clear mistakes are put into the chain of sounds before the rest are weighed. A wrong sound then
explains its own frames, and its neighbours are judged on theirs alone.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dtwcheck.acoustic.native_accents import accepted_units
from dtwcheck.acoustic.phone_loop import Recognition, recognise
from dtwcheck.acoustic.posteriors import GAP, SILENCE, UNEXPLAINED_COST, forgiving
from dtwcheck.acoustic.repairs import MOST_GAIN, Addition, RepairedText
from dtwcheck.acoustic.rival_sounds import rival_scores
from dtwcheck.acoustic.take import ATTEMPT_FRAMES, ATTEMPT_ROUNDS
from dtwcheck.acoustic.unit_sets import UnitSet
from dtwcheck.acoustic.viterbi import Alignment, force_align
from dtwcheck.spans import firsts_of, lengths_of, runs_of
from dtwcheck.text.ipa_chart import is_vowel
from dtwcheck.text.transcript import Transcript
from dtwcheck.units import Floats, Ints

Variants = Sequence[Sequence[int]]

# In nats.
_SKIP_COST, _SKIP_COST_A_SOUND = 12.0, 5.5
_STOP_COST = 30.0  # for leaving all the rest unread, however much that is
_FORBIDDEN = -30.0
_REPAIR_ROUNDS = 2
_EXTRA_WORD_FRAMES = 25
_DRAWN_OUT_FRAMES, _PAUSE_FRAMES = 18, 8


@dataclass(frozen=True)
class DecodedTake:
    """What the HMMs make of a take. Arrays have a row for each sound, in text order."""

    variants: tuple[int, ...]
    skipped: tuple[bool, ...]  # for each word
    units: Ints
    words: Ints
    accepted: np.ndarray  # (sounds, units + 1): what counts as saying each
    forced_spans: Ints  # where the text as written fits best
    spans: Ints  # where what was said lies; empty for a sound left out
    rivals: Floats  # (sounds, units + 1): log-likelihood of each rival over the text's sound
    first_rivals: Floats  # the same before any neighbour was repaired
    adding: Floats  # (sounds, 2): what the best added sound would gain before and after each
    leaving_out: Floats  # for each word, what leaving it out would gain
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
        return np.argmax(np.where(self.accepted, -np.inf, self.rivals), axis=1)

    @cached_property
    def said(self) -> np.ndarray:
        """For each sound, whether its word was not skipped."""
        return ~np.array(self.skipped)[self.words]


def decode_text(emissions: Floats, transcript: Transcript, unit_set: UnitSet) -> DecodedTake | None:
    """None when the take is too short to hold any of the text."""
    loop, words = recognise(emissions), unit_set.spell(transcript)
    forced = _align_with_skips(forgiving(emissions), words, loop)
    if forced is None or not len(forced.spans):
        return None
    if claimed := _drawn_out_vowel(forced, words, loop, unit_set):
        emissions = emissions.copy()
        emissions[claimed, GAP] = _FORBIDDEN
        forced = force_align(forgiving(emissions), words) or forced
    variants = tuple(variant or 0 for variant in forced.variants)
    chosen = [word[variant] for word, variant in zip(words, variants, strict=True)]
    units = np.concatenate(chosen).astype(np.int32)
    word_of = np.repeat(np.arange(len(words), dtype=np.int32), list(map(len, chosen)))
    weak = [sound.stress == 0 for word in transcript.pronounced(variants) for sound in word]
    accepted = accepted_units(unit_set, units, word_of, weak)
    skipped = tuple(variant is None for variant in forced.variants)
    said = np.flatnonzero(~np.array(skipped)[word_of])

    excused = _excuse_extra_words(emissions, forced, loop)
    chain = RepairedText(excused, units, word_of, accepted, said, forced.spans)
    forced_spans = chain.text_spans()
    first_rivals = rivals = chain.rivals()
    offers = chain.offers()
    adding = np.full((len(units), 2), -50, np.float32)
    for order, _, _, gain in offers:
        adding[round(order), int(order > round(order))] = gain
    inner = np.flatnonzero(word_of[1:] == word_of[:-1])
    adding[inner + 1, 0] = adding[inner, 1]
    for done in range(_REPAIR_ROUNDS):
        if not chain.repair(rivals, chain.offers() if done else offers):
            break
        rivals = chain.rivals()
    leaving_out = np.full(len(words), 50, np.float32)
    leaving_out[~np.array(skipped)] = _leaving_out(excused, units[said], word_of[said], forced)
    return DecodedTake(
        variants=variants,
        skipped=skipped,
        units=units,
        words=word_of,
        accepted=accepted,
        forced_spans=forced_spans,
        spans=chain.text_spans(),
        rivals=np.minimum(rivals, MOST_GAIN),
        first_rivals=np.minimum(first_rivals, MOST_GAIN),
        adding=adding,
        leaving_out=leaving_out,
        additions=chain.additions(),
        emissions=emissions,
        columns=forced.columns,
        loop=loop,
    )


def _align_with_skips(
    emissions: Floats, words: Sequence[Variants], loop: Recognition
) -> Alignment | None:
    costs: list[float | None] = [_SKIP_COST + _SKIP_COST_A_SOUND * len(word[0]) for word in words]
    best = None
    for _ in range(ATTEMPT_ROUNDS):
        if (found := force_align(emissions, words, costs, _STOP_COST)) is None:
            break
        best = found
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
        for index in dict(reversed(attempted)).values():
            costs[index] = None
    return best


def _drawn_out_vowel(
    forced: Alignment, words: Sequence[Variants], loop: Recognition, unit_set: UnitSet
) -> range:
    """A long vowel that a word alone was squeezed in beside, with no pause between them.

    It is the word's own vowel said wrongly. Left outside, it would leave the word looking right.
    """
    if len(words) > 1:
        return range(0)
    vowels = np.array(list(map(is_vowel, unit_set.units)))
    own = forced.spans[vowels[list(words[0][forced.variants[0] or 0])]]
    in_vowel = np.zeros(len(forced.columns), bool)
    for start, end in loop.spans[vowels[loop.units]].tolist():
        in_vowel[start:end] = True
    left_over = runs_of(in_vowel & (forced.columns == GAP))
    first, last = forced.spans[0, 0], forced.spans[-1, 1]
    least = max(_DRAWN_OUT_FRAMES, 1.5 * lengths_of(own).max(initial=0))
    for start, end in left_over.tolist():
        between = loop.spoken[min(end, last) : max(start, first)]
        if end - start >= least and (~between).sum() < _PAUSE_FRAMES:
            return range(start, end)
    return range(0)


def _excuse_extra_words(emissions: Floats, forced: Alignment, loop: Recognition) -> Floats:
    """Make whole words between the text's words free, so no sound gains by claiming them."""
    unexplained = (forced.columns == GAP) & loop.spoken
    gaps = runs_of(forced.columns == GAP)
    excused = emissions.copy()
    counts = lengths_of(loop.middles.searchsorted(gaps))
    for (start, end), sounds in zip(gaps.tolist(), counts.tolist(), strict=True):
        if sounds >= 2 and unexplained[start:end].sum() >= _EXTRA_WORD_FRAMES:
            excused[start:end, GAP] = np.maximum(
                emissions[start:end, SILENCE], -UNEXPLAINED_COST / 8
            )
    return excused


def _leaving_out(emissions: Floats, units: Ints, words: Ints, forced: Alignment) -> Floats:
    """For each word of the alignment, the gain when its neighbours take over its frames."""
    firsts = firsts_of(words)
    afters = np.append(firsts[1:], len(words))
    if len(firsts) == 1:
        return np.full(1, -50, np.float32)
    places = np.stack([firsts - 1, afters, words[firsts]], axis=1)
    without = rival_scores(emissions, units, words, forced.spans, places)[:, -1]
    totals = np.append(0, emissions[np.arange(len(emissions)), forced.columns].cumsum(dtype=float))
    starts = np.append(0, forced.spans[:, 0])[firsts]
    ends = np.append(forced.spans[:, 1], len(emissions))[afters]
    return (without - totals[ends] + totals[starts]).clip(-50, 50).astype(np.float32)
