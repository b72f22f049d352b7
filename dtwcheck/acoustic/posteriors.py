"""The network's output over one set of units: posteriors, and the likelihoods that HMMs emit."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dtwcheck.acoustic.outputs import PAD, STATES_PER_UNIT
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
        states = np.exp(self.logits - self.logits.max(axis=1, keepdims=True))
        units = sum(states[:, state:-1:STATES_PER_UNIT] for state in range(STATES_PER_UNIT))
        return np.hstack([units, states[:, -1:]]) / states.sum(axis=1, keepdims=True)

    @cached_property
    def emissions(self) -> Floats:
        """(frames, states + 2) log-likelihoods, 0 for each frame's best state."""
        scaled = np.hstack([self.logits, self.logits[:, -1:]])
        scaled[:, SILENCE:] += _SILENCE_BONUS
        scaled -= scaled.max(axis=1, keepdims=True)
        np.maximum(scaled, -WORST_FIT, out=scaled)
        scaled[:PAD] = scaled[-PAD:] = -WORST_FIT
        scaled[:PAD, SILENCE:] = scaled[-PAD:, SILENCE:] = 0
        return with_gap_cost(scaled, UNEXPLAINED_COST, scaled)


def with_gap_cost(emissions: Floats, cost: float, out: Floats | None = None) -> Floats:
    """The emissions with another price for each frame of speech between words."""
    out = emissions.copy() if out is None else out
    out[:, GAP] = np.maximum(emissions[:, SILENCE], -cost)
    return out


def forgiving(emissions: Floats) -> Floats:
    """For finding where sounds lie: a wrong one costs little more than speech between words.

    Otherwise the best path squeezes the word into a pause and leaves a long wrong vowel outside it.
    """
    return np.maximum(
        emissions, _FORGIVING_SLOPE * (emissions + UNEXPLAINED_COST) - UNEXPLAINED_COST
    )
