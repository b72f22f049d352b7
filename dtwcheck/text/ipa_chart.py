"""How each sound of the inventory is made: place, manner and voicing, or the tongue and lips."""

from dataclasses import dataclass
from enum import IntEnum
from functools import cache
from typing import Literal, TypeAlias, cast

Manner: TypeAlias = Literal[
    "stop", "affricate", "fricative", "nasal", "lateral", "tap", "trill", "glide"
]


class Place(IntEnum):
    """From the front of the mouth to the back."""

    LIPS = 0
    LIP_AND_TEETH = 1
    TEETH = 2
    RIDGE = 3
    BEHIND_RIDGE = 4
    CURLED = 5
    PALATE = 6
    VELUM = 7
    UVULA = 8
    THROAT = 9
    GLOTTIS = 10


@dataclass(frozen=True)
class Consonant:
    place: Place
    manner: Manner
    voiced: bool
    aspirated: bool
    rounded: bool
    hissing: bool


@dataclass(frozen=True)
class Vowel:
    """A diphthong is described by its start."""

    height: float  # 0 open to 3 close
    backness: float  # 0 front to 2 back
    rounded: bool
    nasal: bool
    r_coloured: bool
    towards: str  # "ɪ" or "ʊ" in a diphthong, else ""


# A column for each Place.
_CONSONANTS = {
    "stop":      "p,pʰ,b . .   t,tʰ,d    .     ʈ,ɖ    c,ɟ       k,kʰ,ɡ q .   ʔ",
    "affricate": ".      . .   ts,tsʰ,dz tʃ,dʒ ʈʂ,ʈʂʰ tɕ,tɕʰ,dʑ .      . .   .",
    "fricative": "β    f,v θ,ð s,z       ʃ,ʒ   ʂ,ʐ    ɕ,ç       x,ɣ    ʁ ħ,ʕ h",
    "nasal":     "m      . .   n         .     .      ɲ         ŋ      . .   .",
    "lateral":   ".      . .   l         .     .      ʎ         .      . .   .",
    "tap":       ".      . .   ɾ         .     .      .         .      . .   .",
    "trill":     ".      . .   r         .     .      .         .      . .   .",
    "glide":     ".      . .   .         ɹ     .      j,ɥ       w      . .   .",
}  # fmt: skip
_VOICELESS = "ptʈckqʔfθsʃʂɕçxħh"
# Height and backness.
_VOWELS = {
    "i": (3, 0), "y": (3, 0), "ɨ": (3, 1), "ɹ̩": (3, 1), "ɯ": (3, 2), "u": (3, 2),
    "ɪ": (2.5, 0.4), "ʊ": (2.5, 1.6),
    "e": (2, 0), "ø": (2, 0.2), "ɤ": (2, 2), "o": (2, 2), "ə": (1.5, 1), "ɝ": (1.5, 1),
    "ɛ": (1, 0), "œ": (1, 0.3), "ɜ": (1.3, 1), "ʌ": (1, 1.5), "ɔ": (1, 2),
    "æ": (0.4, 0), "ɐ": (0.5, 1), "a": (0, 0.8), "ɑ": (0, 2),
    "ɛ̃": (0.7, 0.3), "ɑ̃": (0.3, 2), "ɔ̃": (1.6, 2),
    "eɪ": (2, 0), "aɪ": (0, 1), "ɔɪ": (1, 2), "aʊ": (0, 1), "oʊ": (2, 2),
}  # fmt: skip

CHART: dict[str, Consonant | Vowel] = {
    symbol: Consonant(
        place,
        cast(Manner, manner),
        voiced=symbol[0] not in _VOICELESS,
        aspirated=symbol.endswith("ʰ"),
        rounded=symbol in "wɥ",
        hissing=any(letter in "szʃʒʂʐɕʑ" for letter in symbol),
    )
    for manner, row in _CONSONANTS.items()
    for place, cell in zip(Place, row.split(), strict=True)
    for symbol in cell.split(",")
    if symbol != "."
} | {
    symbol: Vowel(
        height,
        backness,
        rounded=symbol[0] in "yuʊøoœɔ",
        nasal=symbol.endswith("\N{COMBINING TILDE}"),
        r_coloured=symbol in ("ɝ", "ɹ̩"),
        towards=symbol[1:] if symbol[1:] in ("ɪ", "ʊ") else "",
    )
    for symbol, (height, backness) in _VOWELS.items()
}


def is_vowel(unit: str) -> bool:
    return isinstance(CHART[unit], Vowel)


@cache
def distance(one: str, other: str) -> float:
    """Roughly how many features part two units; 1 for a pair like s and z."""
    a, b = CHART[one], CHART[other]
    if isinstance(a, Vowel) and isinstance(b, Vowel):
        marks = (a.rounded != b.rounded) + (a.nasal != b.nasal) + (a.r_coloured != b.r_coloured)
        tongue = abs(a.height - b.height) + abs(a.backness - b.backness) * 0.7
        return tongue + 0.8 * marks + 0.8 * (a.towards != b.towards)
    if isinstance(a, Consonant) and isinstance(b, Consonant):
        place = min(abs(a.place - b.place), 1) * 0.7 + min(abs(a.place - b.place), 4) * 0.15
        larynx = (a.voiced, a.aspirated) != (b.voiced, b.aspirated)
        marks = (a.hissing != b.hissing) + (a.rounded != b.rounded)
        return place + (a.manner != b.manner) + larynx + 0.4 * marks
    return 5.0
