"""Train one phonetic network on one core, saving a checkpoint as it goes."""

import argparse
import time
from pathlib import Path

import torch

from training.batches import Batches
from training.corpus import FOLDS
from training.losses import frame_losses, rival_loss
from training.network import PhoneticNetwork, load_network

WARM_UP_STEPS = 50


def optimisers(network: PhoneticNetwork, rate: float) -> list[torch.optim.Optimizer]:
    """Muon for the inner matrices, where it needs far fewer steps than Adam."""
    named = dict(network.named_parameters())
    inner = [
        named.pop(name) for name in list(named) if name.endswith(("mix.weight", "project.weight"))
    ]
    return [
        torch.optim.Muon(inner, rate, weight_decay=0.1, adjust_lr_fn="match_rms_adamw", ns_steps=4),
        torch.optim.AdamW(named.values(), rate, (0.9, 0.98), weight_decay=0.01),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("work", type=Path)
    parser.add_argument("output", type=Path)
    parser.add_argument("--steps", type=int, required=True)
    parser.add_argument("--fold", type=int, choices=FOLDS, help="leave out this fold's speakers")
    parser.add_argument("--start", type=Path, help="checkpoint to go on from")
    parser.add_argument("--rate", type=float, default=3e-3)
    parser.add_argument(
        "--rivals", type=float, default=0.0, help="weight of the discriminative loss"
    )
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(args.seed)
    network = (load_network(args.start) if args.start else PhoneticNetwork()).train()
    batches = Batches(args.corpus, args.work, args.fold, args.seed)
    steppers = optimisers(network, args.rate)
    started, recent = time.monotonic(), []
    for step in range(1, args.steps + 1):
        frames, targets = batches.draw()
        with torch.autocast("cpu", torch.bfloat16):
            outputs = network(frames.bfloat16())
        state_loss, side_loss, unit_scores = frame_losses(outputs, targets)
        rivals = rival_loss(unit_scores, targets)
        (state_loss + side_loss + args.rivals * rivals).backward()
        schedule = min(step / WARM_UP_STEPS, 1, 1.4 * (1 - step / args.steps) + 0.01)
        for stepper in steppers:
            stepper.param_groups[0]["lr"] = args.rate * schedule
            stepper.step()
            stepper.zero_grad()
        recent.append([state_loss.item(), side_loss.item(), rivals.item()])
        if step % 250 == 0 or step == args.steps:
            means = torch.tensor(recent).mean(0).numpy().round(3)
            print(f"step {step}, {time.monotonic() - started:.0f} s, losses {means}", flush=True)
            recent.clear()
            torch.save(network.state_dict(), args.output.with_suffix(".part"))
            args.output.with_suffix(".part").replace(args.output)


if __name__ == "__main__":
    main()
