"""The scorer's small learned models, run by numpy."""

from dataclasses import dataclass

import numpy as np

from dtwcheck.units import Floats

INPUT_LIMIT = 6.0  # standard deviations; beyond what training saw, an input counts no further


@dataclass(frozen=True)
class Perceptron:
    """Several multilayer perceptrons of one shape, averaged. With one layer, a linear model."""

    mean: Floats
    spread: Floats
    layers: tuple[tuple[Floats, Floats], ...]  # (members, inputs, outputs), (members, 1, outputs)

    def __call__(self, table: Floats) -> Floats:
        """A value for each row."""
        x = np.clip((table - self.mean) / self.spread, -INPUT_LIMIT, INPUT_LIMIT)
        for weight, bias in self.layers[:-1]:
            x = np.maximum(x @ weight + bias, 0)
        weight, bias = self.layers[-1]
        return (x @ weight + bias).mean(axis=0)[:, 0]

    def one(self, values: list[float]) -> float:
        return float(self(np.array([values], np.float32))[0])

    def arrays(self, name: str) -> dict[str, np.ndarray]:
        arrays: dict[str, np.ndarray] = {f"{name}/mean": self.mean, f"{name}/spread": self.spread}
        for index, (weight, bias) in enumerate(self.layers):
            arrays[f"{name}/weight{index}"] = weight.astype(np.float16)
            arrays[f"{name}/bias{index}"] = bias
        return arrays


def load_perceptrons(stored: np.lib.npyio.NpzFile) -> dict[str, Perceptron]:
    def load(name: str) -> Perceptron:
        depth = sum(key.startswith(f"{name}/weight") for key in stored)
        layers = tuple(
            (stored[f"{name}/weight{index}"].astype(np.float32), stored[f"{name}/bias{index}"])
            for index in range(depth)
        )
        return Perceptron(stored[f"{name}/mean"], stored[f"{name}/spread"], layers)

    return {
        key[: -len("/mean")]: load(key[: -len("/mean")]) for key in stored if key.endswith("/mean")
    }
