"""From the network's posteriors to the likelihoods that the HMMs emit."""

import numpy as np

from dtwcheck.acoustic.network import PAD, PhoneticFrames
from dtwcheck.acoustic.states import SILENCE
from dtwcheck.units import Floats

# All in nats a frame, below the frame's likeliest state.
WORST_FIT = 9.0  # the network is not to be trusted on how unlikely the unlikely states are
UNEXPLAINED_COST = 3.5  # speech between words: a hesitation, a repeated word
_FORGIVING_SLOPE = 0.2
_PRIOR_WEIGHT = 0.7
_SILENCE_BONUS = 1.0  # or the closure of a stop would claim the pause beside it


def emissions_of(
    frames: PhoneticFrames, log_priors: Floats, unexplained_cost: float = UNEXPLAINED_COST
) -> Floats:
    """(frames, states + 1), 0 for each frame's best state. The last column is the gap's."""
    bias = _PRIOR_WEIGHT * (log_priors - log_priors[:SILENCE].mean())
    bias[SILENCE] = -_SILENCE_BONUS
    scaled = frames.log_posteriors - bias
    scaled = np.maximum(scaled - scaled.max(axis=1, keepdims=True), -WORST_FIT)
    scaled[:PAD] = scaled[-PAD:] = -WORST_FIT
    scaled[:PAD, SILENCE] = scaled[-PAD:, SILENCE] = 0
    return np.hstack([scaled, np.maximum(scaled[:, SILENCE:], -unexplained_cost)])


def forgiving(emissions: Floats) -> Floats:
    """Emissions for alignment, in which a wrong sound costs little more than speech between words.

    Otherwise the best path squeezes the word into a pause and leaves a long wrong vowel outside it.
    """
    return np.maximum(
        emissions, _FORGIVING_SLOPE * (emissions + UNEXPLAINED_COST) - UNEXPLAINED_COST
    )
