"""The pronunciations of one English word in one accent, with no letters yet."""

from functools import lru_cache, partial

from dtwcheck.text import espeak, lexicon
from dtwcheck.text.english import british, heteronyms
from dtwcheck.text.english.sounds import from_arpabet
from dtwcheck.text.nearest_english import american_arpabet
from dtwcheck.text.phones import VOWELS
from dtwcheck.text.spellings import LETTER_NAMES
from dtwcheck.text.transcript import Pronunciation
from dtwcheck.text.word_parts import Surroundings

_LACKING = {"nought": "N AO1 T", "missus": "M IH1 S IH0 Z", "milliliter": "M IH1 L AH0 L IY2 T ER0"}
# As they are said before another word, where the dictionary has only the strong form.
_WEAK_FORMS = {
    "you": "Y AH0|Y UH0", "have": "HH AH0 V", "had": "HH AH0 D", "at": "AH0 T", "but": "B AH0 T",
    "from": "F R AH0 M", "some": "S AH0 M", "do": "D AH0", "could": "K AH0 D", "should": "SH AH0 D",
    "would": "W AH0 D", "must": "M AH0 S T", "shall": "SH AH0 L",
}  # fmt: skip


def known(word: str, is_british: bool, around: Surroundings) -> list[Pronunciation]:
    """From the dictionary, as suits the surroundings; empty if it lacks the word."""
    if not (listed := _listed(word, is_british)):
        return []
    bare = word.strip("'.")
    in_accent = partial(british.non_rhotic, bare) if is_british else tuple
    variants = heteronyms.chosen(bare, listed, around, in_accent)
    if around.following and bare in _WEAK_FORMS:
        weak = (from_arpabet(tuple(one.split())) for one in _WEAK_FORMS[bare].split("|"))
        variants = list(dict.fromkeys([*variants, *weak]))
    if is_british and around.following[:1].lower() in tuple("aeiou"):
        return british.with_linking_r(word, variants)
    return variants


@lru_cache(maxsize=8192)
def guessed(word: str, is_british: bool) -> list[Pronunciation]:
    """By eSpeak NG's rules of spelling."""
    sounds = from_arpabet(tuple(symbol for said in espeak_words(word) for symbol in said))
    if not sounds:
        return []
    return british.readings(word, [sounds]) if is_british else [sounds]


def letter_name(letter: str, is_british: bool) -> Pronunciation:
    name = LETTER_NAMES[letter]
    first = next(at for at, phone in enumerate(name) if phone in VOWELS)
    marks = ("1" if at == first else "0" * (phone in VOWELS) for at, phone in enumerate(name))
    sounds = from_arpabet(tuple(map(str.__add__, name, marks)))
    if is_british:
        return british.readings(letter, [sounds])[0] if letter in "zro" else sounds
    return sounds


def espeak_words(text: str, voice: str = espeak.AMERICAN) -> list[tuple[str, ...]]:
    """How an English voice of eSpeak reads `text`, in ARPAbet with stress digits."""
    return list(filter(None, map(american_arpabet, espeak.read(text, voice).words)))


@lru_cache(maxsize=8192)
def _listed(word: str, is_british: bool) -> tuple[Pronunciation, ...]:
    """Marks at the ends may be the word's own, as in "U.S." and "'em", or the sentence's."""
    bare, clipped = word.strip("'."), word.rstrip(".")
    if "." in bare:
        found = lexicon.pronunciations(bare + ".") or lexicon.pronunciations(bare)
    else:
        found = lexicon.pronunciations(clipped) * (clipped != bare) + lexicon.pronunciations(bare)
        found = found or lexicon.pronunciations(word)
    if bare in _LACKING:
        found = (tuple(_LACKING[bare].split()),)
    if bare in ("us", "am"):  # the dictionary lists the initialisms with them
        found = found[:1] + (("AH0", found[0][-1]),)
    american = list(map(from_arpabet, found))
    return tuple(british.readings(bare, american) if is_british and american else american)
