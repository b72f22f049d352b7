"""Grades, and the band of scores that each allows a sound, a word and a sentence."""

import numpy as np

from dtwcheck.quantiles import quantile
from dtwcheck.result import Grade
from dtwcheck.scoring.columns import Columns, Measures, word_means
from dtwcheck.spans import firsts_of
from dtwcheck.units import Floats, Ints

GRADES: tuple[Grade, ...] = ("good", "fair", "bad")
GOOD, FAIR, BAD = range(3)
BANDS = np.array([(80, 100), (50, 79.9), (0, 49.9)], np.float32)  # of a sound's score, by grade
# Of a word's and a sentence's score, by the worst grade in it.
WORD_BANDS = np.array([(80, 100), (50, 94), (0, 74)], np.float32)
SENTENCE_BANDS = np.array([(70, 100), (50, 94), (0, 84)], np.float32)

# Of a sound's place within its band. The rater learnt from experts who marked no word alone.
_DETECTOR_SHARE = {"word": 0.55, "sentence": 0.2}
_SURE = 6.0  # this far past a threshold, in log odds, the detector has no doubt left


def grade_sounds(
    doubts: Floats, marks: Floats, fair: Floats, bad: Floats, length: str
) -> tuple[Ints, Floats]:
    grades = (doubts > fair).astype(np.int32) + (doubts > bad)
    # 0 at a band's best end, and 1 at its worst.
    depth = np.choose(
        grades,
        [1 + (doubts - fair) / _SURE, (doubts - fair) / (bad - fair), (doubts - bad) / _SURE],
    ).clip(0, 1)
    low, high = BANDS[grades].T
    by_detector = high - (high - low) * np.where(grades == GOOD, depth**1.5, depth)
    share = _DETECTOR_SHARE[length]
    return grades, share * by_detector + (1 - share) * np.clip(marks, low, high)


def word_inputs(scores: Floats, words: Ints) -> Columns:
    worst = np.minimum.reduceat(scores, firsts_of(words))
    overall = np.full(len(worst), scores.mean())
    return {
        "mean": word_means(scores, words).astype(np.float32),
        "worst": worst,
        "overall": overall,
    }


def keep_in_word_bands(rated: Floats, scores: Floats, grades: Ints, words: Ints) -> Floats:
    """Word scores, held to no more than the best sound and within the band of the worst."""
    starts = firsts_of(words)
    low, high = WORD_BANDS[np.maximum.reduceat(grades, starts)].T
    return np.clip(np.minimum(rated, np.maximum.reduceat(scores, starts)), low, high)


def sentence_inputs(scores: Floats, word_scores: Floats, marks: Floats) -> Measures:
    return {
        "mean sound": scores.mean(),
        "mean word": word_scores.mean(),
        "mean mark": marks.mean(),
        "low mark": quantile(marks, 0.2),
        "median mark": quantile(marks, 0.5),
    }
