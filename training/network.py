"""The phonetic network in PyTorch. dtwcheck/acoustic/network.py runs the same layers in numpy."""

from pathlib import Path

import torch
from torch import Tensor, nn
from torch.nn import functional

from dtwcheck.acoustic.network import DILATIONS, INPUT_MEAN, INPUT_SCALE
from dtwcheck.acoustic.outputs import (
    LENIENT_HEAD,
    MARK_OUTPUT,
    OUTPUTS,
    SILENCE_OUTPUT,
    STATES_PER_UNIT,
)
from dtwcheck.audio.mel import BANDS
from dtwcheck.text.inventory import UNITS
from training.saving import load

CHANNELS = 32
WIDTH = 256
_LANGUAGES = (
    "en ar ca cs cy de el es et eu fa fi fr ga hi hu id it ja ka lt lv mt nl pa pl pt ro ru sl sv "
    "ta tr vi zh"
)
# The first stays zero. It stands for a language that the network has never heard.
HEADS = ("", LENIENT_HEAD, *_LANGUAGES.split())


class Block(nn.Module):
    def __init__(self, dilation: int) -> None:
        super().__init__()
        self.dilation = dilation
        self.mix = nn.Linear(3 * WIDTH, WIDTH, bias=False)
        self.norm = nn.BatchNorm1d(WIDTH)

    def forward(self, x: Tensor) -> Tensor:
        # The weight stays a matrix, for Muon; as a channels-last convolution it runs fastest.
        taps = self.mix.weight.view(WIDTH, 1, 3, WIDTH).permute(0, 3, 1, 2)
        image = x[:, None].permute(0, 3, 1, 2)
        mixed = functional.conv2d(image, taps, None, 1, (0, self.dilation), (1, self.dilation))
        return x + self.norm(mixed.permute(0, 2, 3, 1).flatten(0, 2)).relu().view_as(x)


class PhoneticNetwork(nn.Module):
    """Works at 20 ms and gives two 10 ms frames of output for each step."""

    def __init__(self) -> None:
        super().__init__()
        self.patches = nn.Linear(5 * 6, CHANNELS)
        self.spectral = nn.Conv2d(CHANNELS, CHANNELS, 3, stride=(1, 2), padding=1)
        self.project = nn.Linear(CHANNELS * BANDS // 4, WIDTH, bias=False)
        self.project_norm = nn.BatchNorm1d(WIDTH)
        self.blocks = nn.Sequential(*map(Block, DILATIONS))
        self.final_norm = nn.BatchNorm1d(WIDTH)
        self.head = nn.Linear(WIDTH, 2 * OUTPUTS)
        # Added to the units' outputs: French e is near Spanish i, and English b is a plain p.
        self.languages = nn.Parameter(torch.zeros(len(HEADS), WIDTH, len(UNITS)))

    def trunk(self, log_mel: Tensor) -> Tensor:
        """(batch, even frames, BANDS) to (batch, frames / 2, WIDTH)."""
        x = functional.pad((log_mel - INPUT_MEAN) * INPUT_SCALE, (2, 2, 2, 2))
        x = self.patches(x.unfold(1, 6, 2).unfold(2, 5, 2).flatten(3)).relu()
        x = self.spectral(x.permute(0, 3, 1, 2)).relu().permute(0, 2, 3, 1).flatten(2)
        shape = (*x.shape[:2], WIDTH)
        x = self.blocks(self.project_norm(self.project(x).flatten(0, 1)).view(shape))
        return self.final_norm(x.flatten(0, 1)).view(shape)

    @torch.no_grad()
    def meet_learners(self) -> None:
        """Native speech alone leaves the marks too sure of full marks to learn otherwise."""
        self.languages[HEADS.index(LENIENT_HEAD)] = self.languages[HEADS.index("en")]
        self.head.weight[MARK_OUTPUT::OUTPUTS] = 0
        self.head.bias[MARK_OUTPUT::OUTPUTS] = 2.5

    def outputs(self, hidden: Tensor, heads: Tensor) -> Tensor:
        """(batch, frames, OUTPUTS), each row through the head that it numbers."""
        own = torch.bmm(hidden, (self.languages[heads] * (heads > 0)[:, None, None]).to(hidden))
        by_state = functional.pad(
            own.repeat_interleave(STATES_PER_UNIT, 2), (0, OUTPUTS - SILENCE_OUTPUT)
        )
        return (self.head(hidden).unflatten(2, (2, OUTPUTS)) + by_state[:, :, None]).flatten(1, 2)

    def forward(self, log_mel: Tensor, heads: Tensor) -> Tensor:
        return self.outputs(self.trunk(log_mel), heads)


def head_number(language: str) -> int:
    return HEADS.index(language) if language in HEADS else 0


def load_network(path: Path) -> PhoneticNetwork:
    network = PhoneticNetwork()
    network.load_state_dict(load(path)["network"])
    return network.eval()
