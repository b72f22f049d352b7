"""Spanish: the standard accents, and b, d and g after another word."""

from dataclasses import replace

from dtwcheck.text import espeak_words
from dtwcheck.text.transcript import Pronunciation
from dtwcheck.text.word_parts import Letters, Part, Surroundings, distinct, foreign_sound

_SOFT = {"b": "β", "d": "ð", "ɡ": "ɣ"}
_YEISMO = {"ʎ": "ʝ"}
_SESEO = {"θ": "s"}


def read(letters: Letters, tag: str, around: Surroundings) -> Part | None:
    """Where no country is chosen, s for the θ of Spain is right too."""
    if not (part := espeak_words.read(letters, tag, around)):
        return None
    ways = [part.variants[0]]
    if around.previous[-1:].isalpha() and around.previous[-1] not in "nm":
        ways += [(*_changed(way[:1], _SOFT), *way[1:]) for way in ways]
    for accent in (_YEISMO, _SESEO) if tag == "es" else (_YEISMO,):
        ways += [_changed(way, accent) for way in ways]
    return replace(part, variants=distinct(ways))


def _changed(sounds: Pronunciation, changes: dict[str, str]) -> Pronunciation:
    return tuple(
        foreign_sound(changes[s.ipa], s.letters) if s.ipa in changes else s for s in sounds
    )
