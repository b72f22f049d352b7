"""Give a recording another melody, by pitch-synchronous overlap-add (Moulines and Charpentier)."""

from collections.abc import Callable

import numpy as np

from dtwcheck.audio.fine_pitch import HIGHEST_HZ, LOWEST_HZ, track_fine_pitch
from dtwcheck.audio.mel import HOP
from dtwcheck.audio.octaves import semitones
from dtwcheck.units import SAMPLE_RATE, Floats, Samples

_BAND = np.array([LOWEST_HZ, HIGHEST_HZ])
_FADE = 80  # samples


def retune(samples: Samples, melody: Callable[[Floats], np.ndarray]) -> Samples:
    """`melody` maps the pitch of the voiced frames, in semitones above 100 Hz, to the new pitch."""
    pitch = semitones(track_fine_pitch(samples))
    frames = np.flatnonzero(np.isfinite(pitch))
    if len(frames) < 2:
        return samples
    at, margin = np.arange(len(samples)), SAMPLE_RATE // 20
    old, new = (
        SAMPLE_RATE / (100 * 2 ** (np.interp(at, frames * HOP, curve) / 12))
        for curve in (pitch[frames], np.clip(melody(pitch[frames]), *semitones(_BAND)))
    )
    padded = np.pad(samples, margin)
    voice, voiced = np.zeros_like(padded), np.zeros(len(samples))
    for run in np.split(frames, np.flatnonzero(np.diff(frames) > 3) + 1):
        start, end = max((run[0] - 1) * HOP, 0), min((run[-1] + 2) * HOP, len(samples))
        pulses, place = _pulses(samples, old, start, end), float(start)
        voiced[start:end] = 1
        while place < end:
            pulse, centre = pulses[np.abs(pulses - place).argmin()], int(place)
            reach = np.arange(-int(old[pulse]), int(old[pulse]) + 1)
            window = np.hanning(len(reach)) * (new[centre] / old[pulse]) ** 0.5
            voice[margin + centre + reach] += padded[margin + pulse + reach] * window
            place += new[centre]
    share = np.convolve(voiced, np.full(_FADE, 1 / _FADE), "same")
    return (voice[margin:-margin] * share + samples * (1 - share)).astype(np.float32)


def _pulses(samples: Samples, periods: np.ndarray, start: int, end: int) -> np.ndarray:
    """One peak in each period, found outwards from the strongest."""
    smooth = np.convolve(samples, np.hanning(17), "same")
    first = start + int(np.abs(smooth[start:end]).argmax())
    smooth *= np.sign(smooth[first])
    found = [first]
    for direction in (1, -1):
        place = first
        while start <= (guess := place + direction * int(periods[place])) < end:
            slack = int(periods[place] / 10)
            low = max(guess - slack, start)
            found.append(place := low + int(smooth[low : min(guess + slack + 1, end)].argmax()))
    return np.array(found)
