"""A recording as the rest of the checker sees it: its speech, and the network's frames for that."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dtwcheck.acoustic.network import Network, PhoneticFrames, shipped_network
from dtwcheck.acoustic.outputs import PAD
from dtwcheck.audio.decode import Recording, decode
from dtwcheck.audio.fine_pitch import track_fine_pitch
from dtwcheck.audio.levels import band_power
from dtwcheck.audio.mel import FRAME_SECONDS, HOP, log_mel_of, power_spectrum
from dtwcheck.audio.octaves import mend_octaves
from dtwcheck.audio.pitch import track_pitch
from dtwcheck.audio.quality import Quality, assess
from dtwcheck.audio.speech import find_speech
from dtwcheck.units import SAMPLE_RATE, AudioSource, Floats, Samples, Seconds

ATTEMPT_FRAMES = 10  # this much speech where a word should be is a try at it, not a skip
ATTEMPT_ROUNDS = 5  # words that one stretch of speech may be taken as tries at
_LEAST_SPEECH_FRAMES = 6


@dataclass(frozen=True)
class Take:
    """The speech in a recording, with the network's output for each 10 ms of it."""

    samples: Samples  # the speech with a margin
    offset: Seconds  # where they start in the file
    frames: PhoneticFrames
    quality: Quality
    kept_pitch: Floats | None = None  # `fine_pitch`, where it was stored with a reference

    def clock(self, frames: np.ndarray) -> np.ndarray:
        """Where frames start, in seconds of the file as given."""
        inside = np.clip((frames - PAD - 0.5) * FRAME_SECONDS, 0, len(self.samples) / SAMPLE_RATE)
        return np.round(self.offset + inside.astype(np.float64), 3)

    def seconds(self, frame: float) -> Seconds:
        return float(self.clock(np.array(frame)))

    @cached_property
    def spoken(self) -> np.ndarray:
        """For each frame, whether it holds speech."""
        spoken = self.frames.silence < 0.5
        spoken[:PAD] = spoken[-PAD:] = False
        return spoken

    @cached_property
    def pitch(self) -> Floats:
        """Hz for each frame, quickly; NaN without voicing."""
        hertz = np.where(self.spoken, self._padded(track_pitch(self.samples)), np.nan)
        return mend_octaves(hertz, np.arange(len(hertz)) * FRAME_SECONDS)

    @cached_property
    def fine_pitch(self) -> Floats:
        """The same by the slower tracker, which is good enough to judge by."""
        if self.kept_pitch is not None:
            return self.kept_pitch
        return self._padded(track_fine_pitch(self.samples))

    def _padded(self, found: Floats) -> Floats:
        hertz = np.full(len(self.frames), np.nan, np.float32)
        hertz[PAD : PAD + len(found)] = found
        return hertz


@dataclass(frozen=True)
class Heard:
    """A recording that has been decoded and heard. Pass it on in place of the file."""

    recording: Recording
    take: Take | None  # None if it holds no speech


def hear(audio: AudioSource | Heard) -> Heard:
    """Decode a file and run the shipped network on it, unless that has been done."""
    if isinstance(audio, Heard):
        return audio
    recording = decode(audio)
    return Heard(recording, listen(recording, shipped_network()))


def listen(recording: Recording, network: Network) -> Take | None:
    """Find the speech in a recording and run the network on it. None if there is none."""
    spectrum = power_spectrum(recording.samples)
    bands = band_power(spectrum)
    span = find_speech(recording.samples, bands)
    if span is None:
        return None
    start, end = span
    frames = network.hear(log_mel_of(spectrum[start // HOP : end // HOP + 1]))
    quality = assess(recording, bands, span)
    take = Take(recording.samples[start:end], start / SAMPLE_RATE, frames, quality)
    return take if take.spoken.sum() >= _LEAST_SPEECH_FRAMES else None
