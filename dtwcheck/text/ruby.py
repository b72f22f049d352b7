"""A text with the readings to show over it: pinyin, Jyutping or furigana."""

from dtwcheck.errors import TextError
from dtwcheck.text import languages, markup
from dtwcheck.text.transcribe import transcribe


def with_ruby(text: str, language: str) -> list[tuple[str, str]]:
    """The text, less its markup, in pieces, each with the reading over it or ""."""
    plain = markup.parse(text)[0]
    if languages.base(language) not in ("zh", "yue", "ja"):
        return [(plain, "")]
    try:
        words = transcribe(text, language).words
    except TextError:
        return [(plain, "")]
    pieces, position = [], 0
    for word in words:
        for ruby in word.ruby:
            start = word.start + len("".join(word.letters[: ruby.start]))
            under = "".join(word.letters[ruby.start : ruby.end])
            noted = plain[start + len(under) :].lstrip()[1:].startswith(ruby.text)
            pieces += [(plain[position:start], ""), (under, "" if noted else ruby.text)]
            position = start + len(under)
    return [piece for piece in [*pieces, (plain[position:], "")] if piece[0]]
