"""A word of a sentence, made ready to be practised alone."""

from dtwcheck.classroom.inputs import InputError
from dtwcheck.phrases import phrase
from dtwcheck.text.transcribe import transcribe


def word_alone(text: str, language: str, index: int) -> str:
    """The word, with markup if it would otherwise be read another way, as "read" may be."""
    sentence = transcribe(text, language)
    if index >= len(sentence.words):
        raise InputError(phrase("The text has changed. Say it again first."))
    word = sentence.words[index]
    alone = transcribe(word.text, language).words
    usual = [sound.ipa for one in alone for sound in one.variants[0]]
    if usual in ([sound.ipa for sound in variant] for variant in word.variants):
        return word.text
    if not sentence.fits_english_models:
        return word.text
    sounds = (f"{one.phone}{'' if one.stress is None else one.stress}" for one in word.variants[0])
    return f"[{word.text}]{{{' '.join(sounds)}}}"
