"""The phonetic network, run by numpy: log-mel frames in, the sounds they hold out.

training/network.py defines the layers and training/export.py writes the weights.
"""

import io
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from hashlib import sha256
from pathlib import Path

import numpy as np

from dtwcheck.acoustic.convolution import Convolution
from dtwcheck.acoustic.outputs import (
    MARK_OUTPUT,
    PAD,
    SILENCE_OUTPUT,
    STATE_OUTPUTS,
    STATES_PER_UNIT,
    STRESS_OUTPUT,
)
from dtwcheck.acoustic.posteriors import Posteriors
from dtwcheck.acoustic.stored_layers import Layer, stored_layers
from dtwcheck.acoustic.unit_sets import UnitSet
from dtwcheck.audio.mel import BANDS, FLOOR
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
_PLAIN_LAYERS = ("project", "head", "embed")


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
            if self.hidden is not None and (head := self.heads.get(unit_set.language)):
                logits = _own_states(self.logits, _apply(head, self.hidden), unit_set.numbers[:-1])
            else:
                logits = self.logits.take(unit_set.outputs, axis=1)
            self._views[unit_set] = Posteriors(logits)
        return self._views[unit_set]

    @cached_property
    def silence(self) -> Floats:
        """The probability that each frame holds no speech of any language."""
        speech = self.logits[:, :SILENCE_OUTPUT].max(axis=1) + 0.5  # for the states behind the best
        return 1 / (1 + np.exp((speech - self.logits[:, SILENCE_OUTPUT]).clip(max=30)))


class Network:
    def __init__(self, path: Path = WEIGHTS) -> None:
        packed = path.read_bytes()
        arrays = np.load(io.BytesIO(packed))
        stored = stored_layers(arrays)
        self.fingerprint = sha256(packed).hexdigest()
        # (units, 2): mean and spread of log frames in native speech, at an average rate.
        self.log_durations: Floats = arrays["log_durations"]
        self.heads = stored_layers(arrays, _LANGUAGE)
        self._layers = {name: stored[name] for name in _PLAIN_LAYERS}
        self._patch_weight = np.vstack(stored["patches"])  # the bias is the last row
        # Three rows of patches at every second one.
        channels = self._patch_weight.shape[1]
        self._spectral = Convolution(*stored["spectral"], windows=BANDS // 4, stride=2 * channels)
        self._blocks = [
            Convolution(*stored[f"block{index}"], dilation=dilation)
            for index, dilation in enumerate(DILATIONS)
        ]

    def hear(self, bands: Floats) -> PhoneticFrames:
        """`bands` are log-mel frames."""
        count = len(bands) + 2 * PAD
        steps = (count + 1) // 2
        scaled = np.zeros((2 * steps + 4, BANDS + 4), np.float32)  # with a border of two
        padded = scaled[2:-2, 2:-2]
        padded[PAD : count - PAD] = bands
        loudness = padded[:count].max(axis=1) + np.float32(np.log(FLOOR))
        padded[:] = (padded - INPUT_MEAN) * INPUT_SCALE
        pieces = []
        for start in range(0, steps, _STEPS_AT_ONCE):
            lead = min(start, _REACH)
            some = scaled[2 * (start - lead) : 2 * (start + _STEPS_AT_ONCE + _REACH) + 4]
            pieces.append(self._trunk(_patches(some))[lead : lead + _STEPS_AT_ONCE])
        hidden = np.concatenate(pieces)
        outputs = _apply(self._layers["head"], hidden).reshape(2 * steps, -1)[:count]
        embedding = _apply(self._layers["embed"], hidden)
        embedding /= np.linalg.norm(embedding, axis=1, keepdims=True)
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
        seen = np.empty((steps, rows + 1, self._patch_weight.shape[1]), np.float32)
        seen[:, 0] = 0
        np.matmul(patches, self._patch_weight, out=seen[:, 1:])
        x = np.zeros((steps, len(self._layers["project"][0])), np.float32)
        self._spectral.add(np.maximum(seen, 0, out=seen).reshape(steps, -1), to=x)
        x = _apply(self._layers["project"], x)
        for block in self._blocks:
            block.add(x, to=x)
        return x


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
def _patches(frames: Floats) -> Floats:
    """(steps, rows, 31): six frames of five bands at every second frame and band, and a 1."""
    steps, rows = (len(frames) - 4) // 2, (frames.shape[1] - 4) // 2
    patches = np.ones((steps, rows, 6 * 5 + 1), np.float32)
    for step in range(steps):
        for row in range(rows):
            patch, seen = patches[step, row], frames[2 * step :, 2 * row :]
            for frame in range(6):
                for band in range(5):
                    patch[5 * frame + band] = seen[frame, band]
    return patches


@kernel
def _own_states(logits: Floats, by_unit: Floats, units: Ints) -> Floats:
    """The logits of these units' states, each with its unit's own added, and then of silence."""
    own = np.empty((len(logits), STATES_PER_UNIT * len(units) + 1), np.float32)
    for t in range(len(logits)):
        given, added, row = logits[t], by_unit[t // 2], own[t]
        for at in range(len(units)):
            unit, first = np.uint32(units[at]), STATES_PER_UNIT * at
            for state in range(STATES_PER_UNIT):
                row[first + state] = given[STATES_PER_UNIT * unit + state] + added[unit]
        row[-1] = given[SILENCE_OUTPUT]
    return own


def _apply(layer: Layer, x: Floats) -> Floats:
    weight, bias = layer
    y = x.reshape(-1, len(weight)) @ weight
    y += bias
    return y
