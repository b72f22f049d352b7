"""The scorer's small learned models, run by numpy."""

import io
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from dtwcheck.scoring.columns import Columns, Measures, as_table
from dtwcheck.units import Floats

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
        x = np.clip((table - self.mean) / self.spread, -INPUT_LIMIT, INPUT_LIMIT)
        for weight, bias in self.layers[:-1]:
            x = np.maximum(x @ weight + bias, 0)
        weight, bias = self.layers[-1]
        return (x @ weight + bias).mean(axis=0)

    def read(self, columns: Columns) -> Floats:
        """A value for each row of named columns, which must be those it was fitted on."""
        return self.read_all(columns)[:, 0]

    def read_all(self, columns: Columns) -> Floats:
        """The same for a model with several outputs: (rows, outputs)."""
        if differing := columns.keys() ^ set(self.inputs):
            raise ValueError(
                f"The model was fitted on other inputs: {', '.join(sorted(differing))} "
                "are on one side only. Train it again."
            )
        return self._outputs(as_table({name: columns[name] for name in self.inputs}))

    def one(self, measures: Measures) -> float:
        return float(self.read({name: np.array([value]) for name, value in measures.items()})[0])

    def arrays(self, name: str) -> dict[str, np.ndarray]:
        arrays: dict[str, np.ndarray] = {f"{name}/mean": self.mean, f"{name}/spread": self.spread}
        arrays[f"{name}/inputs"] = np.array(self.inputs)
        for index, (weight, bias) in enumerate(self.layers):
            arrays[f"{name}/weight{index}"] = weight.astype(np.float16)
            arrays[f"{name}/bias{index}"] = bias
        return arrays


class Perceptrons(Mapping[str, Perceptron]):
    """The models in a file, by name. Each is unpacked when first used: a check needs few."""

    def __init__(self, path: Path) -> None:
        self._stored = np.load(io.BytesIO(path.read_bytes()))
        self._names = [key.removesuffix("/mean") for key in self._stored if key.endswith("/mean")]
        self._unpacked: dict[str, Perceptron] = {}

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __getitem__(self, name: str) -> Perceptron:
        if name not in self._unpacked:
            self._unpacked[name] = self._unpack(name)
        return self._unpacked[name]

    def _unpack(self, name: str) -> Perceptron:
        stored = self._stored
        depth = sum(key.startswith(f"{name}/weight") for key in stored)
        layers = tuple(
            (stored[f"{name}/weight{index}"].astype(np.float32), stored[f"{name}/bias{index}"])
            for index in range(depth)
        )
        inputs = tuple(stored[f"{name}/inputs"].tolist())
        return Perceptron(stored[f"{name}/mean"], stored[f"{name}/spread"], layers, inputs)
