"""From a text to its words, their sounds and the letters that spell each."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import accumulate

from dtwcheck.errors import TextError
from dtwcheck.limits import MAX_TEXT
from dtwcheck.phrases import phrase
from dtwcheck.text import languages, markup, notation, overrides
from dtwcheck.text.english.british import differ_only_in_accent
from dtwcheck.text.language_names import name_of
from dtwcheck.text.notation import SpokenToken
from dtwcheck.text.readers import reader_for
from dtwcheck.text.script import clusters, is_han, is_spoken
from dtwcheck.text.transcript import Pronunciation, Ruby, Sound, Transcript, Word
from dtwcheck.text.word_parts import Letters, Part, Surroundings, any_of, distinct, in_a_row, only

_NOT_TEXT = re.compile("[\0\ud800-\udfff]")
_REACH = 4  # tokens either side that may change how one is read


@lru_cache(maxsize=64)  # a class says the same texts
def transcribe(text: str, language: str = "en") -> Transcript:
    """One word for each blank-separated token that is said; notes such as "(v.)" are not.

    `[read]{/red/}` sets a word's sounds. Raises TextError for a text that is empty, too long or
    wrongly marked up, and for a `language` that is no tag, such as "pt-BR", or name.
    """
    if len(text) > MAX_TEXT:
        raise TextError(
            phrase(
                "The text has {text} characters and the limit is {most}. Split it into "
                "shorter texts.",
                text=f"{len(text):,}",
                most=f"{MAX_TEXT:,}",
            )
        )
    if _NOT_TEXT.search(text):
        raise TextError(
            phrase("The text holds bytes that are not text. Type it again, or save it as UTF-8.")
        )
    tag = languages.normalise(language)
    plain, tokens = markup.parse(text)
    spoken = notation.spoken_tokens(plain, tokens, tag)
    said = [one.forms[0].replace(notation.UNSAID, "") for one in spoken]
    words = []
    for at, token in enumerate(spoken):
        before, after = said[max(at - _REACH, 0) : at], said[at + 1 : at + 1 + _REACH]
        around = Surroundings(tuple(before), tuple(after), token.word_class)
        if word := _word(token, tag, around):
            words.append((word, token.optional))
    if not any(is_spoken(word.text) for word, _ in words):
        raise TextError(phrase("The text has no words. Type the word or sentence to be said."))
    return Transcript(plain, tag, languages.is_english(tag), _with_optional_joined(plain, words))


def require_readable(transcript: Transcript) -> None:
    """Raises TextError, with the cure, for the first word whose sounds are unknown."""
    for word in transcript.words:
        if word.source != "letters":
            continue
        shown, base = repr(word.text[:40]), languages.base(transcript.language)
        if base == "ja" and any(map(is_han, word.letters)):
            raise TextError(
                phrase(
                    "The reading of {shown} is not known. Give it in brackets, as in "
                    "学校(がっこう). Common words need none once dtwcheck[japanese] is "
                    "installed with pip.",
                    shown=shown,
                )
            )
        raise TextError(
            phrase(
                "{shown} cannot be read as {language}. Check that the language is right, "
                "give its sounds, as in {ipa}, or record a reference.",
                shown=shown,
                language=name_of(transcript.language),
                ipa="[word]{/wɜːd/}",
            )
        )


@lru_cache(maxsize=8192)
def _word(token: SpokenToken, tag: str, around: Surroundings) -> Word | None:
    letters = clusters(token.text)
    starts = [0, *accumulate(map(len, letters))]
    forms = []
    for form in token.forms:
        own = tuple("" if form[at] == notation.UNSAID else c for c, at in zip(letters, starts))  # noqa: B905
        if parts := _parts(own, starts, token, tag, around):
            forms.append(in_a_row(parts))
    if not forms:
        return None
    part = any_of(forms)
    if token.glosses:
        glossed = overrides.given(letters, token.glosses, tag)
        # A dictionary's IPA picks the word, but the teacher has not thereby picked the accent.
        others = [
            one
            for one in part.variants
            if languages.is_english(tag) and differ_only_in_accent(one, glossed.variants[0])
        ]
        part = replace(glossed, variants=distinct([*glossed.variants, *others]))
    return Word(token.text, letters, part.variants, part.source, token.start, part.said, part.ruby)


def _parts(
    letters: Letters, starts: Sequence[int], token: SpokenToken, tag: str, around: Surroundings
) -> list[Part]:
    if token.is_ipa:
        return [overrides.as_ipa(letters, tag)]
    parts: list[Part] = []
    position = 0
    for override in token.overrides:
        # A letter may run on past the bracket, when an accent follows the markup.
        start = max(sum(at <= override.start for at in starts) - 1, position)
        end = sum(at < override.end for at in starts)
        parts += _read(only(letters, position, start), tag, around)
        if any(map(is_spoken, own := only(letters, start, end))):
            parts.append(overrides.given(own, override.pronunciations, tag))
        position = max(end, position)
    return parts + _read(only(letters, position, len(letters)), tag, around)


def _read(letters: Letters, tag: str, around: Surroundings) -> list[Part]:
    if not any(is_spoken(letter) or letter in notation.SIGNS for letter in letters):
        return []
    part = reader_for(tag)(letters, tag, around)
    if part and all(part.variants):
        return [part]
    sounds = tuple(Sound(None, c, None, (i,)) for i, c in enumerate(letters) if is_spoken(c))
    return [Part((sounds,), "letters")] if sounds else []


def _with_optional_joined(
    text: str, words: Sequence[tuple[Word, notation.Omission]]
) -> tuple[Word, ...]:
    """Words that may be left out join a neighbour, so that "(to) swim" has a variant "swim"."""
    joined: list[Word] = []
    waiting: list[Word] = []
    for at, (word, optional) in enumerate(words):
        if optional:
            waiting.append(word)
            if joined and (at + 1 == len(words) or not words[at + 1][1]):
                joined[-1] = _joined(text, [joined[-1], *waiting], 0, optional == "usually said")
                waiting = []
        else:
            usual = bool(waiting) and words[at - 1][1] == "usually said"
            joined.append(_joined(text, [*waiting, word], len(waiting), usual) if waiting else word)
            waiting = []
    return (*joined, *waiting)


def _joined(text: str, words: Sequence[Word], needed: int, usually_all: bool) -> Word:
    start = end = words[0].start
    letters: Letters = ()
    parts = []
    for word in words:
        letters += clusters(text[end : word.start])
        ruby = tuple(Ruby(a + len(letters), b + len(letters), over) for a, b, over in word.ruby)
        variants = tuple(_shifted(one, len(letters)) for one in word.variants)
        parts.append(Part(variants, word.source, word.said, ruby))
        letters, end = letters + word.letters, word.start + len(word.text)
    ways = [in_a_row(parts), parts[needed]]
    part = any_of(ways if usually_all else ways[::-1])
    return Word(
        text[start:end], letters, part.variants, part.source, start, part.said, ways[0].ruby
    )


def _shifted(sounds: Pronunciation, by: int) -> Pronunciation:
    return tuple(replace(s, letters=tuple(at + by for at in s.letters)) for s in sounds)
