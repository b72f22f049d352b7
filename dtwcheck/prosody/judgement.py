"""One judgement of prosody, before it is graded."""

from typing import NamedTuple

from dtwcheck.result import ProsodyKind


class Judgement(NamedTuple):
    kind: ProsodyKind
    word: int
    syllable: int | None  # among the word's; None for a sentence's tune
    doubt: float  # at normal strictness, fair begins at 0 and bad at 1
    expected: str
    heard: str  # the likeliest other thing, which is reported only if the doubt is believed


AT_MOST_FAIR = 0.6  # no strictness makes this doubt bad


def doubt_of(value: float, limits: tuple[float, float]) -> float:
    """A measure as a doubt, given the values at which fair and bad begin."""
    fair, bad = limits
    return float((value - fair) / (bad - fair))
