"""The rise or fall at the end of a sentence."""

from collections.abc import Iterator

import numpy as np

from dtwcheck.prosody.contours import FEWEST_VOICED
from dtwcheck.prosody.judgement import AT_MOST_FAIR, Judgement, doubt_of
from dtwcheck.prosody.speech import Speech
from dtwcheck.text.sentences import Sentence, sentences_of

# On the scale of `final_rise`, which is about a semitone.
RISE_FROM = 1.2
_LIMITS = {"rise": (-0.8, 4.5), "fall": (1.3, 7.0)}  # a rise is negated, so that more is worse
_LEVEL_FROM = -1.0
# What the wording counts for in reading the teacher's tune, and what more where it is certain.
_LEANINGS, _CERTAINTY = {"rise": 2.0, "fall": -3.0, None: 0.0}, 3.0
_UNCLEAR = 1.0  # a teacher's tune so near the line is no standard
_CREAK = 1.0  # a voice that gives out on the last vowel has fallen
_END_FRAMES, _TAIL_FRAMES, _BODY_FRAMES = 4, 12, 200


def judge_intonation(learner: Speech, teacher: Speech | None) -> Iterator[Judgement]:
    """Against the teacher's recording; with none, only where the wording leaves no choice."""
    for sentence in sentences_of(learner.transcript):
        expected = _teachers_tune(teacher, sentence) if teacher else sentence.certain_tune
        if expected and (found := _judged(learner, sentence, expected)):
            yield found if teacher else found._replace(doubt=min(found.doubt, AT_MOST_FAIR))


def judge_wording(learner: Speech) -> Iterator[Judgement]:
    """Against the closing marks alone, which is all that parts a statement from its question."""
    for sentence in sentences_of(learner.transcript):
        if found := _judged(learner, sentence, "rise" if sentence.asks else "fall"):
            yield found


def _judged(learner: Speech, sentence: Sentence, expected: str) -> Judgement | None:
    if (rise := final_rise(learner, sentence, by_creak=False)) is None:
        return None
    doubt = doubt_of(-rise if expected == "rise" else rise, _LIMITS[expected])
    heard = "rise" if expected == "fall" else "level" if rise > _LEVEL_FROM else "fall"
    return Judgement("intonation", sentence.words[-1], None, doubt, expected, heard)


def final_rise(speech: Speech, sentence: Sentence, *, by_creak: bool = True) -> float | None:
    """How far the voice ends above its last stress and its sentence. None if that was not heard.

    `by_creak` takes a voice that is gone by the last stress as a fall. Some questions end so too.
    """
    last = speech.words[sentence.words[-1]]
    if not any(map(speech.was_said, last)):
        return None
    stressed = [one for one in last if speech.sounds[one.nucleus].stress == 1] or last
    end = speech.rimes[last[-1].number, 1]
    start = max(speech.spans[speech.words[sentence.words[0]][0].sounds[0], 0], end - _BODY_FRAMES)
    voiced = start + np.flatnonzero(np.isfinite(speech.pitch[start:end]))
    if len(voiced) < 2 * FEWEST_VOICED:
        return None
    pitch, accent = speech.pitch[voiced], speech.spans[stressed[-1].nucleus, 0]
    reached = voiced[-1] >= accent  # before the stress, a question dips too
    if not (reached or by_creak):
        return None
    tail = pitch[voiced >= min(accent, voiced[-1] - _TAIL_FRAMES)]
    ending = np.median(pitch[-_END_FRAMES:])
    rise = (3 * ending - np.quantile(tail, [0.1, 0.9]).sum() - np.median(pitch)) / 2
    # Only voice in the last syllable shows how the sentence ends.
    shown = min((voiced >= speech.spans[last[-1].sounds[0], 0]).sum() / (2 * FEWEST_VOICED), 1)
    return float(shown * rise + (1 - shown) * (reached * min(rise, 0) - _CREAK))


def _teachers_tune(teacher: Speech, sentence: Sentence) -> str | None:
    if (rise := final_rise(teacher, sentence)) is None:
        return None
    leaning = _LEANINGS[sentence.likely_tune] + _CERTAINTY * bool(sentence.certain_tune)
    margin = rise + leaning - RISE_FROM
    if abs(margin) < (_UNCLEAR / 2 if leaning else _UNCLEAR):
        return None
    return "rise" if margin > 0 else "fall"
