"""Standard British pronunciations: from misaki's lexicon, else derived from the American ones."""

import re
from collections.abc import Sequence
from dataclasses import replace

from dtwcheck.text.english import misaki
from dtwcheck.text.english.sounds import (
    GLIDE,
    LOT,
    NURSE,
    SCHWA,
    english_sound,
    from_arpabet,
    spelled,
)
from dtwcheck.text.phones import VOWELS
from dtwcheck.text.transcript import Pronunciation, Sound

# Words with more than one standard reading, or that the lexicon lacks, in misaki's alphabet.
_READINGS = {
    "z": "zˈɛd", "either": "ˈIðə ˈiːðə", "neither": "nˈIðə nˈiːðə", "again": "əɡˈɛn əɡˈAn",
    "against": "əɡˈɛnst əɡˈAnst", "often": "ˈɒfən ˈɒftən", "sure": "ʃˈɔː ʃˈʊə", "poor": "pˈɔː pˈʊə",
    "your": "jˈɔː jˈʊə", "you're": "jˈɔː jˈʊə", "our": "ˈWə ˈɑː", "ate": "ˈAt ˈɛt",
    "garage": "ɡˈaɹɑːʒ ɡˈaɹɪʤ", "schedule": "ʃˈɛdjuːl skˈɛdjuːl", "scone": "skˈɒn skˈQn",
    "a": "ə ˈA", "the": "ðə ði ðˈiː", "to": "tˈuː tə tʊ", "of": "ˈɒv əv", "was": "wˈɒz wəz",
    "from": "fɹˈɒm fɹəm", "are": "ˈɑː ə", "for": "fˈɔː fə", "were": "wˈɜː wə", "been": "bˈiːn bɪn",
}  # fmt: skip
_WEAK_WORDS = ("ə", "ðə", "ði", "tə", "tʊ", "əv", "wəz", "fɹəm", "fə", "wə", "bɪn")
_SUFFIXES = (("'s", ""), ("ies", "y"), ("s", ""), ("es", ""), ("ed", "e"), ("ed", ""), ("ing", ""))
_HISSING = ("S", "Z", "SH", "ZH", "CH", "JH")
_VOICELESS = ("P", "T", "K", "F", "TH", "S", "SH", "CH")
# Vowels that a British and an American reading of one word may have in the same place.
_ACCENT_VOWELS = {"AA": "AO", "AE": "AO", "ER": "AH"}


def readings(word: str, american: Sequence[Pronunciation]) -> list[Pronunciation]:
    """The ways to say a word in lower case, with no letters yet."""
    if word in _READINGS:
        return [_own(reading) for reading in _READINGS[word].split()]
    derived = [non_rhotic(word, sounds) for sounds in american]
    listed = _listed(word) or _inflected(word)
    if not listed:
        return derived
    if any(sound.stress == 1 for sounds in american for sound in sounds):
        listed = list(map(_with_main_stress, listed))
    # The lexicon has one form of a word; the weak vowels and weak forms vary as in America.
    strong = [_strong_sounds(sounds) for sounds in listed]
    return listed + [one for one in derived if _strong_sounds(one) in strong or _is_weak(one)]


def non_rhotic(word: str, american: Pronunciation) -> Pronunciation:
    """An American reading with r only before vowels, and the vowel of "lot" where o spells it."""
    sounds: list[Sound] = []
    placed = spelled(tuple(word), american)
    for sound, after in zip(placed, [*placed[1:], None], strict=True):
        before_vowel = after is not None and after.phone in VOWELS
        if sound.phone == "ER":
            sounds.append(replace(sound, ipa=NURSE) if sound.stress else SCHWA)
            sounds += [english_sound("R", None)] * before_vowel
        elif sound.phone == "R" and sounds and sounds[-1].phone in VOWELS and not before_vowel:
            sounds += [GLIDE] * (sounds[-1].phone in ("IH", "IY", "EH", "UH"))
            sounds += [SCHWA] * (sounds[-1].phone in ("AY", "AW"))
        elif sound.phone == "AA" and [word[at] for at in sound.letters] == ["o"]:
            sounds.append(replace(sound, ipa=LOT))
        else:
            sounds.append(replace(sound, ipa="əʊ") if sound.phone == "OW" else sound)
    return tuple(replace(sound, letters=()) for sound in sounds)


def with_linking_r(word: str, variants: Sequence[Pronunciation]) -> list[Pronunciation]:
    """Before a vowel, a last written r is usually said: "far away"."""
    if not re.search("re?$", word):
        return list(variants)
    r = from_arpabet(("R",))
    return [sounds + r for sounds in variants if sounds[-1].phone in VOWELS] + list(variants)


def differ_only_in_accent(one: Pronunciation, other: Pronunciation) -> bool:
    def shared(sounds: Pronunciation) -> list[str]:
        return [
            "weak" if s.stress in (0, 2) else _ACCENT_VOWELS.get(str(s.phone), str(s.phone))
            for s in sounds
            if s.phone not in ("R", "Y") and s.ipa != GLIDE.ipa
        ]

    return shared(one) == shared(other)


def _own(reading: str) -> Pronunciation:
    sounds = _unplaced(reading)
    weak = reading in _WEAK_WORDS
    return tuple(replace(s, stress=0) if weak and s.stress else s for s in sounds)


def _unplaced(reading: str) -> Pronunciation:
    return tuple(replace(sound, letters=()) for sound in misaki.sounds_of(reading))


def _listed(word: str) -> list[Pronunciation]:
    for lexicon in ("gb_gold", "gb_silver"):
        if found := misaki.entry(word, lexicon) or misaki.entry(word.capitalize(), lexicon):
            ordered = sorted(found, key=lambda name: name != "DEFAULT")
            return list(dict.fromkeys(_unplaced(found[name]) for name in ordered))
    return []


def _inflected(word: str) -> list[Pronunciation]:
    for suffix, restored in _SUFFIXES:
        stem = word.removesuffix(suffix) + restored
        if not word.endswith(suffix) or len(stem) < 3:
            continue
        if found := [_own(one) for one in _READINGS.get(stem, "").split()] or _listed(stem):
            if suffix == "ing":
                found = with_linking_r(stem, found)[:1]
            return [sounds + _ending(suffix, str(sounds[-1].phone)) for sounds in found]
    return []


def _ending(suffix: str, last: str) -> Pronunciation:
    if suffix == "ing":
        said = "IH0 NG"
    elif suffix == "ed":
        said = "IH0 D" if last in ("T", "D") else "T" if last in _VOICELESS else "D"
    else:
        said = "IH0 Z" if last in _HISSING else "S" if last in _VOICELESS else "Z"
    return from_arpabet(tuple(said.split()))


def _with_main_stress(sounds: Pronunciation) -> Pronunciation:
    """The lexicon gives small words the stress that they have in a sentence."""
    vowels = [at for at, sound in enumerate(sounds) if sound.stress is not None]
    if not vowels or any(sound.stress == 1 for sound in sounds):
        return sounds
    main = max(vowels, key=lambda at: (sounds[at].stress, sounds[at].ipa != "ə"))
    return (*sounds[:main], replace(sounds[main], stress=1), *sounds[main + 1 :])


def _strong_sounds(sounds: Pronunciation) -> list[str]:
    return [s.ipa for s in sounds if not (s.stress == 0 and s.phone in ("AH", "IH"))]


def _is_weak(sounds: Pronunciation) -> bool:
    return all(sound.stress != 1 for sound in sounds)
