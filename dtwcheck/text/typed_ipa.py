"""IPA as people type it and dictionaries print it, turned into sounds."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from dtwcheck.errors import TextError
from dtwcheck.phrases import phrase
from dtwcheck.text.inventory import LONG, is_nucleus, segments
from dtwcheck.text.markup import MAX_SOUNDS
from dtwcheck.text.transcript import Pronunciation, Sound
from dtwcheck.text.word_parts import foreign_sound

_STRESS = {"ˈ": 1, "'": 1, "’": 1, "ˌ": 2}
# Raised letters that dictionaries print for a sound that may be left out, and look-alikes.
_OPTIONAL = {"ᵊ": "ə", "ʳ": "r"}
_LOOK_ALIKES = str.maketrans({"ǝ": "ə", "ә": "ə", "ɩ": "ɪ", "ı": "ɪ", "I": "ɪ", "ᵿ": "ʊ", "α": "ɑ"})
_IN_BOOKS = {"i": "iː", "u": "uː", "ɑ": "ɑː", "ɔ": "ɔː", "ɹ": "r", "ə̯": "ə"}
_HIATUS = {("ɪ", "ə"), ("ɛ", "ə"), ("ʊ", "ə")}  # with no dot, each is a British diphthong
_ONSET = re.compile(r"(?:s (?=[ptkwlmn]))?(?:[pbtdkɡfθ] (?=[ɹrɾʁlwj]$))?(?<!\S)\S+$")
_ONLY_IN_IPA = re.compile("[\u0250-\u02af\u02c8\u02cc\u02d0θðŋ]")


def has_ipa_symbols(text: str) -> bool:
    return bool(_ONLY_IN_IPA.search(text))


def written(sounds: Pronunciation, *, english: bool = False) -> str:
    """As a dictionary prints it, between slashes. An override reads it back as the same sounds."""
    nuclei = [at for at, sound in enumerate(sounds) if sound.stress is not None]
    before = dict.fromkeys(range(len(sounds)), "")
    for at in range(1, len(sounds)):
        pair = sounds[at - 1].ipa, sounds[at].ipa
        merges = len(segments("".join(pair))) < 2 and not (
            english and "".join(pair) in ("ts", "dz")
        )
        before[at] = "." * (merges or (english and pair in _HIATUS))
    for previous, at in zip([-1, *nuclei], nuclei, strict=False):
        if len(nuclei) > 1 and sounds[at].stress:
            onset = 0 if previous < 0 else at - _onset_size(sounds[previous + 1 : at])
            before[onset] = "ˈ" if sounds[at].stress == 1 else "ˌ"

    def symbol(sound: Sound) -> str:
        weak = sound.stress == 0 and sound.ipa in "iu"
        return _IN_BOOKS.get(sound.ipa, sound.ipa) if english and not weak else sound.ipa

    symbols = (before[at] + symbol(s) + str(s.tone or "") for at, s in enumerate(sounds))
    return f"/{''.join(symbols)}/"


def _onset_size(consonants: Pronunciation) -> int:
    """How many of the consonants between two vowels start the second syllable."""
    found = _ONSET.search(" ".join(sound.ipa for sound in consonants))
    return len(found[0].split()) if found else 0


def ipa_variants(letters: Sequence[str]) -> list[Pronunciation]:
    """The sounds, each with the symbols that spell it; then without those in brackets, if any."""
    full, short, inside = [], [], False
    for letter in letters:
        inside = letter == "(" or (inside and letter != ")")
        full.append(_OPTIONAL.get(letter, letter.translate(_LOOK_ALIKES)))
        short.append("" if inside or letter in _OPTIONAL else full[-1])
    variants = [sounds for sounds in map(_sounds, [full] + [short] * (short != full)) if sounds]
    if not variants:
        raise TextError(
            phrase(
                "{letters} holds no sounds. Write IPA, as in /ʃɪp/.",
                letters=repr("".join(letters)[:40]),
            )
        )
    return variants


@lru_cache(maxsize=1024)
def _is_sound(letter: str) -> bool:
    return bool(segments(letter))


def _segments(typed: str) -> list[str]:
    """Vowels never join across a syllable's edge. A consonant on both sides of one is long."""
    found: list[str] = []
    for syllable in re.split("[.ˈˌ'’]", typed):
        own = list(segments(syllable))
        if own and found and own[0] == found[-1] and not is_nucleus(own[0]):
            found[-1] = own.pop(0).removesuffix(LONG) + LONG
        found += own
    return found


def _sounds(letters: Sequence[str]) -> Pronunciation:
    typed = "".join(letters)
    if len(typed) > 3 * MAX_SOUNDS:
        raise TextError(
            phrase("{typed} is too long. Put blanks between the words.", typed=repr(typed[:40]))
        )
    owners: list[list[int]] = [[] for _ in _segments(typed)]
    marks: dict[int, int] = {}  # stress, by how many sounds come before the mark
    tones: dict[int, int] = {}  # likewise
    count = 0
    for index, letter in enumerate(letters):
        is_sound = _is_sound(letter)
        if is_sound:
            count = min(len(_segments("".join(letters[: index + 1]))), len(owners))
        if letter in _STRESS:
            marks[count] = _STRESS[letter]
        elif letter in tuple("123456789"):
            tones[count] = int(letter)
        elif is_sound or (count and letter in ("ː", ":", "ʰ", "ʲ")):
            owners[count - 1].append(index)
        elif letter and unicodedata.category(letter[0]) in ("Ll", "Lu", "Lo"):
            raise TextError(
                phrase(
                    "{letter} in {typed} is not a symbol of the IPA. Write the sounds in small "
                    "letters, as in /ʃɪp/.",
                    letter=repr(letter),
                    typed=repr(typed[:40]),
                )
            )
    sounds, stress = [], 0
    for at, ipa in enumerate(_segments(typed)):
        stress = marks.get(at, stress)
        # Two sounds may share a cluster, as in a ligature.
        own = owners[at] or next(later for later in [*owners[at:], [len(letters) - 1]] if later)
        sounds.append(foreign_sound(ipa, own, stress))
        stress = 0 if is_nucleus(ipa) else stress
    for count, tone in tones.items():
        for at in [at for at in range(count) if sounds[at].stress is not None][-1:]:
            sounds[at] = replace(sounds[at], tone=tone)
    if sum(sound.stress is not None for sound in sounds) == 1:
        return tuple(s if s.stress is None else replace(s, stress=1) for s in sounds)
    return tuple(sounds)
