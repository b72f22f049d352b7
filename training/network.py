"""The phonetic network in PyTorch. dtwcheck/acoustic/network.py runs the same layers in numpy."""

from pathlib import Path

import torch
from torch import Tensor, nn
from torch.nn import functional

from dtwcheck.acoustic.network import DILATIONS, INPUT_MEAN, INPUT_SCALE
from dtwcheck.acoustic.outputs import MARK_OUTPUT, OUTPUTS
from dtwcheck.audio.mel import BANDS
from training.saving import load

CHANNELS = 32
WIDTH = 256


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

    def trunk(self, log_mel: Tensor) -> Tensor:
        """(batch, even frames, BANDS) to (batch, frames / 2, WIDTH)."""
        x = functional.pad((log_mel - INPUT_MEAN) * INPUT_SCALE, (2, 2, 2, 2))
        x = self.patches(x.unfold(1, 6, 2).unfold(2, 5, 2).flatten(3)).relu()
        x = self.spectral(x.permute(0, 3, 1, 2)).relu().permute(0, 2, 3, 1).flatten(2)
        shape = (*x.shape[:2], WIDTH)
        x = self.blocks(self.project_norm(self.project(x).flatten(0, 1)).view(shape))
        return self.final_norm(x.flatten(0, 1)).view(shape)

    @torch.no_grad()
    def forget_marks(self) -> None:
        """Native speech alone leaves that output too sure of full marks to learn otherwise."""
        self.head.weight[MARK_OUTPUT::OUTPUTS] = 0
        self.head.bias[MARK_OUTPUT::OUTPUTS] = 2.5

    def forward(self, log_mel: Tensor) -> Tensor:
        return self.head(self.trunk(log_mel)).view(len(log_mel), -1, OUTPUTS)


def load_network(path: Path) -> PhoneticNetwork:
    network = PhoneticNetwork()
    network.load_state_dict(load(path)["network"])
    return network.eval()
