"""A word of a sentence, made ready to be practised alone."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from dtwcheck.classroom.inputs import InputError
from dtwcheck.errors import TextError
from dtwcheck.phrases import phrase
from dtwcheck.text.transcribe import transcribe
from dtwcheck.text.transcript import Sound, Word
from dtwcheck.text.typed_ipa import written


def word_alone(text: str, language: str, index: int, letters: range | None = None) -> str:
    """The word, with markup if it would otherwise be read another way, as "read" may be.

    `letters` picks a part of it, since a sentence with no spaces is read as one word.
    """
    sentence = transcribe(text, language)
    words = sentence.words[index : index + 1]
    word = _part(words[0], letters) if words and letters else next(iter(words), None)
    if word is None or not word.variants[0]:
        raise InputError(phrase("The text has changed. Say it again first."))
    wanted = list(map(_ipa, word.variants))
    if _usual_reading(word.text, language) in wanted:
        return word.text
    for spelling in (_in_ruby(word), written(word.variants[0], english=sentence.english)):
        pinned = f"[{word.text}]{{{spelling}}}"
        if spelling and _usual_reading(pinned, language):
            return pinned
    return word.text  # markup takes one plain word, and "(to) swim" is not


def _part(word: Word, letters: range) -> Word:
    own = word.letters[letters.start : letters.stop]
    return replace(
        word,
        text="".join(own),
        letters=own,
        variants=tuple(
            tuple(sound for sound in variant if sound.letters[0] in letters)
            for variant in word.variants
        ),
        ruby=tuple(
            one._replace(start=one.start - letters.start, end=one.end - letters.start)
            for one in word.ruby
            if one.start in letters
        ),
    )


def _in_ruby(word: Word) -> str:
    """The word with its readings in place of the characters under them; "" if it has none."""
    letters = list(word.letters)
    for one in reversed(word.ruby):
        letters[one.start : one.end] = [one.text]
    return "".join(letters) if word.ruby else ""


def _usual_reading(text: str, language: str) -> list[tuple[str, int | None, bool]]:
    with suppress(TextError):
        return _ipa(sound for one in transcribe(text, language).words for sound in one.variants[0])
    return []


def _ipa(sounds: Iterable[Sound]) -> list[tuple[str, int | None, bool]]:
    return [(sound.ipa, sound.tone, sound.stress == 1) for sound in sounds]
