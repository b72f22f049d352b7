"""IPA sounds in the phoneme names of one eSpeak NG voice, for words that no spelling gives.

Each language names its phonemes in its own way, so the voice is asked what each likely name says.
"""

from functools import cache

from dtwcheck.text import espeak
from dtwcheck.text.inventory import LONG, espeak_segments, unit_of
from dtwcheck.text.ipa_chart import distance
from dtwcheck.text.transcript import Pronunciation

_VOWELS = """a e i o u y @ E O I U A Y W V 3 & a: e: i: o: u: y: A: E: O: Y: aI aU eI oU OI OY ai au
    ei oi ou A~ E~ O~ W~ a~ e~ i~ o~ u~ &~ u- i" @- 8 0"""
_CONSONANTS = """p t k b d g f v s z S Z h x m n N l r j w R * T D B Q C X H ? q c J L ts dz tS dZ
    n^ l^ s. z. t. d. ts. S; Z; tS; dZ; ph th kh tsh pf r" Q" s[ t[ d[ A p; t; k; b; d; f; v; s; z;
    m; n; l; r;"""


def phonemes_for(sounds: Pronunciation, voice: str, language: str) -> str:
    """What to put between [[ and ]]. A sound that the voice lacks takes its nearest."""
    names, said = _names(voice, language), []
    for sound in sounds:
        short = sound.ipa.removesuffix(LONG)
        unit = unit_of(short, language)
        near = min(names, key=lambda ipa: (distance(unit, unit_of(ipa, language)), len(ipa)))
        name = names.get(sound.ipa) or names.get(short, names[near]) + ":" * (short != sound.ipa)
        said.append({1: "'", 2: ","}.get(sound.stress or 0, "") + name)
    return "|".join(said)


@cache
def _names(voice: str, language: str) -> dict[str, str]:
    names: dict[str, str] = {}
    for name in _VOWELS.split() + _CONSONANTS.split():
        is_vowel = name in _VOWELS.split()
        probe = f"[['{name}]]" if is_vowel else f"[[{name}|'a]]"
        phonemes = espeak.read(probe, voice, as_phonemes=True).phonemes
        if len(phonemes) == (1 if is_vowel else 2):
            split = espeak_segments([phoneme.ipa for phoneme in phonemes], language)[0]
            if len(split) == 1:
                names.setdefault(split[0], name)
    return names or {"a": "a"}
