"""A recording as the rest of the checker sees it: its speech, and the network's frames for that."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dtwcheck.acoustic.network import PAD, Network, PhoneticFrames
from dtwcheck.audio.decode import Recording
from dtwcheck.audio.mel import FRAME_SECONDS
from dtwcheck.audio.pitch import track_pitch
from dtwcheck.audio.quality import Quality, assess
from dtwcheck.audio.speech import find_speech
from dtwcheck.units import SAMPLE_RATE, Floats, Samples, Seconds

_LEAST_SPEECH_FRAMES = 6


@dataclass(frozen=True)
class Take:
    samples: Samples  # the speech with a margin
    offset: Seconds  # where they start in the file
    frames: PhoneticFrames
    quality: Quality

    def clock(self, frames: np.ndarray) -> np.ndarray:
        """Where frames start, in seconds of the file as given."""
        inside = np.clip((frames - PAD - 0.5) * FRAME_SECONDS, 0, len(self.samples) / SAMPLE_RATE)
        return np.round(self.offset + inside.astype(np.float64), 3)

    def seconds(self, frame: float) -> Seconds:
        return float(self.clock(np.array(frame)))

    @cached_property
    def spoken(self) -> np.ndarray:
        """For each frame, whether it holds speech."""
        spoken = self.frames.unit_posteriors[:, -1] < 0.5
        spoken[:PAD] = spoken[-PAD:] = False
        return spoken

    @cached_property
    def pitch(self) -> Floats:
        """Hz for each frame; NaN without voicing."""
        hertz = np.full(len(self.frames), np.nan, np.float32)
        found = track_pitch(self.samples)[: len(hertz) - PAD]
        hertz[PAD : PAD + len(found)] = found
        return np.where(self.spoken, hertz, np.nan)


def listen(recording: Recording, network: Network) -> Take | None:
    """None if the recording holds no speech."""
    span = find_speech(recording.samples)
    if span is None:
        return None
    samples = recording.samples[slice(*span)]
    take = Take(samples, span[0] / SAMPLE_RATE, network.hear(samples), assess(recording, span))
    return take if take.spoken.sum() >= _LEAST_SPEECH_FRAMES else None
