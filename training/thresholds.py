"""Where fair and bad begin, for each sound class, from stated error rates.

The rates are those of well-said sounds and of changed texts, in speech the network never heard.
"""

from typing import NamedTuple

import numpy as np

from dtwcheck.units import Floats


class Rates(NamedTuple):
    not_good: float  # false rejection: right sounds painted fair or bad
    bad: float  # false rejection: right sounds painted bad
    narrowest_fair: float = 0.5  # in log odds
    vowel_factor: float = 1.25  # on `not_good`: wrong vowels are the harder to hear
    consonant_factor: float = 0.85
    shrinkage: float = 0.75  # each class is pulled so far towards all sounds together


NORMAL = {
    "english": {
        "word": Rates(0.065, 0.006, 0.5, 1.5),
        "sentence": Rates(0.075, 0.0063, 0.5, 1, 1, 1),
    },
    # Red needs more here: these readings and units are less sure than the trials show.
    "world": {"word": Rates(0.07, 0.001, 5.2, 1, 1, 1), "sentence": Rates(0.04, 0.001, 3.1)},
}
# The trellis alone needs more leave to flag as many wrong sounds in a word.
_TRELLIS_ALONE = {
    "english": {"word": Rates(0.071, 0.006), "sentence": Rates(0.072, 0.0065)},
    "world": {"word": Rates(0.059, 0.001, 2.6)},
}
ONE_PATH = {
    "template": _TRELLIS_ALONE,
    "unnamed": _TRELLIS_ALONE,
    # The HMMs alone doubt more of a fluent reader's sounds.
    "gop": {
        "english": {"word": Rates(0.065, 0.006), "sentence": Rates(0.064, 0.0063, 0.5, 1, 1, 1)}
    },
}
FALSE_REJECTION_FACTOR = {"lenient": 0.5, "normal": 1.0, "strict": 2.0}
# False acceptance: no class may paint more than this share of its wrong sounds good.
MOST_ACCEPTED = {"lenient": 0.6, "normal": 0.45, "strict": 0.3}
# Of well-read takes, the share that may be told of extra speech or an added sound.
FALSE_ALARMS = {
    "extra": {"word": 0.01, "sentence": 0.025},
    "added": {"word": 0.02, "sentence": 0.05},
}
_FEWEST = 30  # examples, for a class to have a say


def choose_thresholds(
    doubts: Floats,
    right: np.ndarray,
    wrong: np.ndarray,
    classes: np.ndarray,
    names: list[str],
    normal: Rates,
) -> dict[str, dict[str, list[float]]]:
    """By strictness and class. `doubts` has a row to set fair by, and one to set bad by."""
    thresholds: dict[str, dict[str, list[float]]] = {}
    for strictness, factor in FALSE_REJECTION_FACTOR.items():
        for name in names:
            is_vowel = name.endswith(" vowels") or name == "diphthongs"
            lax = normal.vowel_factor if is_vowel else normal.consonant_factor
            levels = 1 - factor * np.array([lax * normal.not_good, normal.bad])
            overall = np.quantile(doubts[:, right], levels, axis=1).diagonal()
            (fair, bad), own = overall, classes == name
            if (right & own).sum() >= _FEWEST:
                by_class = np.quantile(doubts[:, right & own], levels, axis=1).diagonal()
                fair, bad = normal.shrinkage * overall + (1 - normal.shrinkage) * by_class
            if (wrong & own).sum() >= _FEWEST:
                fair = min(fair, np.quantile(doubts[0, wrong & own], MOST_ACCEPTED[strictness]))
            limits = [
                round(float(fair), 2),
                round(float(max(bad, fair + normal.narrowest_fair)), 2),
            ]
            thresholds.setdefault(strictness, {})[name] = limits
    return thresholds


def alarm_threshold(odds: Floats, checks: np.ndarray, takes: int, share: float) -> float:
    """The odds that `share` of `takes` pass in some row. `checks` numbers each row's take."""
    highest = np.full(checks.max(initial=0) + 1, -np.inf)
    np.maximum.at(highest, checks, odds)
    ranked = np.sort(highest)[::-1]
    return round(float(max(ranked[min(int(share * takes), len(ranked) - 1)], -1.0)), 2)
