"""A stretch of pitch, reduced to a few evenly spaced points."""

import numpy as np

from dtwcheck.units import Floats

FEWEST_VOICED = 4  # frames


def contour(pitch: Floats, points: int) -> Floats | None:
    """From the first voiced frame to the last, bridging gaps. None with too little voice."""
    voiced = np.flatnonzero(np.isfinite(pitch))
    if len(voiced) < FEWEST_VOICED:
        return None
    return resampled(np.interp(np.arange(voiced[0], voiced[-1] + 1), voiced, pitch[voiced]), points)


def resampled(values: np.ndarray, points: int) -> Floats:
    """The means of `points` equal parts."""
    totals = np.concatenate([[0], np.cumsum(values, dtype=np.float64)])
    edges = np.interp(np.linspace(0, len(values), points + 1), np.arange(len(totals)), totals)
    return (np.diff(edges) * points / len(values)).astype(np.float32)


def compressed(step: np.ndarray | float) -> np.ndarray:
    """A movement in semitones, on a scale where a wider range only adds a little."""
    return np.arcsinh(np.divide(step, 1.5))
