"""What the network is asked to get right."""

import torch
from torch import Tensor
from torch.nn import functional

from dtwcheck.acoustic.outputs import (
    MARK_OUTPUT,
    SILENCE_OUTPUT,
    STATE_OUTPUTS,
    STATES_PER_UNIT,
    STRESS_OUTPUT,
)
from dtwcheck.text.inventory import UNITS
from training.pools import MARK, SOUND, STATE, STRESS, TRUST

_SMOOTHING = 0.01
_MOST_SOUNDS = 2048  # in a batch; a fixed size lets the step be compiled
WEIGHTS = torch.tensor([1.0, 0.25, 0.5, 0.15])


def losses(outputs: Tensor, targets: Tensor, offsets: Tensor) -> Tensor:
    """For the states, their rivals, the experts' marks and stress. WEIGHTS sums them."""
    outputs = outputs.float()
    states, marks, stresses = targets[..., STATE].long(), targets[..., MARK], targets[..., STRESS]
    log_posteriors = (outputs[..., :STATE_OUTPUTS] + offsets[:, None]).log_softmax(-1)
    present = (offsets > offsets.amin() + 1).float()
    spread = (present / present.sum(1, keepdim=True))[:, None]
    wanted = _SMOOTHING * spread + (1 - _SMOOTHING) * (
        states[..., None] == torch.arange(STATE_OUTPUTS)
    )
    state_loss = _mean(-(wanted * log_posteriors).sum(-1), targets[..., TRUST])

    units = log_posteriors[..., :SILENCE_OUTPUT].exp().unflatten(-1, (-1, STATES_PER_UNIT)).sum(-1)
    asked = (states // STATES_PER_UNIT).clamp(0, len(UNITS) - 1)
    wrong = (marks >= 0) & (marks < 0.9)
    not_that_sound = (-torch.log(1.02 - units.gather(-1, asked[..., None])[..., 0]) * wrong).mean()
    return torch.stack(
        [
            state_loss + not_that_sound,
            _rival_loss(torch.log(units + 1e-6), asked, targets),
            _mean(_binary_loss(outputs[..., MARK_OUTPUT], marks / 2), marks >= 0),
            _mean(_binary_loss(outputs[..., STRESS_OUTPUT], stresses), stresses >= 0),
        ]
    )


def _rival_loss(unit_scores: Tensor, units: Tensor, targets: Tensor) -> Tensor:
    """Discriminative training: over a whole sound, its unit must beat every rival by a margin."""
    sound, units = targets[..., SOUND].flatten(), units.flatten()
    starts = (sound.diff(prepend=sound[:1]) != 0) | (units.diff(prepend=units[:1]) != 0)
    segment = starts.cumsum(0).clamp(max=_MOST_SOUNDS - 1)
    empty = torch.zeros(_MOST_SOUNDS)
    lengths = empty.index_add(0, segment, torch.ones_like(sound)).clamp(min=1)
    sums = torch.zeros(_MOST_SOUNDS, len(UNITS)).index_add(0, segment, unit_scores.flatten(0, 1))
    asked = empty.long().scatter(0, segment, units)
    weights = empty.scatter(0, segment, targets[..., TRUST].flatten() * (sound >= 0))
    scores = 1.5 * sums / lengths[:, None] - (asked[:, None] == torch.arange(len(UNITS))).float()
    return _mean(functional.cross_entropy(scores, asked, reduction="none"), weights)


def _binary_loss(logits: Tensor, wanted: Tensor) -> Tensor:
    return functional.softplus(logits) - logits * wanted


def _mean(values: Tensor, weights: Tensor) -> Tensor:
    return (values * weights).sum() / (weights.sum() + 1)
