"""How much finer a fault may be shown, the clearer and the more fluent its take is.

The detector's doubts about right sounds are lower in such a take, so one threshold for all would
spend its false alarms on poor microphones and hesitant readers, and tell a good reader nothing.
"""

import numpy as np

from dtwcheck.scoring.columns import Columns

# A column's usual value, and what each step from that adds, in log odds.
_WORD_CLARITY = (0.76, 7.0)
_SENTENCE_CLARITY, _SENTENCE_SLOWNESS = (0.70, 7.5), (0.3, -2.0)
_CLOSE_RIVAL = -6.0  # nats
_MOST_IN_A_WORD, _MOST_IN_A_SENTENCE = (-1.05, 1.05), (-0.6, 0.42)
_ROBOTIC_VOWEL, _ROBOTIC_CONSONANT, _ROBOTIC_RED = 0.7, 0.05, 0.5
_NARROWEST_FAIR = 0.25


def sharpened(
    fair: np.ndarray, bad: np.ndarray, columns: Columns, english: bool
) -> tuple[np.ndarray, np.ndarray]:
    """Each sound's thresholds in this take."""
    fair, bad = np.array([fair, bad]) - sharpening(columns, english)
    return np.minimum(fair, bad - _NARROWEST_FAIR), bad


def sharpening(columns: Columns, english: bool) -> np.ndarray:
    """(2, sounds): by how much fair and bad come sooner. The thresholds are fitted with it.

    Both move in a word. In a sentence red stays what the experts would call wrong.
    """
    fall = _by_take(columns)
    falls = np.array([fall, fall * columns["alone"]])
    return falls if english else falls - _by_reference(columns)


def _by_take(columns: Columns) -> np.ndarray:
    """The trellis alone has no measure of it."""
    alone = np.asarray(columns["alone"], bool)
    if "whole clarity" not in columns:
        return np.zeros(len(alone), np.float32)

    def part(name: str, usual: float, slope: float, limits: tuple[float, float]) -> np.ndarray:
        return ((columns[name] - usual) * slope).clip(*limits)

    in_sentence = part("whole clarity", *_SENTENCE_CLARITY, _MOST_IN_A_SENTENCE)
    in_sentence += part("slowness", *_SENTENCE_SLOWNESS, _MOST_IN_A_SENTENCE)
    # Fluent speech drops sounds, and is none the worse.
    dropped = columns["omission"] >= columns["rival"]
    in_sentence = np.where(dropped, 0, in_sentence)
    fall = np.where(alone, part("whole clarity", *_WORD_CLARITY, _MOST_IN_A_WORD), in_sentence)
    # A fine fault is worth showing only if it can be named.
    return np.where(columns["rival near"] > _CLOSE_RIVAL, fall, np.minimum(fall, 0))


def _by_reference(columns: Columns) -> np.ndarray | float:
    """Outside English, a word against eSpeak has no true model, least of all for its vowels."""
    if not {"robotic model", "kind"} <= columns.keys():  # no reference, or sounds with no name
        return 0
    margin = np.where(columns["kind"][:, 0] > 0, _ROBOTIC_VOWEL, _ROBOTIC_CONSONANT)
    eased = columns["robotic model"] * columns["alone"]
    return eased * np.array([margin, np.maximum(margin, _ROBOTIC_RED)])
