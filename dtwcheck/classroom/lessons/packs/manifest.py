"""Turn lesson.toml into a LessonPack, and back."""

import codecs
import re
import tomllib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeAlias, TypeVar

import tomli_w

from dtwcheck.classroom.lessons.packs.records import (
    BLANK,
    FocusSound,
    Item,
    LessonPack,
    Media,
    MediaKind,
    MinimalPair,
    PackError,
    PairSentence,
    WrongAnswer,
)
from dtwcheck.errors import DtwcheckError
from dtwcheck.limits import MAX_TEXT, MAX_TITLE
from dtwcheck.phrases import phrase
from dtwcheck.text import languages, markup
from dtwcheck.text.phones import PHONES
from dtwcheck.text.script import is_spoken

FORMAT = 1
MAX_ENTRIES = 10_000
MAX_SOUNDS = 50
MAX_SENTENCES = 50
MAX_ANSWERS = 30
WEAK_VOWEL = "AX"

Table: TypeAlias = dict[str, Any]
Fetch: TypeAlias = Callable[[str, MediaKind], Media]
Place: TypeAlias = Callable[[Media, MediaKind, str], str]
_Entry = TypeVar("_Entry")

# tomllib's time and memory grow with the square of a dotted key's length.
_DEEP_KEY = re.compile(
    r"""[\n\[{,](?:[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+\.){30}"""
)
_NESTED = {"sentences": ("pairs.sentences", "sentences"), "wrong": ("items.wrong", "wrong answers")}
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]")


@contextmanager
def naming(place: str) -> Iterator[None]:
    """Put where an error happened before its message."""
    try:
        yield
    except DtwcheckError as cause:
        raise PackError(
            phrase("{place}: {problem_phrase}", place=place, problem_phrase=cause)
        ) from None


def parse_manifest(data: bytes, fetch: Fetch) -> LessonPack:
    """`fetch` gives the media behind each file name."""
    table = _load(data)
    _check_version(table.get("format"))
    _only(table, "format", "title", "language", "description", "sounds", "items", "pairs")
    language = languages.normalise(_text(table, "language", MAX_TITLE) or "en")
    return LessonPack(
        _text(table, "title", MAX_TITLE, required=True),
        language,
        _text(table, "description"),
        _entries(table, "sounds", MAX_SOUNDS, lambda entry: _sound(entry, language)),
        _entries(table, "items", MAX_ENTRIES, lambda entry: _item(entry, fetch)),
        _entries(table, "pairs", MAX_ENTRIES, lambda entry: _pair(entry, fetch)),
    )


def format_manifest(lesson: LessonPack, place: Place) -> str:
    """`place` gives each medium its file name, from its kind and the text it belongs to."""

    def each_version(recordings: tuple[Media, ...], texts: list[str]) -> list[str]:
        if len(recordings) not in (0, 2):
            raise PackError(
                phrase(
                    "{texts} needs a recording of both versions, or of neither.",
                    texts=repr(texts[0][:40]),
                )
            )
        return [place(one, "recording", texts[at]) for at, one in enumerate(recordings)]

    blocks = [
        _block(
            "",
            format=FORMAT,
            title=lesson.title,
            language=lesson.language,
            description=lesson.description,
        )
    ]
    blocks += [
        _block("sounds", phone=sound.phone, name=sound.name, note=sound.note)
        for sound in lesson.sounds
    ]
    for item in lesson.items:
        blocks.append(
            _block(
                "items",
                text=item.text,
                recordings=[place(one, "recording", item.text) for one in item.recordings],
                voice=item.voice,
                translation=item.translation,
                picture=item.picture and place(item.picture, "picture", item.text),
                video=item.video and place(item.video, "video", item.text),
                accepted=list(item.accepted),
            )
        )
        blocks += [_block("items.wrong", text=one.text, comment=one.comment) for one in item.wrong]
    for pair in lesson.pairs:
        words = list(pair.words)
        blocks.append(_block("pairs", words=words, recordings=each_version(pair.recordings, words)))
        for sentence in pair.sentences:
            names = each_version(sentence.recordings, list(map(sentence.with_word, words)))
            blocks.append(_block("pairs.sentences", text=sentence.text, recordings=names))
    return "\n".join(blocks)


def _block(heading: str, **values: object) -> str:
    """Headings are written here because tomli_w would fold short entries into one long list."""
    body = tomli_w.dumps({key: value for key, value in values.items() if value}, indent=0)
    # One line a list. A line break inside a text is escaped, so these can only be a list's own.
    body = body.replace("[\n", "[").replace(",\n]", "]").replace(",\n", ", ")
    return f"[[{heading}]]\n{body}" if heading else body


def _load(data: bytes) -> Table:
    is_utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = data.decode("utf-16" if is_utf16 else "utf-8-sig")
    except UnicodeError:
        text = "\0"
    if "\0" in text:
        raise PackError(
            phrase("It is not Unicode text. Save it as plain text with the encoding UTF-8.")
        )
    text = re.sub(r"\r\n?", "\n", text).lstrip("\ufeff")
    too_deep = PackError(
        phrase("Its lists or names are nested too deeply. Export the lesson again.")
    )
    if _DEEP_KEY.search("\n" + text):
        raise too_deep
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise too_deep from None
    except ValueError as cause:
        raise PackError(
            phrase(
                '{cause_phrase}. Write each line as name = "text", with straight quotes and '
                "with / between folders.",
                cause_phrase=str(cause)[:200],
            )
        ) from None


def _check_version(version: object) -> None:
    if type(version) is not int or not 1 <= version < 10**9:
        raise PackError(
            phrase(
                "It does not state its format. Make its first line: format = {format}",
                format=FORMAT,
            )
        )
    if version > FORMAT:
        raise PackError(
            phrase(
                "This lesson is in format {version}, from a newer dtwcheck; this one reads "
                "up to format {format}. Upgrade dtwcheck to open it.",
                version=version,
                format=FORMAT,
            )
        )


def _sound(table: Table, language: str) -> FocusSound:
    _only(table, "phone", "name", "note")
    phone = _text(table, "phone", 20, required=True)
    if languages.is_english(language):
        phone = phone.upper()
        if phone not in (known := (*PHONES, WEAK_VOWEL)):
            raise PackError(
                phrase(
                    "{phone} is not an English sound. Use one of: {known}.",
                    phone=repr(phone),
                    known=" ".join(known),
                )
            )
    return FocusSound(phone, _text(table, "name", MAX_TITLE), _text(table, "note"))


def _item(table: Table, fetch: Fetch) -> Item:
    _only(
        table, "text", "recordings", "voice", "translation", "picture", "video", "accepted", "wrong"
    )
    picture, video = _text(table, "picture"), _text(table, "video")
    return Item(
        _sayable(_text(table, "text", required=True)),
        tuple(fetch(name, "recording") for name in _texts(table, "recordings")),
        _text(table, "voice", MAX_TITLE) or None,
        _text(table, "translation"),
        fetch(picture, "picture") if picture else None,
        fetch(video, "video") if video else None,
        tuple(map(_sayable, _texts(table, "accepted"))),
        _entries(table, "wrong", MAX_ANSWERS, _wrong_answer),
    )


def _wrong_answer(table: Table) -> WrongAnswer:
    _only(table, "text", "comment")
    text = _sayable(_text(table, "text", required=True))
    return WrongAnswer(text, _text(table, "comment", required=True))


def _pair(table: Table, fetch: Fetch) -> MinimalPair:
    _only(table, "words", "recordings", "sentences")
    words = [_sayable(word) for word in _texts(table, "words")]
    if len(words) != 2 or words[0].casefold() == words[1].casefold():
        raise PackError(
            phrase('A pair needs two different words, as in words = ["ship", "sheep"].')
        )
    return MinimalPair(
        (words[0], words[1]),
        _both_recordings(table, fetch),
        _entries(table, "sentences", MAX_SENTENCES, lambda entry: _sentence(entry, words, fetch)),
    )


def _sentence(table: Table, words: list[str], fetch: Fetch) -> PairSentence:
    _only(table, "text", "recordings")
    text, blanks = re.subn("_{2,}", BLANK, _text(table, "text", required=True))
    if blanks != 1:
        raise PackError(
            phrase("The sentence needs one {blank} to show where the word goes.", blank=BLANK)
        )
    sentence = PairSentence(text, _both_recordings(table, fetch))
    for word in words:
        _sayable(_clean(sentence.with_word(word), "text", MAX_TEXT))
    return sentence


def _both_recordings(table: Table, fetch: Fetch) -> tuple[Media, ...]:
    names = _texts(table, "recordings")
    if len(names) not in (0, 2):
        raise PackError(phrase("Give two recordings, in the order of the pair's words, or none."))
    return tuple(fetch(name, "recording") for name in names)


def _entries(
    table: Table, key: str, limit: int, read: Callable[[Table], _Entry]
) -> tuple[_Entry, ...]:
    entries = table.get(key, [])
    heading, noun = _NESTED.get(key, (key, key))
    if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        raise PackError(
            phrase(
                "Start each of the {noun} with a line [[{heading}]].", noun=noun, heading=heading
            )
        )
    if len(entries) > limit:
        raise PackError(
            phrase(
                "There are over {limit} {noun}. Split the lesson, or drop some.",
                limit=f"{limit:,}",
                noun=noun,
            )
        )
    records = []
    for number, entry in enumerate(entries, 1):
        text = entry.get("text")
        label = f" ({text[:40]!r})" if isinstance(text, str) else ""
        with naming(f"{noun.removesuffix('s')} {number}{label}"):
            records.append(read(entry))
    return tuple(records)


def _only(table: Table, *known: str) -> None:
    """A misspelt name would otherwise lose a teacher's work without a word."""
    for key in table:
        if key not in known:
            raise PackError(
                phrase(
                    "{key} has no meaning here. Use: {known}.",
                    key=repr(key[:40]),
                    known=", ".join(known),
                )
            )


def _text(table: Table, key: str, limit: int = MAX_TEXT, *, required: bool = False) -> str:
    text = _clean(table.get(key, ""), key, limit)
    if required and not text:
        raise PackError(phrase('There is no {key}. Add a line: {key} = "..."', key=key))
    return text


def _texts(table: Table, key: str) -> list[str]:
    given = table.get(key, [])
    return [_clean(one, key, MAX_TEXT) for one in (given if isinstance(given, list) else [given])]


def _clean(value: object, key: str, limit: int) -> str:
    if not isinstance(value, str):
        raise PackError(phrase('Put the {key} in quotes: {key} = "..."', key=key))
    if len(value) > limit:
        raise PackError(
            phrase("The {key} is over {limit} characters. Shorten it.", key=key, limit=f"{limit:,}")
        )
    if _CONTROL.search(value):
        raise PackError(
            phrase(
                "There is a control character in the {key}. Remove it, or write / for \\.", key=key
            )
        )
    return value.strip()


def _sayable(text: str) -> str:
    if not is_spoken(markup.parse(text)[0]):
        raise PackError(
            phrase("{text} has no word to say. Type a word or a sentence.", text=repr(text[:40]))
        )
    return text
