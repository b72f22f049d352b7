"""The phonetic network, run by numpy: log-mel frames in, the sounds they hold out.

training/network.py defines the layers and training/export.py writes the weights.
"""

from dataclasses import dataclass
from functools import cache, cached_property
from hashlib import sha256
from pathlib import Path

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from dtwcheck.acoustic.states import SILENCE, STATE_COUNT, STATES_PER_UNIT
from dtwcheck.audio.mel import log_mel
from dtwcheck.units import Floats, Samples

WEIGHTS = Path(__file__).with_name("network.npz")
# Frames of silence put on each side, so that every take starts and ends in a pause.
PAD = 8
INPUT_MEAN, INPUT_SCALE = 6.0, 0.25
# A short reach, about a quarter of a second each way, keeps it from guessing sounds from words.
DILATIONS = (1, 1, 2, 1, 2, 1, 2, 1)


@dataclass(frozen=True)
class PhoneticFrames:
    """The network's output: a row for each 10 ms of a recording, and PAD more on either side."""

    log_posteriors: Floats  # (frames, STATE_COUNT)
    embedding: Floats  # (frames, dimensions) of unit length; keeps what English does not name
    marks: Floats  # logit of the mark that an expert would give
    stress: Floats  # logit of primary stress

    def __len__(self) -> int:
        return len(self.log_posteriors)

    @cached_property
    def unit_posteriors(self) -> Floats:
        """(frames, units + 1): each unit's states summed, then silence."""
        states = np.exp(self.log_posteriors)
        units = sum(states[:, state:SILENCE:STATES_PER_UNIT] for state in range(STATES_PER_UNIT))
        return np.hstack([units, states[:, SILENCE:]])


class Network:
    def __init__(self, path: Path = WEIGHTS) -> None:
        self._path = path
        with np.load(path) as stored:
            self.log_priors: Floats = stored["log_priors"]
            # (units, 2): mean and spread of log frames in native speech, at an average rate.
            self.log_durations: Floats = stored["log_durations"]
            names = [key.removesuffix("/weight") for key in stored if key.endswith("/weight")]
            self._layers = {
                name: (stored[f"{name}/weight"] * stored[f"{name}/scale"], stored[f"{name}/bias"])
                for name in names
            }

    @cached_property
    def fingerprint(self) -> str:
        return sha256(self._path.read_bytes()).hexdigest()

    def hear(self, samples: Samples) -> PhoneticFrames:
        bands = log_mel(samples)
        count = len(bands) + 2 * PAD
        bands = (np.pad(bands, ((PAD, PAD + count % 2), (0, 0))) - INPUT_MEAN) * INPUT_SCALE
        patches = sliding_window_view(np.pad(bands, 2), (6, 5))[::2, ::2]
        patches = patches.reshape(*patches.shape[:2], -1)
        hidden = _trunk(self._layers, patches)
        outputs = _apply(self._layers["head"], hidden).reshape(len(bands), -1)[:count]
        embedding = _apply(self._layers["embed"], hidden)
        embedding /= np.linalg.norm(embedding, axis=1, keepdims=True)
        logits = outputs[:, :STATE_COUNT] - outputs[:, :STATE_COUNT].max(axis=1, keepdims=True)
        return PhoneticFrames(
            logits - np.log(np.exp(logits).sum(axis=1, keepdims=True)),
            embedding.repeat(2, axis=0)[:count],
            outputs[:, STATE_COUNT].copy(),
            outputs[:, STATE_COUNT + 1].copy(),
        )


@cache
def shipped_network() -> Network:
    return Network()


_Layer = tuple[Floats, Floats]  # (inputs, outputs) weights, and a bias


def _apply(layer: _Layer, x: Floats, *, rectify: bool = False) -> Floats:
    weight, bias = layer
    y = x.reshape(-1, len(weight)) @ weight
    y += bias
    return np.maximum(y, 0, out=y) if rectify else y


def _trunk(layers: dict[str, _Layer], patches: Floats) -> Floats:
    steps, rows, _ = patches.shape
    x = _apply(layers["patches"], patches, rectify=True).reshape(steps, rows, -1)
    windows = sliding_window_view(np.pad(x, ((1, 1), (1, 1), (0, 0))), (3, 3, x.shape[2]))
    x = _apply(layers["project"], _apply(layers["spectral"], windows[:, ::2], rectify=True))
    taps = np.empty((steps, 3, x.shape[1]), np.float32)
    for index, reach in enumerate(DILATIONS):
        taps[:reach, 0] = taps[-reach:, 2] = 0
        taps[reach:, 0], taps[:, 1], taps[:-reach, 2] = x[:-reach], x, x[reach:]
        x += _apply(layers[f"block{index}"], taps, rectify=True)
    return x
