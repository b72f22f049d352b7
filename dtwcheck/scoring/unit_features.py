"""What the scorer knows of a unit in any language: its features and its class."""

import numpy as np

from dtwcheck.text.inventory import UNITS
from dtwcheck.text.ipa_chart import CHART, Consonant, Place, Vowel, distance

_MANNERS = (("stop",), ("affricate",), ("fricative",), ("nasal",), ("lateral", "glide"),
            ("tap", "trill"))  # fmt: skip
_PLACES = (Place.LIP_AND_TEETH, Place.TEETH, Place.RIDGE, Place.CURLED, Place.PALATE, Place.GLOTTIS)
KINDS = 8  # the first features, which say what kind of sound it is


def _features(sound: Consonant | Vowel) -> list[float]:
    if isinstance(sound, Vowel):
        kind = [1, bool(sound.towards), *[0] * len(_MANNERS)]
        shape = [sound.height / 3, 1 - sound.height / 3, sound.backness / 2, 1 - sound.backness / 2]
        return [*kind, *[0] * 9, sound.rounded, *shape, sound.nasal, sound.r_coloured]
    kind = [0, 0, *(sound.manner in manners for manners in _MANNERS)]
    region = next(place for place in _PLACES if sound.place <= place)
    source = [not sound.voiced, sound.aspirated, sound.hissing]
    return [*kind, *source, *(region == place for place in _PLACES), sound.rounded, *[0] * 6]


def _class(sound: Consonant | Vowel) -> str:
    """PLASER's nine classes."""
    if isinstance(sound, Consonant):
        closed = sound.manner in ("stop", "affricate", "fricative", "nasal")
        return f"{sound.manner}s" if closed else "semi-vowels"
    if sound.towards:
        return "diphthongs"
    return ("front", "mid", "back")[(sound.backness > 0.5) + (sound.backness > 1.5)] + " vowels"


# By a unit's number in the inventory. The row after the last is for nothing said.
FEATURES = np.pad(
    np.array([_features(CHART[unit]) for unit in UNITS], np.float32), ((0, 1), (0, 0))
)
DISTANCES = np.pad(
    np.array([[min(distance(one, other), 3) for other in UNITS] for one in UNITS], np.float32),
    (0, 1),
    constant_values=2,
)
CLASSES = tuple(_class(CHART[unit]) for unit in UNITS)
