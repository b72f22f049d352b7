"""The phonetic network, run by numpy: log-mel frames in, the sounds they hold out.

training/network.py defines the layers and training/export.py writes the weights.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from hashlib import sha256
from pathlib import Path

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from dtwcheck.acoustic.outputs import (
    MARK_OUTPUT,
    PAD,
    SILENCE_OUTPUT,
    STATE_OUTPUTS,
    STATES_PER_UNIT,
    STRESS_OUTPUT,
)
from dtwcheck.acoustic.posteriors import Posteriors
from dtwcheck.acoustic.residual_block import ResidualBlock
from dtwcheck.acoustic.unit_sets import UnitSet
from dtwcheck.audio.mel import FLOOR
from dtwcheck.compiled import kernel
from dtwcheck.quantiles import quantile
from dtwcheck.units import Floats, Ints

WEIGHTS = Path(__file__).with_name("network.npz")
INPUT_MEAN, INPUT_SCALE = 6.0, 0.25
# A short reach, about a quarter of a second each way, keeps it from guessing sounds from words.
DILATIONS = (1, 1, 2, 1, 2, 1, 2, 1)
_REACH = sum(DILATIONS) + 1  # in steps of two frames
_EDGE_FRAMES = 16
_LOUD, _ABOVE_BACKGROUND = -5.5, 4.0  # in log energy
_STEPS_AT_ONCE = 448  # so that the work on a long passage stays in the processor's cache
_LANGUAGE = "language-"  # begins the name of a language's head among the layers

Layer = tuple[Floats, Floats]  # (inputs, outputs) weights, and a bias


@dataclass(frozen=True)
class PhoneticFrames:
    """A row for each 10 ms of a recording, with PAD more on either side."""

    logits: Floats  # (frames, STATE_OUTPUTS), for every language
    embedding: Floats  # (frames, dimensions) of unit length; keeps what the units do not name
    marks: Floats  # logit of the mark that an expert would give
    stress: Floats  # logit of primary stress
    loudness: Floats  # log energy of the strongest band, against the take's speech
    hidden: Floats | None = None  # the last layer, a row for each two frames, which `heads` read
    heads: Mapping[str, Layer] = field(default_factory=dict, repr=False)
    _views: dict[UnitSet, Posteriors] = field(default_factory=dict, init=False, compare=False)

    def __len__(self) -> int:
        return len(self.logits)

    def over(self, unit_set: UnitSet) -> Posteriors:
        """What is heard if only these units can be, parted as their language parts them."""
        if unit_set not in self._views:
            logits = self.logits.take(unit_set.outputs, axis=1)
            if self.hidden is not None and (head := self.heads.get(unit_set.language)):
                _add_to_states(logits, _apply(head, self.hidden), unit_set.numbers[:-1])
            self._views[unit_set] = Posteriors(logits)
        return self._views[unit_set]

    @cached_property
    def silence(self) -> Floats:
        """The probability that each frame holds no speech of any language."""
        speech = self.logits[:, :SILENCE_OUTPUT].max(axis=1) + 0.5  # for the states behind the best
        return 1 / (1 + np.exp((speech - self.logits[:, SILENCE_OUTPUT]).clip(max=30)))


class Network:
    def __init__(self, path: Path = WEIGHTS) -> None:
        self._path = path
        with np.load(path) as stored:
            # (units, 2): mean and spread of log frames in native speech, at an average rate.
            self.log_durations: Floats = stored["log_durations"]
        self._layers = read_layers(path)
        self._blocks = [
            ResidualBlock(*self._layers.pop(f"block{index}"), dilation)
            for index, dilation in enumerate(DILATIONS)
        ]
        self.heads = {
            name.removeprefix(_LANGUAGE): layer
            for name, layer in self._layers.items()
            if name.startswith(_LANGUAGE)
        }

    @cached_property
    def fingerprint(self) -> str:
        return sha256(self._path.read_bytes()).hexdigest()

    def hear(self, bands: Floats) -> PhoneticFrames:
        """`bands` are log-mel frames."""
        count = len(bands) + 2 * PAD
        bands = np.pad(bands, ((PAD, PAD + count % 2), (0, 0)))
        scaled = np.pad((bands - INPUT_MEAN) * INPUT_SCALE, 2)
        patches = sliding_window_view(scaled, (6, 5))[::2, ::2]
        pieces = []
        for start in range(0, len(patches), _STEPS_AT_ONCE):
            lead = min(start, _REACH)
            some = patches[start - lead : start + _STEPS_AT_ONCE + _REACH]
            pieces.append(self._trunk(some)[lead : lead + _STEPS_AT_ONCE])
        hidden = np.concatenate(pieces)
        outputs = _apply(self._layers["head"], hidden).reshape(len(bands), -1)[:count]
        embedding = _apply(self._layers["embed"], hidden)
        embedding /= np.linalg.norm(embedding, axis=1, keepdims=True)
        loudness = bands[:count].max(axis=1) + np.float32(np.log(FLOOR))
        return PhoneticFrames(
            keeping_loud_edges(outputs[:, :STATE_OUTPUTS], loudness),
            embedding.repeat(2, axis=0)[:count],
            outputs[:, MARK_OUTPUT].copy(),
            outputs[:, STRESS_OUTPUT].copy(),
            loudness,
            hidden,
            self.heads,
        )

    def _trunk(self, patches: Floats) -> Floats:
        steps, rows = patches.shape[:2]
        weight, bias = self._layers["spectral"]
        x = np.zeros((steps + 2, rows + 1, len(bias)), np.float32)
        x[1:-1, 1:] = _apply(self._layers["patches"], patches, rectify=True).reshape(
            steps, rows, -1
        )
        # Three rows at every second one, for each of three steps.
        across = np.concatenate([x[:, :-2:2], x[:, 1::2], x[:, 2::2]], axis=2)
        earlier, now, later = np.split(weight, 3)
        x = across[:-2] @ earlier
        x += across[1:-1] @ now
        x += across[2:] @ later
        x += bias
        x = _apply(self._layers["project"], np.maximum(x, 0, out=x))
        for block in self._blocks:
            block.add_to(x)
        return x


def read_layers(path: Path) -> dict[str, Layer]:
    """The 8-bit weights as floats, by name."""
    with np.load(path) as stored:
        names = [key.removesuffix("/weight") for key in stored if key.endswith("/weight")]
        return {
            name: (stored[f"{name}/weight"] * stored[f"{name}/scale"], stored[f"{name}/bias"])
            for name in names
        }


@cache
def shipped_network() -> Network:
    return Network()


def keeping_loud_edges(logits: Floats, loudness: Floats) -> Floats:
    """Make silence less likely in loud frames beside speech: the network cuts words short."""
    speech = logits[:, :SILENCE_OUTPUT].max(axis=1) > logits[:, SILENCE_OUTPUT]
    beside = np.convolve(speech, np.ones(2 * _EDGE_FRAMES + 1))[_EDGE_FRAMES:-_EDGE_FRAMES] >= 4
    quiet = max(_LOUD, quantile(loudness[PAD:-PAD], 0.1) + _ABOVE_BACKGROUND)
    logits[:, SILENCE_OUTPUT] -= beside * (1.5 * (loudness - quiet)).clip(0, 5)
    return logits


@kernel
def _add_to_states(logits: Floats, by_unit: Floats, units: Ints) -> None:
    for t in range(len(logits)):
        row, added = logits[t], by_unit[t // 2]
        for state in range(STATES_PER_UNIT * len(units)):
            row[state] += added[units[state // STATES_PER_UNIT]]


def _apply(layer: Layer, x: Floats, *, rectify: bool = False) -> Floats:
    weight, bias = layer
    y = x.reshape(-1, len(weight)) @ weight
    y += bias
    return np.maximum(y, 0, out=y) if rectify else y
