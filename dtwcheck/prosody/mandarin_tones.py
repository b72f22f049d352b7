"""Mandarin tones, by a model trained on many speakers."""

import unicodedata
from collections.abc import Iterator

import numpy as np

from dtwcheck.prosody.judgement import Judgement, doubt_of
from dtwcheck.prosody.models import shipped_models
from dtwcheck.prosody.sandhi import NEUTRAL, WrittenTone, spoken_tones
from dtwcheck.prosody.speech import Speech
from dtwcheck.prosody.syllables import Syllable, nuclei
from dtwcheck.prosody.tone_columns import PAUSE, tone_columns

# Log odds against the right tones. In running speech natives' own tones are less clear.
_LIMITS = {"word": (1.7, 4.8), "sentence": (3.0, 7.0)}
_MOST_IN_A_WORD = 4  # syllables
_NEUTRAL_ALLOWANCE = 2.0  # a neutral tone takes its pitch from its neighbours
_DIP_ALLOWANCE = 2.0  # a third tone that teachers stretch ends as high as a second
_TEACHER_SURE = 0.95


def judge_mandarin(learner: Speech, teacher: Speech | None) -> Iterator[Judgement]:
    """A judgement for each syllable that has a written tone and enough voice."""
    written = [_written(learner, at) for at in range(len(learner.syllables))]
    spoken, shown = spoken_tones(written), tone_chances(teacher) if teacher else {}
    limits = _LIMITS["word" if len(written) <= _MOST_IN_A_WORD else "sentence"]
    for at, chances in tone_chances(learner).items():
        syllable, tones = learner.syllables[at], spoken[at]
        if not written[at].tone or not learner.was_said(syllable):
            continue
        # A character may have a reading that the dictionary missed. Typed pinyin is meant.
        if at in shown and not written[at].spelling.isascii() and shown[at].max() > _TEACHER_SURE:
            tones = (int(shown[at].argmax()) + 1, *tones)
        right = np.isin(np.arange(1, NEUTRAL + 1), [*tones, *_other_readings(learner, syllable)])
        # Speakers weaken many a syllable that the dictionary does not.
        wrong = ~right & (np.arange(1, NEUTRAL + 1) != NEUTRAL)
        if not wrong.any():
            continue
        odds = np.log((chances[wrong].sum() + 1e-6) / (chances[~wrong].sum() + 1e-6))
        heard = int((chances * wrong).argmax()) + 1
        odds -= _NEUTRAL_ALLOWANCE * (tones[0] == NEUTRAL)
        doubt = doubt_of(odds - _DIP_ALLOWANCE * (3 in tones and heard == 2), limits)
        if heard == 2 and wrong[2] and chances[2] * np.exp(0.7 * _DIP_ALLOWANCE) > chances[1]:
            heard = 3  # the model takes many a third tone for a second
        yield Judgement("tone", syllable.word, syllable.place, doubt, str(tones[0]), str(heard))


def tone_chances(speech: Speech) -> dict[int, np.ndarray]:
    """The chance of each of the five tones, for the syllables that have enough voice."""
    voiced, columns = tone_columns(speech.pitch, speech.bands, speech.rimes, speech.usual)
    if not len(voiced):
        return {}
    odds = np.exp(shipped_models()["tone"].read_all(columns))
    return dict(zip(voiced.tolist(), odds / odds.sum(axis=1, keepdims=True), strict=True))


def _written(speech: Speech, at: int) -> WrittenTone:
    syllable = speech.syllables[at]
    letters = speech.transcript.words[syllable.word].letters
    own = [place for sound in syllable.sounds for place in speech.sounds[sound].letters]
    spelling = unicodedata.normalize("NFD", "".join(letters[min(own) : max(own) + 1]).casefold())
    ends = at + 1 == len(speech.syllables)
    if not ends:
        following = speech.syllables[at + 1]
        first = speech.sounds[following.sounds[0]].letters[0]
        between = letters[max(own) + 1 : first if following.word == syllable.word else None]
        silence = speech.spans[following.sounds[0], 0] - speech.rimes[at, 1]
        ends = silence > PAUSE / 2 or any(mark in ",.;:!?，。、；：！？" for mark in between)
    tone = speech.sounds[syllable.nucleus].tone or 0
    return WrittenTone(tone, "".join(filter(str.isalpha, spelling)), bool(ends))


def _other_readings(speech: Speech, syllable: Syllable) -> set[int]:
    """The tones in the word's other pronunciations, which sounds alone cannot choose between."""
    tones = set()
    for variant in speech.transcript.words[syllable.word].variants:
        if len(peaks := nuclei(variant)) == len(speech.words[syllable.word]):
            tones.add(variant[peaks[syllable.place]].tone or 0)
    return tones - {speech.sounds[syllable.nucleus].tone}
