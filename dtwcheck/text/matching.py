"""Edit-distance alignment of two pronunciations of one word."""

from collections.abc import Sequence

from dtwcheck.text.inventory import is_nucleus
from dtwcheck.text.phones import IPA

_GAP_COST = 5


def match_phones(first: Sequence[str | None], second: Sequence[str | None]) -> dict[int, int]:
    """For each index of `first` that has one, its counterpart in `second`, by edit distance."""
    if list(first) == list(second):
        return {index: index for index in range(len(first))}
    costs = [[_GAP_COST * (i + j) for j in range(len(second) + 1)] for i in range(len(first) + 1)]
    for i, one in enumerate(first):
        for j, other in enumerate(second):
            gap = min(costs[i][j + 1], costs[i + 1][j]) + _GAP_COST
            costs[i + 1][j + 1] = min(gap, costs[i][j] + _swap_cost(one, other))
    pairs = {}
    i, j = len(first), len(second)
    while i and j:
        if costs[i][j] == costs[i - 1][j - 1] + _swap_cost(first[i - 1], second[j - 1]):
            i, j = i - 1, j - 1
            pairs[i] = j
        elif costs[i][j] == costs[i - 1][j] + _GAP_COST:
            i -= 1
        else:
            j -= 1
    return pairs


def _swap_cost(one: str | None, other: str | None) -> int:
    if one == other:
        return 0
    return 3 if _is_vowel(one) == _is_vowel(other) or {one, other} == {"R", "ER"} else 7


def _is_vowel(sound: str | None) -> bool:
    """Whether a sound, in ARPAbet or IPA, is a vowel."""
    return sound is not None and is_nucleus(IPA.get(sound, sound))
