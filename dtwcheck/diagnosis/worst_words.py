"""Which of a learner's words most need work."""

from collections.abc import Sequence

import numpy as np

from dtwcheck.diagnosis.findings import Spoken
from dtwcheck.diagnosis.observation import Observation
from dtwcheck.diagnosis.place_table import Places
from dtwcheck.diagnosis.rule_decoding import tempered

_WORDS = 20
# Beside the points that the word itself lost.
_SOUNDS_WEIGHT, _OTHER_TAKES_WEIGHT, _POINTS_A_NAT = 0.3, 0.6, 0.1


def worst_words(takes: Sequence[Observation], places: Places) -> tuple[Spoken, ...]:
    """The flawed words, worst first. One take is noisy, so the word's other takes count too."""
    words = [word for take in takes for word in take.words]
    lost = np.array([100 - word.score for word in words])
    usually_lost = np.bincount(places.spellings, lost) / np.bincount(places.spellings)
    gains = np.bincount(places.word, tempered(places.gain) * places.confirmed, len(words))
    need = (
        lost
        + _SOUNDS_WEIGHT * np.array([sum(100 - one.score for one in w.phones) for w in words])
        + _OTHER_TAKES_WEIGHT * usually_lost[places.spellings]
        + _POINTS_A_NAT * gains
    )
    flawed = [
        places.words[at]
        for at in np.argsort(-need, kind="stable")
        if gains[at] or any(sound.grade != "good" for sound in words[at].phones)
    ]
    return tuple(flawed[:_WORDS])
