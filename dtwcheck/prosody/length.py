"""Long against short sounds, by a model that allows for the speaker's rate."""

from collections.abc import Iterator, Sequence

import numpy as np

from dtwcheck.prosody.judgement import AT_MOST_FAIR, Judgement, doubt_of
from dtwcheck.prosody.models import shipped_models
from dtwcheck.prosody.speech import Speech
from dtwcheck.scoring.columns import Columns
from dtwcheck.spans import lengths_of
from dtwcheck.text.inventory import LONG, is_nucleus, unit_of
from dtwcheck.text.ipa_chart import CHART, Consonant, Vowel
from dtwcheck.units import Ints

LONG_VOWELS = frozenset({"ja", "fi", "et", "hu", "cs", "sk", "lv", "ar"})
LONG_CONSONANTS = frozenset({"ja", "fi", "et", "hu", "it", "ar"})
# Log odds of the other length. Lengths vary less in a word said alone.
_WORD_LIMITS, _OTHER_LIMITS = (1.2, 6.0), (2.5, 6.0)
_UNWRITTEN = frozenset({"ar"})  # the usual spelling leaves out doubling, so the text may be wrong
# In log length over the rate: where long and short meet, and how far both are found from there.
_MIDDLE_VOWEL, _MIDDLE_CONSONANT, _OVERLAP, _ODDS_BEYOND = 0.2, 0.6, 0.45, 4.0
_REACH = 8  # sounds on each side that show the rate
_LONGEST_WORD = 12  # sounds
_PAUSE = 8  # frames
_MANNERS = ("stop", "affricate", "fricative", "nasal")


def judge_length(learner: Speech, teacher: Speech | None, language: str) -> Iterator[Judgement]:
    """A judgement for each syllable, on its most doubtful sound."""
    ipas = [sound.ipa for sound in learner.sounds]
    words = np.array([one.word for one in learner.syllables for _ in one.sounds])
    # The time of a sound that was left out may have gone to its neighbours.
    missing = np.convolve(lengths_of(learner.spans) == 0, np.ones(3))[1:-1] > 0
    judged = contrasting(ipas, words, language) & ~missing
    if len(ipas) < 3 or not judged.any():  # one sound shows no rate
        return
    against = _odds_against(ipas, learner.spans)
    if teacher:  # whatever the teacher does is right
        against -= _odds_against(ipas, teacher.spans).clip(0)
    is_sure = len(ipas) <= _LONGEST_WORD and language not in _UNWRITTEN
    limits = _WORD_LIMITS if is_sure else _OTHER_LIMITS
    for syllable in learner.syllables:
        if own := [at for at in syllable.sounds if judged[at]]:
            doubts = [doubt_of(against[at], limits) for at in own]
            # With nothing wrong, the long sound is the one worth telling of.
            long = [at for at in own if LONG in ipas[at]]
            worst = long[0] if long and max(doubts) < -0.5 else own[int(np.argmax(doubts))]
            names = ("long", "short") if LONG in ipas[worst] else ("short", "long")
            doubt = max(doubts)
            if language in _UNWRITTEN and not teacher:
                doubt = min(doubt, AT_MOST_FAIR)
            yield Judgement("length", syllable.word, syllable.place, doubt, *names)


def contrasting(ipas: Sequence[str], words: Ints, language: str) -> np.ndarray:
    """For each sound, whether the language has both a long and a short one in its place."""
    vowels = np.array(list(map(is_nucleus, ipas)))
    inside = np.diff(words) == 0
    after_vowel = np.append(False, vowels[:-1] & inside)
    before_vowel = np.append(vowels[1:] & inside, False)
    # The border between two vowels cannot be placed well enough.
    plain = np.array([not getattr(CHART[unit_of(ipa, "")], "towards", "") for ipa in ipas])
    return (vowels & plain & ~after_vowel & ~before_vowel & (language in LONG_VOWELS)) | (
        ~vowels & after_vowel & before_vowel & (language in LONG_CONSONANTS)
    )


def length_columns(ipas: Sequence[str], spans: Ints) -> Columns:
    """The model's inputs. A sound's own row does not say whether it is written long."""
    made = [CHART[unit_of(ipa, "")] for ipa in ipas]
    vowels = np.array([isinstance(one, Vowel) for one in made])
    kinds = np.array(
        [
            [one.voiced, *(one.manner == manner for manner in _MANNERS), one.manner == "tap"]
            if isinstance(one, Consonant)
            else [False] * (len(_MANNERS) + 2)
            for one in made
        ]
    )
    long = np.array([LONG in ipa for ipa in ipas])
    lengths = np.log(lengths_of(spans).clip(2))
    pauses = spans[1:, 0] - spans[:-1, 1] > _PAUSE
    first, last = np.append(True, pauses), np.append(pauses, True)
    # Sounds beside a pause are drawn out or cut short, and say little of the rate.
    weights = np.where(first | last, 0.25, 1.0) * (lengths_of(spans) > 0)

    def around(values: np.ndarray) -> np.ndarray:
        return np.convolve(values, np.ones(2 * _REACH + 1))[_REACH:-_REACH] - values

    support = around(weights)
    rate = around((lengths - 0.6 * long) * weights) / np.maximum(support, 1e-3)
    beside = np.column_stack([lengths - rate, vowels, long, kinds[:, 0], first, last])
    return {
        "length": lengths,
        "relative length": lengths - rate,
        "support": np.log1p(support),
        "word alone": np.full(len(ipas), len(ipas) <= _LONGEST_WORD),
        "vowel": vowels,
        "height": np.array([one.height if isinstance(one, Vowel) else 0 for one in made]),
        "kind": kinds,
        "first": first,
        "last": last,
        "before": np.roll(beside, 1, axis=0) * ~first[:, None],
        "after": np.roll(beside, -1, axis=0) * ~last[:, None],
    }


def _odds_against(ipas: Sequence[str], spans: Ints) -> np.ndarray:
    columns = length_columns(ipas, spans)
    # Slips of the training alignments taught the model to distrust extremes, which are the faults.
    middle = np.where(columns["vowel"], _MIDDLE_VOWEL, _MIDDLE_CONSONANT) + 0.3 * columns["last"]
    apart = columns["relative length"] - middle
    beyond = apart - apart.clip(-_OVERLAP, _OVERLAP)
    odds_long = shipped_models()["length"].read(columns) + _ODDS_BEYOND * beyond
    return np.where([LONG in ipa for ipa in ipas], -odds_long, odds_long)
