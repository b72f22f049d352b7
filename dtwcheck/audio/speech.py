"""Find where the speech lies in a take. In doubt, keep it: later stages can ignore noise."""

import numpy as np
from numpy.typing import NDArray

from dtwcheck.audio.levels import background, band_power, ratio, smoothed, sustained
from dtwcheck.audio.mel import HOP, power_spectrum
from dtwcheck.audio.pitch import track_pitch
from dtwcheck.spans import runs_of
from dtwcheck.units import Floats, Samples

# Lengths, in frames of 10 ms.
_SYLLABLE = 6  # the shortest there is; a click is shorter
_CLOSURE = 22  # the silence between a vowel and the release of its stop
_CONSONANTS = 70  # how far unvoiced sounds reach from a vowel
_MARGIN = 20

_FAINTEST_SPEECH = ratio(-85)  # of full scale
_VOWEL_BANDS = slice(0, 2)


def find_speech(samples: Samples, bands: Floats | None = None) -> tuple[int, int] | None:
    """The span of samples that holds the speech, with a margin; None if nothing stands out."""
    raw = band_power(power_spectrum(samples)) if bands is None else bands
    power = smoothed(raw)
    noise = background(power)
    peak = sustained(raw.sum(axis=1), _SYLLABLE)
    if peak < _FAINTEST_SPEECH:
        return None
    # What is far below the voice counts as background, however quiet the room.
    rise = np.sort(power / np.maximum(noise, peak * ratio(-55)), axis=1)[:, -2:].mean(axis=1)
    clear = rise > ratio(8)
    lasting = _runs(clear, shortest=_SYLLABLE + 1)
    if not lasting:
        return None

    vowel_power = raw[:, _VOWEL_BANDS].sum(axis=1)
    strengths = [sustained(vowel_power[start:end], _SYLLABLE) for start, end in lasting]
    strongest = max(strengths)

    def is_speech(index: int) -> bool:
        """Loud, or quiet but voiced. A breath is neither."""
        if strengths[index] >= strongest * ratio(-15):
            return True
        start, end = lasting[index]
        return strengths[index] > strongest * ratio(-40) and _is_voiced(
            samples[start * HOP : end * HOP]
        )

    first = next(filter(is_speech, range(len(lasting))))
    last = next(filter(is_speech, reversed(range(len(lasting)))))
    audible = rise > ratio(6.5)
    start, end = lasting[first][0], lasting[last][1]
    start -= _reach(audible[:start][::-1]) + _MARGIN
    end += _reach(audible[end:]) + _MARGIN
    return max(start * HOP, 0), min((end + 1) * HOP, len(samples))


def _runs(mask: NDArray[np.bool_], shortest: int) -> list[tuple[int, int]]:
    return [(start, end) for start, end in runs_of(mask).tolist() if end - start >= shortest]


def _is_voiced(samples: Samples) -> bool:
    return bool(np.isfinite(track_pitch(samples)).sum() >= _SYLLABLE - 2)


def _reach(audible: NDArray[np.bool_]) -> int:
    """How many frames of quiet consonants follow, across gaps as short as a stop's closure."""
    reach = 0
    for start, end in _runs(audible[:_CONSONANTS], shortest=2):
        if start - reach > _CLOSURE:
            break
        reach = end
    return reach
