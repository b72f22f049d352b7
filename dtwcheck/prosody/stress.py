"""Word stress, from the network's stress output compared between a word's vowels."""

from collections.abc import Iterator

import numpy as np

from dtwcheck.prosody.judgement import AT_MOST_FAIR, Judgement, doubt_of
from dtwcheck.prosody.speech import Speech
from dtwcheck.prosody.syllables import Syllable, nuclei
from dtwcheck.spans import lengths_of
from dtwcheck.text.transcript import Pronunciation, Word

LANGUAGES = frozenset({"en", "es", "it", "pt", "ru", "de"})
MOST_WORDS = 2  # in longer texts experts bear out too few of the flags
# Their spelling does not show the stress, so a dictionary's may be a guess.
_GUESSED = frozenset({"it", "ru", "de"})
# By how much another vowel is the more stressed, in log odds.
_ENGLISH_LIMITS, _OTHER_LIMITS = (0.3, 4.5), (3.0, 7.0)
_ODDS_A_LENGTH, _FINAL_LENGTHENING = 4.0, 0.55  # lengths are logarithms
_TEACHER_SURE = 0.7  # past the limit at which a learner's would be flagged
_UNSAID = -6.0  # the log odds for a vowel that was left out


def judge_stress(learner: Speech, teacher: Speech | None, language: str) -> Iterator[Judgement]:
    """A judgement for each word of several syllables, on the one that should be stressed."""
    limits = _ENGLISH_LIMITS if language == "en" else _OTHER_LIMITS
    for word, syllables in zip(learner.transcript.words, learner.words, strict=True):
        wanted = [one.place for one in syllables if learner.sounds[one.nucleus].stress == 1]
        if len(syllables) < 2 or not wanted or not _is_whole(learner, syllables):
            continue
        accepted = {*wanted, *_listed(word, len(syllables))}
        if teacher:  # their accent wins over the dictionary's
            shown = prominence(teacher, syllables)
            lead, place = shown.max() - shown[list(accepted)].max(), int(shown.argmax())
            if lead > limits[0] + _TEACHER_SURE:
                wanted, accepted = [place], {place}
            accepted.add(place)
        heard = prominence(learner, syllables)
        others = [place for place in range(len(syllables)) if place not in accepted]
        if not others:
            continue
        rival = max(others, key=lambda place: heard[place])
        doubt = doubt_of(heard[rival] - heard[list(accepted)].max(), limits)
        if language in _GUESSED and not teacher and word.source != "override":
            doubt = min(doubt, AT_MOST_FAIR)
        place = wanted[0]
        yield Judgement("stress", syllables[0].word, place, doubt, str(place + 1), str(rival + 1))


def prominence(speech: Speech, syllables: list[Syllable]) -> np.ndarray:
    """How stressed each syllable is, in log odds."""
    spans, frames = speech.spans[[one.nucleus for one in syllables]], speech.take.frames.stress
    odds = np.array([frames[start:end].mean() if end > start else _UNSAID for start, end in spans])
    if speech.transcript.english:
        return odds
    # Elsewhere the network has heard mostly sentences, and undervalues length in a word said alone.
    lengths = np.log(lengths_of(spans).clip(2))
    lengths[-1] -= _FINAL_LENGTHENING
    return odds + _ODDS_A_LENGTH * lengths


def _is_whole(speech: Speech, syllables: list[Syllable]) -> bool:
    """A weak vowel may vanish into its consonant, as in "lion", but no more than one."""
    return sum(not speech.was_said(one) for one in syllables) <= 1


def stressed_places(sounds: Pronunciation) -> list[int]:
    return [place for place, at in enumerate(nuclei(sounds)) if sounds[at].stress == 1]


def _listed(word: Word, count: int) -> Iterator[int]:
    """Where any of the word's pronunciations with that many syllables has its stress."""
    for variant in word.variants:
        if len(nuclei(variant)) == count:
            yield from stressed_places(variant)
