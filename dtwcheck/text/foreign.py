"""The sounds of a token in a language other than English, from eSpeak NG."""

from collections.abc import Sequence

from dtwcheck.text import espeak
from dtwcheck.text.inventory import espeak_segments, is_nucleus
from dtwcheck.text.letters import map_letters, spread
from dtwcheck.text.nearest import nearest_phone
from dtwcheck.text.parts import Part
from dtwcheck.text.script import is_latin, is_spoken, readable, romanised
from dtwcheck.text.spellings import ANY_LANGUAGE
from dtwcheck.text.transcript import Sound

_LATIN_NONSENSE = "tamalo"


def parts(letters: Sequence[str], language: str, voice: str, following: str) -> list[Part]:
    """Empty if the voice cannot read the token. `following` is the next token, if it matters."""
    text = readable(letters)
    reading = espeak.read(text, voice)
    plain = [romanised(letter) for letter in letters]
    spoken = [index for index, letter in enumerate(letters) if is_spoken(letter)]
    has_digits = not all(letters[index][0].isalpha() for index in spoken)
    if reading.borrowed and not _is_loan(letters, voice):
        return []
    phonemes = _said_before(text, following, voice) if following else ()
    if not phonemes and (has_digits or not _only_names_letters(reading, plain)):
        phonemes = reading.phonemes
    if not phonemes:
        return []
    said = _true_sounds(phonemes, language)
    phones = [nearest_phone(ipa) for ipa, _ in said]
    if not said:
        return []
    owners = (
        spread(spoken, len(phones))
        if has_digits
        else map_letters(plain, phones, ANY_LANGUAGE).letters
    )
    sounds = tuple(
        Sound(phone, ipa, stress, own)
        for phone, (ipa, stress), own in zip(phones, said, owners, strict=True)
    )
    return [Part((sounds,), "espeak")]


def _true_sounds(phonemes: Sequence[espeak.Phoneme], language: str) -> list[tuple[str, int | None]]:
    """Each sound with its stress. A phoneme of several sounds, like "ja", has one nucleus."""
    said: list[tuple[str, int | None]] = []
    split = espeak_segments([phoneme.ipa for phoneme in phonemes], language)
    for phoneme, sounds in zip(phonemes, split, strict=True):
        nucleus = next((at for at, ipa in enumerate(sounds) if is_nucleus(ipa)), None)
        said += [(ipa, phoneme.stress if at == nucleus else None) for at, ipa in enumerate(sounds)]
    return said


def _is_loan(letters: Sequence[str], voice: str) -> bool:
    """French "weekend" is known to be English; Greek takes any Latin word for English."""
    latin = all(is_latin(letter) for letter in letters if letter[:1].isalpha())
    return latin and not espeak.read(_LATIN_NONSENSE, voice).borrowed


def _only_names_letters(reading: espeak.Reading, plain: Sequence[str]) -> bool:
    """eSpeak does not say when it spells a word out, but then it takes far too many sounds."""
    sounds, length = len(reading.phonemes), sum(map(len, plain))
    word_a_letter = 1 < sum(map(bool, plain)) <= len(reading.words)
    return sounds > 2 * length + 1 or (word_a_letter and sounds >= 2 * length)


def _said_before(text: str, following: str, voice: str) -> tuple[espeak.Phoneme, ...]:
    """Alone, Russian "в" and French "y" are read as the names of the letters."""
    both = espeak.read(f"{text} {following}", voice).phonemes
    own = len(both) - len(espeak.read(following, voice).phonemes)
    return both[:own] if 0 < own < len(espeak.read(text, voice).phonemes) else ()
