"""Arabic: the ending ة, which is a at a pause and at when the next word belongs to it."""

import re
from dataclasses import replace

from dtwcheck.text import espeak_words
from dtwcheck.text.script import is_spoken
from dtwcheck.text.word_parts import Letters, Part, Surroundings, distinct, foreign_sound

_ENDS_IN_TA_MARBUTA = re.compile("ة\u0652?$")  # with a case ending written, eSpeak is right
_ARTICLE = "ال"


def read(letters: Letters, tag: str, around: Surroundings) -> Part | None:
    part = espeak_words.read(letters, tag, around)
    spoken = [at for at, letter in enumerate(letters) if is_spoken(letter)]
    if not (part and spoken and _ENDS_IN_TA_MARBUTA.search(letters[spoken[-1]])):
        return part
    own, typed = (spoken[-1],), "".join(letters)
    stem = part.variants[0]
    stem = stem[:-1] if stem[-1].ipa in ("t", "h") and len(stem) > 1 else stem
    stem = espeak_words.placed(
        stem if stem[-1].stress is not None else (*stem, foreign_sound("a", own)), letters
    )
    stem = (*stem[:-1], replace(stem[-1], letters=tuple(sorted({*stem[-1].letters, *own}))))
    breathed, linked = ((*stem, foreign_sound(ipa, own)) for ipa in "ht")
    ways = [stem, breathed]
    if around.after and not any(letters[spoken[-1] + 1 :]):
        owned = around.following.startswith(_ARTICLE) and not typed.startswith(_ARTICLE)
        ways = [linked] if owned else [*ways, linked]
    elif stem[-1].ipa == "aː":
        ways.append(linked)  # as many say حياة
    as_espeak = [sound.ipa for sound in ways[0]] == [sound.ipa for sound in part.variants[0]]
    said = part.said if as_espeak else ""
    return Part(distinct(ways), part.source, said)
