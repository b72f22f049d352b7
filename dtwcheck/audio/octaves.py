"""Mending a pitch track's octave jumps, and dropping the stray pitches found in hiss."""

import numpy as np

from dtwcheck.quantiles import quantile
from dtwcheck.units import Floats

# Pitch is in semitones, and time in seconds.
_SHIFTS = np.array([0.0, 12.0, -12.0])
JUMP = 4.5  # between two frames; no voice moves so fast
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
    middle, step = quantile(pitch[np.isfinite(pitch)], 0.5), float(times[1] - times[0])
    breaks = np.flatnonzero(~(np.abs(pitch[1:] - pitch[:-1]) < JUMP)) + 1
    edges = np.concatenate([[0], breaks, [len(pitch)]])
    sizes = edges[1:] - edges[:-1]
    seconds, heights = sizes * step, np.add.reduceat(pitch, edges[:-1]) / sizes - middle
    kept = (seconds > _SHORTEST) & ((seconds > _STRAY_LENGTH) | (np.abs(heights) < _STRAY))
    starts, ends, seconds = edges[:-1][kept], edges[1:][kept], seconds[kept, None]
    if not kept.any():
        return mended
    far = (np.abs(heights[kept, None] + _SHIFTS) - _USUAL_REACH).clip(0)
    own = (_SHIFTS != 0) * (_SHIFT_COST + _SHIFT_COST_A_SECOND * seconds)
    own += _FAR_COST_A_SECOND * seconds * far
    # For each piece but the first: its own shift, then that of the piece before.
    jumps = (pitch[starts[1:]] - pitch[ends[:-1] - 1])[:, None, None] + _SHIFTS[:, None] - _SHIFTS
    free = _FREE_STEP + _FREE_SLOPE * (starts[1:] - ends[:-1] + 1) * step
    totals, choices = own[0], []
    for joining, cost in zip((np.abs(jumps) - free[:, None, None]).clip(0), own[1:], strict=True):
        ways = joining + totals
        choices.append(ways.argmin(axis=1))
        totals = ways.min(axis=1) + cost
    shift = totals.argmin()
    for start, end in zip(starts[::-1].tolist(), ends[::-1].tolist(), strict=True):
        mended[start:end] = hertz[start:end] * 2 ** (_SHIFTS[shift] / 12)
        shift = choices.pop()[shift] if choices else shift
    return mended
