"""Helpers for the tables of evidence: named columns with a row for each sound."""

from typing import TypeAlias

import numpy as np

from dtwcheck.acoustic.states import OMITTED, UNIT_COUNT, phone_of, units_of
from dtwcheck.text.articulation import ARTICULATION
from dtwcheck.text.transcript import Pronunciation
from dtwcheck.units import Floats, Ints

Columns: TypeAlias = dict[str, np.ndarray]  # each (sounds,) or (sounds, k)
Measures: TypeAlias = dict[str, float]  # one row, about a whole take

# (units + 1, features); the last row, for nothing said, has none.
UNIT_FEATURES = np.array(
    [[phone_of(unit) in phones for phones in ARTICULATION.values()] for unit in range(OMITTED + 1)],
    np.float32,
)


def squash(values: np.ndarray) -> np.ndarray:
    return np.sign(values) * np.log1p(np.abs(values))


def span_means(values: np.ndarray, spans: Ints) -> np.ndarray:
    """The mean of `values` over each span of rows; an empty span gives the row it sits at."""
    starts = np.minimum(spans[:, 0], len(values) - 1)
    ends = np.maximum(spans[:, 1], starts + 1)
    totals = np.zeros((len(values) + 1, *values.shape[1:]))
    np.cumsum(values, axis=0, out=totals[1:])
    return ((totals[ends] - totals[starts]).T / (ends - starts)).T


def span_maxima(values: np.ndarray, spans: Ints) -> np.ndarray:
    padded = np.concatenate([values, values[-1:]])
    return np.maximum.reduceat(padded, spans.ravel(), axis=0)[::2]


def word_means(values: np.ndarray, words: Ints) -> np.ndarray:
    return np.bincount(words, values) / np.bincount(words)


def in_context(name: str, values: np.ndarray, words: Ints) -> Columns:
    """What a column holds for the neighbours, the rest of the word and the rest of the text."""
    padded = np.concatenate([[0], values, [0]])
    others_in_word = np.bincount(words, values)[words] - values
    return {
        f"{name} before": padded[:-2],
        f"{name} after": padded[2:],
        f"{name} in word": others_in_word / np.bincount(words)[words],
        f"{name} in text": np.full(len(values), values.sum() / (len(values) + 1))
        - values / (len(values) + 1),
    }


def place_columns(words: Ints) -> Columns:
    return {
        "first": np.diff(words, prepend=-1) != 0,
        "last": np.diff(words, append=-1) != 0,
        "word size": np.log(np.minimum(np.bincount(words)[words], 10)),
        "alone": np.full(len(words), words[-1] == 0),
        "text size": np.full(len(words), np.log(min(len(words), 30))),
    }


def identity_columns(pronunciations: tuple[Pronunciation, ...]) -> Columns:
    """Which English sound each is, and what kind its neighbours are."""
    sounds = [sound for word in pronunciations for sound in word]
    units = np.array(units_of(tuple(sounds)))
    kinds = UNIT_FEATURES[np.concatenate([[OMITTED], units, [OMITTED]])]
    return {
        "unit": units[:, None] == np.arange(UNIT_COUNT),
        "kind": kinds[1:-1],
        "kind before": kinds[:-2, :8],
        "kind after": kinds[2:, :8],
        "unstressed": np.array([sound.stress == 0 for sound in sounds]),
    }


def departures(weights: np.ndarray, units: Ints) -> np.ndarray:
    """For each feature, the weight on units that differ in it from the sound's own."""
    heard = weights[:, :OMITTED] @ UNIT_FEATURES[:OMITTED]
    return np.abs(heard - UNIT_FEATURES[units] * weights[:, :OMITTED].sum(axis=1, keepdims=True))


def as_table(columns: Columns) -> Floats:
    return np.column_stack(list(columns.values())).astype(np.float32)
