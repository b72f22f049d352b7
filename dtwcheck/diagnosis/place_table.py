"""Every place in a learner's takes as one table, with what was decoded there."""

from collections.abc import Sequence

import numpy as np

from dtwcheck.diagnosis.findings import Spoken
from dtwcheck.diagnosis.observation import Observation, sound_names
from dtwcheck.diagnosis.rule_decoding import Decoding

_SHORT_VOWELS = ("AH", "EH", "IH", "UH")  # one habit when added, coloured by the neighbours
_SURE_GAIN = 20.0  # nats


class Places:
    def __init__(self, takes: Sequence[Observation], decoding: Decoding) -> None:
        self.language = takes[0].unit_set.language
        self._names = np.array(sound_names(takes[0].unit_set))
        self.words = [
            Spoken(number, index, word.text, word.start, word.end)
            for number, take in enumerate(takes)
            for index, word in enumerate(take.words)
        ]
        firsts = np.cumsum([0, *(len(take.words) for take in takes[:-1])])
        self.word = np.concatenate([one.word + at for one, at in zip(takes, firsts, strict=True)])
        spellings = [word.bare.casefold() for word in self.words]
        self.spellings = np.unique(spellings, return_inverse=True)[1]  # numbered, for each word
        self.spelling = self.spellings[self.word]
        self.repeats = np.bincount(self.spellings)[self.spelling]
        self.left, self.phone, self.right = np.array([c for one in takes for c in one.contexts]).T
        self.heard = self._names[decoding.said]
        self.heard[(self.phone == "") & np.isin(self.heard, _SHORT_VOWELS)] = "AH"
        self.changed = self.heard != self.phone
        self.gain = decoding.gains[np.arange(len(self.heard)), decoding.said] * self.changed
        # Fluent speech drops and blurs many sounds. The check has learnt which of those matter.
        flagged = np.concatenate([take.flagged for take in takes])
        is_sure = (self.gain >= _SURE_GAIN) & (self.heard != "")
        self.confirmed = self.changed & (flagged | is_sure)
        self._gains = decoding.gains

    def gain_of(self, heard: str) -> np.ndarray:
        """The log-likelihood gained in each place by saying that phone, or with "" nothing."""
        return self._gains[:, heard == self._names].max(axis=1)
