"""A recording laid against the syllables of its text: all that prosody reads of a check."""

from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import numpy as np

from dtwcheck.acoustic.outputs import PAD
from dtwcheck.acoustic.take import Take
from dtwcheck.audio.mel import log_mel
from dtwcheck.audio.octaves import semitones
from dtwcheck.prosody.register import usual_pitch
from dtwcheck.prosody.syllables import Syllable, split_text
from dtwcheck.scoring.evidence import Evidence, TrellisEvidence
from dtwcheck.text.transcript import Sound, Transcript
from dtwcheck.units import Floats, Ints

_MOST_TRAILING = 30  # frames of voice after a syllable that may still be its tone
_LONGEST_BREAK = 12  # frames of creak within it


@dataclass(frozen=True)
class Speech:
    """The learner's take, or the teacher's recording with the same sounds found in it."""

    transcript: Transcript
    sounds: list[Sound]
    syllables: list[Syllable]
    take: Take
    spans: Ints  # (sounds, 2) frames; empty for a sound left out
    known_usual: float | None = None  # in semitones, from the speaker's earlier takes

    @cached_property
    def words(self) -> list[list[Syllable]]:
        return [list(own) for _, own in groupby(self.syllables, lambda one: one.word)]

    @cached_property
    def pitch(self) -> Floats:
        """Semitones for each frame; NaN without voicing."""
        return semitones(self.take.fine_pitch)

    @cached_property
    def bands(self) -> Floats:
        """Log-mels for each frame."""
        bands = log_mel(self.take.samples)
        return np.pad(bands, ((PAD, len(self.take.frames) - len(bands) - PAD), (0, 0)))

    @cached_property
    def usual(self) -> float:
        """The speaker's usual pitch, in semitones."""
        if self.known_usual is not None or np.isnan(self.pitch).all():
            return self.known_usual or 0.0
        return usual_pitch(self.pitch, self.bands, len(self.syllables))

    @property
    def usual_from(self) -> int | None:
        """How many syllables `usual` rests on; None if it was known beforehand."""
        return len(self.syllables) if self.known_usual is None else None

    @cached_property
    def rimes(self) -> Ints:
        """(syllables, 2): the frames that carry each syllable's tone."""
        bounds = [(one.sounds.start, one.nucleus, one.sounds.stop) for one in self.syllables]
        return find_rimes(self.pitch, self.spans, bounds)

    def was_said(self, syllable: Syllable) -> bool:
        start, end = self.spans[syllable.nucleus]
        return bool(end > start)


def learner_of(evidence: Evidence, usual_hertz: float | None = None) -> Speech:
    syllables = split_text(evidence.transcript.words, evidence.pronunciations)
    usual = float(semitones(usual_hertz)) if usual_hertz else None
    spans = evidence.spans.copy()
    skipped = np.array(evidence.skipped)[evidence.words]
    spans[skipped, 1] = spans[skipped, 0]
    return Speech(evidence.transcript, evidence.sounds, syllables, evidence.take, spans, usual)


def teacher_of(evidence: TrellisEvidence, learner: Speech) -> Speech:
    spans = evidence.reference.spans[evidence.counterparts]
    take = evidence.reference.take
    return Speech(learner.transcript, learner.sounds, learner.syllables, take, spans)


def find_rimes(pitch: Floats, spans: Ints, syllables: list[tuple[int, int, int]]) -> Ints:
    """Each syllable's frames from its vowel on. One is given as first sound, nucleus and end.

    An alignment may start a vowel late, or end a word before its tone has faded, so the voice
    has a say at both ends.
    """
    rimes, voiced = [], np.isfinite(pitch)
    for first, nucleus, end in syllables:
        start, stop = int(spans[nucleus, 0]), int(spans[end - 1, 1])
        limit = int(spans[end, 0]) if end < len(spans) else len(pitch)
        if stop > start:
            for frame in range(stop, min(limit, stop + _MOST_TRAILING)):
                if voiced[frame] and frame - stop <= _LONGEST_BREAK:
                    stop = frame + 1
            own = spans[first, 0] + np.flatnonzero(voiced[spans[first, 0] : stop])
            if len(own):
                start = min(start, int(own[len(own) * 2 // 5]))
        rimes.append((start, stop))
    return np.array(rimes, np.int32)
