"""From a text to its words, their sounds and the letters that spell each."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate

from dtwcheck.errors import TextError
from dtwcheck.limits import MAX_TEXT
from dtwcheck.text import english, foreign, languages, markup
from dtwcheck.text.parts import Part, joined
from dtwcheck.text.script import clusters, is_spoken, readable
from dtwcheck.text.transcript import Sound, Transcript, Word

_NOT_TEXT = re.compile("[\0\ud800-\udfff]")


def transcribe(text: str, language: str = "en") -> Transcript:
    """One word for each blank-separated token that holds a letter or digit.

    `[read]{R EH1 D}` sets a word's sounds. Raises TextError for a text that is empty, too long or
    wrongly marked up, and for a `language` that is not a tag such as "en" or "pt-BR".
    """
    if len(text) > MAX_TEXT:
        raise TextError(
            f"The text has {len(text):,} characters and the limit is {MAX_TEXT:,}. "
            "Split it into shorter texts."
        )
    if _NOT_TEXT.search(text):
        raise TextError(
            "The text holds bytes that are not text. Type it again, or save it as UTF-8."
        )
    tag = languages.normalise(language)
    plain, tokens = markup.parse(text)
    tokens = [token for token in tokens if is_spoken(token.text)]
    if not tokens:
        raise TextError("The text has no words. Type the word or sentence to be said.")
    english_text = languages.is_english(tag)
    # A word of one letter is read with the next, or eSpeak would give the letter's name.
    words = tuple(
        _word(token, tag, after.text if not english_text and _is_one_letter(token) else "")
        for token, after in zip(tokens, [*tokens[1:], markup.Token("")], strict=True)
    )
    return Transcript(plain, tag, english_text, words)


def _is_one_letter(token: markup.Token) -> bool:
    return token.text[-1].isalpha() and sum(map(str.isalnum, token.text)) == 1


@lru_cache(maxsize=8192)
def _word(token: markup.Token, tag: str, following: str) -> Word:
    letters = clusters(token.text)
    ends = list(accumulate(map(len, letters)))

    def between(start: int, end: int) -> list[str]:
        """The token with its other letters blanked, so that indices stay the token's."""
        return [c if start < stop <= end else "" for c, stop in zip(letters, ends, strict=True)]

    parts: list[Part] = []
    position = 0
    for override in token.overrides:
        # A letter may run on past the bracket, when an accent follows the markup.
        end = next(stop for stop in ends if stop >= override.end)
        own = between(override.start, end)
        parts += _read(between(position, override.start), tag, "")
        parts.append(
            Part(tuple(english.spelled(own, s) for s in override.pronunciations), "override")
        )
        position = end
    return joined(letters, parts + _read(between(position, ends[-1]), tag, following))


def _read(letters: Sequence[str], tag: str, following: str) -> list[Part]:
    if not any(map(is_spoken, letters)):
        return []
    parts: list[Part] = []
    if languages.is_english(tag):
        parts = list(english.parts(letters)) if english.can_read(letters) else []
    elif voice := languages.espeak_voice(tag):
        parts = foreign.parts(letters, tag, voice.file, readable(clusters(following)))
    if parts and all(all(part.variants) for part in parts):
        return parts
    sounds = tuple(Sound(None, c, None, (i,)) for i, c in enumerate(letters) if is_spoken(c))
    return [Part((sounds,), "letters")]
