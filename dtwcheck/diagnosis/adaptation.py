"""Step 1: adapt the network to one voice, learning only from sounds that were said well.

The paper moves Gaussian means by MAP. Here the prior is the shipped network, and what moves is a
linear map from its embedding that is added to its logits.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from dtwcheck.acoustic.network import PhoneticFrames
from dtwcheck.diagnosis.observation import Observation
from dtwcheck.diagnosis.sound_chain import Chain
from dtwcheck.scoring.columns import span_means
from dtwcheck.units import Floats, Ints

_LEAST_GOP = -2.5  # nats a frame below the likeliest state
_LEAST_FIT = -3.0  # for one frame; a short added sound can hide in a long good one
_PRIOR_FRAMES = 0.0003  # how firmly the map is held at zero, for each frame
_LEAST_PRIOR = 0.5
_CURVATURE = 0.5  # bounds that of the softmax's loss, so that no step overshoots
_STEPS = 8
_MOST_FRAMES = 10_000


def learn_voice(chains: Sequence[Chain], pause: Callable[[], None]) -> Floats:
    """The (embedding dimensions, states) map that `adapted` applies."""
    chosen = [_well_said(chain) for chain in chains]
    every = sum(len(frames) for frames, _ in chosen) // _MOST_FRAMES + 1
    rows = [(c.take.frames, at[::every]) for c, (at, _) in zip(chains, chosen, strict=True)]
    inputs = np.concatenate([frames.embedding[at] for frames, at in rows])
    logits = np.concatenate(
        [frames.over(chains[0].take.unit_set).logits[at] for frames, at in rows]
    )
    states = np.concatenate([states[::every] for _, states in chosen])

    prior = _LEAST_PRIOR + _PRIOR_FRAMES * len(inputs)
    bound = _CURVATURE * inputs.T @ inputs + prior * np.eye(inputs.shape[1], dtype=np.float32)
    voice = np.zeros((inputs.shape[1], logits.shape[1]), np.float32)
    for _ in range(_STEPS):
        pause()
        errors = np.exp(_normalised(logits + inputs @ voice))
        errors[np.arange(len(states)), states] -= 1
        voice -= np.linalg.solve(bound, inputs.T @ errors + prior * voice)
    return voice


def adapted(take: Observation, voice: Floats) -> PhoneticFrames:
    frames = take.frames
    logits = frames.logits.copy()
    logits[:, take.unit_set.outputs] += frames.embedding @ voice
    return replace(frames, logits=logits)


def _well_said(chain: Chain) -> tuple[Ints, Ints]:
    """The frames of the sounds with a good GOP, and the state that each was aligned with."""
    states = chain.alignment.columns
    fits = chain.emissions[np.arange(len(states)), states]
    gops = span_means(fits, chain.spans)
    good = np.zeros(len(states), bool)
    for start, end in chain.spans[gops >= _LEAST_GOP].tolist():
        good[start:end] = True
    good &= fits >= _LEAST_FIT
    return np.flatnonzero(good).astype(np.int32), states[good]


def _normalised(logits: Floats) -> Floats:
    logits = logits - logits.max(axis=1, keepdims=True)
    return logits - np.log(np.exp(logits).sum(axis=1, keepdims=True))
