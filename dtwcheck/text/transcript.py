"""The transcript: a text's words, their sounds, and the letters that spell each sound."""

from dataclasses import dataclass
from functools import cached_property
from hashlib import sha256
from typing import Literal, NamedTuple, TypeAlias


@dataclass(frozen=True)
class Sound:
    # ARPAbet without stress. Outside English it is the nearest English sound, which only serves
    # to find the sound in a recording; None when the language has no voice to ask.
    phone: str | None
    ipa: str
    stress: int | None  # 0, 1 or 2 on a vowel
    letters: tuple[int, ...]  # indices into Word.letters; never empty
    tone: int | None = None  # on a syllable's nucleus, as the dictionary gives it; 5 is neutral


Pronunciation: TypeAlias = tuple[Sound, ...]
Source: TypeAlias = Literal["dictionary", "rules", "espeak", "override", "letters"]


class Ruby(NamedTuple):
    """A reading to show over some of a word's letters: pinyin, Jyutping or furigana."""

    start: int
    end: int
    text: str


@dataclass(frozen=True)
class Word:
    text: str  # the token as typed, less any override markup
    letters: tuple[str, ...]  # its grapheme clusters; joined, they give `text`
    variants: tuple[Pronunciation, ...]  # at least one, none empty, the usual one first
    source: Source  # "letters" where nothing could read it, and each letter stands for a sound
    start: int = 0  # where `text` is in the transcript's
    said: str = ""  # a spelling that makes a voice say the first variant; "" if there is none
    ruby: tuple[Ruby, ...] = ()


@dataclass(frozen=True)
class Transcript:
    text: str  # as typed, less any override markup
    language: str
    english: bool
    words: tuple[Word, ...]

    @cached_property
    def fingerprint(self) -> str:
        return sha256(repr(self).encode()).hexdigest()

    @cached_property
    def has_phones(self) -> bool:
        return all(sound.phone for word in self.words for one in word.variants for sound in one)

    @property
    def fits_english_models(self) -> bool:
        return self.english and self.has_phones

    def pronounced(self, variants: tuple[int, ...]) -> tuple[Pronunciation, ...]:
        return tuple(word.variants[at] for word, at in zip(self.words, variants, strict=True))
