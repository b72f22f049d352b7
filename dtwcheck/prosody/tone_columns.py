"""The Mandarin tone model's inputs: each syllable's pitch, with its neighbours'."""

import numpy as np

from dtwcheck.prosody.contours import contour, resampled
from dtwcheck.scoring.columns import Columns
from dtwcheck.units import Floats, Ints

POINTS, NEIGHBOUR_POINTS = 10, 5
PAUSE = 25  # frames between two rimes, beyond what a consonant takes


def tone_columns(pitch: Floats, bands: Floats, rimes: Ints, usual: float) -> tuple[Ints, Columns]:
    """The syllables that have enough voice, and a row for each. Pitch is in semitones."""
    found = {at: contour(pitch[start:end], POINTS) for at, (start, end) in enumerate(rimes)}
    voiced = np.array([at for at, curve in found.items() if curve is not None], np.int32)
    if not len(voiced):
        return voiced, {}
    curves, own = np.array([found[at] for at in voiced]), rimes[voiced]
    middles = curves.mean(axis=1, keepdims=True)
    voicing = [np.isfinite(pitch[start:end]) for start, end in own]
    lengths = np.log([np.ptp(np.flatnonzero(frames)) + 1 for frames in voicing])
    loudness = np.log(np.expm1(bands[:, :40]).sum(axis=1) + 1)
    levels = np.array([resampled(loudness[start:end], 4) for start, end in own])
    peaks = levels.max(axis=1)

    joined = (np.diff(voiced) == 1) & (own[1:, 0] - own[:-1, 1] < PAUSE)
    has_before, has_after = np.append(False, joined), np.append(joined, False)
    coarse = curves.reshape(len(curves), NEIGHBOUR_POINTS, -1).mean(axis=2)
    return voiced, {
        "shape": curves - middles,
        "slope": np.diff(curves, axis=1).clip(-3, 3),
        "height": middles[:, 0] - usual,
        "voicing": np.array([resampled(frames, 3) for frames in voicing]),
        "loudness": levels - peaks[:, None],
        "length": lengths,
        "alone": np.full(len(voiced), len(rimes) == 1),
        "has before": has_before,
        "has after": has_after,
        "before": (np.roll(coarse, 1, axis=0) - middles) * has_before[:, None],
        "after": (np.roll(coarse, -1, axis=0) - middles) * has_after[:, None],
        "longer": (lengths - np.roll(lengths, 1)) * has_before,
        "louder": (peaks - np.roll(peaks, 1)) * has_before,
    }
