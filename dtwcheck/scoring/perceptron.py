"""The scorer's small learned models, run by numpy."""

import io
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import numpy as np

from dtwcheck.lazy_mapping import LazyMapping
from dtwcheck.scoring.columns import Columns, Measures, as_table
from dtwcheck.units import Floats

Value = TypeVar("Value")

INPUT_LIMIT = 6.0  # standard deviations; beyond what training saw, an input counts no further


@dataclass(frozen=True)
class Perceptron:
    """Several multilayer perceptrons of one shape, averaged. With one layer, a linear model."""

    mean: Floats
    spread: Floats
    layers: tuple[tuple[Floats, Floats], ...]  # (members, inputs, outputs), (members, 1, outputs)
    inputs: tuple[str, ...] = ()  # the names of the columns it was fitted on, in order

    def __call__(self, table: Floats) -> Floats:
        """A value for each row of a table whose columns are already in order."""
        return self._outputs(table)[:, 0]

    def _outputs(self, table: Floats) -> Floats:
        x = ((table - self.mean) / self.spread).clip(-INPUT_LIMIT, INPUT_LIMIT)
        for weight, bias in self.layers[:-1]:
            x = np.maximum(x @ weight + bias, 0)
        weight, bias = self.layers[-1]
        return (x @ weight + bias).sum(axis=0) / len(weight)

    def read(self, columns: Columns) -> Floats:
        """A value for each row of named columns, which must be those it was fitted on."""
        return self.read_all(columns)[:, 0]

    def read_all(self, columns: Columns) -> Floats:
        """The same for a model with several outputs: (rows, outputs)."""
        return self._outputs(as_table(self._in_order(columns)))

    def one(self, measures: Measures) -> float:
        return float(self(np.array([[*self._in_order(measures).values()]], np.float32))[0])

    def _in_order(self, named: Mapping[str, Value]) -> dict[str, Value]:
        if differing := named.keys() ^ set(self.inputs):
            raise ValueError(
                f"The model was fitted on other inputs: {', '.join(sorted(differing))} "
                "are on one side only. Train it again."
            )
        return {name: named[name] for name in self.inputs}

    def arrays(self, name: str) -> dict[str, np.ndarray]:
        arrays: dict[str, np.ndarray] = {f"{name}/mean": self.mean, f"{name}/spread": self.spread}
        arrays[f"{name}/inputs"] = np.array(self.inputs)
        for index, (weight, bias) in enumerate(self.layers):
            arrays[f"{name}/weight{index}"] = weight.astype(np.float16)
            arrays[f"{name}/bias{index}"] = bias
        return arrays


def load_perceptrons(path: Path) -> Mapping[str, Perceptron]:
    """The models in a file, by name. Each is unpacked when first used: a check needs few."""
    stored = np.load(io.BytesIO(path.read_bytes()))

    def unpack(name: str) -> Perceptron:
        depth = sum(key.startswith(f"{name}/weight") for key in stored)
        layers = tuple(
            (stored[f"{name}/weight{index}"].astype(np.float32), stored[f"{name}/bias{index}"])
            for index in range(depth)
        )
        inputs = tuple(stored[f"{name}/inputs"].tolist())
        return Perceptron(stored[f"{name}/mean"], stored[f"{name}/spread"], layers, inputs)

    return LazyMapping(
        (key.removesuffix("/mean") for key in stored if key.endswith("/mean")), unpack
    )
