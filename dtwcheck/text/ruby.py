"""A text with the readings to show over it: pinyin, Jyutping or furigana."""

from dtwcheck.errors import TextError
from dtwcheck.text import languages, markup
from dtwcheck.text.transcribe import transcribe
from dtwcheck.text.transcript import Ruby, Word


def with_ruby(text: str, language: str) -> list[tuple[str, str]]:
    """The text, less its markup, in pieces, each with the reading over it or ""."""
    plain = markup.parse(text)[0]
    pieces, position = [], 0
    for word in _words(text, language):
        for ruby in word.ruby:
            start = word.start + len("".join(word.letters[: ruby.start]))
            under = "".join(word.letters[ruby.start : ruby.end])
            noted = plain[start + len(under) :].lstrip()[1:].startswith(ruby.text)
            pieces += [(plain[position:start], ""), (under, "" if noted else ruby.text)]
            position = start + len(under)
    return [piece for piece in [*pieces, (plain[position:], "")] if piece[0]]


def readings_of_words(text: str, language: str) -> dict[str, list[tuple[Ruby, ...]]]:
    """For each word as it is written, its readings at each place where it stands."""
    found: dict[str, list[tuple[Ruby, ...]]] = {}
    for word in _words(text, language):
        found.setdefault(word.text, []).append(word.ruby)
    return found


def _words(text: str, language: str) -> tuple[Word, ...]:
    if languages.base(language) not in ("zh", "yue", "ja"):
        return ()
    try:
        return transcribe(text, language).words
    except TextError:
        return ()
