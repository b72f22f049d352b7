"""The trellis of either path, reduced to a picture's worth of numbers."""

from collections.abc import Sequence

import numpy as np

from dtwcheck.acoustic.decoder import DecodedTake
from dtwcheck.acoustic.outputs import PAD, STATES_PER_UNIT
from dtwcheck.acoustic.posteriors import GAP
from dtwcheck.acoustic.take import Take
from dtwcheck.result import Heatmap, WeakSpot
from dtwcheck.template.comparison import Comparison
from dtwcheck.template.reference import Reference
from dtwcheck.units import Ints

_MOST_CELLS = 320  # along each side
_MARGIN = 5  # frames


def template_heatmap(
    comparison: Comparison,
    reference: Reference,
    take: Take,
    counterparts: Ints,
    spots: Sequence[WeakSpot],
) -> Heatmap:
    """The trellis as a heatmap: strong where the frames are alike and a good path leads there."""
    rate, model = comparison.kind.rate, reference.take
    first, last = reference.spans[0, 0], reference.spans[-1, 1]
    start, end = _speech_extent(take, comparison.spans)
    frames = _spread(start * rate, end * rate)
    in_words = np.flatnonzero(comparison.sounds >= 0)
    wanted = _spread(first * rate, last * rate)
    rows = in_words[np.searchsorted(comparison.rows[in_words], wanted, side="right") - 1]
    rows += comparison.rows[rows] != wanted  # a pause of the reference shows the row between words
    likeness = np.exp(-2.5 * comparison.distances_between(rows, frames).T ** 2)
    reached = comparison.trellis.scores_at(rows, frames) if comparison.trellis else 1
    values = likeness * (0.45 + 0.55 * reached**0.1)
    steps = comparison.path[frames]
    path = np.stack(
        [take.clock(frames / rate + 0.5), model.clock(comparison.rows[steps[:, 0]] / rate + 0.5)],
        axis=1,
    )
    return Heatmap(
        "template",
        values.astype(np.float32),
        (take.seconds(start), take.seconds(end)),
        (model.seconds(first), model.seconds(last)),
        path.astype(np.float32),
        tuple(map(tuple, model.clock(reference.spans[counterparts]).tolist())),
        tuple((s.start, s.end, s.reference_start or 0, s.reference_end or 0) for s in spots),
    )


def gop_heatmap(
    decoded: DecodedTake, take: Take, spots: Sequence[WeakSpot], sounds: Sequence[range]
) -> Heatmap:
    """The HMM states as a heatmap: strong where a frame fits. `sounds` lie under each spot."""
    start, end = _speech_extent(take, decoded.forced_spans)
    frames = _spread(start, end)
    states = (decoded.units[:, None] * STATES_PER_UNIT + np.arange(STATES_PER_UNIT)).ravel()
    values = np.exp(decoded.emissions[frames][:, states[_spread(0, len(states))]].T / 3)
    sound = np.searchsorted(decoded.forced_spans[:, 1], frames, side="right")
    columns = decoded.columns[frames]
    within = np.where(columns == GAP, 0, (columns % STATES_PER_UNIT + 0.5) / STATES_PER_UNIT)
    return Heatmap(
        "gop",
        values,
        (take.seconds(start), take.seconds(end)),
        (0, len(decoded.units)),
        np.stack([take.clock(frames + 0.5), sound + within], axis=1).astype(np.float32),
        tuple((index, index + 1) for index in range(len(decoded.units))),
        tuple((s.start, s.end, run.start, run.stop) for s, run in zip(spots, sounds, strict=True)),
    )


def _speech_extent(take: Take, spans: Ints) -> tuple[int, int]:
    frames = np.append(np.flatnonzero(take.spoken), spans)
    return max(frames.min() - _MARGIN, PAD), min(frames.max() + _MARGIN, len(take.frames) - PAD)


def _spread(start: int, end: int) -> Ints:
    return np.linspace(start, end - 1, min(end - start, _MOST_CELLS)).round().astype(np.int32)
