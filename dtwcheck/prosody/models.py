"""The small learned models of prosody. training/train_prosody.py fits them."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path

from dtwcheck.scoring.perceptron import Perceptron, load_perceptrons

WEIGHTS = Path(__file__).with_name("prosody.npz")


@cache
def shipped_models() -> Mapping[str, Perceptron]:
    return load_perceptrons(WEIGHTS)
