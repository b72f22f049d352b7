"""A take's speed and pauses."""

from dataclasses import dataclass

import numpy as np

from dtwcheck.audio.mel import FRAME_SECONDS
from dtwcheck.scoring.columns import Measures
from dtwcheck.scoring.evidence import Evidence
from dtwcheck.spans import edges_of, lengths_of
from dtwcheck.text.inventory import is_nucleus
from dtwcheck.units import Floats, Seconds

PAUSE: Seconds = 0.25


@dataclass(frozen=True)
class Timing:
    seconds: Seconds  # from the first sound to the last
    syllables: int
    gaps: Floats  # seconds between the words that were said
    sound_seconds: Floats

    @property
    def pauses(self) -> Floats:
        return self.gaps[self.gaps >= PAUSE]

    def measures(self) -> Measures:
        """Inputs for the fluency and sentence models."""
        lengths = np.log(self.sound_seconds)
        return {
            "syllable rate": np.log(self.syllables / self.seconds),
            "seconds a sound": np.log(self.seconds / len(lengths)),
            "mean length": lengths.mean(),
            "length spread": lengths.std(),
            "gap share": self.gaps.sum() / self.seconds,
            "pause share": len(self.pauses) / (len(self.gaps) + 1),
            "pause count": np.log1p(len(self.pauses)),
            "longest gap": np.log(self.gaps.max(initial=0) + 0.1),
            "seconds": np.log(min(self.seconds, 10)),
        }


def timing_of(evidence: Evidence) -> Timing:
    heard = lengths_of(evidence.spans) > 0
    if not heard.any():
        return Timing(FRAME_SECONDS, 1, np.zeros(0, np.float32), np.full(1, 0.01, np.float32))
    spans = (evidence.spans[heard] * FRAME_SECONDS).astype(np.float32)
    between_words = edges_of(evidence.words[heard])[1:-1]
    said = [
        word
        for word, skip in zip(evidence.pronunciations, evidence.skipped, strict=True)
        if not skip
    ]
    # With no voice for the language there are only letters, of which about two in five are vowels.
    named = evidence.transcript.has_phones
    vowels = sum(is_nucleus(sound.ipa) if named else 0.4 for word in said for sound in word)
    return Timing(
        float(spans[-1, 1] - spans[0, 0]),
        max(round(vowels), len(said), 1),
        (spans[1:, 0] - spans[:-1, 1])[between_words],
        lengths_of(spans),
    )
