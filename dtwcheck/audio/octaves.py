"""Mending a pitch track's octave jumps, and dropping the stray pitches found in hiss."""

from itertools import pairwise

import numpy as np

from dtwcheck.units import Floats

# Pitch is in semitones, and time in seconds.
_SHIFTS = np.array([0.0, 12.0, -12.0])
_JUMP = 4.5  # between two frames; no voice moves so fast
_SHORTEST = 0.025
_STRAY, _STRAY_LENGTH = 14.0, 0.08  # a piece so far from the middle must be longer to be believed
_FREE_STEP, _FREE_SLOPE = 2.0, 70.0  # what a voice may do across a gap
_SHIFT_COST, _SHIFT_COST_A_SECOND = 1.5, 15.0
_USUAL_REACH, _FAR_COST_A_SECOND = 10.5, 8.0


def semitones(hertz: np.ndarray | float) -> Floats:
    """Pitch in semitones above 100 Hz."""
    return np.asarray(12 * np.log2(np.divide(hertz, 100)), np.float32)


def mend_octaves(hertz: np.ndarray, times: np.ndarray) -> np.ndarray:
    """The track with each smooth piece moved to the octave that joins its neighbours best."""
    pitch = 12 * np.log2(hertz)
    mended = np.full_like(hertz, np.nan)
    if np.isfinite(pitch).sum() < 2:
        return mended
    middle, step = np.nanmedian(pitch), times[1] - times[0]
    edges = [0, *(np.flatnonzero(~(np.abs(np.diff(pitch)) < _JUMP)) + 1).tolist(), len(pitch)]
    pieces = [(start, end) for start, end in pairwise(edges) if (end - start) * step > _SHORTEST]
    pieces = [
        (start, end)
        for start, end in pieces
        if (end - start) * step > _STRAY_LENGTH or abs(pitch[start:end].mean() - middle) < _STRAY
    ]
    totals, choices, last = np.zeros(len(_SHIFTS)), [], None
    for start, end in pieces:
        seconds = (end - start) * step
        far = np.abs(pitch[start:end].mean() + _SHIFTS - middle) - _USUAL_REACH
        own = (_SHIFTS != 0) * (_SHIFT_COST + _SHIFT_COST_A_SECOND * seconds)
        ways = np.tile(totals, (len(_SHIFTS), 1))  # this piece's shift, then the last one's
        if last is not None:
            jumps = np.abs(pitch[start] + _SHIFTS[:, None] - pitch[last] - _SHIFTS)
            ways += (jumps - _FREE_STEP - _FREE_SLOPE * (start - last) * step).clip(0)
        choices.append(ways.argmin(axis=1))
        totals, last = ways.min(axis=1) + own + _FAR_COST_A_SECOND * seconds * far.clip(0), end - 1
    shift = totals.argmin()
    for (start, end), earlier in zip(reversed(pieces), reversed(choices), strict=True):
        mended[start:end] = hertz[start:end] * 2 ** (_SHIFTS[shift] / 12)
        shift = earlier[shift]
    return mended
