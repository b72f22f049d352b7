"""From a text to its words, their sounds and the letters that spell each."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate

from dtwcheck.errors import TextError
from dtwcheck.text import english, languages, markup
from dtwcheck.text.parts import Part, joined
from dtwcheck.text.script import clusters, is_spoken
from dtwcheck.text.transcript import Sound, Transcript, Word

MAX_CHARACTERS = 2000


def transcribe(text: str, language: str = "en") -> Transcript:
    """One word for each blank-separated token that holds a letter or digit.

    `[read]{R EH1 D}` sets a word's sounds. Raises TextError for a text that is empty, too long or
    wrongly marked up, and for a `language` that is not a tag such as "en" or "pt-BR".
    """
    if len(text) > MAX_CHARACTERS:
        raise TextError(
            f"The text has {len(text):,} characters and the limit is {MAX_CHARACTERS:,}. "
            "Split it into shorter texts."
        )
    tag = languages.normalise(language)
    plain, tokens = markup.parse(text)
    words = tuple(_word(token, tag) for token in tokens if is_spoken(token.text))
    if not words:
        raise TextError("The text has no words. Type the word or sentence to be said.")
    return Transcript(plain, tag, languages.is_english(tag), words)


@lru_cache(maxsize=8192)
def _word(token: markup.Token, tag: str) -> Word:
    letters = clusters(token.text)
    return joined(letters, list(_parts(letters, token.overrides, tag)))


def _parts(
    letters: tuple[str, ...], overrides: Sequence[markup.Override], tag: str
) -> Iterator[Part]:
    ends = list(accumulate(map(len, letters)))

    def between(start: int, end: int) -> list[str]:
        """The token with its other letters blanked, so that indices stay the token's."""
        return [c if start < stop <= end else "" for c, stop in zip(letters, ends, strict=True)]

    position = 0
    for override in overrides:
        yield from _read(between(position, override.start), tag)
        own = between(override.start, override.end)
        yield Part(tuple(english.spelled(own, s) for s in override.pronunciations), "override")
        position = override.end
    yield from _read(between(position, ends[-1]), tag)


def _read(letters: Sequence[str], tag: str) -> list[Part]:
    sounds = tuple(Sound(None, c, None, (i,)) for i, c in enumerate(letters) if is_spoken(c))
    if not sounds:
        return []
    found = (
        list(english.parts(letters))
        if languages.is_english(tag) and english.can_read(letters)
        else []
    )
    return found or [Part((sounds,), "letters")]
