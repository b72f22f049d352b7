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

from dtwcheck.acoustic.reading import Addition
from dtwcheck.result import Grade
from dtwcheck.scoring.by_distance import Weighing, weigh_other_language, weigh_weak_spots
from dtwcheck.scoring.columns import as_table, word_means
from dtwcheck.scoring.delivery import timing_of
from dtwcheck.scoring.evidence import Evidence
from dtwcheck.scoring.mistakes import added_sounds, beyond_the_band, heard_instead
from dtwcheck.scoring.perceptron import load_perceptrons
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
_BY_DISTANCE = {"foreign": weigh_other_language, "cepstra": weigh_weak_spots}


@dataclass(frozen=True)
class Verdict:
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
        """By path, "word" or "sentence", strictness and class: where fair and bad begin."""
        return dict(json.loads(self._path.with_name("thresholds.json").read_text("utf-8")))

    @cached_property
    def fingerprint(self) -> str:
        return sha256(self._path.read_bytes() + repr(self.thresholds).encode()).hexdigest()

    def judge(self, evidence: Evidence, strictness: str) -> Verdict:
        words, path = evidence.words, evidence.path
        weigh = _BY_DISTANCE.get(path, self._weigh)
        doubts, marks, fair, bad = weigh(evidence, strictness)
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
        rated = inputs[:, 0] if path in _BY_DISTANCE else self.models[f"{path}/word"](inputs)
        added = added_sounds(evidence)
        for addition in added:
            rated[addition.word] -= _ADDED_SOUND_COST
        word_scores = keep_in_word_bands(rated, scores, grades, words)

        score, fluency = float(word_scores.mean()), None
        if len(word_scores) >= WORDS_FOR_FLUENCY and path not in _BY_DISTANCE:
            measures = timing_of(evidence).measures()
            rating = self.models[f"{path}/sentence"].one(
                sentence_inputs(scores, word_scores, marks) + measures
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
        table, path = as_table(evidence.columns), evidence.path
        limits = self.thresholds[path][length_of(evidence)][strictness]
        fair, bad = np.array([limits[name] for name in classes_of(evidence)]).T
        detector, rater = self.models[f"{path}/detector"], self.models[f"{path}/rater"]
        return Weighing(detector(table), rater(table), fair, bad)

    def _is_on_target(self, evidence: Evidence) -> bool:
        if all(evidence.skipped) or evidence.path == "cepstra":
            return not all(evidence.skipped)
        # The template path's measures of fit hold in any language.
        path = "template" if evidence.path == "foreign" else evidence.path
        return self.models[f"{path}/rejector"].one(evidence.fit) < _REJECTION_ODDS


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


def word_inputs(scores: Floats, words: Ints) -> Floats:
    worst = np.minimum.reduceat(scores, _word_starts(words))
    overall = np.full(len(worst), scores.mean())
    return np.column_stack([word_means(scores, words), worst, overall]).astype(np.float32)


def keep_in_word_bands(rated: Floats, scores: Floats, grades: Ints, words: Ints) -> Floats:
    """A word scores no more than its best sound, and within the band of its worst."""
    starts = _word_starts(words)
    low, high = WORD_BANDS[np.maximum.reduceat(grades, starts)].T
    return np.clip(np.minimum(rated, np.maximum.reduceat(scores, starts)), low, high)


def sentence_inputs(scores: Floats, word_scores: Floats, marks: Floats) -> list[float]:
    return [
        scores.mean(),
        word_scores.mean(),
        marks.mean(),
        *np.quantile(marks, [0.2, 0.5]),
    ]


def _word_starts(words: Ints) -> Ints:
    return np.flatnonzero(np.diff(words, prepend=-1)).astype(np.int32)
