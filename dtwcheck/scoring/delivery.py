"""How a take was delivered, apart from its sounds: speed, pauses and melody."""

from dataclasses import dataclass

import numpy as np

from dtwcheck.audio.mel import FRAME_SECONDS
from dtwcheck.result import Pitch
from dtwcheck.scoring.evidence import Evidence
from dtwcheck.text.phones import VOWELS
from dtwcheck.units import Floats, Seconds

PAUSE: Seconds = 0.25
_PITCH_STEP = 2  # frames


@dataclass(frozen=True)
class Timing:
    seconds: Seconds  # from the first sound to the last
    syllables: int
    gaps: Floats  # seconds between the words that were said
    sound_seconds: Floats

    @property
    def pauses(self) -> Floats:
        return self.gaps[self.gaps >= PAUSE]

    def measures(self) -> list[float]:
        """Inputs for the fluency and sentence models."""
        lengths = np.log(self.sound_seconds)
        return [
            np.log(self.syllables / self.seconds),
            np.log(self.seconds / len(lengths)),
            lengths.mean(),
            lengths.std(),
            self.gaps.sum() / self.seconds,
            len(self.pauses) / (len(self.gaps) + 1),
            np.log1p(len(self.pauses)),
            np.log(self.gaps.max(initial=0) + 0.1),
            np.log(min(self.seconds, 10)),
        ]


def timing_of(evidence: Evidence) -> Timing:
    heard = np.diff(evidence.spans)[:, 0] > 0
    if not heard.any():
        return Timing(FRAME_SECONDS, 1, np.zeros(0, np.float32), np.full(1, 0.01, np.float32))
    spans = (evidence.spans[heard] * FRAME_SECONDS).astype(np.float32)
    between_words = np.diff(evidence.words[heard]) != 0
    said = [
        word
        for word, skip in zip(evidence.pronunciations, evidence.skipped, strict=True)
        if not skip
    ]
    # With no voice for the language there are only letters, of which about two in five are vowels.
    vowels = sum(sound.phone in VOWELS if sound.phone else 0.4 for word in said for sound in word)
    return Timing(
        float(spans[-1, 1] - spans[0, 0]),
        max(round(vowels), len(said), 1),
        (spans[1:, 0] - spans[:-1, 1])[between_words],
        np.diff(spans)[:, 0],
    )


def pitch_of(evidence: Evidence) -> Pitch:
    take = evidence.take
    frames = np.arange(
        evidence.spans.min(), min(evidence.spans.max(), len(take.frames)), _PITCH_STEP
    )
    model = None
    if evidence.reference and (comparison := evidence.comparison):
        rows = comparison.trellis.path[frames * comparison.kind.rate, 0]
        hertz = evidence.reference.take.pitch[comparison.rows[rows] // comparison.kind.rate]
        model = _curve(np.where(comparison.sounds[rows] >= 0, hertz, np.nan))
    return Pitch(tuple(take.clock(frames + 0.5).tolist()), _curve(take.pitch[frames]), model)


def _curve(hertz: Floats) -> tuple[float | None, ...]:
    return tuple(round(value, 1) if value > 0 else None for value in hertz.tolist())
