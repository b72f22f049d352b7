"""What a diagnosis finds."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from dtwcheck.text.inventory import is_nucleus
from dtwcheck.text.phones import IPA
from dtwcheck.units import Seconds

Kind: TypeAlias = Literal["substitution", "deletion", "insertion"]

FEWEST_TAKES = 5
# A neighbour is a phone or one of these.
EDGE, VOWEL, CONSONANT = "#", "vowel", "consonant"

_PUNCTUATION = '.,;:!?…"“”()[]—'


class Rule(NamedTuple):
    """Sounds are in ARPAbet in English, and in IPA elsewhere."""

    phone: str  # "" for a sound added
    heard: str  # "" for a sound left out
    left: str | None = None  # None for any neighbour
    right: str | None = None
    language: str = "en"

    @property
    def kind(self) -> Kind:
        return "insertion" if not self.phone else "substitution" if self.heard else "deletion"

    def covers(self, left: str, phone: str, right: str) -> bool:
        """Whether it speaks of that sound, or with "" of the room, between those neighbours."""
        sides = ((self.left, left), (self.right, right))
        return phone == self.phone and all(not one or is_one_of(side, one) for one, side in sides)


def is_one_of(sound: str, neighbour: str) -> bool:
    """Whether a rule's neighbour stands for that sound, or for EDGE."""
    if neighbour in (VOWEL, CONSONANT) and sound != EDGE:
        return is_nucleus(IPA.get(sound, sound)) == (neighbour == VOWEL)
    return sound == neighbour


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
