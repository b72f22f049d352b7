"""Speech that the text does not hold: a word more, a repeat or a filler."""

from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from dtwcheck.acoustic.posteriors import WORST_FIT, with_gap_cost
from dtwcheck.acoustic.viterbi import force_align
from dtwcheck.scoring.columns import Columns
from dtwcheck.scoring.evidence import (
    Evidence,
    GopEvidence,
    TemplateEvidence,
    TrellisEvidence,
    UnnamedEvidence,
)
from dtwcheck.scoring.stretches import candidate_stretches, stretches_between
from dtwcheck.spans import firsts_of, lengths_of
from dtwcheck.units import Ints

Kind = Literal["word", "repeat", "filler"]

_WORD_FRAMES = 18  # with the trellis alone, this much speech off its path is extra
OWN_VOICE = -3.5  # in log energy; speech 15 dB under the learner's is someone else's
_PAUSE_FRAMES = 6
_OWN_SHARE = 0.8
_FILLER_UNITS = (*"əʌɐɑaæɛeɝɜøœɤmnŋh", "")
_FILLER_FRAMES, _FILLER_SHARE = 14, 0.8
_REPEAT_REACH = 8  # words either side
_LONGEST_REPEAT = 40  # sounds
# Nats a frame. A try that is broken off and made again may hold a wrong sound.
_REPEAT_LOSS, _CORRECTED_LOSS = 0.8, 2.2
_REPEAT_DISTANCE = 0.4


class Extra(NamedTuple):
    after: int  # the word before it; -1 at the very start
    start: int
    end: int
    kind: Kind


def extra_speech(evidence: Evidence, is_extra: Callable[[Columns], np.ndarray]) -> list[Extra]:
    if isinstance(evidence, GopEvidence):
        found, columns = candidate_stretches(evidence)
        sure = is_extra(columns) if columns else np.zeros(0, bool)
        if len(evidence.pronunciations) == 1:
            sure &= ~_is_the_words_own(evidence, found.spans)
    elif isinstance(evidence, TemplateEvidence | UnnamedEvidence):
        crossed = np.flatnonzero(lengths_of(evidence.spans) > 0)
        if not len(crossed):
            return []
        found = stretches_between(evidence, crossed, evidence.spans[crossed])
        sure = lengths_of(found.spans) >= _WORD_FRAMES
    else:
        return []
    extra = []
    for at in np.flatnonzero(sure):
        after, (start, end) = int(found.after[at]), found.spans[at].tolist()
        if evidence.take.frames.loudness[start:end].max() < OWN_VOICE:
            continue
        apart = found.room[at] >= _PAUSE_FRAMES
        # At the text's edge there is always room on the outer side.
        paused = bool((apart & (found.beside[at] >= 0)).any())
        extra.append(Extra(after, start, end, _kind(evidence, after, slice(start, end), paused)))
    return extra


def _is_the_words_own(evidence: GopEvidence, stretches: Ints) -> np.ndarray:
    """For each stretch, whether a word alone had its sounds graded on those very frames."""
    inside = stretches.clip(evidence.spans.min(), evidence.spans.max())
    return lengths_of(inside) > _OWN_SHARE * lengths_of(stretches)


def _kind(evidence: Evidence, after: int, frames: slice, paused: bool) -> Kind:
    if isinstance(evidence, UnnamedEvidence):
        repeats = _distance_from_reference(evidence, frames) < _REPEAT_DISTANCE
    else:
        repeats = _loss_as_text(evidence, after, frames) < (
            _CORRECTED_LOSS if paused else _REPEAT_LOSS
        )
    pooled = evidence.take.frames.over(evidence.unit_set).units[frames].mean(axis=0)
    hums = pooled @ evidence.unit_set.among(_FILLER_UNITS) > _FILLER_SHARE
    if paused and hums and frames.stop - frames.start >= _FILLER_FRAMES:
        return "filler"
    return "repeat" if repeats else "word"


def _loss_as_text(evidence: Evidence, after: int, frames: slice) -> float:
    """How poorly the frames fit the best run of the text's sounds that starts at a word nearby."""
    emissions = with_gap_cost(
        evidence.take.frames.over(evidence.unit_set).emissions[frames], WORST_FIT
    )
    starts = firsts_of(evidence.words)
    nearby = starts[max(after - _REPEAT_REACH, 0) : after + 1 + _REPEAT_REACH].tolist()
    ends = {*starts.tolist(), len(evidence.words)}
    # Only the word that comes next can have been broken off.
    following = starts[after + 1] if after + 1 < len(starts) else -1
    runs = [
        evidence.units[start : start + count].tolist()
        for start in nearby
        for count in range(len(emissions) // 40 + 1, min(len(emissions) // 4, _LONGEST_REPEAT) + 1)
        if start + count in ends or (start == following and 1 < count < len(evidence.words) - start)
    ]
    padded = np.pad(emissions, ((1, 1), (0, 0)))
    padded[[0, -1], :-1] = -WORST_FIT
    scores = (found.score for run in runs if (found := force_align(padded, [[run]])))
    return -max(scores, default=-np.inf) / len(emissions)


def _distance_from_reference(evidence: TrellisEvidence, frames: slice) -> float:
    comparison = evidence.comparison
    rows, own = np.flatnonzero(comparison.sounds >= 0), np.arange(frames.start, frames.stop)
    return float(comparison.distances_between(rows, own).min(axis=1).mean())
