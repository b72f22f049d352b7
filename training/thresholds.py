"""Where fair and bad begin, for each sound class, from stated error rates.

The rates are those of well-said sounds and of changed texts, on speakers the network never heard.
"""

from typing import NamedTuple

import numpy as np

from dtwcheck.units import Floats


class Rates(NamedTuple):
    not_good: float  # false rejection: right sounds painted fair or bad
    bad: float  # false rejection: right sounds painted bad


NORMAL = {"word": Rates(0.06, 0.006), "sentence": Rates(0.05, 0.003)}
FALSE_REJECTION_FACTOR = {"lenient": 0.5, "normal": 1.0, "strict": 2.0}
# False acceptance: no class may paint more than this share of its wrong sounds good.
MOST_ACCEPTED = {"lenient": 0.5, "normal": 0.35, "strict": 0.25}
# Each class is pulled this far towards all sounds together, as the small ones have few examples.
_SHRINKAGE = 0.5
_NARROWEST_FAIR = 0.5


def choose_thresholds(
    doubts: Floats, right: np.ndarray, wrong: np.ndarray, classes: np.ndarray, normal: Rates
) -> dict[str, dict[str, list[float]]]:
    """By strictness and class."""
    thresholds: dict[str, dict[str, list[float]]] = {}
    for strictness, factor in FALSE_REJECTION_FACTOR.items():
        levels = 1 - factor * np.array(normal)
        overall = np.quantile(doubts[right], levels)
        for name in sorted(set(classes.tolist())):
            own = classes == name
            fair, bad = _SHRINKAGE * overall + (1 - _SHRINKAGE) * np.quantile(
                doubts[right & own], levels
            )
            fair = min(fair, np.quantile(doubts[wrong & own], MOST_ACCEPTED[strictness]))
            limits = [round(float(fair), 2), round(float(max(bad, fair + _NARROWEST_FAIR)), 2)]
            thresholds.setdefault(strictness, {})[name] = limits
    return thresholds
