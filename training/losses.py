"""What the network is asked to get right."""

import torch
from torch import Tensor
from torch.nn import functional

from dtwcheck.acoustic.states import SILENCE, STATE_COUNT, STATES_PER_UNIT, UNIT_COUNT
from training.batches import MARK, SOUND, STATE, STRESS

SMOOTHING = 0.01


def trust(targets: Tensor) -> Tensor:
    """How far each frame's label holds. A sound the experts marked down is not an example of it."""
    spoken = ((targets[..., MARK] - 1.3) / 0.6).clamp(0, 1)
    return torch.where(targets[..., STATE] == SILENCE, 0.5, spoken * (targets[..., STATE] >= 0))


def frame_losses(outputs: Tensor, targets: Tensor) -> tuple[Tensor, Tensor, Tensor]:
    """The state loss, the side tasks' loss, and each frame's log posterior of each unit."""
    states, marks, stresses = targets[..., STATE].long(), targets[..., MARK], targets[..., STRESS]
    log_posteriors = outputs[..., :STATE_COUNT].float().log_softmax(-1)
    own = log_posteriors.gather(-1, states.clamp(min=0)[..., None])[..., 0]
    state_loss = _mean(-(1 - SMOOTHING) * own - SMOOTHING * log_posteriors.mean(-1), trust(targets))

    units = log_posteriors[..., :SILENCE].exp().unflatten(-1, (-1, STATES_PER_UNIT)).sum(-1)
    asked = units.gather(-1, (states // STATES_PER_UNIT).clamp(0, UNIT_COUNT - 1)[..., None])[
        ..., 0
    ]
    wrong = (marks >= 0) & (marks < 0.9)
    not_that_sound = (-torch.log(1.02 - asked) * wrong).mean()
    mark, stress = outputs[..., STATE_COUNT:].float().unbind(-1)
    side_loss = (
        not_that_sound
        + 0.5 * _mean(_binary_loss(mark, marks / 2), marks >= 0)
        + 0.05 * _mean(_binary_loss(stress, stresses), stresses >= 0)
    )
    return state_loss, side_loss, torch.log(units + 1e-6)


def rival_loss(unit_scores: Tensor, targets: Tensor) -> Tensor:
    """Discriminative training: over a whole sound, its unit must beat every rival by a margin."""
    sound, states = targets[..., SOUND].flatten(), targets[..., STATE].flatten().long()
    units = (states // STATES_PER_UNIT).clamp(0, UNIT_COUNT - 1)
    starts = (sound.diff(prepend=sound[:1]) != 0) | (units.diff(prepend=units[:1]) != 0)
    segment = starts.cumsum(0)
    count = int(segment[-1]) + 1
    lengths = torch.bincount(segment, minlength=count).clamp(min=1)
    sums = torch.zeros(count, UNIT_COUNT).index_add(0, segment, unit_scores.flatten(0, 1))
    asked = torch.zeros(count, dtype=torch.long).scatter(0, segment, units)
    weights = torch.zeros(count).scatter(0, segment, trust(targets).flatten() * (sound >= 0))
    scores = 1.5 * sums / lengths[:, None] - functional.one_hot(asked, UNIT_COUNT)
    return _mean(functional.cross_entropy(scores, asked, reduction="none"), weights)


def _binary_loss(logits: Tensor, wanted: Tensor) -> Tensor:
    return functional.softplus(logits) - logits * wanted


def _mean(values: Tensor, weights: Tensor) -> Tensor:
    return (values * weights).sum() / (weights.sum() + 1)
