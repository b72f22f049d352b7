"""Tones of languages other than Mandarin, by comparing each syllable with the teacher's."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from dtwcheck.prosody.contours import compressed, contour, resampled
from dtwcheck.prosody.judgement import Judgement, doubt_of
from dtwcheck.prosody.register import apparent_height, usual_pitch_error
from dtwcheck.prosody.speech import Speech
from dtwcheck.units import Floats, Ints

LANGUAGES = frozenset(
    "yue nan hak wuu vi th lo my shn hmn bo yo ig ha ee tw ak ln lg sn zu xh nv".split()  # noqa: SIM905
)
# Semitones about the usual pitch at a syllable's start, third, two thirds and end, said alone.
# They follow the tones' Chao numbers: 55, 25, 33, 21, 23 and 22.
_TEXTBOOK = {
    "yue": {
        1: (4.0, 4.0, 4.0, 3.8),
        2: (-1.3, -1.8, 1.0, 4.5),
        3: (0.8, 0.3, 0.1, -0.2),
        4: (-1.5, -3.5, -5.3, -6.3),
        5: (-1.5, -2.0, -0.7, 1.0),
        6: (-0.8, -1.6, -2.1, -2.4),
    }
}
_POINTS = 10
_DRIFT = -0.25  # a level tone sinks a little
# How far one tone differs between voices: compressed slope and bend, and height in semitones.
_SLOPE_SPREAD, _BEND_SPREAD, _HEIGHT_SPREAD = 0.38, 0.8, 0.9
_STEEP_SPREAD = 0.1  # more for each unit of slope
_DEPARTURES = (("fall", "rise"), ("dip", "peak"), ("too low", "too high"))
_LIMITS = {"word": (2.4, 5.5), "sentence": (4.0, 7.0)}  # in those spreads
_MOST_IN_A_WORD = 3  # syllables
_LETTERS_A_SYLLABLE = 3


class Shape(NamedTuple):
    slope: float  # compressed
    bend: float  # compressed; above 0 the middle is higher than the ends
    height: float  # semitones above the speaker's usual pitch

    @property
    def name(self) -> str:
        if abs(self.bend) > max(1.0, abs(self.slope)):
            return "peak" if self.bend > 0 else "dip"
        if abs(self.slope - _DRIFT) > 1.0:
            return "rise" if self.slope > _DRIFT else "fall"
        return "high" if self.height > 2 else "low" if self.height < -1.2 else "level"


def judge_contours(learner: Speech, teacher: Speech | None, language: str) -> Iterator[Judgement]:
    """A judgement for each syllable with a model: the teacher's, the textbook's, or their mean."""
    limits = _LIMITS["word" if len(learner.syllables) <= _MOST_IN_A_WORD else "sentence"]
    book = {tone: _listed_shape(points) for tone, points in _TEXTBOOK.get(language, {}).items()}
    own_error = usual_pitch_error(learner.usual_from)
    both_errors = float(np.hypot(own_error, usual_pitch_error(len(learner.syllables))))
    for at, syllable in enumerate(learner.syllables):
        listed, found = book.get(learner.sounds[syllable.nucleus].tone or 0), []
        for part, frames in enumerate(_parts(learner, at)):
            said = _shape_in(learner, frames)
            model = _shape_in(teacher, _parts(teacher, at)[part]) if teacher else None
            if said and listed:
                slope, bend, _ = np.add(listed, model or listed) / 2
                model = Shape(slope, bend, apparent_height(listed.height, learner.usual_from))
                said = _forgiving_excess(said, model, listed, list(book.values()))
            if said and model:
                distance, heard = compare_shapes(model, said, own_error if listed else both_errors)
                expected = (listed or model).name
                heard = "too little" if heard == expected else heard
                found.append((doubt_of(distance, limits), expected, heard))
        if found:
            yield Judgement("tone", syllable.word, syllable.place, *max(found))


def compare_shapes(model: Shape, said: Shape, usual_error: float) -> tuple[float, str]:
    """Their distance in spreads, and a name for what was said that is not the model's."""
    slope_spread = _SLOPE_SPREAD + _STEEP_SPREAD * abs(model.slope)
    spreads = slope_spread, _BEND_SPREAD, np.hypot(_HEIGHT_SPREAD, usual_error)
    gaps = np.subtract(said, model) / spreads
    heard, worst = said.name, int(np.abs(gaps).argmax())
    if heard == model.name:
        heard = _DEPARTURES[worst][int(gaps[worst] > 0)]
        if worst < 2 and said[worst] * model[worst] > 0 and abs(said[worst]) < abs(model[worst]):
            heard = "too little"
    return float(np.linalg.norm(gaps)), "too far" if heard == model.name else heard


def shape_of(curve: Floats, usual: float) -> Shape:
    """The first and last tenth are left out: consonants and the voice's release bend them."""
    start, middle, end = curve[1:3].mean(), curve[4:6].mean(), curve[7:9].mean()
    bend = compressed(middle - (start + end) / 2)
    return Shape(float(compressed(end - start)), float(bend), float(curve[1:9].mean() - usual))


def _shape_in(speech: Speech, frames: Ints) -> Shape | None:
    curve = contour(speech.pitch[slice(*frames)], _POINTS)
    return None if curve is None else shape_of(curve, speech.usual)


def _listed_shape(points: tuple[float, ...]) -> Shape:
    dense = np.interp(np.linspace(0, 1, 60), np.linspace(0, 1, len(points)), points)
    return shape_of(resampled(dense, _POINTS), 0)


def _forgiving_excess(said: Shape, model: Shape, listed: Shape, every: list[Shape]) -> Shape:
    """A language's highest tone cannot be too high, nor its steepest too steep."""
    kept = np.where(np.max(every, axis=0) == listed, np.minimum(said, model), said)
    return Shape(*np.where(np.min(every, axis=0) == listed, np.maximum(said, model), kept))


def _parts(speech: Speech, at: int) -> list[Ints]:
    """A word known only by its letters is compared in parts about a syllable long."""
    syllable = speech.syllables[at]
    count = len(syllable.sounds) // _LETTERS_A_SYLLABLE
    if speech.sounds[syllable.nucleus].phone or count < 2:
        return [speech.rimes[at]]
    groups = np.array_split(speech.spans[list(syllable.sounds)], count)
    return [np.array([group[0, 0], group[-1, 1]]) for group in groups]
