"""What a lesson is made of."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from dtwcheck.errors import DtwcheckError

BLANK = "___"

MediaKind: TypeAlias = Literal["recording", "picture", "video"]


class PackError(DtwcheckError):
    """A lesson's folder or zip, or a file for it, cannot be used."""


@dataclass(frozen=True, eq=False)
class Media:
    """A recording, picture or clip. Two are equal when their bytes are."""

    name: str  # for messages; never a path to open
    media_type: str  # such as "audio/mpeg"
    read: Callable[[], bytes] = field(repr=False)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Media) and self.read() == other.read()

    def __hash__(self) -> int:
        return hash(self.read())


@dataclass(frozen=True)
class FocusSound:
    phone: str  # ARPAbet, with AX for the weak vowel; any short symbol in another language
    name: str = ""  # such as "ee as in see"
    note: str = ""  # how to say it


@dataclass(frozen=True)
class WrongAnswer:
    text: str
    comment: str


@dataclass(frozen=True)
class Item:
    text: str  # a word or sentence; may hold override markup
    recordings: tuple[Media, ...] = ()
    voice: str | None = None  # says the text when there is no recording
    translation: str = ""
    picture: Media | None = None
    video: Media | None = None
    # For the translation game, where `translation` is the prompt and `text` the model answer.
    accepted: tuple[str, ...] = ()
    wrong: tuple[WrongAnswer, ...] = ()


@dataclass(frozen=True)
class PairSentence:
    text: str  # holds BLANK once
    recordings: tuple[Media, ...] = ()  # none, or one for each word of the pair

    def with_word(self, word: str) -> str:
        return self.text.replace(BLANK, word)


@dataclass(frozen=True)
class MinimalPair:
    words: tuple[str, str]
    recordings: tuple[Media, ...] = ()  # none, or one for each word
    sentences: tuple[PairSentence, ...] = ()


@dataclass(frozen=True)
class LessonPack:
    title: str
    language: str = "en"
    description: str = ""
    sounds: tuple[FocusSound, ...] = ()
    items: tuple[Item, ...] = ()
    pairs: tuple[MinimalPair, ...] = ()
    key: str = field(default="", compare=False)  # a starter lesson's folder, which never changes
