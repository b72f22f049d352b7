"""The small learned models of prosody. training/train_prosody.py fits them."""

from functools import cache
from pathlib import Path

import numpy as np

from dtwcheck.scoring.perceptron import Perceptron, load_perceptrons

WEIGHTS = Path(__file__).with_name("prosody.npz")


@cache
def shipped_models() -> dict[str, Perceptron]:
    with np.load(WEIGHTS) as stored:
        return load_perceptrons(stored)
