"""French: liaison, ordinals, clock times and titles."""

import re
from dataclasses import replace

from dtwcheck.text import espeak_words
from dtwcheck.text.inventory import is_nucleus
from dtwcheck.text.number_words import spelt_out
from dtwcheck.text.script import readable
from dtwcheck.text.transcript import Pronunciation
from dtwcheck.text.word_parts import Letters, Part, Surroundings, distinct, foreign_sound

# Words that must link to a vowel after them. Any other link may be made or not.
_MUST_LINK = re.compile(
    r"(?:\w+')?(?:[lcdmts]es|un|aux|[mts]on|[nv]os|leurs|quels|quelles|quelques|plusieurs|aucun"
    r"|[nv]ous|ils|elles|on|en|dans|chez|sans|sous|très|deux|trois|six|dix|petits?|grands?)"
)
_MAY_LINK = re.compile(
    r"(?:\w+')?(?:suis|es|est|sommes|êtes|sont|[éa]\w+(?:ai[st]|aient)|avons|avez|ont|vais|vont|pas"
    r"|plus|mais|trop|beaucoup|après|avant|depuis|pendant|quand|faut|\w{3,}[^e]s|\w{3,}(?:es|ez|ent))"
)
_LINKS = {"s": "z", "x": "z", "z": "z", "t": "t", "d": "t", "p": "p"}
_ABBREVIATIONS = {
    "M.": "monsieur", "Mme": "madame", "Mlle": "mademoiselle", "Dr": "docteur", "St": "saint",
    "qn": "quelqu'un", "qqn": "quelqu'un", "qch": "quelque chose", "qqch": "quelque chose",
    "qc": "quelque chose", "svp": "s'il vous plaît", "n°": "numéro", "km": "kilomètres",
    "kg": "kilos", "cm": "centimètres",
}  # fmt: skip
_ORDINAL = re.compile(r"([0-9]{1,6})(er|[eè]?re|i?[eè]me|e)")
_TIME = re.compile(r"([012]?[0-9])[h:]([0-5][0-9])?")


def read(letters: Letters, tag: str, around: Surroundings) -> Part | None:
    """Careful speech sounds a final e, as in "une chatte", so that is a further reading."""
    part = _usual(letters, tag, around)
    spoken = [at for at, letter in enumerate(letters) if letter.isalpha()]
    ending = re.search("(?<=..)es?$", "".join(letters[at][0] for at in spoken).lower())
    if part is None or ending is None or is_nucleus((usual := part.variants[0])[-1].ipa):
        return part
    sounded = (*usual, foreign_sound("ə", (spoken[ending.start()],), 0))
    return replace(part, variants=distinct([*part.variants, sounded]))


def _usual(letters: Letters, tag: str, around: Surroundings) -> Part | None:
    typed = "".join(letters)
    if spellings := _spelt_out(typed):
        return espeak_words.read_as(letters, spellings, tag)
    part = espeak_words.read(letters, tag, around)
    if part is None or not around.after or not typed[-1].isalnum():
        return part
    word, alone = readable(letters).lower(), part.variants[0]
    phonemes = espeak_words.said_before(word, around.following, tag)
    linked = espeak_words.sounds_of(phonemes, tag)
    # "les" links to every vowel but that of an aspirated h, as in "les haricots".
    can_link = len(espeak_words.said_before("les", around.following, tag)) > 2
    if len(word) == 1 and word.isalpha() or not linked:
        return part
    ways = [espeak_words.placed(linked, letters), alone]
    if can_link and len(linked) == len(alone) and alone[-1].ipa != _LINKS.get(word[-1]):
        ways += _with_link(alone, word, letters)
    elif can_link and _MUST_LINK.fullmatch(word) and not around.previous.endswith("-"):
        ways = ways[:1]
    return replace(part, variants=distinct(ways))


def _with_link(sounds: Pronunciation, word: str, letters: Letters) -> list[Pronunciation]:
    """The link of careful speech, which eSpeak does not make."""
    if not (_MAY_LINK.fullmatch(word) and word[-1] in _LINKS):
        return []
    last = max(at for at, letter in enumerate(letters) if letter)
    return [(*sounds, foreign_sound(_LINKS[word[-1]], (last,)))]


def _spelt_out(typed: str) -> list[str]:
    bare = typed.strip(".,;:!?()«»").replace("ᵉ", "e").replace("ʳ", "r")
    if said := _ABBREVIATIONS.get(typed) or _ABBREVIATIONS.get(bare):
        return [said]
    if ordinal := _ORDINAL.fullmatch(bare):
        gender = "feminine" if ordinal[2].endswith("re") else "masculine"
        return [spelt_out(int(ordinal[1]), "fr", f"ordinal-{gender}")]
    if time := _TIME.fullmatch(bare):
        hours = spelt_out(int(time[1]), "fr", "cardinal-feminine") + " heure"
        everyday = {"15": ["et quart"], "30": ["et demie"]}.get(time[2], [])
        minutes = str(int(time[2] or 0) or "")
        return [f"{hours} {rest}".strip() for rest in (minutes, *everyday)]
    return []
