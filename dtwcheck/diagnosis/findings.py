"""What a diagnosis finds."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from dtwcheck.text.phones import PHONES, VOWELS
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

    def covers(self, left: str, phone: str, right: str) -> bool:
        """Whether it speaks of that sound, or with "" of the room, between those neighbours."""
        sides = ((self.left, left), (self.right, right))
        return phone == self.phone and all(not one or side in members(one) for one, side in sides)


def members(neighbour: str) -> list[str]:
    """What a rule's neighbour stands for."""
    if neighbour in (VOWEL, CONSONANT):
        return [phone for phone in PHONES if (phone in VOWELS) == (neighbour == VOWEL)]
    return [neighbour]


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
