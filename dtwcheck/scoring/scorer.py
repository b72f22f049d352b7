"""From evidence to grades and scores.

Two models read each sound's evidence. The detector answers "was this sound wrong?" and sets the
grade. The rater predicts the experts' mark, and only moves the score within the grade's band.
"""

import json
from dataclasses import dataclass
from functools import cache, cached_property
from hashlib import sha256
from pathlib import Path

import numpy as np

from dtwcheck.acoustic.decoder import Addition
from dtwcheck.result import Grade
from dtwcheck.scoring.columns import Columns, Measures, word_means
from dtwcheck.scoring.distance_grading import Weighing, weigh_other_language, weigh_weak_spots
from dtwcheck.scoring.evidence import CepstralEvidence, Evidence, ForeignEvidence
from dtwcheck.scoring.mistakes import added_sounds, beyond_the_band, heard_instead
from dtwcheck.scoring.perceptron import load_perceptrons
from dtwcheck.scoring.timing import timing_of
from dtwcheck.text.phones import CLASS_OF
from dtwcheck.units import Floats, Ints

WEIGHTS = Path(__file__).with_name("scorer.npz")
GRADES: tuple[Grade, ...] = ("good", "fair", "bad")
GOOD, FAIR, BAD = range(3)
BANDS = np.array([(80, 100), (50, 79.9), (0, 49.9)], np.float32)  # of a sound's score, by grade
# Of a word's and a sentence's score, by the worst grade in it.
WORD_BANDS = np.array([(80, 100), (50, 94), (0, 74)], np.float32)
SENTENCE_BANDS = np.array([(70, 100), (50, 94), (0, 84)], np.float32)
WORDS_FOR_FLUENCY = 3

_DETECTOR_SHARE = 0.25  # of a sound's place within its band
_SURE = 5.0  # this far past a threshold, in log odds, the detector has no doubt left
_REJECTION_ODDS = 1.0
_ADDED_SOUND_COST = 8
_MOST_FLUENCY_BONUS = 5  # speed cannot make up for wrong words


@dataclass(frozen=True)
class Verdict:
    """The grades and scores of one take, before they are laid out as a result."""

    strictness: str
    grades: Ints  # GOOD, FAIR or BAD for each sound
    scores: Floats
    heard: list[str | None]
    withheld: np.ndarray
    added: list[Addition]
    word_scores: Floats
    score: float
    fluency: float | None
    on_target: bool


class Scorer:
    def __init__(self, path: Path = WEIGHTS) -> None:
        self._path = path
        with np.load(path) as stored:
            self.models = load_perceptrons(stored)

    @cached_property
    def thresholds(self) -> dict[str, dict[str, dict[str, dict[str, list[float]]]]]:
        """Where fair and bad begin, by model family, "word" or "sentence", strictness and class."""
        return dict(json.loads(self._path.with_name("thresholds.json").read_text("utf-8")))

    @cached_property
    def fingerprint(self) -> str:
        return sha256(self._path.read_bytes() + repr(self.thresholds).encode()).hexdigest()

    def judge(self, evidence: Evidence, strictness: str) -> Verdict:
        words, family = evidence.words, evidence.models
        by_distance = isinstance(evidence, ForeignEvidence | CepstralEvidence)
        doubts, marks, fair, bad = self._weigh(evidence, strictness)
        skipped = np.array(evidence.skipped)[words]
        doubts, marks = np.where(skipped, np.inf, doubts), np.where(skipped, 0, marks)

        heard = heard_instead(evidence)
        withheld = beyond_the_band(evidence, heard) & (doubts > fair)
        doubts = np.where(withheld, fair + 0.01, doubts)
        grades, scores = grade_sounds(doubts, np.where(withheld, 100, marks), fair, bad)
        english = evidence.transcript.fits_english_models
        for index, sound in enumerate(evidence.sounds):
            if grades[index] == GOOD or withheld[index]:
                heard[index] = sound.phone if english and not withheld[index] else None

        inputs = word_inputs(scores, words)
        rated = inputs["mean"] if by_distance else self.models[f"{family}/word"].read(inputs)
        added = added_sounds(evidence)
        for addition in added:
            rated[addition.word] -= _ADDED_SOUND_COST
        word_scores = keep_in_word_bands(rated, scores, grades, words)

        score, fluency = float(word_scores.mean()), None
        if len(word_scores) >= WORDS_FOR_FLUENCY and not by_distance:
            measures = timing_of(evidence).measures()
            rating = self.models[f"{family}/sentence"].one(
                sentence_inputs(scores, word_scores, marks) | measures
            )
            rating = min(rating, float(word_scores.mean()) + _MOST_FLUENCY_BONUS)
            score = float(np.clip(rating, *SENTENCE_BANDS[grades.max()]))
            fluency = float(np.clip(self.models["fluency"].one(measures), 0, 100))
        return Verdict(
            strictness,
            grades,
            scores,
            heard,
            withheld,
            added,
            word_scores,
            score,
            fluency,
            self._is_on_target(evidence),
        )

    def _weigh(self, evidence: Evidence, strictness: str) -> Weighing:
        if isinstance(evidence, ForeignEvidence):
            return weigh_other_language(evidence, strictness)
        if isinstance(evidence, CepstralEvidence):
            return weigh_weak_spots(evidence, strictness)
        columns, family = evidence.columns, evidence.models
        limits = self.thresholds[family][length_of(evidence)][strictness]
        fair, bad = np.array([limits[name] for name in classes_of(evidence)]).T
        detector, rater = self.models[f"{family}/detector"], self.models[f"{family}/rater"]
        return Weighing(detector.read(columns), rater.read(columns), fair, bad)

    def _is_on_target(self, evidence: Evidence) -> bool:
        if all(evidence.skipped) or isinstance(evidence, CepstralEvidence):
            return not all(evidence.skipped)
        # The template path's measures of fit hold in any language.
        return self.models[f"{evidence.models}/rejector"].one(evidence.fit) < _REJECTION_ODDS


@cache
def shipped_scorer() -> Scorer:
    return Scorer()


def length_of(evidence: Evidence) -> str:
    return "word" if len(evidence.pronunciations) == 1 else "sentence"


def classes_of(evidence: Evidence) -> list[str]:
    return [CLASS_OF[str(sound.phone)] for sound in evidence.sounds]


def grade_sounds(doubts: Floats, marks: Floats, fair: Floats, bad: Floats) -> tuple[Ints, Floats]:
    grades = (doubts > fair).astype(np.int32) + (doubts > bad)
    # 0 at a band's best end, and 1 at its worst.
    depth = np.choose(
        grades,
        [1 + (doubts - fair) / _SURE, (doubts - fair) / (bad - fair), (doubts - bad) / _SURE],
    ).clip(0, 1)
    low, high = BANDS[grades].T
    by_detector = high - (high - low) * np.where(grades == GOOD, depth**2, depth)
    return grades, _DETECTOR_SHARE * by_detector + (1 - _DETECTOR_SHARE) * np.clip(marks, low, high)


def word_inputs(scores: Floats, words: Ints) -> Columns:
    worst = np.minimum.reduceat(scores, _word_starts(words))
    overall = np.full(len(worst), scores.mean())
    return {
        "mean": word_means(scores, words).astype(np.float32),
        "worst": worst,
        "overall": overall,
    }


def keep_in_word_bands(rated: Floats, scores: Floats, grades: Ints, words: Ints) -> Floats:
    """Word scores, held to no more than the best sound and within the band of the worst."""
    starts = _word_starts(words)
    low, high = WORD_BANDS[np.maximum.reduceat(grades, starts)].T
    return np.clip(np.minimum(rated, np.maximum.reduceat(scores, starts)), low, high)


def sentence_inputs(scores: Floats, word_scores: Floats, marks: Floats) -> Measures:
    return {
        "mean sound": scores.mean(),
        "mean word": word_scores.mean(),
        "mean mark": marks.mean(),
        "low mark": np.quantile(marks, 0.2),
        "median mark": np.quantile(marks, 0.5),
    }


def _word_starts(words: Ints) -> Ints:
    return np.flatnonzero(np.diff(words, prepend=-1)).astype(np.int32)
