"""From evidence to grades and scores.

The detector answers "was this sound wrong?" and sets the grade. In English a rater also predicts
the experts' mark, which only moves the score within the grade's band.
"""

import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from hashlib import sha256
from pathlib import Path
from typing import Any

import numpy as np

from dtwcheck.acoustic.outputs import STATES_PER_UNIT
from dtwcheck.acoustic.repairs import Addition
from dtwcheck.scoring.accent_priors import with_accent_priors
from dtwcheck.scoring.added_sounds import added_sounds
from dtwcheck.scoring.bands import (
    BAD,
    GOOD,
    SENTENCE_BANDS,
    WORD_BANDS,
    grade_sounds,
    keep_in_word_bands,
    sentence_inputs,
    word_inputs,
)
from dtwcheck.scoring.clarity import sharpened
from dtwcheck.scoring.columns import Columns, for_language, word_means
from dtwcheck.scoring.distance_grading import Weighing, weigh_weak_spots
from dtwcheck.scoring.evidence import CepstralEvidence, CombinedEvidence, Evidence, GopEvidence
from dtwcheck.scoring.extra_speech import OWN_VOICE, Extra, extra_speech
from dtwcheck.scoring.heard_sounds import (
    another_consonant,
    beyond_the_band,
    heard_instead,
    raised_before_nasal,
)
from dtwcheck.scoring.perceptron import load_perceptrons
from dtwcheck.scoring.timing import timing_of
from dtwcheck.scoring.unit_features import CLASSES
from dtwcheck.spans import firsts_of, lengths_of
from dtwcheck.units import Floats, Ints

WEIGHTS = Path(__file__).with_name("scorer.npz")
WORDS_FOR_FLUENCY = 3
ANY_SOUND = "any"  # the class of a sound that has no name

_REJECTION_ODDS = {True: 1.0, False: -0.4}  # in English, and elsewhere
_NEAR_MISS_ODDS, _SHORT_WORD = 3.5, 3  # sounds
_MOST_UNFOUND = 0.6  # share of a word's sounds
_DOUBTFUL_ODDS = -2.0
_ADDED_SOUND_COST = 8
_MOST_FLUENCY_BONUS = 5  # speed cannot make up for wrong words
_LEFT_OUT_GAIN, _SKIPPED_GAIN = 16.0, 24.0  # nats: to doubt a word, and to call it skipped
_LEFT_OUT_GAIN_A_SOUND = 13.0
_BESIDE_MISSING = 1.9  # in log odds
_MARK_A_PRIOR = 2.0  # points, for each step in log odds that an accent's prior adds
_MARK_A_DOUBT = 7.0  # where no experts' marks exist, a sound's mark falls with the doubt


@dataclass(frozen=True)
class Verdict:
    """The grades and scores of one take, before they are laid out as a result."""

    strictness: str
    grades: Ints  # GOOD, FAIR or BAD for each sound
    scores: Floats
    heard: list[str | None]  # for a flagged sound: a unit, "" for nothing, or None if unclear
    withheld: np.ndarray
    left_out: np.ndarray  # for each word
    added: list[Addition]
    extra: list[Extra]
    word_scores: Floats
    score: float
    fluency: float | None
    on_target: bool


class Scorer:
    def __init__(self, path: Path = WEIGHTS) -> None:
        self._path = path
        self.models = load_perceptrons(path)

    @cached_property
    def thresholds(self) -> dict[str, Any]:
        """By model, then "word" or "sentence". A detector's go on by strictness and class."""
        return dict(json.loads(self._path.with_name("thresholds.json").read_text("utf-8")))

    @cached_property
    def fingerprint(self) -> str:
        return sha256(self._path.read_bytes() + repr(self.thresholds).encode()).hexdigest()

    def judge(self, evidence: Evidence, strictness: str) -> Verdict:
        words = evidence.words
        doubts, marks, fair, bad = self._weigh(evidence, strictness)
        left_out = _left_out(evidence, doubts > fair, doubts > bad)
        missing = left_out[words]
        # A word of which no sound was found is never praised, however small it is.
        unheard = word_means(lengths_of(evidence.spans), words) == 0
        # Nor is one that the take fits far better without, though it may only have been swallowed.
        better_without = _fits_better_without(evidence)
        swallowed = (better_without & ~unheard)[words] & (doubts <= fair) & ~missing
        unheard |= better_without
        doubts = np.where(unheard[words], np.maximum(doubts, fair + 0.01), doubts)
        doubts, marks = np.where(missing, np.inf, doubts), np.where(missing, 0, marks)

        # Part of the doubt about a sound beside a missing word is that word's.
        beside = np.convolve(missing | unheard[words], [1, 0, 1])[1:-1] > 0
        doubts -= _BESIDE_MISSING * (beside & ~(missing | unheard[words]))

        heard = heard_instead(evidence)
        doubts = np.where(raised_before_nasal(evidence, heard), np.minimum(doubts, bad), doubts)
        withheld = beyond_the_band(evidence, heard) & (doubts > fair) & ~missing
        doubts = np.where(withheld, fair + 0.01, doubts)
        grades, scores = grade_sounds(
            doubts, np.where(withheld, 100, marks), fair, bad, length_of(evidence)
        )
        unflagged = (grades == GOOD) | withheld
        for index in np.flatnonzero(unflagged | missing | swallowed):
            heard[index] = "" if missing[index] else None
        left_out |= word_means(np.array([one == "" for one in heard]) & (grades == BAD), words) == 1

        other_text = self._other_text(evidence)
        on_target = other_text < _rejection_odds(evidence, grades)
        added, extra = self._surplus(evidence) if on_target else ([], [])
        inputs, rated = word_inputs(scores, words), _is_rated(evidence)
        word_marks = (
            self.models[f"{evidence.models}/word"].read(inputs) if rated else inputs["mean"]
        )
        for addition in added:
            word_marks[addition.word] -= _ADDED_SOUND_COST
        word_scores = keep_in_word_bands(word_marks, scores, grades, words)

        score, fluency, bands = float(word_scores.mean()), None, WORD_BANDS
        if len(word_scores) >= WORDS_FOR_FLUENCY:
            bands = SENTENCE_BANDS
            if rated:
                measures = timing_of(evidence).measures()
                rating = self.models[f"{evidence.models}/sentence"].one(
                    sentence_inputs(scores, word_scores, marks) | measures
                )
                rating = min(rating, score + _MOST_FLUENCY_BONUS)
                score = float(np.clip(rating, *bands[grades.max()]))
                fluency = float(
                    np.clip(self.models[f"{evidence.models}/fluency"].one(measures), 0, 100)
                )
        # It counts only as far as it is this text at all. An English word's colours say that well.
        if other_text > _DOUBTFUL_ODDS and (bands is SENTENCE_BANDS or not evidence.english):
            score /= 1 + float(np.exp(min(other_text, 9)))
        if more := sum(one.kind == "word" for one in extra):
            # A word more counts as half a word said wrong.
            score = min(score / (1 + more / 2 / len(word_scores)), float(bands[BAD, 1]))
        return Verdict(
            strictness=strictness,
            grades=grades,
            scores=scores,
            heard=heard,
            withheld=withheld,
            left_out=left_out,
            added=added,
            extra=extra,
            word_scores=word_scores,
            score=score,
            fluency=fluency,
            on_target=on_target,
        )

    def _weigh(self, evidence: Evidence, strictness: str) -> Weighing:
        if isinstance(evidence, CepstralEvidence):
            return weigh_weak_spots(evidence, strictness)
        columns, name = for_language(evidence.columns, evidence.english), detector_of(evidence)
        fair, bad = self._limits(evidence, strictness)
        doubts = self.models[name].read(columns)
        if not evidence.english:
            return Weighing(doubts, 75 - _MARK_A_DOUBT * (doubts - fair), fair, bad)
        marks = self.models[f"{evidence.models}/rater"].read(columns)
        if isinstance(evidence, GopEvidence) and length_of(evidence) == "sentence":
            usual = fair if strictness == "normal" else self._limits(evidence, "normal")[0]
            moved = with_accent_priors(evidence, doubts, usual, bad)
            doubts, marks = moved, marks - _MARK_A_PRIOR * (moved - doubts)
        elif isinstance(evidence, CombinedEvidence):
            doubts = np.where(another_consonant(evidence), np.maximum(doubts, fair + 0.01), doubts)
        return Weighing(doubts, marks, fair, bad)

    def _limits(self, evidence: Evidence, strictness: str) -> tuple[Floats, Floats]:
        """The doubts at which each sound turns fair, and bad."""
        limits = self.thresholds[detector_of(evidence)][length_of(evidence)][strictness]
        fair, bad = np.array([limits[one] for one in classes_of(evidence)]).T
        return sharpened(fair, bad, evidence.columns, evidence.english)

    def _surplus(self, evidence: Evidence) -> tuple[list[Addition], list[Extra]]:
        """Added sounds and extra speech, each stretch of the take reported as one or the other."""

        def test(name: str) -> Callable[[Columns], np.ndarray]:
            limit = self.thresholds[name][length_of(evidence)]
            return lambda columns: self.models[name].read(columns) > limit

        added, extra = added_sounds(evidence, test("added")), extra_speech(evidence, test("extra"))
        if isinstance(evidence, GopEvidence):
            return [one for one in added if not _overlaps(one, extra)], extra
        return added, [one for one in extra if not _overlaps(one, added)]

    def _other_text(self, evidence: Evidence) -> float:
        """The log odds that the take is something else than the text."""
        if all(evidence.skipped) or isinstance(evidence, CepstralEvidence):
            return np.inf if all(evidence.skipped) else -np.inf
        fit = evidence.fit | {"foreign": not evidence.english}
        return self.models[f"{evidence.models}/rejector"].one(fit)


@cache
def shipped_scorer() -> Scorer:
    return Scorer()


def detector_of(evidence: Evidence) -> str:
    return f"{evidence.models}/{'english' if evidence.english else 'world'} detector"


def length_of(evidence: Evidence) -> str:
    return "word" if len(evidence.pronunciations) == 1 else "sentence"


def classes_of(evidence: Evidence) -> list[str]:
    if not evidence.named:
        return [ANY_SOUND] * len(evidence.sounds)
    return [CLASSES[number] for number in evidence.unit_set.numbers[evidence.units]]


def _rejection_odds(evidence: Evidence, grades: Ints) -> float:
    """The log odds of another text at which a take is refused."""
    usual = _REJECTION_ODDS[evidence.english]
    if length_of(evidence) != "word" or len(grades) == 1:
        return usual
    if np.mean(lengths_of(evidence.spans) == 0) > _MOST_UNFOUND:
        return min(usual, _DOUBTFUL_ODDS)
    # One long wrong vowel is most of a short word, and is still a try at it.
    is_near_miss = BAD in grades and (grades != GOOD).sum() == 1 and len(grades) <= _SHORT_WORD
    return usual + _NEAR_MISS_ODDS * is_near_miss


def _is_rated(evidence: Evidence) -> bool:
    return evidence.english and not isinstance(evidence, CepstralEvidence)


def _fits_better_without(evidence: Evidence) -> np.ndarray:
    """For each word."""
    if not isinstance(evidence, GopEvidence):
        return np.zeros(len(evidence.skipped), bool)
    gains = evidence.decoded.leaving_out
    better = gains > _LEFT_OUT_GAIN
    for at in np.flatnonzero(better):
        # Quick talk squeezes every sound of a word. One with a weak form is left out more often.
        variants = evidence.transcript.words[at].variants
        if all(any(sound.stress for sound in variant) for variant in variants):
            better[at] = gains[at] > _LEFT_OUT_GAIN_A_SOUND * len(evidence.pronunciations[at])
    return better


def _left_out(evidence: Evidence, flagged: np.ndarray, red: np.ndarray) -> np.ndarray:
    """The words that were skipped, or are doubted and were squeezed in where nothing was said."""
    skipped = np.array(evidence.skipped)
    if not isinstance(evidence, GopEvidence):
        return skipped
    decoded, words = evidence.decoded, evidence.words
    firsts = firsts_of(words)
    # From the end of the word before to the start of the word after.
    starts = np.append(0, decoded.forced_spans[:, 1])[firsts]
    ends = np.append(decoded.forced_spans[:, 0], len(decoded.columns))[[*firsts[1:], len(words)]]
    speech = np.append(0, evidence.take.spoken.cumsum())
    squeezed = speech[ends] - speech[starts] <= STATES_PER_UNIT * np.bincount(words)
    last = np.flatnonzero(~skipped)[-1]
    # After an early stop, a breath or a click is easily taken for the next word.
    if 0 < last < len(skipped) - 2 and flagged[words == last].mean() >= 0.5:
        frames = slice(*decoded.forced_spans[words == last].ravel()[[0, -1]])
        faint = evidence.take.frames.loudness[frames].max() < OWN_VOICE
        skipped[last] = faint or decoded.leaving_out[last] > _LEFT_OUT_GAIN
    doubted = word_means(red, words) == 1
    return skipped | (doubted & squeezed & (decoded.leaving_out > _SKIPPED_GAIN))


def _overlaps(one: Addition | Extra, others: list[Addition] | list[Extra]) -> bool:
    return any(one.start < other.end + 3 and other.start < one.end + 3 for other in others)
