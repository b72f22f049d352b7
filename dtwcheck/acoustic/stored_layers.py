"""The network's file of 8-bit weights, which training/export.py writes."""

import io
from collections.abc import Iterator, Mapping

import numpy as np

from dtwcheck.units import Floats

Layer = tuple[Floats, Floats]  # (inputs, outputs) weights, and a bias


class StoredLayers(Mapping[str, Layer]):
    """The layers whose names begin with `prefix`, by the rest. Each is unpacked when first used."""

    def __init__(self, packed: bytes, prefix: str = "") -> None:
        self.arrays, self._prefix = np.load(io.BytesIO(packed)), prefix
        self._unpacked: dict[str, Layer] = {}
        self._names = [
            key.removeprefix(prefix).removesuffix("/weight")
            for key in self.arrays
            if key.startswith(prefix) and key.endswith("/weight")
        ]

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __getitem__(self, name: str) -> Layer:
        if name not in self._unpacked:
            weight, scale, bias = (
                self.arrays[f"{self._prefix}{name}/{part}"] for part in ("weight", "scale", "bias")
            )
            self._unpacked[name] = weight * scale, bias
        return self._unpacked[name]
