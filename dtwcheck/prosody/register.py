"""A speaker's usual pitch, which says whether a tone is high or low for them.

170 Hz is high for a man and low for a woman. One syllable does not show a range, so a small model
guesses it from the voice's timbre; the longer the take, the more its own median counts.
"""

import numpy as np

from dtwcheck.prosody.models import shipped_models
from dtwcheck.scoring.columns import Columns
from dtwcheck.units import Floats

WINDOW = 20  # voiced frames
_CEPSTRA = 20
_GUESS_SYLLABLES = 4  # the guess is worth the median of this many
# The standard deviation of the estimate, in semitones.
_GUESS_ERROR, _LEAST_ERROR = 1.7, 0.8
# The guess leans towards the syllable's own pitch, and a word said alone is higher than talk.
_SHRINKAGE, _LIFT = 0.5, 1.0


def timbre_columns(pitch: Floats, bands: Floats) -> Columns:
    """The model's inputs, a row for each stretch of voice. `bands` are the frames' log-mels."""
    voiced = np.flatnonzero(np.isfinite(pitch))
    stretches = np.array_split(voiced, max(len(voiced) // WINDOW, 1))
    spectra = np.array([bands[frames].mean(axis=0) for frames in stretches])
    places = (np.arange(bands.shape[1]) + 0.5) / bands.shape[1]
    return {
        "pitch": np.array([pitch[frames].mean() for frames in stretches]),
        "cepstrum": spectra @ np.cos(np.pi * np.outer(places, np.arange(1, _CEPSTRA + 1))),
    }


def usual_pitch(pitch: Floats, bands: Floats, syllables: int) -> float:
    """In semitones, as `pitch` is. There must be a voiced frame."""
    columns = timbre_columns(pitch, bands)
    guess = (columns["pitch"] - shipped_models()["height"].read(columns)).mean()
    return float(guess + (np.nanmedian(pitch) - guess) * _trust(syllables))


def usual_pitch_error(syllables: int | None) -> float:
    """How far off `usual_pitch` tends to be; with None, a pitch known from earlier takes."""
    return _LEAST_ERROR + (_GUESS_ERROR - _LEAST_ERROR) * (1 - _trust(syllables or 12))


def apparent_height(height: float, syllables: int | None) -> float:
    """What a true height comes out as, when it is measured from `usual_pitch`."""
    guessed = 1 - _trust(syllables) if syllables else 0
    return height + guessed * (_LIFT - _SHRINKAGE * height)


def _trust(syllables: int) -> float:
    return (syllables - 1) / (syllables - 1 + _GUESS_SYLLABLES)
