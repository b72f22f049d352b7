"""Quantiles of short arrays, for which numpy's own spends far longer on its options."""

import numpy as np


def quantile(values: np.ndarray, share: float) -> float:
    """As `np.quantile`, for one dimension with no NaN."""
    ranked, place = np.sort(values), share * (len(values) - 1)
    below, above = float(ranked[int(place)]), float(ranked[min(int(place) + 1, len(ranked) - 1)])
    return below + (above - below) * (place % 1)
