"""The network's output over one set of units: posteriors, and the likelihoods that HMMs emit."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dtwcheck.acoustic.outputs import PAD, STATES_PER_UNIT
from dtwcheck.compiled import kernel
from dtwcheck.units import Floats

# All in nats a frame, below the frame's likeliest state.
WORST_FIT = 9.0  # the network is not to be trusted on how unlikely the unlikely states are
UNEXPLAINED_COST = 3.5  # speech between words: a hesitation, a repeated word
_FORGIVING_SLOPE = 0.2
_SILENCE_BONUS = 1.0  # or the closure of a stop would claim the pause beside it

SILENCE, GAP = -2, -1  # the last two columns of emissions; a gap is whatever lies between words


@dataclass(frozen=True)
class Posteriors:
    logits: Floats  # (frames, states + 1), silence last. They hold no priors.

    @cached_property
    def units(self) -> Floats:
        """(frames, units + 1): each unit's probability, then that of silence."""
        return _by_unit(np.exp(_under_best(self.logits, np.float32(0))))

    @cached_property
    def clarity(self) -> Floats:
        """The probability of each frame's likeliest unit."""
        return self.units.max(axis=1)

    @cached_property
    def emissions(self) -> Floats:
        """(frames, states + 2) log-likelihoods, 0 for each frame's best state."""
        scaled = _under_best(self.logits, np.float32(_SILENCE_BONUS))
        np.maximum(scaled, -WORST_FIT, out=scaled)
        scaled[:PAD] = scaled[-PAD:] = -WORST_FIT
        scaled[:PAD, SILENCE:] = scaled[-PAD:, SILENCE:] = 0
        return with_gap_cost(scaled, UNEXPLAINED_COST, scaled)


@kernel
def _under_best(logits: Floats, silence_bonus: np.float32) -> Floats:
    """Each frame's logits less their highest, with a last column that repeats silence."""
    frames, silence = logits.shape[0], logits.shape[1] - 1
    scaled = np.empty((frames, silence + 2), np.float32)
    for t in range(frames):
        given, row = logits[t], scaled[t]
        best = quiet = given[silence] + silence_bonus
        for state in range(silence):
            best = max(best, given[state])
        for state in range(silence):
            row[state] = given[state] - best
        row[silence] = row[silence + 1] = quiet - best
    return scaled


@kernel
def _by_unit(odds: Floats) -> Floats:
    count = odds.shape[1] // STATES_PER_UNIT
    units = np.empty((len(odds), count + 1), np.float32)
    for t in range(len(odds)):
        given, row = odds[t], units[t]
        total = row[count] = given[SILENCE]
        for unit in range(count):
            at = unit * STATES_PER_UNIT
            row[unit] = given[at] + given[at + 1] + given[at + 2]
            total += row[unit]
        for unit in range(count + 1):
            row[unit] /= total
    return units


def with_gap_cost(emissions: Floats, cost: float, out: Floats | None = None) -> Floats:
    """The emissions with another price for each frame of speech between words."""
    out = emissions.copy() if out is None else out
    out[:, GAP] = np.maximum(emissions[:, SILENCE], -cost)
    return out


@kernel
def forgiving(emissions: Floats) -> Floats:
    """For finding where sounds lie: a wrong one costs little more than speech between words.

    Otherwise the best path squeezes the word into a pause and leaves a long wrong vowel outside it.
    """
    cost, slope = np.float32(UNEXPLAINED_COST), np.float32(_FORGIVING_SLOPE)
    eased = np.empty_like(emissions)
    for t in range(len(eased)):
        given, row = emissions[t], eased[t]
        for state in range(len(row)):
            row[state] = max(given[state], (given[state] + cost) * slope - cost)
    return eased
