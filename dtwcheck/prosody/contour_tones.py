"""Tones of languages other than Mandarin, by comparing each syllable with the teacher's."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from dtwcheck.prosody.contours import compressed, contour, resampled
from dtwcheck.prosody.judgement import Judgement, doubt_of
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
# How far one tone differs between voices: compressed slope and bend, and height in semitones.
_SLOPE_SPREAD, _BEND_SPREAD, _HEIGHT_SPREAD = 0.5, 0.6, 1.0
_LIMITS = {"word": (2.2, 4.2), "sentence": (3.4, 5.5)}  # in those spreads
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


_DRIFT = -0.25  # a level tone sinks a little


def judge_contours(learner: Speech, teacher: Speech | None, language: str) -> Iterator[Judgement]:
    """A judgement for each syllable with a model: the teacher's, the textbook's, or their mean."""
    limits = _LIMITS["word" if len(learner.syllables) <= _MOST_IN_A_WORD else "sentence"]
    for at, syllable in enumerate(learner.syllables):
        listed = _TEXTBOOK.get(language, {}).get(learner.sounds[syllable.nucleus].tone or 0)
        found = []
        for part, frames in enumerate(_parts(learner, at)):
            said = _shape_in(learner, frames)
            model = _shape_in(teacher, _parts(teacher, at)[part]) if teacher else None
            error = np.hypot(learner.usual_error, teacher.usual_error if teacher else 0)
            if listed:
                model, error = _with_textbook(model, listed), learner.usual_error
            if said and model:
                distance, names = compare_shapes(model, said, float(error))
                found.append((doubt_of(distance, limits), *names))
        if found:
            yield Judgement("tone", syllable.word, syllable.place, *max(found))


def compare_shapes(model: Shape, said: Shape, usual_error: float) -> tuple[float, tuple[str, str]]:
    """Their distance in spreads, and a name for each that says how they differ."""
    spreads = _SLOPE_SPREAD, _BEND_SPREAD, np.hypot(_HEIGHT_SPREAD, usual_error)
    gaps = np.subtract(said, model) / spreads
    names = model.name, said.name
    if names[0] == names[1]:
        worst = int(np.abs(gaps).argmax())
        less, more = (("fall", "rise"), ("dip", "peak"), ("low", "high"))[worst]
        names = (less, more) if gaps[worst] > 0 else (more, less)
        if worst < 2 and model.name in (less, more):  # the right way, too little or too much
            too_little = abs(said[worst]) < abs(model[worst])
            names = (model.name, "level") if too_little else ("level", model.name)
    return float(np.linalg.norm(gaps)), names


def shape_of(curve: Floats, usual: float) -> Shape:
    """The first and last tenth are left out: consonants and the voice's release bend them."""
    start, middle, end = curve[1:3].mean(), curve[4:6].mean(), curve[7:9].mean()
    bend = compressed(middle - (start + end) / 2)
    return Shape(float(compressed(end - start)), float(bend), float(curve[1:9].mean() - usual))


def _shape_in(speech: Speech, frames: Ints) -> Shape | None:
    curve = contour(speech.pitch[slice(*frames)], _POINTS)
    return None if curve is None else shape_of(curve, speech.usual)


def _with_textbook(teacher: Shape | None, listed: tuple[float, ...]) -> Shape:
    dense = np.interp(np.linspace(0, 1, 60), np.linspace(0, 1, len(listed)), listed)
    book = shape_of(resampled(dense, _POINTS), 0)
    if teacher is None:
        return book
    return Shape((book.slope + teacher.slope) / 2, (book.bend + teacher.bend) / 2, book.height)


def _parts(speech: Speech, at: int) -> list[Ints]:
    """A word known only by its letters is compared in parts about a syllable long."""
    syllable = speech.syllables[at]
    count = len(syllable.sounds) // _LETTERS_A_SYLLABLE
    if speech.sounds[syllable.nucleus].phone or count < 2:
        return [speech.rimes[at]]
    groups = np.array_split(speech.spans[list(syllable.sounds)], count)
    return [np.array([group[0, 0], group[-1, 1]]) for group in groups]
