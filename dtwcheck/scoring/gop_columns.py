"""The scorer's inputs from the HMMs: columns for each sound, and measures of the whole take."""

from dataclasses import replace

import numpy as np

from dtwcheck.acoustic.decoder import DecodedTake
from dtwcheck.acoustic.network import Network
from dtwcheck.acoustic.outputs import LENIENT_HEAD, PAD
from dtwcheck.acoustic.posteriors import GAP
from dtwcheck.acoustic.take import Take
from dtwcheck.acoustic.unit_sets import UnitSet
from dtwcheck.quantiles import quantile
from dtwcheck.scoring.columns import (
    Columns,
    Measures,
    departures,
    in_context,
    span_maxima,
    span_means,
    squash,
)
from dtwcheck.spans import lengths_of
from dtwcheck.text.inventory import ENGLISH_UNITS, UNITS
from dtwcheck.units import Ints

_RIVAL_TEMPERATURE = 4.0  # neighbouring frames say much the same, so sums overstate the odds


def gop_columns(decoded: DecodedTake, take: Take, unit_set: UnitSet, network: Network) -> Columns:
    units, words, forced = decoded.units, decoded.words, decoded.forced_spans
    own, said = decoded.accepted, decoded.said
    lengths = lengths_of(decoded.spans)
    spans = np.where(lengths[:, None] > 0, decoded.spans, forced)
    heard = take.frames.over(unit_set)
    posteriors = heard.units
    pooled = span_means(posteriors, spans)

    rivals = np.where(own, -np.inf, decoded.rivals)
    runner_up, best = np.sort(rivals, axis=1)[:, -2:].T
    weights = np.exp((rivals - best[:, None]) / _RIVAL_TEMPERATURE)
    weights /= weights.sum(axis=1, keepdims=True)
    english = weights @ (unit_set.numbers[:, None] == [*range(len(ENGLISH_UNITS)), len(UNITS)])
    doubt = 1 / (1 + np.exp(-best / _RIVAL_TEMPERATURE))

    log_lengths = np.log(np.maximum(lengths_of(forced), 2))
    usual, spread = network.log_durations[unit_set.numbers[units]].T
    slowness = (log_lengths - usual)[said].mean()
    added = np.zeros(len(units) + 1)
    for addition in decoded.additions:
        added[addition.after + 1] += addition.gain
    pauses = np.log1p((decoded.spans[1:, 0] - decoded.spans[:-1, 1]).clip(0, 60))
    marks = take.frames.marks

    columns = {
        "gop": np.where(said, span_means(decoded.fits - decoded.loop.fits, forced), -6).clip(max=0),
        "likelihood": span_means(decoded.fits, forced),
        "posterior": span_means(np.log(posteriors + 1e-4), forced)[np.arange(len(units)), units],
        "loudness": span_means(take.frames.loudness, spans).clip(min=-10),
        "duration": (log_lengths - usual - slowness) / spread,
        "rival": squash(best),
        "rival near": np.clip(best, -12, 12),
        "rival a frame": best / np.maximum(lengths, 4),
        "first rival": squash(np.where(own, -np.inf, decoded.first_rivals).max(axis=1)),
        "runner-up": squash(runner_up),
        "omission": squash(decoded.rivals[:, -1]),
        "doubt": doubt,
        "adding": squash(decoded.adding / 4),
        "word left out": squash(decoded.leaving_out)[words],
        "word left out a sound": (decoded.leaving_out / np.bincount(words))[words].clip(-12, 12),
        "english rivals": english * doubt[:, None],
        "rival differs": departures(weights * doubt[:, None], units, unit_set),
        "best rival differs": departures(weights, units, unit_set),
        "own share": np.log((pooled * own).sum(axis=1) + 3e-3),
        "own peak": np.log((span_maxima(posteriors, spans) * own).max(axis=1) + 3e-3),
        "clarity": span_means(heard.clarity, spans),
        "pooled differs": departures(pooled, units, unit_set),
        "silence": pooled[:, -1],
        "whole clarity": np.full(len(units), heard.clarity[take.spoken].mean()),
        "background": np.full(len(units), max(np.sort(take.frames.loudness[PAD:-PAD])[2], -13)),
        "length": np.log1p(lengths),
        "forced length": log_lengths,
        "slowness": np.full(len(units), slowness),
        "added before": squash(added[:-1]),
        "added after": squash(added[1:]),
        "pause before": np.concatenate([[np.log1p(60)], pauses]),
        "pause after": np.concatenate([pauses, [np.log1p(60)]]),
        "english mark": span_means(marks, spans).clip(max=4),
        "english take mark": np.full(len(units), marks[take.spoken].clip(max=4).mean()),
    }
    if unit_set.language == "en":
        columns |= _lenient_columns(decoded, take, unit_set, spans)
    for name in ("gop", "doubt", "rival"):  # what was not read says nothing of the reader
        columns |= in_context(
            name, np.where(said, columns[name], columns[name][said].mean()), words
        )
    return columns


def _lenient_columns(decoded: DecodedTake, take: Take, unit_set: UnitSet, spans: Ints) -> Columns:
    """The same sounds as the experts who marked learners would hear them."""
    posteriors = take.frames.over(replace(unit_set, language=LENIENT_HEAD)).units
    own, rows = decoded.accepted, np.arange(len(spans))
    forced = span_means(np.log(posteriors + 1e-4), decoded.forced_spans)[rows, decoded.units]
    return {
        "english lenient posterior": forced,
        "english lenient share": np.log((span_means(posteriors, spans) * own).sum(axis=1) + 3e-3),
        "english lenient peak": np.log((span_maxima(posteriors, spans) * own).max(axis=1) + 3e-3),
    } | in_context("english lenient", forced, decoded.words)


def gop_fit(decoded: DecodedTake, columns: Columns) -> Measures:
    """Measures of whether the take is this text at all."""
    loop, said = decoded.loop, decoded.said
    sounds = said.sum()
    spoken = max(loop.spoken.sum(), 1)
    matched = (1 - columns["doubt"])[said]
    return {
        "sounds": np.log(min(sounds, 40)),
        "said": said[: np.flatnonzero(said)[-1] + 1].mean(),  # of what was reached
        "stopped": not said[-1],
        "loss a frame": (decoded.fits - loop.fits).sum() / spoken,
        "mean gop": columns["gop"][said].mean(),
        "median gop": quantile(columns["gop"][said], 0.5),
        "own share": columns["own share"][said].mean(),
        "matched": matched.mean(),
        "matched count": np.log1p(min(matched.sum(), 30)),
        "unmatched count": np.log1p(min((1 - matched).sum(), 30)),
        "matched time": lengths_of(decoded.spans)[said] @ matched / spoken,
        "time in gaps": (loop.spoken & (decoded.columns == GAP)).sum() / spoken,
        "additions": len(decoded.additions) / sounds,
        "sounds heard": np.log((len(loop.units) + 1) / (said.sum() + 1)),
        "frames a sound": np.log(spoken / said.sum()),
        "clarity": columns["clarity"][said].mean(),
    }
