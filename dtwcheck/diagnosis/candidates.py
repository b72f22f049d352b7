"""Step 2: what each sound might have been, going by how alike this learner's own sounds are."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dtwcheck.diagnosis.sound_chain import Chain
from dtwcheck.scoring.columns import span_means
from dtwcheck.units import Floats, Ints

_DIMENSIONS = 24
_COMPONENTS, _SEGMENTS_A_COMPONENT, _REFINEMENTS = 3, 4, 4
_POOLED_SEGMENTS = 4  # the weight of all sounds' variance in each sound's own
_CONFUSABLE = 20  # sounds kept for each sound
_NEAREST = 8  # of those, kept for each segment
_KNOWN_FROM = 3  # segments
_MOST_EXAMPLES = 60  # of a sound to measure against, which keeps the cost linear
_THIRDS = np.array([0, 0.3, 0.7, 1])


class Mixture(NamedTuple):
    means: Floats  # (components, dimensions)
    variance: Floats  # diagonal, shared by the components


def bhattacharyya(one: Mixture, other: Mixture) -> float:
    """The Bhattacharyya distance between two mixtures' closest components."""
    variance = (one.variance + other.variance) / 2
    apart = ((one.means[:, None] - other.means) ** 2 / variance).sum(axis=2).min()
    return float(apart / 8 + np.log(variance / np.sqrt(one.variance * other.variance)).sum() / 2)


def find_candidates(chains: Sequence[Chain], contexts: Ints) -> np.ndarray:
    """(contexts, units + 1) mask of what may be said in each. `contexts` numbers every place."""
    places = np.concatenate([chain.take.unit for chain in chains])
    unit_set = chains[0].take.unit_set
    count = unit_set.omitted
    sounds = np.flatnonzero(places != count)
    units, segments = places[sounds], _reduced(np.concatenate(list(map(_segments, chains))))
    counts = np.bincount(units, minlength=count)
    known = np.flatnonzero(counts >= _KNOWN_FROM)

    confusable = _confusable(segments.mean(axis=1), units, known, count)
    distances = np.full((len(units), count), np.inf, np.float32)
    flat = segments.reshape(len(units), -1)
    for unit in known:
        examples = flat[units == unit][:: counts[unit] // _MOST_EXAMPLES + 1]
        distances[:, unit] = ((examples**2).sum(axis=1) - 2 * flat @ examples.T).min(axis=1)
    distances[~confusable[units]] = np.inf
    near = np.isfinite(distances) & _smallest(distances, _NEAREST)

    allowed = np.zeros((contexts.max() + 1, count + 1), bool)
    for beside in (-1, 0, 1):  # in the sound's place, or added next to it
        np.logical_or.at(allowed[:, :count], contexts[sounds + beside], near)
    # A sound that the texts hardly ask for has no model of the learner's to rule it out.
    allowed[:, np.flatnonzero(counts < _KNOWN_FROM)] = True
    allowed[:, count] = True
    weak = np.isin(unit_set.names, ("ə", "ɯ"))  # an added vowel is like neither neighbour
    allowed[contexts[places == count]] |= weak
    return allowed


def _segments(chain: Chain) -> Floats:
    """(sounds, 3, dimensions): the mean embedding at each sound's start, middle and end."""
    edges = np.rint(chain.spans[:, :1] + np.diff(chain.spans) * _THIRDS).astype(np.int32)
    parts = np.stack([edges[:, :-1], edges[:, 1:]], axis=2).reshape(-1, 2)
    means = span_means(chain.take.frames.embedding, parts)
    return means.reshape(len(edges), 3, -1).astype(np.float32)


def _reduced(segments: Floats) -> Floats:
    """The segments on their principal axes, where a diagonal covariance is nearer the truth."""
    centred = segments - segments.mean(axis=(0, 1))
    rows = centred.reshape(-1, centred.shape[2])
    return centred @ np.linalg.eigh(rows.T @ rows)[1][:, -_DIMENSIONS:]


def _confusable(points: Floats, units: Ints, known: np.ndarray, count: int) -> np.ndarray:
    """(units, units) mask. A sound with no mixture may be confused with any."""
    pooled = points.var(axis=0) / 2 + 1e-8
    mixtures = {unit: _fit_mixture(points[units == unit], pooled) for unit in known.tolist()}
    distances = np.full((count, count), np.inf)
    for unit, mixture in mixtures.items():
        for other in known[known < unit].tolist():
            distances[unit, other] = distances[other, unit] = bhattacharyya(
                mixture, mixtures[other]
            )
    confusable = _smallest(distances, _CONFUSABLE)
    np.fill_diagonal(confusable, False)
    return confusable


def _fit_mixture(points: Floats, pooled: Floats) -> Mixture:
    """Fit by hard EM. A new component starts at the point explained worst, so nothing is random."""
    means = points.mean(axis=0, keepdims=True)
    owners = np.zeros(len(points), np.intp)
    for _ in range(min(_COMPONENTS, len(points) // _SEGMENTS_A_COMPONENT) - 1):
        means = np.vstack([means, points[((points - means[owners]) ** 2).sum(axis=1).argmax()]])
        for _ in range(_REFINEMENTS):
            nearest = ((points[:, None] - means) ** 2).sum(axis=2).argmin(axis=1)
            used, owners = np.unique(nearest, return_inverse=True)
            means = np.stack([points[nearest == one].mean(axis=0) for one in used])
    scatter = ((points - means[owners]) ** 2).sum(axis=0)
    return Mixture(means, (scatter + _POOLED_SEGMENTS * pooled) / (len(points) + _POOLED_SEGMENTS))


def _smallest(values: np.ndarray, count: int) -> np.ndarray:
    return values <= np.sort(values, axis=1)[:, count - 1 : count]
