"""Faults of a recording that make its colours less sure."""

from dataclasses import dataclass

import numpy as np

from dtwcheck.audio.decode import Recording
from dtwcheck.audio.levels import SILENT, background, ratio, smoothed, sustained
from dtwcheck.audio.mel import HOP
from dtwcheck.phrases import phrase
from dtwcheck.quantiles import quantile
from dtwcheck.units import Floats

CLIPPING = phrase(
    "The recording is so loud that it is distorted. "
    "Move back from the microphone or turn its level down."
)
NOISE = phrase(
    "There is a lot of background noise, so the colours are less sure. "
    "Find a quieter place or move closer to the microphone."
)
CUT_OFF = phrase("The start may be cut off. Wait a moment after the recording starts, then speak.")

_CLIPPED_SHARE = 0.005  # of the speech's samples
_ROUNDING_NOISE = ratio(-98)  # the most that 16 bits, with dither, put into one band
_VOICE_BANDS = slice(0, 5)  # to 3.4 kHz, where a telephone stops
_UPPER_VOICE_BAND = 4
_HISS_BAND = -1


@dataclass(frozen=True)
class Quality:
    warnings: tuple[str, ...]
    narrow_band: bool  # nothing above the telephone band, where s, f and th differ


def assess(recording: Recording, bands: Floats, span: tuple[int, int]) -> Quality:
    """Judge a recording whose speech lies in `span`, as `find_speech` gives it.

    `bands` is its `band_power`.
    """
    start, end = span
    context = 30  # frames; the background is easier to measure beside the speech
    power = bands[max(start // HOP - context, 0) : end // HOP + context - 1]
    if not power.any():
        return Quality((), narrow_band=False)
    voice = power[:, _VOICE_BANDS].sum(axis=1)
    peak = sustained(voice, 5)
    faults = {
        CLIPPING: recording.clipped * len(recording.samples) > _CLIPPED_SHARE * (end - start),
        NOISE: _is_noisy(voice, peak),
        CUT_OFF: start == 0 and _starts_in_speech(voice, peak),
    }
    warnings = tuple(warning for warning, found in faults.items() if found)
    return Quality(warnings, _is_narrow_band(smoothed(power)))


def _is_noisy(voice: Floats, peak: float) -> bool:
    """The quietest level is near the voice's and lasts, which a word cut tight does not do."""
    floor = background(smoothed(voice)[:, None])[0]
    frames_near_floor = np.count_nonzero((voice > floor / 2) & (voice < floor * 2))
    return bool(floor > peak * ratio(-18) and frames_near_floor >= 25)


def _starts_in_speech(voice: Floats, peak: float) -> bool:
    opening = voice[:3].min()
    return bool(opening > max(peak * ratio(-10), quantile(voice, 0.1) * ratio(10)))


def _is_narrow_band(power: Floats) -> bool:
    """A word with no hiss is weak up high too, but its breathy and quiet moments are not."""
    upper, hiss = power[:, _UPPER_VOICE_BAND], power[:, _HISS_BAND] + SILENT / 100
    upper_floor, hiss_floor = background(power)[[_UPPER_VOICE_BAND, _HISS_BAND]]
    if hiss_floor > max(_ROUNDING_NOISE, upper_floor * ratio(-6)):
        return False  # the room's own hiss got through
    heard = upper + hiss > max(hiss_floor * ratio(10), power.max() * ratio(-60))
    if not heard.any():
        return False
    overall = hiss.max() / power[:, _UPPER_VOICE_BAND - 1 : _UPPER_VOICE_BAND + 1].max()
    at_brightest = quantile(hiss[heard] / (upper[heard] + SILENT), 0.9)
    # In a quiet file the empty band is filled by rounding noise, which ignores the speech.
    only_noise = hiss.max() < min(hiss_floor * ratio(4), _ROUNDING_NOISE)
    return bool(overall * at_brightest**2 < ratio(-72) or (only_noise and overall < ratio(-35)))
