"""The network's file of 8-bit weights, which training/export.py writes."""

from collections.abc import Mapping

import numpy as np

from dtwcheck.lazy_mapping import LazyMapping
from dtwcheck.units import Floats

Layer = tuple[Floats, Floats]  # (inputs, outputs) weights, and a bias


def stored_layers(arrays: Mapping[str, np.ndarray], prefix: str = "") -> Mapping[str, Layer]:
    """The layers whose names begin with `prefix`, by the rest of the name."""

    def unpack(name: str) -> Layer:
        weight, scale, bias = (
            arrays[f"{prefix}{name}/{part}"] for part in ("weight", "scale", "bias")
        )
        return weight * scale, bias

    names = (
        key.removeprefix(prefix).removesuffix("/weight")
        for key in arrays
        if key.startswith(prefix) and key.endswith("/weight")
    )
    return LazyMapping(names, unpack)
