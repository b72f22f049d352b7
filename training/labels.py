"""Frame labels for the network, kept for each utterance as its states and a table of its sounds."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch

from dtwcheck.units import Floats, Ints

NO_MARK = -1.0


@dataclass(frozen=True)
class Labels:
    states: Ints  # one a frame; -1 where speech was heard that the text does not explain
    spans: Ints  # (sounds, 2) frames
    words: Ints  # each sound's word
    units: Ints
    stresses: Ints  # 1 primary, 0 other vowels of words with several, else -1
    marks: Floats  # the experts' 0 to 2; 2 for native speech


def save_labels(work: Path, name: str, labels: list[Labels | None]) -> None:
    (work / "labels").mkdir(exist_ok=True)
    torch.save([one and vars(one) for one in labels], work / "labels" / f"{name}.pt")


def load_labels(work: Path, name: str) -> list[Labels | None]:
    path = work / "labels" / f"{name}.pt"
    return [one and Labels(**one) for one in torch.load(path, weights_only=False)]


def per_frame(labels: Labels, values: Floats | Ints, elsewhere: float) -> Floats:
    """Spread a value for each sound over its frames."""
    frames = np.full(len(labels.states), elsewhere, np.float32)
    for (start, end), value in zip(labels.spans.tolist(), values.tolist(), strict=True):
        frames[start:end] = value
    return frames
