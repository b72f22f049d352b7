"""The scorer's inputs from the trellis: columns for each sound, and measures of the whole take."""

import numpy as np

from dtwcheck.acoustic.take import Take
from dtwcheck.compiled import kernel
from dtwcheck.quantiles import quantile
from dtwcheck.scoring.columns import (
    Columns,
    Measures,
    departures,
    in_context,
    span_maxima,
    span_means,
)
from dtwcheck.scoring.unit_features import FEATURES, KINDS
from dtwcheck.spans import lengths_of
from dtwcheck.template.comparison import Comparison
from dtwcheck.template.reference import Reference
from dtwcheck.template.weak_spots import smoothed_distances
from dtwcheck.units import Floats, Ints

_NEARBY = 6  # frames searched on each side of the path for a better match


def template_columns(comparison: Comparison, reference: Reference, take: Take) -> Columns:
    cells, spans = comparison.cells, comparison.spans
    rows, frames = comparison.diagonal.T
    ours, theirs = take.frames, reference.take.frames
    ours_units, their_units = (one.over(reference.unit_set).units for one in (ours, theirs))
    features = FEATURES[reference.unit_set.numbers]
    paired = comparison.rows[rows]
    overlap = _likeness(np.sqrt(ours_units), frames, np.sqrt(their_units), paired, 0)
    cosine = _likeness(ours.embedding, frames, theirs.embedding, paired, 0)
    in_word = comparison.sounds[rows] >= 0
    counted = in_word | take.spoken[frames]  # speech that matches nothing counts as 0
    nearby = _likeness(comparison.take_frames, frames, comparison.reference_frames, rows, _NEARBY)

    pooled, model = (
        span_means(ours_units, spans),
        span_means(their_units, reference.spans),
    )
    centre, model_centre = (
        span_means(ours.embedding, spans),
        span_means(theirs.embedding, reference.spans),
    )
    sizes = np.linalg.norm(centre, axis=1) * np.linalg.norm(model_centre, axis=1)
    lengths, model_lengths = lengths_of(spans), lengths_of(reference.spans)
    slowness = np.log((lengths.sum() + 1) / (model_lengths[lengths > 0].sum() + 1))
    between = np.concatenate([[0], spans.ravel(), [len(ours)]]).reshape(-1, 2)
    unexplained = np.log1p(span_means(take.spoken, between) * lengths_of(between))
    smoothed = smoothed_distances(comparison)

    columns = {
        "distance": span_means(comparison.distances, cells),
        "robotic model": np.full(len(spans), reference.robotic),
        "smoothed distance": span_means(smoothed, cells),
        "weakness": span_maxima(smoothed, cells),
        "closest": -span_maxima(-comparison.distances, cells),
        "bhattacharyya": span_means(-np.log(overlap + 0.01), cells),
        "best overlap": np.log(span_maxima(overlap, cells) + 0.01),
        "cosine": span_means(cosine, cells),
        "best cosine": span_maxima(cosine, cells),
        "whole cosine": np.full(len(spans), (cosine * in_word).sum() / (counted.sum() + 1)),
        "nearby": span_means(1 - 2 * nearby, cells),
        "pooled overlap": np.log(np.sqrt(np.abs(pooled * model)).sum(axis=1) + 0.01),
        "pooled product": np.log(np.abs(pooled * model).sum(axis=1) + 0.003),
        "pooled cosine": (centre * model_centre).sum(axis=1) / sizes,
        "kind differs": np.abs((pooled - model) @ features),
        "model kind": model @ features[:, :KINDS],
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


def _likeness(ours: Floats, frames: Ints, theirs: Floats, rows: Ints, reach: int) -> Floats:
    """For each pair, the largest dot product with every second frame of ours within `reach`."""
    ours, theirs = np.ascontiguousarray(ours, np.float32), np.ascontiguousarray(theirs, np.float32)
    return _best_products(ours, frames.astype(np.int32), theirs, rows.astype(np.int32), reach)


@kernel
def _best_products(ours: Floats, frames: Ints, theirs: Floats, rows: Ints, reach: int) -> Floats:
    best = np.full(len(frames), -np.inf, np.float32)
    for cell in range(len(frames)):
        model = theirs[rows[cell]]
        for frame in range(frames[cell] - reach, frames[cell] + reach + 1, 2):
            own, total = ours[min(max(frame, 0), len(ours) - 1)], np.float32(0)
            for k in range(len(own)):
                total += own[k] * model[k]
            best[cell] = max(best[cell], total)
    return best


def named_sound_columns(comparison: Comparison, reference: Reference, take: Take) -> Columns:
    """How much of the reference's sound there is in each of the two recordings."""
    units, unit_set, own = reference.units, reference.unit_set, reference.accepted
    posteriors = take.frames.over(unit_set).units
    pooled = span_means(posteriors, comparison.spans)
    model = span_means(reference.take.frames.over(unit_set).units, reference.spans)
    widened = np.clip(comparison.spans + np.array([-2, 2], np.int32), 0, len(posteriors))
    share = np.log((pooled * own).sum(axis=1) + 3e-3)
    return {
        "share in take": share,
        "peak in take": np.log((span_maxima(posteriors, widened) * own).max(axis=1) + 3e-3),
        "share in model": np.log((model * own).sum(axis=1) + 3e-3),
        "other in take": np.log((pooled * ~own).max(axis=1) + 3e-3),
        "take differs": departures(pooled, units, unit_set),
        "english mark": span_means(take.frames.marks, comparison.spans).clip(max=4),
        "english take mark": np.full(len(units), take.frames.marks[take.spoken].clip(max=4).mean()),
    } | in_context("share", share, reference.words)


def template_fit(
    comparison: Comparison, reference: Reference, take: Take, columns: Columns
) -> Measures:
    """Measures of whether the take is an attempt at the reference at all."""
    said = ~np.array(comparison.skipped)[reference.words]
    said |= not said.any()
    distances = columns["distance"][said]
    matched = 1 / (1 + np.exp((distances - 0.45) * 12))
    spoken = take.spoken.sum()
    in_gap = comparison.sounds[comparison.path[:, 0]] < 0
    return {
        "model sounds": np.log(min(said.sum(), 40)),
        "robotic model": reference.robotic,
        "model said": said[: np.flatnonzero(said)[-1] + 1].mean(),
        "model stopped": not said[-1],
        "mean distance": distances.mean(),
        "low distance": quantile(distances, 0.25),
        "median distance": quantile(distances, 0.5),
        "high distance": quantile(distances, 0.75),
        "whole cosine": columns["whole cosine"][0],
        "mean cosine": columns["cosine"][said].mean(),
        "alike": matched.mean(),
        "alike count": np.log1p(min(matched.sum(), 30)),
        "unlike count": np.log1p(min((1 - matched).sum(), 30)),
        "alike time": lengths_of(comparison.spans)[said] @ matched / spoken,
        "time off the path": (take.spoken & in_gap).sum() / spoken,
        "slowness": np.log(spoken / lengths_of(reference.spans)[said].sum()),
    }
