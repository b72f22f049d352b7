"""Name a sound for people who know no phonetics."""

from typing import NamedTuple

from dtwcheck.phrases import phrase
from dtwcheck.scoring.sound_names import example_of, sound_name
from dtwcheck.scoring.tips import how_to_say
from dtwcheck.text.phones import IPA


class SoundLabel(NamedTuple):
    letters: str  # "sh"
    example: str  # "she"; outside English, a word that has the sound
    name: str  # "sh as in she"
    how: str


def label(language: str, sound: str, word: str = "") -> SoundLabel:
    if language != "en" and (listed := example_of(sound, language)):
        return SoundLabel(*listed, sound_name(sound, language), how_to_say(sound, language))
    if language != "en" or sound not in IPA:
        name = phrase("/{sound}/ as in {word}", sound=sound, word=word)
        return SoundLabel(sound, word or language, name if word else f"/{sound}/ ({language})", "")
    letters, _, example = (name := sound_name(sound)).partition(" as in ")
    return SoundLabel(letters, example, name, how_to_say(sound))
