"""The small learned models of prosody. training/train_prosody.py fits them."""

from functools import cache
from pathlib import Path

from dtwcheck.scoring.perceptron import Perceptrons

WEIGHTS = Path(__file__).with_name("prosody.npz")


@cache
def shipped_models() -> Perceptrons:
    return Perceptrons(WEIGHTS)
