"""Japanese pitch accent: where the voice steps up and down in a word, against the teacher's."""

from collections.abc import Iterator

import numpy as np

from dtwcheck.prosody.contours import compressed, contour
from dtwcheck.prosody.judgement import Judgement, doubt_of
from dtwcheck.prosody.speech import Speech
from dtwcheck.text.inventory import LONG

LANGUAGES = frozenset({"ja"})
_LIMITS = (1.9, 3.8)  # the difference of two compressed steps
_LONG_TEXT, _LONG_TEXT_ALLOWANCE = 6, 0.7  # morae; a phrase can be shaped in more ways
_LEAST_STEP = 0.9  # compressed, about a semitone and a half


def judge_pitch_accent(learner: Speech, teacher: Speech) -> Iterator[Judgement]:
    """A judgement for each word of two or more voiced morae, on the syllable that differs most."""
    for syllables in learner.words:
        places: list[int] = []
        heights: list[tuple[float, float]] = []
        for syllable in syllables:
            last = learner.sounds[syllable.sounds[-1]].ipa
            heavy = LONG in learner.sounds[syllable.nucleus].ipa or last[0] in "ɴŋnm"
            curves = [
                contour(one.pitch[slice(*one.rimes[syllable.number])], 1 + heavy)
                for one in (teacher, learner)
            ]
            if curves[0] is not None and curves[1] is not None:
                places += [syllable.place] * (1 + heavy)
                heights += zip(curves[0], curves[1], strict=True)
        if len(places) > 1:
            gap, at, expected, heard = compare_steps(*np.array(heights).T)
            doubt = doubt_of(gap - _LONG_TEXT_ALLOWANCE * (len(places) > _LONG_TEXT), _LIMITS)
            yield Judgement("tone", syllables[0].word, places[at], doubt, expected, heard)


def compare_steps(model: np.ndarray, said: np.ndarray) -> tuple[float, int, str, str]:
    """The worst difference in the steps from mora to mora, the mora it ends on, and both steps."""
    wanted, made = compressed(np.diff(model)), compressed(np.diff(said))
    # A step in the same direction is right, however much larger or smaller.
    alike = (wanted * made > 0) & (np.minimum(np.abs(wanted), np.abs(made)) > _LEAST_STEP)
    gaps = np.abs(wanted - made) * ~alike
    at = int(gaps.argmax())
    expected, heard = (
        "level" if abs(step) <= _LEAST_STEP else "rise" if step > 0 else "fall"
        for step in (wanted[at], made[at])
    )
    return float(gaps[at]), at + 1, expected, heard
