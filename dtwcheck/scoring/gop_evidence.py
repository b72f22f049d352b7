"""What the HMM path has to say about each sound, and about the take as a whole."""

import numpy as np

from dtwcheck.acoustic.accents import accepted_units
from dtwcheck.acoustic.network import Network
from dtwcheck.acoustic.reading import Reading
from dtwcheck.acoustic.states import OMITTED
from dtwcheck.acoustic.take import Take
from dtwcheck.acoustic.viterbi import GAP
from dtwcheck.scoring.columns import (
    Columns,
    departures,
    in_context,
    span_maxima,
    span_means,
    squash,
)

_RIVAL_TEMPERATURE = 4.0  # neighbouring frames say much the same, so sums overstate the odds


def gop_columns(reading: Reading, take: Take, network: Network) -> Columns:
    units, words, forced = reading.units, reading.words, reading.forced_spans
    own = accepted_units(units, words)
    said = ~np.array(reading.skipped)[words]
    lengths = np.diff(reading.spans)[:, 0]
    spans = np.where(lengths[:, None] > 0, reading.spans, forced)
    posteriors = take.frames.unit_posteriors
    pooled = span_means(posteriors, spans)

    rivals = np.where(own, -np.inf, reading.rivals)
    runner_up, best = np.sort(rivals, axis=1)[:, -2:].T
    weights = np.exp((rivals - best[:, None]) / _RIVAL_TEMPERATURE)
    weights /= weights.sum(axis=1, keepdims=True)
    doubt = 1 / (1 + np.exp(-best / _RIVAL_TEMPERATURE))

    log_lengths = np.log(np.maximum(np.diff(forced)[:, 0], 2))
    usual, spread = network.log_durations[units].T
    slowness = (log_lengths - usual)[said].mean()
    added = np.zeros(len(units) + 1)
    for addition in reading.additions:
        added[addition.after + 1] += addition.gain
    pauses = np.log1p(np.diff(reading.spans.ravel())[1::2].clip(0, 60))
    marks = take.frames.marks

    columns = {
        "gop": np.where(said, span_means(reading.fits - reading.loop.fits, forced), -6).clip(max=0),
        "likelihood": span_means(reading.fits, forced),
        "posterior": span_means(np.log(posteriors + 1e-4), forced)[np.arange(len(units)), units],
        "duration": (log_lengths - usual - slowness) / spread,
        "rival": squash(best),
        "rival near": np.clip(best, -12, 12),
        "rival a frame": best / np.maximum(lengths, 4),
        "first rival": squash(np.where(own, -np.inf, reading.first_rivals).max(axis=1)),
        "runner-up": squash(runner_up),
        "omission": squash(reading.rivals[:, OMITTED]),
        "doubt": doubt,
        "rivals": weights * doubt[:, None],
        "rival differs": departures(weights * doubt[:, None], units),
        "own share": np.log((pooled * own).sum(axis=1) + 3e-3),
        "own peak": np.log((span_maxima(posteriors, spans) * own).max(axis=1) + 3e-3),
        "clarity": span_means(posteriors.max(axis=1), spans),
        "pooled differs": departures(pooled, units),
        "silence": pooled[:, -1],
        "length": np.log1p(lengths),
        "forced length": log_lengths,
        "slowness": np.full(len(units), slowness),
        "added before": squash(added[:-1]),
        "added after": squash(added[1:]),
        "pause before": np.concatenate([[np.log1p(60)], pauses]),
        "pause after": np.concatenate([pauses, [np.log1p(60)]]),
        "mark": span_means(marks, spans).clip(max=4),
        "mark in take": np.full(len(units), marks[take.spoken].clip(max=4).mean()),
    }
    for name in ("gop", "doubt", "rival"):
        columns |= in_context(name, columns[name], words)
    return columns


def gop_fit(reading: Reading, columns: Columns) -> list[float]:
    """Measures of whether the take is this text at all."""
    loop, sounds = reading.loop, len(reading.units)
    spoken = max(loop.spoken.sum(), 1)
    said = ~np.array(reading.skipped)[reading.words]
    matched = (1 - columns["doubt"])[said]
    return [
        np.log(min(sounds, 40)),
        said.mean(),
        (reading.fits - loop.fits).sum() / spoken,
        columns["gop"][said].mean(),
        np.median(columns["gop"][said]),
        columns["own share"][said].mean(),
        matched.mean(),
        np.log1p(min(matched.sum(), 30)),
        np.log1p(min((1 - matched).sum(), 30)),
        np.diff(reading.spans)[said, 0] @ matched / spoken,
        (loop.spoken & (reading.columns == GAP)).sum() / spoken,
        len(reading.additions) / sounds,
        np.log((len(loop.units) + 1) / (said.sum() + 1)),
        np.log(spoken / said.sum()),
        columns["clarity"][said].mean(),
        columns["mark in take"][0],
    ]
