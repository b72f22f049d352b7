"""Helpers for the tables of evidence: named columns with a row for each sound."""

from typing import TypeAlias

import numpy as np

from dtwcheck.acoustic.unit_sets import UnitSet
from dtwcheck.compiled import kernel
from dtwcheck.scoring.unit_features import DISTANCES, FEATURES, KINDS
from dtwcheck.spans import edges_of
from dtwcheck.text.inventory import ENGLISH_UNITS, LONG
from dtwcheck.text.transcript import Pronunciation
from dtwcheck.units import Floats, Ints

Columns: TypeAlias = dict[str, np.ndarray]  # each (sounds,) or (sounds, k)
Measures: TypeAlias = dict[str, float]  # one row, about a whole take

# These name English's units or lean on its experts' marks, so other languages have none of them.
ENGLISH_ONLY = "english "
_RIME_LANGUAGES = ("zh", "yue")  # where a vowel is taught with the glide and nasal beside it


def squash(values: np.ndarray) -> np.ndarray:
    return np.sign(values) * np.log1p(np.abs(values))


def span_means(values: np.ndarray, spans: Ints) -> np.ndarray:
    """The mean of `values` over each span of rows; an empty span gives the row it sits at."""
    return _over_spans(values, spans, highest=False)


def span_maxima(values: np.ndarray, spans: Ints) -> np.ndarray:
    return _over_spans(values, spans, highest=True)


def _over_spans(values: np.ndarray, spans: Ints, *, highest: bool) -> np.ndarray:
    rows = np.ascontiguousarray(values, np.float32).reshape(len(values), -1)
    pooled = _pooled(rows, np.ascontiguousarray(spans, np.int32), highest)
    return pooled.reshape(len(spans), *values.shape[1:])


@kernel
def _pooled(rows: Floats, spans: Ints, highest: bool) -> Floats:
    pooled = np.full((len(spans), rows.shape[1]), -np.inf if highest else 0, np.float32)
    for span in range(len(spans)):
        start = min(spans[span, 0], len(rows) - 1)
        end = min(max(spans[span, 1], start + 1), len(rows))
        own, share = pooled[span], np.float32(1 / (end - start))
        for row in rows[start:end]:
            for k in range(len(own)):
                own[k] = max(own[k], row[k]) if highest else own[k] + share * row[k]
    return pooled


def word_means(values: np.ndarray, words: Ints) -> np.ndarray:
    return np.bincount(words, values) / np.bincount(words)


def in_context(name: str, values: np.ndarray, words: Ints) -> Columns:
    """What a column holds for the neighbours, the rest of the word and the rest of the text."""
    padded = np.zeros(len(values) + 2)
    padded[1:-1] = values
    others_in_word = np.bincount(words, values)[words] - values
    return {
        f"{name} before": padded[:-2],
        f"{name} after": padded[2:],
        f"{name} in word": others_in_word / np.bincount(words)[words],
        f"{name} in text": (values.sum() - values) / (len(values) + 1),
    }


def place_columns(words: Ints) -> Columns:
    edges = edges_of(words)
    return {
        "first": edges[:-1],
        "last": edges[1:],
        "word size": np.log(np.minimum(np.bincount(words)[words], 10)),
        "alone": np.full(len(words), words[-1] == 0),
        "text size": np.full(len(words), np.log(min(len(words), 30))),
    }


def identity_columns(pronunciations: tuple[Pronunciation, ...], unit_set: UnitSet) -> Columns:
    """What kind of sound each is, and what kind its neighbours are."""
    sounds = [sound for word in pronunciations for sound in word]
    numbers = unit_set.numbers[unit_set.of(sounds)]
    kinds = FEATURES[np.concatenate([[-1], numbers, [-1]])]
    return {
        "english unit": numbers[:, None] == np.arange(len(ENGLISH_UNITS)),
        "kind": kinds[1:-1],
        "kind before": kinds[:-2, :KINDS],
        "kind after": kinds[2:, :KINDS],
        "unstressed": np.array([sound.stress == 0 for sound in sounds]),
        "long": np.array([LONG in sound.ipa for sound in sounds]) & (unit_set.language != "en"),
        "rime": kinds[1:-1, 0] * (unit_set.language in _RIME_LANGUAGES),
        "foreign": np.full(len(sounds), unit_set.language != "en"),
    }


def departures(weights: np.ndarray, units: Ints, unit_set: UnitSet) -> np.ndarray:
    """For each feature, the weight on units that differ in it from the sound's; then how far."""
    numbers, said = unit_set.numbers, weights[:, :-1]
    own = FEATURES[numbers[units]] * said.sum(axis=1, keepdims=True)
    far = (weights * DISTANCES[numbers[units]][:, numbers]).sum(axis=1, keepdims=True)
    return np.hstack([np.abs(said @ FEATURES[numbers[:-1]] - own), far])


def for_language(columns: Columns, english: bool) -> Columns:
    """The columns that the models of English, or those of other languages, read."""
    return {
        name: one for name, one in columns.items() if english or not name.startswith(ENGLISH_ONLY)
    }


def as_table(columns: Columns) -> Floats:
    wide = [one if one.ndim > 1 else one[:, None] for one in columns.values()]
    return np.concatenate(wide, axis=1, dtype=np.float32)
