"""The scorer's inputs from the HMMs: columns for each sound, and measures of the whole take."""

import numpy as np

from dtwcheck.acoustic.decoder import DecodedTake
from dtwcheck.acoustic.native_accents import accepted_units
from dtwcheck.acoustic.network import Network
from dtwcheck.acoustic.states import OMITTED
from dtwcheck.acoustic.take import Take
from dtwcheck.acoustic.viterbi import GAP
from dtwcheck.scoring.columns import (
    Columns,
    Measures,
    departures,
    in_context,
    span_maxima,
    span_means,
    squash,
)

_RIVAL_TEMPERATURE = 4.0  # neighbouring frames say much the same, so sums overstate the odds


def gop_columns(decoded: DecodedTake, take: Take, network: Network) -> Columns:
    units, words, forced = decoded.units, decoded.words, decoded.forced_spans
    own = accepted_units(units, words)
    said = ~np.array(decoded.skipped)[words]
    lengths = np.diff(decoded.spans)[:, 0]
    spans = np.where(lengths[:, None] > 0, decoded.spans, forced)
    posteriors = take.frames.unit_posteriors
    pooled = span_means(posteriors, spans)

    rivals = np.where(own, -np.inf, decoded.rivals)
    runner_up, best = np.sort(rivals, axis=1)[:, -2:].T
    weights = np.exp((rivals - best[:, None]) / _RIVAL_TEMPERATURE)
    weights /= weights.sum(axis=1, keepdims=True)
    doubt = 1 / (1 + np.exp(-best / _RIVAL_TEMPERATURE))

    log_lengths = np.log(np.maximum(np.diff(forced)[:, 0], 2))
    usual, spread = network.log_durations[units].T
    slowness = (log_lengths - usual)[said].mean()
    added = np.zeros(len(units) + 1)
    for addition in decoded.additions:
        added[addition.after + 1] += addition.gain
    pauses = np.log1p(np.diff(decoded.spans.ravel())[1::2].clip(0, 60))
    marks = take.frames.marks

    columns = {
        "gop": np.where(said, span_means(decoded.fits - decoded.loop.fits, forced), -6).clip(max=0),
        "likelihood": span_means(decoded.fits, forced),
        "posterior": span_means(np.log(posteriors + 1e-4), forced)[np.arange(len(units)), units],
        "duration": (log_lengths - usual - slowness) / spread,
        "rival": squash(best),
        "rival near": np.clip(best, -12, 12),
        "rival a frame": best / np.maximum(lengths, 4),
        "first rival": squash(np.where(own, -np.inf, decoded.first_rivals).max(axis=1)),
        "runner-up": squash(runner_up),
        "omission": squash(decoded.rivals[:, OMITTED]),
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


def gop_fit(decoded: DecodedTake, columns: Columns) -> Measures:
    """Measures of whether the take is this text at all."""
    loop, sounds = decoded.loop, len(decoded.units)
    spoken = max(loop.spoken.sum(), 1)
    said = ~np.array(decoded.skipped)[decoded.words]
    matched = (1 - columns["doubt"])[said]
    return {
        "sounds": np.log(min(sounds, 40)),
        "said": said.mean(),
        "loss a frame": (decoded.fits - loop.fits).sum() / spoken,
        "mean gop": columns["gop"][said].mean(),
        "median gop": np.median(columns["gop"][said]),
        "own share": columns["own share"][said].mean(),
        "matched": matched.mean(),
        "matched count": np.log1p(min(matched.sum(), 30)),
        "unmatched count": np.log1p(min((1 - matched).sum(), 30)),
        "matched time": np.diff(decoded.spans)[said, 0] @ matched / spoken,
        "time in gaps": (loop.spoken & (decoded.columns == GAP)).sum() / spoken,
        "additions": len(decoded.additions) / sounds,
        "sounds heard": np.log((len(loop.units) + 1) / (said.sum() + 1)),
        "frames a sound": np.log(spoken / said.sum()),
        "clarity": columns["clarity"][said].mean(),
        "mark": columns["mark in take"][0],
    }
