"""English sounds from ARPAbet and from IPA, and the letters that spell them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from dtwcheck.text.inventory import LONG
from dtwcheck.text.letters import map_letters
from dtwcheck.text.nearest_english import english_phones
from dtwcheck.text.phones import IPA, VOWELS
from dtwcheck.text.script import romanised
from dtwcheck.text.spellings import BRITISH, SPELLINGS
from dtwcheck.text.transcript import Pronunciation, Sound
from dtwcheck.text.word_parts import Letters

SCHWA = Sound("AH", "ə", 0, ())
GLIDE = Sound("AH", "ə̯", None, ())  # the end of British "near" and "square"
LOT, NURSE = "ɒ", "ɜː"

_WEAK = {"AH": "ə", "ER": "ɚ"}
# Where dictionaries of English use a symbol in a way of their own.
_CONVENTIONS = {
    "e": "EH",
    "a": "AE",
    "aː": "AA",
    "oː": "AO",
    "ɾ": "T",
    "ts": "T S",
    "dz": "D Z",
    "x": "K",
}
_SONORANTS = ("L", "M", "N", "NG", "R", "W", "Y")


def english_sound(phone: str, stress: int | None, letters: tuple[int, ...] = ()) -> Sound:
    ipa = _WEAK.get(phone, IPA[phone]) if stress == 0 else IPA[phone]
    return Sound(phone, ipa, stress if phone in VOWELS else None, letters)


@lru_cache(maxsize=8192)
def from_arpabet(symbols: tuple[str, ...]) -> Pronunciation:
    """With no letters yet. Where no main stress is marked, only a lone vowel is given it."""
    phones = [symbol.rstrip("012") for symbol in symbols]
    lone = sum(phone in VOWELS for phone in phones) == 1
    has_main = any(symbol.endswith("1") for symbol in symbols)

    def stress(symbol: str) -> int:
        if symbol[-1].isdigit():
            return int(symbol[-1])
        return 1 if lone else 0 if has_main and symbol != "AH" else 2

    return tuple(map(english_sound, phones, map(stress, symbols)))


def from_ipa(typed: Pronunciation) -> Pronunciation:
    """Sounds read as IPA, named as English ones by the habits of British and American books."""
    sounds: list[Sound] = []
    for at, sound in enumerate(typed):
        last = sounds[-1] if sounds else None
        before_vowel = any(s.stress is not None for s in typed[at + 1 : at + 2])
        bare, own = sound.ipa.removesuffix(LONG), sound.letters
        adjoins = last is not None and own[0] - last.letters[-1] < 2  # no dot between them
        named = _CONVENTIONS.get(sound.ipa) or _CONVENTIONS.get(bare, "")
        phones = named.split() or list(english_phones(bare)) or ["AH"]
        if phones == ["R"] and last and last.ipa in ("ə", NURSE, "ɝ", "ɚ") and not before_vowel:
            sounds[-1] = english_sound("ER", last.stress, last.letters + own)
        elif (
            phones == ["R"]
            and last == replace(GLIDE, letters=last.letters if last else ())
            and not before_vowel
        ):
            sounds[-1] = english_sound("R", None, sounds[-1].letters + own)
        elif (
            bare == "ə"
            and last
            and last.phone in ("IH", "EH", "UH")
            and adjoins
            and not sound.stress
        ):
            sounds.append(replace(GLIDE, letters=own))
        elif bare in ("ə", "ɚ", "ɐ") and (bare == "ɚ" or not _is_stressed(typed, at)):
            sounds.append(english_sound(phones[0], 0, own))
        elif sound.ipa == "ɛː":
            sounds += [english_sound("EH", sound.stress, own), replace(GLIDE, letters=own)]
        elif bare in ("ɒ", "ɜ", "ʌ", "əʊ"):
            sounds.append(Sound(phones[0], NURSE if bare == "ɜ" else bare, sound.stress, own))
        else:
            after_obstruent = last and last.phone not in (*VOWELS, *_SONORANTS)
            is_syllable = sound.stress is not None or (after_obstruent and not before_vowel)
            if phones[0] in ("L", "M", "N") and is_syllable:  # as in /ˈlɪtl/
                sounds.append(replace(SCHWA, letters=own))
            sounds += [english_sound(phone, sound.stress or 0, own) for phone in phones]
    vowels = [at for at, sound in enumerate(sounds) if sound.stress is not None]
    if len(vowels) == 1 and sounds[vowels[0]].ipa not in _WEAK.values():
        sounds[vowels[0]] = replace(sounds[vowels[0]], stress=1)
    return tuple(sounds)


@lru_cache(maxsize=8192)
def spelled(letters: Letters, sounds: Pronunciation) -> Pronunciation:
    """The sounds, each with the letters that spell it."""
    plain = [romanised(letter) for letter in letters]
    phones = [str(sound.phone) for sound in sounds]
    # Blanked letters are left out, since the table takes "" for the edge of a word.
    kept = [at for at, letter in enumerate(letters) if letter]
    rhotic = "R" in phones or "ER" in phones
    table = SPELLINGS if rhotic and plain.count("r") < 2 or "r" not in plain else BRITISH
    mapped = map_letters([plain[at] for at in kept], phones, table).letters
    return tuple(
        replace(sound, letters=tuple(kept[at] for at in own))
        for sound, own in zip(sounds, mapped, strict=True)
    )


def distance(one: Sequence[Sound], other: Sequence[Sound]) -> int:
    """Edit distance, where the main stress counts and weak vowels are alike."""
    first, second = ([_rough(sound) for sound in sounds] for sounds in (one, other))
    row = list(range(len(second) + 1))
    for done, sound in enumerate(first, 1):
        above, row = row, [done]
        for at, rival in enumerate(second):
            row.append(min(above[at] + (sound != rival), above[at + 1] + 1, row[-1] + 1))
    return row[-1]


def _rough(sound: Sound) -> tuple[str | None, bool]:
    weak = sound.stress == 0 and sound.phone in ("AH", "IH", "IY", "ER")
    return "AH" if weak else sound.phone, sound.stress == 1


def _is_stressed(typed: Pronunciation, at: int) -> bool:
    """Some American books write the vowel of "cup" as a stressed ə; in "the" it is weak."""
    closed = at + 1 < len(typed) and at > 0
    return typed[at].stress == 1 and (closed or sum(s.stress is not None for s in typed) > 1)
