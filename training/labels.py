"""Frame labels for the network, kept for each utterance as its states and a table of its sounds."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from dtwcheck.units import Floats, Ints
from training.saving import load, save

NO_MARK = -1.0


@dataclass(frozen=True)
class Labels:
    states: Ints  # one a frame; -1 where speech was heard that the text does not explain
    spans: Ints  # (sounds, 2) frames
    words: Ints  # each sound's word
    units: Ints
    stresses: Ints  # 1 primary, 0 other vowels of words with several, else -1
    marks: Floats  # the experts' 0 to 2; 2 for native speech
    fits: Floats  # log posterior of each sound's unit less the likeliest unit's, over its frames


def save_labels(work: Path, name: str, labels: list[Labels | None]) -> None:
    save([one and vars(one) for one in labels], work / "labels" / f"{name}.pt")


def load_labels(work: Path, name: str) -> list[Labels | None]:
    return [one and Labels(**one) for one in load(work / "labels" / f"{name}.pt")]


def frame_sounds(labels: Labels) -> Ints:
    """The sound that each frame lies in; -1 for none."""
    frames = np.arange(len(labels.states))
    sounds = np.searchsorted(labels.spans[:, 0], frames, side="right") - 1
    return np.where((sounds >= 0) & (frames < labels.spans[sounds, 1]), sounds, -1)
