"""What a diagnosis finds."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from dtwcheck.units import Seconds

Kind: TypeAlias = Literal["substitution", "deletion", "insertion"]

FEWEST_TAKES = 5
# A neighbour is a phone or one of these.
EDGE, VOWEL, CONSONANT = "#", "vowel", "consonant"

_PUNCTUATION = '.,;:!?…"“”()[]—'


class Rule(NamedTuple):
    phone: str  # "" for a sound added
    heard: str  # "" for a sound left out
    left: str | None = None  # None for any neighbour
    right: str | None = None

    @property
    def kind(self) -> Kind:
        return "insertion" if not self.phone else "substitution" if self.heard else "deletion"


class Spoken(NamedTuple):
    """One word of one take."""

    take: int
    word: int
    text: str
    start: Seconds
    end: Seconds

    @property
    def bare(self) -> str:
        return self.text.strip(_PUNCTUATION)


@dataclass(frozen=True)
class Pattern:
    rule: Rule
    count: int
    chances: int  # places where it could have happened
    gain: float  # nats
    examples: tuple[Spoken, ...]  # different words, the clearest first


@dataclass(frozen=True)
class Diagnosis:
    takes: int
    patterns: tuple[Pattern, ...] = ()  # the most important first, as are the words
    words: tuple[Spoken, ...] = ()
