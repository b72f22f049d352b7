"""PLASER's table 2 on our network: position-dependent models and discriminative training.

Four output layers are fitted side by side on one frozen network, then asked to tell each rhyme
word from its near misses.
"""

import argparse
from itertools import product
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from benchmarks.corpus import Corpus, mean, print_table
from benchmarks.sets import rhyme_trials
from dtwcheck.acoustic.network import PAD
from dtwcheck.acoustic.states import SILENCE, STATES_PER_UNIT, UNIT_INDEX
from dtwcheck.acoustic.viterbi import GAP, IMPOSSIBLE, force_align
from dtwcheck.audio.decode import decode
from dtwcheck.audio.mel import log_mel
from training.batches import PLACE, STATE, Batches
from training.losses import rival_loss, trust
from training.network import OUTPUTS, WIDTH, PhoneticNetwork, load_network

STEPS = 250


class Head(nn.Module):
    """A copy of the network's own states for each of `places` positions in a word."""

    def __init__(self, network: PhoneticNetwork, places: int, discriminative: bool) -> None:
        super().__init__()
        self.places, self.discriminative = places, discriminative
        self.name = ("by position" if places > 1 else "plain") + ", discriminative" * discriminative
        rows = torch.tensor([*range(SILENCE)] * places + [SILENCE])
        rows = torch.cat([rows, rows + OUTPUTS])
        self.layer = nn.Linear(WIDTH, len(rows))
        self.layer.load_state_dict({k: v[rows] for k, v in network.head.state_dict().items()})
        self.counts = torch.full((len(rows) // 2,), 20.0)

    def forward(self, hidden: Tensor) -> Tensor:
        return self.layer(hidden).view(len(hidden), -1, len(self.counts)).log_softmax(-1)

    def loss(self, hidden: Tensor, targets: Tensor) -> Tensor:
        states, weights = targets[..., STATE].long().clamp(min=0), trust(targets)
        place = targets[..., PLACE].long().clamp(0, self.places - 1)
        wanted = torch.where(states == SILENCE, len(self.counts) - 1, place * SILENCE + states)
        self.counts.index_add_(0, wanted.flatten(), weights.flatten())
        scores = self(hidden)
        loss = -(scores.gather(-1, wanted[..., None])[..., 0] * weights).sum() / weights.sum()
        if not self.discriminative:
            return loss
        units = scores[..., :-1].exp().unflatten(-1, (self.places, -1, STATES_PER_UNIT)).sum((2, 4))
        return loss + rival_loss(torch.log(units + 1e-6), targets)

    def fit_of(self, hidden: Tensor, phones: list[str]) -> float:
        scaled = self(hidden)[0] - 0.7 * (self.counts / self.counts[:-1].mean()).log().clamp(max=2)
        places = [0, *[1] * (len(phones) - 2), 2][: len(phones)]
        columns = [
            min(place, self.places - 1) * SILENCE + UNIT_INDEX[phone] * STATES_PER_UNIT + state
            for phone, place in zip(phones, places, strict=True)
            for state in range(STATES_PER_UNIT)
        ]
        emissions = np.zeros((len(scaled), GAP + 1), np.float32)
        emissions[:, : len(columns)], emissions[:, GAP] = scaled[:, columns], scaled[:, -1] + 2
        found = force_align(emissions, [[range(len(phones))]])
        return found.score if found else IMPOSSIBLE


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("corpus", "work", "checkpoint", "evaluation"):
        parser.add_argument(name, type=Path)
    args = parser.parse_args()
    network = load_network(args.checkpoint).requires_grad_(False)
    heads = [Head(network, *kind) for kind in product((1, 3), (False, True))]
    optimiser = torch.optim.Adam(nn.ModuleList(heads).parameters(), 2e-3)
    schedule = torch.optim.lr_scheduler.LinearLR(optimiser, 1, 0.02, STEPS)
    batches = Batches(args.corpus, args.work, None, 0)
    for _ in range(STEPS):
        frames, targets = batches.draw()
        with torch.autocast("cpu", torch.bfloat16):
            hidden = network.trunk(frames.bfloat16()).float()
        torch.stack([head.loss(hidden, targets) for head in heads]).sum().backward()
        optimiser.step()
        optimiser.zero_grad()
        schedule.step()

    corpus = Corpus(args.evaluation)
    wins: dict[str, dict[str, list[bool]]] = {
        head.name: {"audio": [], "babble": []} for head in heads
    }
    torch.set_grad_enabled(False)
    for (take, _, rivals), column in product(rhyme_trials(corpus), ("audio", "babble")):
        bands = torch.from_numpy(log_mel(decode(corpus.audio(take, column)).samples))
        hidden = network.trunk(functional.pad(bands, (0, 0, PAD, PAD + len(bands) % 2))[None])
        for head in heads:
            own = head.fit_of(hidden, take["phones"])
            wins[head.name][column] += [own > head.fit_of(hidden, r["phones"]) for r, _ in rivals]
    print_table({name: {k: mean(v) for k, v in some.items()} for name, some in wins.items()})


if __name__ == "__main__":
    main()
