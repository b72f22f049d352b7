"""A word of a sentence, made ready to be practised alone."""

from collections.abc import Iterable

from dtwcheck.classroom.inputs import InputError
from dtwcheck.errors import TextError
from dtwcheck.phrases import phrase
from dtwcheck.text.transcribe import transcribe
from dtwcheck.text.transcript import Sound
from dtwcheck.text.typed_ipa import written


def word_alone(text: str, language: str, index: int) -> str:
    """The word, with markup if it would otherwise be read another way, as "read" may be."""
    sentence = transcribe(text, language)
    if index >= len(sentence.words):
        raise InputError(phrase("The text has changed. Say it again first."))
    word = sentence.words[index]
    alone = transcribe(word.text, language).words
    usual = _ipa(sound for one in alone for sound in one.variants[0])
    if usual in map(_ipa, word.variants):
        return word.text
    pinned = f"[{word.text}]{{{written(word.variants[0], english=sentence.english)}}}"
    try:
        transcribe(pinned, language)
    except TextError:  # markup takes one plain word, and "(to) swim" is not
        return word.text
    return pinned


def _ipa(sounds: Iterable[Sound]) -> list[tuple[str, int | None, bool]]:
    return [(sound.ipa, sound.tone, sound.stress == 1) for sound in sounds]
