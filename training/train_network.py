"""Train one phonetic network on one core. A run that was stopped goes on from its checkpoint."""

import shutil
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import torch
from torch import Tensor

from training.batches import Batch, Batches
from training.losses import WEIGHTS, losses
from training.network import PhoneticNetwork
from training.pools import Pool
from training.precision import PRECISION
from training.saving import load, save

_WARM_UP_STEPS = 40
_STEPS_BETWEEN_CHECKPOINTS = 200


@dataclass(frozen=True)
class Schedule:
    """The learning rate moves in a line from `first` to `last`."""

    steps: int
    first: float
    last: float

    def rate(self, step: int) -> float:
        line = self.first + (self.last - self.first) * step / self.steps
        return line * min(step / _WARM_UP_STEPS, 1)


def train(pools: list[Pool], start: Path | None, output: Path, schedule: Schedule) -> None:
    """`start` is a checkpoint to go on from, or None for new weights."""
    torch.manual_seed(0)
    network, done = PhoneticNetwork().train(), 0
    steppers = _optimisers(network)
    unfinished = output.with_suffix(".unfinished")
    if unfinished.exists():
        stored = load(unfinished)
        network.load_state_dict(stored["network"])
        for stepper, state in zip(steppers, stored["optimisers"], strict=True):
            stepper.load_state_dict(state)
        done = stored["step"]
    elif start:
        network.load_state_dict(load(start)["network"])
        if not load(start).get("heard_learners"):
            network.meet_learners()
    if start:  # the layers that see the spectrum are learnt early, and cost much to train
        network.patches.requires_grad_(False)
        network.spectral.requires_grad_(False)
    batches = Batches(pools, sum(output.name.encode()) + done)
    started, recent = time.monotonic(), []
    for step in range(done + 1, schedule.steps + 1):
        found = _losses_function()(network, batches.draw())
        (found @ WEIGHTS).backward()
        for stepper in steppers:
            for group in stepper.param_groups:
                group["lr"] = schedule.rate(step) * group.get("pace", 1)
            stepper.step()
            stepper.zero_grad()
        recent.append(found.detach())
        if step % _STEPS_BETWEEN_CHECKPOINTS == 0 or step == schedule.steps:
            means = torch.stack(recent).mean(0).numpy().round(3)
            print(f"{output.stem} {step}: {time.monotonic() - started:.0f} s, {means}", flush=True)
            recent.clear()
            states = [stepper.state_dict() for stepper in steppers]
            save({"network": network.state_dict(), "optimisers": states, "step": step}, unfinished)
    unfinished.replace(output)


def average(checkpoints: list[Path], output: Path) -> None:
    """The mean of networks that branched from one trunk and have heard learners."""
    states = [load(path)["network"] for path in checkpoints]
    mean = {name: sum(state[name] for state in states) / len(states) for name in states[0]}
    save({"network": mean, "heard_learners": True}, output)


def _losses(network: PhoneticNetwork, batch: Batch) -> Tensor:
    with torch.autocast("cpu", torch.bfloat16, enabled=PRECISION is torch.bfloat16):
        outputs = network(batch.frames.to(PRECISION), batch.heads)
    return losses(outputs, batch.targets, batch.offsets)


@cache
def _losses_function() -> Callable[[PhoneticNetwork, Batch], Tensor]:
    return torch.compile(_losses) if shutil.which("g++") else _losses


def _optimisers(network: PhoneticNetwork) -> list[torch.optim.Optimizer]:
    """Muon for the inner matrices, where it needs far fewer steps than Adam."""
    named = dict(network.named_parameters())
    inner = [
        named.pop(name) for name in list(named) if name.endswith(("mix.weight", "project.weight"))
    ]
    # Most languages have minutes of speech, so their heads are held close to the shared one.
    languages = {"params": [named.pop("languages")], "weight_decay": 1.0, "pace": 0.4}
    groups: list[dict[str, Any]] = [{"params": list(named.values())}, languages]
    return [
        torch.optim.Muon(inner, weight_decay=0.1, adjust_lr_fn="match_rms_adamw", ns_steps=3),
        torch.optim.AdamW(groups, betas=(0.9, 0.98), weight_decay=0.01, fused=True),
    ]
