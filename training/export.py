"""Write trained networks as the 8-bit arrays that dtwcheck/acoustic/network.py runs."""

from pathlib import Path
from typing import Any

import numpy as np
import torch
from torch import Tensor, nn

from dtwcheck.acoustic.outputs import STATE_OUTPUTS
from dtwcheck.spans import lengths_of
from dtwcheck.text.inventory import UNITS
from dtwcheck.units import Floats
from training.batches import Batches
from training.labels import load_labels
from training.network import HEADS, PhoneticNetwork, load_network
from training.pools import STATE, TRUST

EMBEDDING_SIZE = 96
# Whitening fully would also erase differences between sounds that the units do not name.
_WHITENING_FLOOR = 2.0
_LEAST_FRAMES = 15  # of a state, for its mean to count
_BATCHES = 30
Layer = tuple[Tensor, Tensor]  # (inputs, outputs) weights, and a bias


def plain_layers(network: PhoneticNetwork) -> dict[str, Layer]:
    """Every layer as one matrix product, with batch normalisation folded in."""
    scale, shift = _norm_as_line(network.final_norm)
    spectral: Any = network.spectral
    layers = {
        "patches": (network.patches.weight.T, network.patches.bias),
        "spectral": (spectral.weight.permute(2, 3, 1, 0).flatten(0, 2), spectral.bias),
        "project": _fold(network.project, network.project_norm),
        "head": (network.head.weight.T * scale[:, None], network.head(shift)),
    }
    for name, weight in zip(HEADS[1:], network.languages[1:], strict=True):
        if weight.any():
            layers[f"language-{name}"] = weight * scale[:, None], shift @ weight
    block: Any
    for index, block in enumerate(network.blocks):
        layers[f"block{index}"] = _fold(block.mix, block.norm)
    return layers


def embedding_layer(network: PhoneticNetwork, frames: Tensor, states: Tensor) -> Layer:
    """Linear discriminants of the last hidden layer: what varies with the sound, not the voice."""
    hidden = torch.cat([network.trunk(some) for some in frames.split(16)])[states >= 0].double()
    states = states[states >= 0]
    counts = torch.bincount(states, minlength=STATE_OUTPUTS).clamp(min=1)
    means = hidden.new_zeros(STATE_OUTPUTS, hidden.shape[1]).index_add(0, states, hidden)
    means /= counts[:, None]
    known = means[counts >= _LEAST_FRAMES]
    values, vectors = torch.linalg.eigh((hidden - means[states]).T.cov())
    whiten = vectors / (values + _WHITENING_FLOOR * values.mean()).sqrt()
    directions = torch.linalg.eigh((known @ whiten).T.cov())[1][:, -EMBEDDING_SIZE:]
    weight = (whiten @ directions).float()
    scale, shift = _norm_as_line(network.final_norm)
    return weight * scale[:, None], (shift - known.mean(0).float()) @ weight


def native_durations(work: Path) -> Floats:
    """Mean and spread of each unit's log length, once each utterance's own rate is taken out."""
    every = load_labels(work, "native") + load_labels(work, "world")
    native = [labels for labels in every if labels and len(labels.units) > 15]
    lengths = [np.log(lengths_of(labels.spans)) for labels in native]
    overall = np.concatenate(lengths).mean()
    evened = np.concatenate([some - some.mean() + overall for some in lengths])
    units = np.concatenate([labels.units for labels in native])
    by_unit = [np.append(evened[units == unit], evened[:20]) for unit in range(len(UNITS))]
    return np.array([(some.mean(), some.std()) for some in by_unit], np.float32)


def _norm_as_line(norm: Any) -> Layer:
    scale = norm.weight / (norm.running_var + norm.eps).sqrt()
    return scale, norm.bias - norm.running_mean * scale


def _fold(linear: nn.Linear, norm: nn.BatchNorm1d) -> Layer:
    scale, shift = _norm_as_line(norm)
    return linear.weight.T * scale, shift


@torch.no_grad()
def export(checkpoint: Path, batches: Batches, work: Path) -> None:
    """Write it beside the checkpoint, as .npz."""
    frames, targets, *_ = map(
        torch.cat, zip(*(batches.draw() for _ in range(_BATCHES)), strict=True)
    )
    network = load_network(checkpoint)
    states = torch.where(targets[..., TRUST] >= 0.5, targets[..., STATE].long(), -1)
    layers = plain_layers(network) | {"embed": embedding_layer(network, frames, states[:, ::2])}
    arrays: dict[str, Any] = {"log_durations": native_durations(work)}
    for name, (weight, bias) in layers.items():
        scale = weight.abs().amax(0).clamp(min=1e-9) / 127
        arrays[f"{name}/weight"] = (weight / scale).round().char().contiguous().numpy()
        arrays[f"{name}/scale"] = scale.numpy()
        arrays[f"{name}/bias"] = bias.numpy()
    np.savez_compressed(checkpoint.with_suffix(".npz"), **arrays)
