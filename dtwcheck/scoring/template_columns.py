"""The scorer's inputs from the trellis: columns for each sound, and measures of the whole take."""

import numpy as np

from dtwcheck.acoustic.native_accents import accepted_units
from dtwcheck.acoustic.states import units_of
from dtwcheck.acoustic.take import Take
from dtwcheck.scoring.columns import (
    UNIT_FEATURES,
    Columns,
    Measures,
    departures,
    in_context,
    span_maxima,
    span_means,
)
from dtwcheck.template.comparison import Comparison
from dtwcheck.template.reference import Reference
from dtwcheck.template.weak_spots import smoothed_distances
from dtwcheck.units import Ints

_NEARBY = np.arange(-6, 7, 2)  # frames searched on each side of the path for a better match


def template_columns(comparison: Comparison, reference: Reference, take: Take) -> Columns:
    cells, spans = comparison.cells, comparison.spans
    rows, frames = comparison.diagonal.T
    ours, theirs = take.frames, reference.take.frames
    paired = comparison.rows[rows]
    overlap = np.sqrt(ours.unit_posteriors[frames] * theirs.unit_posteriors[paired]).sum(axis=1)
    cosine = np.einsum("ij,ij->i", ours.embedding[frames], theirs.embedding[paired])
    in_word = comparison.sounds[rows] >= 0
    counted = in_word | take.spoken[frames]  # speech that matches nothing counts as 0
    around = np.clip(frames[:, None] + _NEARBY, 0, len(ours) - 1)
    nearby = np.einsum(
        "ikj,ij->ik", comparison.take_frames[around], comparison.reference_frames[rows]
    )

    pooled, model = (
        span_means(ours.unit_posteriors, spans),
        span_means(theirs.unit_posteriors, reference.spans),
    )
    centre, model_centre = (
        span_means(ours.embedding, spans),
        span_means(theirs.embedding, reference.spans),
    )
    sizes = np.linalg.norm(centre, axis=1) * np.linalg.norm(model_centre, axis=1)
    lengths, model_lengths = np.diff(spans)[:, 0], np.diff(reference.spans)[:, 0]
    slowness = np.log((lengths.sum() + 1) / model_lengths.sum())
    between = np.concatenate([[0], spans.ravel(), [len(ours)]]).reshape(-1, 2)
    unexplained = np.log1p(span_means(take.spoken, between) * np.diff(between)[:, 0])

    columns = {
        "distance": span_means(comparison.distances, cells),
        "weakness": span_maxima(smoothed_distances(comparison), cells),
        "closest": -span_maxima(-comparison.distances, cells),
        "bhattacharyya": span_means(-np.log(overlap + 0.01), cells),
        "best overlap": np.log(span_maxima(overlap, cells) + 0.01),
        "cosine": span_means(cosine, cells),
        "best cosine": span_maxima(cosine, cells),
        "whole cosine": np.full(len(spans), (cosine * in_word).sum() / (counted.sum() + 1)),
        "nearby": span_means(1 - 2 * nearby.max(axis=1), cells),
        "pooled overlap": np.log(np.sqrt(np.abs(pooled * model)).sum(axis=1) + 0.01),
        "pooled product": np.log(np.abs(pooled * model).sum(axis=1) + 0.003),
        "pooled cosine": (centre * model_centre).sum(axis=1) / sizes,
        "kind differs": np.abs((pooled - model) @ UNIT_FEATURES),
        "model kind": model @ UNIT_FEATURES[:, :7],
        "model clarity": model.max(axis=1),
        "model silence": model[:, -1],
        "model length": np.log(model_lengths),
        "take clarity": pooled.max(axis=1),
        "take silence": pooled[:, -1],
        "stretch": np.log((lengths + 1) / model_lengths) - slowness,
        "take length": np.log1p(lengths),
        "take slowness": np.full(len(spans), slowness),
        "unexplained before": unexplained[:-1],
        "unexplained after": unexplained[1:],
    }
    for name in ("distance", "pooled overlap"):
        columns |= in_context(name, columns[name], reference.words)
    return columns


def smoothed_column(comparison: Comparison) -> Columns:
    """Each sound's smoothed distance. Outside English a sound may get only three frames."""
    return {"smoothed distance": span_means(smoothed_distances(comparison), comparison.cells)}


def named_sound_columns(comparison: Comparison, reference: Reference, take: Take) -> Columns:
    """In English: how much of the reference's sound there is in each of the two recordings."""
    units = np.concatenate(list(map(units_of, reference.pronunciations)))
    own, posteriors = _accepted(reference, units), take.frames.unit_posteriors
    pooled = span_means(posteriors, comparison.spans)
    model = span_means(reference.take.frames.unit_posteriors, reference.spans)
    widened = np.clip(comparison.spans + np.array([-2, 2], np.int32), 0, len(posteriors))
    share = np.log((pooled * own).sum(axis=1) + 3e-3)
    return {
        "share in take": share,
        "peak in take": np.log((span_maxima(posteriors, widened) * own).max(axis=1) + 3e-3),
        "share in model": np.log((model * own).sum(axis=1) + 3e-3),
        "other in take": np.log((pooled * ~own).max(axis=1) + 3e-3),
        "take differs": departures(pooled, units),
        "take mark": span_means(take.frames.marks, comparison.spans).clip(max=4),
        "whole take mark": np.full(len(units), take.frames.marks[take.spoken].clip(max=4).mean()),
    } | in_context("share", share, reference.words)


def _accepted(reference: Reference, units: Ints) -> np.ndarray:
    """Each sound's own units, with those that the word's other variants have in its place."""
    own, first = accepted_units(units, reference.words), 0
    for word, named in zip(reference.transcript.words, reference.pronunciations, strict=True):
        for variant in word.variants:
            if len(variant) == len(named):
                own[range(first, first + len(named)), units_of(variant)] = True
        first += len(named)
    return own


def template_fit(
    comparison: Comparison, reference: Reference, take: Take, columns: Columns
) -> Measures:
    """Measures of whether the take is an attempt at the reference at all."""
    said = ~np.array(comparison.skipped)[reference.words]
    said |= not said.any()
    distances = columns["distance"][said]
    matched = 1 / (1 + np.exp((distances - 0.45) * 12))
    spoken = take.spoken.sum()
    in_gap = comparison.sounds[comparison.trellis.path[:, 0]] < 0
    return {
        "model sounds": np.log(min(len(said), 40)),
        "model said": said.mean(),
        "mean distance": distances.mean(),
        "low distance": np.quantile(distances, 0.25),
        "median distance": np.quantile(distances, 0.5),
        "high distance": np.quantile(distances, 0.75),
        "whole cosine": columns["whole cosine"][0],
        "mean cosine": columns["cosine"][said].mean(),
        "alike": matched.mean(),
        "alike count": np.log1p(min(matched.sum(), 30)),
        "unlike count": np.log1p(min((1 - matched).sum(), 30)),
        "alike time": np.diff(comparison.spans)[said, 0] @ matched / spoken,
        "time off the path": (take.spoken & in_gap).sum() / spoken,
        "slowness": np.log(spoken / np.diff(reference.spans)[said].sum()),
    }
