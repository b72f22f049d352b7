"""Stretches of speech between the text's words, and the evidence that each is really extra."""

from typing import NamedTuple

import numpy as np

from dtwcheck.acoustic.posteriors import forgiving, with_gap_cost
from dtwcheck.acoustic.viterbi import force_align
from dtwcheck.scoring.columns import Columns, span_means, squash, word_means
from dtwcheck.scoring.evidence import Evidence, GopEvidence
from dtwcheck.scoring.unit_features import FEATURES, KINDS
from dtwcheck.spans import edges_of, lengths_of, spans_of
from dtwcheck.units import Ints

_CHEAP_GAP = 1.3  # nats a frame, so that the text's sounds let go of whatever fits them poorly
_PAUSE_FRAMES = 14  # longer than the closure of a stop
_LEAST_FRAMES = 4


class Stretches(NamedTuple):
    after: Ints  # the word before each; -1 at the very start
    spans: Ints  # frames
    room: Ints  # (stretches, 2): frames of pause before and after
    beside: Ints  # (stretches, 2): the sounds before and after, among those said; or -1


def stretches_between(evidence: Evidence, sounds: Ints, spans: Ints) -> Stretches:
    """The speech outside `spans`, where these sounds of the text lie."""
    free = np.ones(len(evidence.take.spoken), bool)
    for start, end in spans.tolist():
        free[start:end] = False
    frames = np.flatnonzero(evidence.take.spoken & free)
    places = np.searchsorted(spans[:, 0], frames, side="right") - 1
    edges = edges_of(places)
    edges[1:-1] |= frames[1:] - frames[:-1] > _PAUSE_FRAMES
    breaks = np.flatnonzero(edges)
    is_long = breaks[1:] - breaks[:-1] >= _LEAST_FRAMES
    firsts, lasts = breaks[:-1][is_long], breaks[1:][is_long] - 1
    found, before = np.stack([frames[firsts], frames[lasts] + 1], axis=1), places[firsts]
    busy = np.concatenate([[-99], np.flatnonzero(evidence.take.spoken | ~free), [len(free) + 99]])
    earlier = busy[np.searchsorted(busy, found[:, 0]) - 1] + 1
    later = busy[np.searchsorted(busy, found[:, 1])]
    return Stretches(
        np.append(evidence.words[sounds], -1)[before],
        found,
        np.stack([found[:, 0] - earlier, later - found[:, 1]], axis=1),
        np.stack([before, np.where(before + 1 < len(sounds), before + 1, -1)], axis=1),
    )


def candidate_stretches(evidence: GopEvidence) -> tuple[Stretches, Columns]:
    """What the text leaves over when speech between words is cheap, with a row of inputs each."""
    decoded, frames = evidence.decoded, evidence.take.frames
    said = np.flatnonzero(decoded.said)
    units, words = decoded.units[said], edges_of(decoded.words[said])[:-1].cumsum() - 1
    text = [[units[start:end].tolist()] for start, end in spans_of(words).tolist()]
    cheap = force_align(with_gap_cost(forgiving(decoded.emissions), _CHEAP_GAP), text)
    own = cheap.spans if cheap else decoded.forced_spans[said]
    found = stretches_between(evidence, said, own)
    if not len(found.after):
        return found, {}

    spans, beside = found.spans, found.beside
    lengths = lengths_of(spans)
    path = cheap.columns if cheap else decoded.columns
    fits = span_means(decoded.emissions[np.arange(len(path)), path], own)
    posteriors = frames.over(evidence.unit_set)
    pooled, features = span_means(posteriors.units, spans), FEATURES[evidence.unit_set.numbers]
    heard = decoded.loop.middles.searchsorted(spans)
    vowels = np.append(0, features[decoded.loop.units, 0].cumsum())
    loss = -span_means(decoded.fits, spans)
    around = np.append(units, evidence.unit_set.omitted)[beside]
    rows, missing = np.arange(len(spans))[:, None], beside < 0
    return found, {
        "length": np.log(lengths.clip(max=100)),
        "sounds": np.log1p(lengths_of(heard).clip(max=10)),
        "vowels": lengths_of(vowels[heard]).clip(max=3),
        "vowel frames": np.log1p((pooled @ features[:, 0] * lengths).clip(max=60)),
        "kind": pooled @ features[:, :KINDS],
        "central": pooled @ evidence.unit_set.among(("ə", "ʌ", "ɐ")),
        "loss": np.log1p((loss * lengths).clip(0, 300)),
        "loss a frame": loss,
        "clarity": span_means(posteriors.clarity, spans),
        "silence": pooled[:, -1],
        "loudness": span_means(frames.loudness, spans).clip(min=-10),
        "room": np.log1p(found.room.clip(0, 40)),
        "edge": missing,
        "like its neighbours": pooled[rows, around] * ~missing,
        "neighbours' fit": fits[beside] * ~missing,
        "neighbours' length": np.log(lengths_of(own).clip(min=1))[beside] * ~missing,
        "neighbours' words": word_means(fits, words)[words][beside] * ~missing,
        "neighbours' rivals": evidence.columns["first rival"][said][beside] * ~missing,
        "neighbours' kinds": features[around, :KINDS].reshape(len(spans), -1),
        "adding": squash(np.where(missing, -50, decoded.adding[said[beside], [1, 0]]).max(axis=1)),
        "text fit": np.full(len(spans), fits.mean()),
        "slowness": np.full(len(spans), evidence.columns["slowness"][0]),
        "alone": np.full(len(spans), len(evidence.pronunciations) == 1),
        "foreign": np.full(len(spans), not evidence.english),
    }
