"""From rules for single contexts to habits: as general as the evidence is, and beyond chance."""

from collections import Counter
from itertools import product
from math import log

import numpy as np

from dtwcheck.diagnosis.findings import CONSONANT, EDGE, VOWEL, Pattern, Rule, is_one_of
from dtwcheck.diagnosis.place_table import Places
from dtwcheck.diagnosis.rule_decoding import RULE_COST, tempered

_FEWEST_TIMES, _FEWEST_WORDS = 3, 2
_TIMES_A_WORD = 2  # more of one word shows how that word is said, not how a sound is
# How often a mistake is confirmed in a place where the speaker has no such habit.
_CHANCE = {"substitution": 0.005, "deletion": 0.02, "insertion": 0.003}
_LEAST_EVIDENCE = 6.0  # log-likelihood ratio of a habit over chance
# What naming a neighbour must add to that. The more there are to choose from, the more it costs.
_CONDITION_COSTS, _PHONE_COST = {None: 0.0, EDGE: 2.2, VOWEL: 2.5, CONSONANT: 2.5}, 3.0
_EXAMPLES = 5


def find_patterns(places: Places) -> list[Pattern]:
    """The learner's habits, greatest gain first; one at most for a sound and what it becomes."""
    sure = places.confirmed
    swaps = Counter(zip(places.phone[sure].tolist(), places.heard[sure].tolist(), strict=True))
    rules = [_generalise(places, *swap) for swap, times in swaps.items() if times >= _FEWEST_TIMES]
    patterns = [_measure(places, rule) for rule in rules if rule]
    return sorted(patterns, key=lambda pattern: -pattern.gain)


def _covered(places: Places, rule: Rule) -> np.ndarray:
    """For each place, whether the rule speaks of it."""
    sides = _fits(places.left, rule.left) & _fits(places.right, rule.right)
    return (places.phone == rule.phone) & sides


def _generalise(places: Places, phone: str, heard: str) -> Rule | None:
    """The neighbours that best divide where it happens from where it does not."""
    own = np.flatnonzero(places.phone == phone)
    hits, spellings = places.confirmed[own] & (places.heard[own] == heard), places.spelling[own]
    weights = np.minimum(_TIMES_A_WORD / places.repeats[own], 1)
    sides = [
        {one: _fits(side, one) for one in _conditions(side[hits])}
        for side in (places.left[own], places.right[own])
    ]
    best, best_fit = None, -np.inf
    all_times, all_chances = weights @ hits, weights.sum()
    for left, right in product(*sides):
        rule, inside = (
            Rule(phone, heard, left, right, places.language),
            sides[0][left] & sides[1][right],
        )
        times, chances = weights @ (inside & hits), weights @ inside
        if times < _FEWEST_TIMES - 1e-6 or times / chances < all_times / all_chances - 1e-9:
            continue
        cost = sum(_CONDITION_COSTS.get(one, _PHONE_COST) for one in (left, right))
        fit = _fit(times, chances) + _fit(all_times - times, all_chances - chances) - cost
        if (
            fit > best_fit
            and _evidence(times, chances, _CHANCE[rule.kind]) - cost >= _LEAST_EVIDENCE
            and len(set(spellings[inside & hits].tolist())) >= _FEWEST_WORDS
        ):
            best, best_fit = rule, fit
    return best


def _measure(places: Places, rule: Rule) -> Pattern:
    """Count a known habit, also in the places where one take alone left doubt."""
    inside, gains = _covered(places, rule), places.gain_of(rule.heard)
    sure = places.confirmed & (places.heard == rule.heard)
    found = np.flatnonzero(inside & (sure | (~places.confirmed & (gains > RULE_COST))))
    clearest = found[np.lexsort((-gains[found], ~sure[found]))]
    firsts = np.sort(np.unique(places.spelling[clearest], return_index=True)[1])[:_EXAMPLES]
    return Pattern(
        rule,
        len(found),
        int(inside.sum()),
        float(tempered(gains[inside & sure]).sum()),
        tuple(places.words[word] for word in places.word[clearest[firsts]]),
    )


def _conditions(neighbours: np.ndarray) -> list[str | None]:
    common = [one for one, times in Counter(neighbours.tolist()).items() if times >= _FEWEST_TIMES]
    return list(dict.fromkeys([None, EDGE, VOWEL, CONSONANT, *common]))


def _fits(neighbours: np.ndarray, condition: str | None) -> np.ndarray:
    if condition is None:
        return np.ones(len(neighbours), bool)
    return np.isin(
        neighbours, [one for one in set(neighbours.tolist()) if is_one_of(one, condition)]
    )


def _fit(times: float, chances: float) -> float:
    """The log-likelihood of so many times in so many chances, at their own rate."""
    return sum(part * log(part / chances) for part in (times, chances - times) if part > 1e-6)


def _evidence(times: float, chances: float, chance: float) -> float:
    if times <= chance * chances:
        return 0.0
    return _fit(times, chances) - times * log(chance) - (chances - times) * log(1 - chance)
