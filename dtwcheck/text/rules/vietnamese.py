"""Vietnamese: each syllable's tone, from its mark."""

import unicodedata
from dataclasses import replace

from dtwcheck.text import espeak_words
from dtwcheck.text.word_parts import Letters, Part, Surroundings

# In the usual order: ngang (unmarked), huyền, sắc, hỏi, ngã, nặng.
_TONES = {"\u0300": 2, "\u0301": 3, "\u0309": 4, "\u0303": 5, "\u0323": 6}


def read(letters: Letters, tag: str, around: Surroundings) -> Part | None:
    part = espeak_words.read(letters, tag, around)
    if part is None or not part.said.isalpha():
        return part
    marks = unicodedata.normalize("NFD", part.said)
    tone = next((_TONES[mark] for mark in marks if mark in _TONES), 1)
    sounds = list(part.variants[0])
    nuclei = [at for at, sound in enumerate(sounds) if sound.stress is not None]
    if not nuclei or nuclei[-1] - nuclei[0] >= len(nuclei):  # a loan of several syllables
        return part
    sounds[nuclei[0]] = replace(sounds[nuclei[0]], tone=tone)
    for at in nuclei[1:]:
        glide = sounds[at].ipa + "\N{COMBINING INVERTED BREVE BELOW}"
        sounds[at] = replace(sounds[at], ipa=glide, stress=None)
    return replace(part, variants=(tuple(sounds),))
