"""An exported network in PyTorch again, to align with or to train further."""

from pathlib import Path
from typing import Any

import numpy as np
import torch
from torch import Tensor, nn

from dtwcheck.acoustic.stored_layers import stored_layers
from dtwcheck.audio.mel import FLOOR, filter_bank
from training.network import CHANNELS, HEADS, PhoneticNetwork
from training.saving import save
from training.spectra import load_spectra

# A norm hides its layer's scale, but the learning rates assume weights of about this size.
_WEIGHT_SIZE = 0.05


def save_imported(exported: Path, work: Path, output: Path) -> None:
    power = torch.cat(load_spectra(work, "world")[::40]).float()
    frames = torch.log1p(power @ torch.from_numpy(filter_bank()) / FLOOR)
    save({"network": imported(exported, frames[None]).state_dict()}, output)


@torch.no_grad()
def imported(exported: Path, frames: Tensor) -> PhoneticNetwork:
    """The export folded the norms away. They are measured anew on `frames`, a batch of log-mel."""
    network: Any = PhoneticNetwork().eval()
    stored = stored_layers(np.load(exported))
    layers = {name: tuple(map(torch.from_numpy, one)) for name, one in stored.items()}
    network.patches.weight.copy_(layers["patches"][0].T)
    network.spectral.weight.copy_(
        layers["spectral"][0].view(3, 3, CHANNELS, -1).permute(3, 2, 0, 1)
    )
    for name in ("patches", "spectral"):
        getattr(network, name).bias.copy_(layers[name][1])

    normed = {f"block{at}": (block.mix, block.norm) for at, block in enumerate(network.blocks)}
    normed["project"] = network.project, network.project_norm
    for name, (linear, norm) in normed.items():
        weight, bias = layers[name]
        scale = weight.square().mean(0).sqrt().clamp(min=1e-9) / _WEIGHT_SIZE
        linear.weight.copy_((weight / scale).T)
        _measure_next_time(norm, scale, bias)

    # A language's head has no bias of its own: it comes from the last norm's shift.
    heads = {
        number: layers[key]
        for number, name in enumerate(HEADS)
        if (key := f"language-{name}") in layers
    }
    weights, biases = (torch.cat(some, -1).double() for some in zip(*heads.values(), strict=True))
    shift = torch.linalg.lstsq(weights.T, biases).solution.float()
    _measure_next_time(network.final_norm, torch.ones_like(shift), shift)
    network.trunk(frames)
    spread = network.final_norm.weight.clone()
    network.final_norm.weight /= spread
    network.final_norm.bias /= spread
    weight, bias = layers["head"]
    network.head.weight.copy_(weight.T * spread)
    network.head.bias.copy_(bias - shift @ weight)
    for number, (weight, _) in heads.items():
        network.languages[number] = weight * spread[:, None]
    return network


def _measure_next_time(norm: Any, scale: Tensor, shift: Tensor) -> None:
    """Have it take the statistics of its next input, and give `scale * input + shift`."""

    def measure(_: nn.Module, inputs: tuple[Tensor]) -> None:
        variance, mean = torch.var_mean(inputs[0], 0)
        norm.running_mean.copy_(mean)
        norm.running_var.copy_(variance)
        norm.weight.copy_(scale * (variance + norm.eps).sqrt())
        norm.bias.copy_(scale * mean + shift)
        hook.remove()

    hook = norm.register_forward_pre_hook(measure)
