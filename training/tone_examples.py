"""The Mandarin tone model's examples: real syllables, varied, and made-up ones said alone.

Only one speaker in the corpus says syllables alone, so the ends of others' phrases stand in for
them, and so do curves drawn around the tones' textbook shapes.
"""

from collections.abc import Iterable
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from scipy.interpolate import PchipInterpolator

from dtwcheck.prosody.register import usual_pitch
from dtwcheck.prosody.sandhi import NEUTRAL, WrittenTone, spoken_tones
from dtwcheck.prosody.speech import find_rimes
from dtwcheck.prosody.tone_columns import PAUSE, POINTS, tone_columns
from dtwcheck.scoring.columns import Columns
from dtwcheck.text.pinyin import syllable_sounds
from dtwcheck.units import Ints
from training.prosody_tracks import Track

_IN_SEMITONES = ("shape", "slope", "height", "before", "after")
_CONTEXT = ("has before", "has after", "before", "after", "longer", "louder")
# For each way of saying a tone: the range of the time of its turn, then the ranges of its pitch
# at the start, the turn and the end, in semitones about the usual pitch.
_SHAPES = (
    (1, (0.2, 0.8), (2.7, 4.3), (3.8, 4.2), (3.0, 4.8)),
    (2, (0.1, 0.45), (-1.8, 0.0), (-2.2, -1.5), (1.5, 7.0)),
    (3, (0.35, 0.65), (-2.5, 1.0), (-7.0, -4.5), (-3.5, 2.5)),
    (3, (0.5, 0.85), (-2.5, 0.0), (-7.0, -4.5), (-7.5, -4.5)),  # the half third tone
    (4, (0.1, 0.4), (4.0, 6.5), (3.5, 6.0), (-9.0, -1.5)),
    (4, (0.5, 0.85), (4.5, 7.0), (-5.0, -2.0), (-6.0, -3.0)),
)


class Examples(NamedTuple):
    columns: Columns
    tones: Ints

    def rows(self, chosen: np.ndarray) -> "Examples":
        return Examples(
            {name: one[chosen] for name, one in self.columns.items()}, self.tones[chosen]
        )


def joined(parts: Iterable[Examples]) -> Examples:
    listed = [part for part in parts if len(part.tones)]
    columns = {
        name: np.concatenate([p.columns[name] for p in listed]) for name in listed[0].columns
    }
    return Examples(columns, np.concatenate([part.tones for part in listed]))


def real_examples(track: Track, spans: Ints) -> Examples:
    """The syllables of one recording whose tone, after sandhi, is certain."""
    pinyin = track.row["pinyin"].split()
    sounds = [syllable_sounds(syllable[:-1]) for syllable in pinyin]
    edges = [0, *accumulate(map(len, sounds))]
    if edges[-1] != len(spans) or np.isnan(track.pitch).all():
        return Examples({}, np.zeros(0, np.int32))
    bounds = [
        (first, first + [one.nucleus for one in own].index(True), first + len(own))
        for first, own in zip(edges, sounds, strict=False)
    ]
    rimes = find_rimes(track.pitch, spans, bounds)
    pauses = np.append(spans[edges[1:-1], 0] - rimes[:-1, 1] > PAUSE / 2, True)
    spoken = spoken_tones(
        [WrittenTone(int(s[-1]), s[:-1], end) for s, end in zip(pinyin, pauses, strict=True)]
    )
    usual = usual_pitch(track.pitch, track.bands, len(pinyin))
    voiced, columns = tone_columns(track.pitch, track.bands, rimes, usual)
    tones = np.array([spoken[at][0] if len(spoken[at]) == 1 else 0 for at in voiced], np.int32)
    return Examples(columns, tones).rows(tones > 0)


def varied(examples: Examples, rng: np.random.Generator) -> Examples:
    """As if said with another range, rate and voice."""
    count, columns = len(examples.tones), dict(examples.columns)
    scale = np.exp(rng.normal(0, 0.25, count))
    for name in _IN_SEMITONES:
        columns[name] = (columns[name].T * scale).T
    columns["height"] += rng.normal(0, np.where(columns["alone"], 1.8, 0.8))
    columns["length"] = columns["length"] + rng.normal(0.1, 0.25, count)
    loudness = columns["loudness"] * rng.uniform(0.3, 1.4, (count, 1))
    loudness += rng.normal(0, 0.4, loudness.shape)
    columns["loudness"] = loudness - loudness.max(axis=1, keepdims=True)
    return Examples(columns, examples.tones)


def as_if_alone(examples: Examples) -> Examples:
    """The long syllables that end a phrase, without what came before them."""
    columns = examples.columns
    ends = ~columns["has after"] & (columns["length"] > np.log(16)) & (examples.tones != NEUTRAL)
    cut = examples.rows(ends)
    cut.columns.update({name: np.zeros_like(cut.columns[name]) for name in _CONTEXT})
    cut.columns["alone"] = np.ones_like(cut.columns["alone"])
    cut.columns["height"] += 1.5  # the voice has sunk by the end of a phrase
    return cut


def drawn(alone: Examples, count: int, rng: np.random.Generator) -> Examples:
    """Textbook curves, with the loudness and voicing of real syllables of any tone."""
    made = alone.rows(rng.integers(len(alone.tones), size=count))
    tones = np.array([shape[0] for shape in _SHAPES])
    chances = 1 / np.bincount(tones)[tones]
    for at, kind in enumerate(rng.choice(len(_SHAPES), count, p=chances / chances.sum())):
        turn, *levels = (rng.uniform(*limits) for limits in _SHAPES[kind][1:])
        curve = PchipInterpolator([0, turn, 1], levels)((np.arange(POINTS) + 0.5) / POINTS)
        curve += rng.normal(0, 0.15, POINTS)
        curve[[0, -1]] += rng.normal(0, 0.7, 2)  # the consonant, and the voice's release
        made.tones[at] = tones[kind]
        made.columns["shape"][at] = curve - curve.mean()
        made.columns["height"][at] = curve.mean() + rng.normal(0.5, 1.3)
    made.columns["slope"] = np.diff(made.columns["shape"], axis=1).clip(-3, 3)
    made.columns["length"] = np.log(rng.uniform(18, 55, count) * np.where(made.tones == 4, 0.7, 1))
    return made
