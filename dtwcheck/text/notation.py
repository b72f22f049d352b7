"""Word-list notation: which tokens are said, which may be, and which are notes about others.

Numbering ("1."), labels ("(v.)"), optional parts ("book(s)", "(to) swim"), IPA ("ship /ʃɪp/")
and readings ("学校(がっこう)").
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import regex

from dtwcheck.text import languages
from dtwcheck.text.inventory import segments
from dtwcheck.text.markup import Override, Token
from dtwcheck.text.rules.german import ORDINAL_NOUNS
from dtwcheck.text.script import is_latin, is_spoken
from dtwcheck.text.typed_ipa import has_ipa_symbols
from dtwcheck.text.word_parts import WordClass

Omission: TypeAlias = Literal["", "usually said", "usually unsaid"]

UNSAID = "\0"
SIGNS = frozenset("&+=×÷%€$£°@<>−-–#")  # a reader may find a word in one that stands alone

_LONGEST_HEADWORD = 4  # tokens; in a longer text, words in brackets are part of the sentence
_CLASSES: dict[str, WordClass] = {
    **dict.fromkeys(("n", "noun", "c", "u"), "NOUN"),
    **dict.fromkeys(("v", "vb", "vt", "vi", "verb"), "VERB"),
    **dict.fromkeys(("adj", "adjective"), "ADJ"),
}
_SHORT_LABELS = "n|v|vb|vt|vi|adj|adv|prep|conj|pron|det|interj|excl|aux|phr|pl|nm|nf|m|f|sg|abbr"
_LABEL = (
    f"(?:{_SHORT_LABELS}|c|u|nt|pp|tr|intr|irr|fam|inf|infml|fml|masc|fem|mpl|fpl|bre|ame|uk|us"
    "|noun|verb|adjective|adverb|preposition|conjunction|pronoun|phrasal|phrase|idiom|plural"
    "|singular|countable|uncountable|formal|informal|slang|past|participle|irregular|modal"
    "|akk|dat|gen|名词?|动词?|形容?词?|副词?|名詞|動詞)"
)
_BRACKETED_LABEL = regex.compile(
    rf"(?i)[(\[（【]\s*\+?\s*{_LABEL}(?:[\s.,/&]+{_LABEL})*\.?\s*[)\]）】][,;.]?"
)
_TRAILING_LABEL = regex.compile(rf"(?<=\S)(?:[\s,/&]+(?:{_SHORT_LABELS})\.)+\s*$")
_OTHER_FORM = regex.compile(rf"(?:{_SHORT_LABELS}|pt|pp|opp|syn)\. \w")
_NUMBERING = regex.compile(
    r"(?m)^[^\S\n]*(?:(?:\d{1,3}|[a-h])\)|\((?:\d{1,3}|[a-h])\)|\d{1,3}[.．、](?!\d)|[①-⑳]"
    r"|[a-h]\.(?=\s)|[-–+>](?=[^\S\n]+\D))(?=[^\S\n]*[^\s\d])"
)
_BULLET = regex.compile(r"^(?:[•◦▪■□●○‣·✓✔☐\uf0b7\uf0a7]\s*|[*—]\s+)(?=\S)")
_IPA = regex.compile(r"(?<![^\s(])(?:/(?=\S)[^/\d\n]*[^/\s\d]/|\[[^\[\]\n]+\])(?![\w/])")
_BRACKETS = regex.compile(r"[(（]([^()（）\n]+)[)）]")
_FURIGANA = regex.compile(
    r"(\p{Han}+)(\p{Hiragana}*)(\s*[(（\[《【]([\p{Hiragana}\p{Katakana}ー]+)[)）\]》】])"
)
_ROMANISED = regex.compile(
    r"(\p{Han}+)[。！？!?]?(\s*[(（\[]([\p{Latin}\p{M}\d\s'’:]+)[)）\]]|\s+([\p{Latin}\p{M}\d\s'’]+$))"
)
_ENDING = regex.compile(r"\p{L}{2,}(\p{L})(/(?:a|as|e|in|ne|se))\W*")
_EITHER = regex.compile(r"(\p{L}+/)(\p{L}{2,})\W*")
# Words in brackets that complete the headword, as against those that explain it.
_COMPLETING = regex.compile(
    r"(?i)(?:(?:to|an?|the|be|of|for|with|in|on|at|from|about|up|out|off|sth|sb|something|somebody"
    r"|someone|se|sich|de|à|l[ea]|el|der|die|das)\b\W*)+"
)


@dataclass(frozen=True)
class SpokenToken:
    text: str
    start: int
    forms: tuple[str, ...]  # each way to read it: `text`, with UNSAID for what is left out
    overrides: tuple[Override, ...] = ()
    is_ipa: bool = False
    glosses: tuple[str, ...] = ()  # IPA that stands after it
    word_class: WordClass = ""
    optional: Omission = ""


def spoken_tokens(text: str, tokens: Sequence[Token], tag: str) -> list[SpokenToken]:
    """The tokens of `text`, which has no markup, less those that are notes."""
    page = _Page(text, [SpokenToken(t.text, t.start, (t.text,), t.overrides) for t in tokens])
    _drop_numbering(page, tag)
    _take_readings(page, tag)
    _take_labels(page, _BRACKETED_LABEL)
    _take_ipa(page)
    if len(page.words()) <= _LONGEST_HEADWORD:
        _take_labels(page, _TRAILING_LABEL)
    _take_brackets(page)
    return [_with_forms(token) for token in page.tokens if _may_be_said(token.forms[0])]


def without_numbering(line: str, tag: str) -> str:
    """A line of a list less its number or bullet."""
    page = _Page(_BULLET.sub("", line), [])
    _drop_numbering(page, tag)
    return page.text.lstrip()


def is_label(text: str) -> bool:
    """Whether it is only a note on grammar, such as "n." or "(adj)"."""
    return bool(_BRACKETED_LABEL.fullmatch(f"({text.strip('()[]')})"))


def has_reading(text: str, tag: str) -> bool:
    """Whether characters in it are followed by their pinyin, Jyutping or kana."""
    return any(_readings(text, tag))


class _Page:
    """The text and its tokens, as notes are struck out of them."""

    def __init__(self, text: str, tokens: list[SpokenToken]) -> None:
        self.text, self.tokens = text, tokens

    def within(self, start: int, end: int) -> list[int]:
        """The tokens that overlap the span."""
        spans = ((one.start, one.start + len(one.text)) for one in self.tokens)
        return [at for at, (first, last) in enumerate(spans) if first < end and start < last]

    def words(self, start: int = 0, end: int | None = None) -> list[int]:
        """The tokens that still have something to say within the span."""
        end = len(self.text) if end is None else end
        return [
            at
            for at in self.within(start, end)
            if is_spoken(
                self.text[
                    max(start, (first := self.tokens[at].start)) : min(
                        end, first + len(self.tokens[at].text)
                    )
                ]
            )
        ]

    def is_marked_up(self, start: int, end: int) -> bool:
        tokens = (self.tokens[at] for at in self.within(start, end))
        return any(
            t.start + o.start < end and start < t.start + o.end for t in tokens for o in t.overrides
        )

    def strike(self, start: int, end: int) -> bool:
        """Leave the span unsaid, unless it is all there is or the teacher gave its sounds."""
        if not is_spoken(self.text[:start] + self.text[end:]) or self.is_marked_up(start, end):
            return False
        self.text = self.text[:start] + " " * (end - start) + self.text[end:]
        for at in self.within(start, end):
            token = self.tokens[at]
            form = _struck(token.forms[0], start - token.start, end - token.start)
            self.tokens[at] = replace(token, forms=(form,))
        return True


def _struck(form: str, start: int, end: int) -> str:
    return "".join(UNSAID if start <= at < end else c for at, c in enumerate(form))


def _may_be_said(form: str) -> bool:
    return is_spoken(form) or form.rstrip(".,;:?!") in SIGNS


def _drop_numbering(page: _Page, tag: str) -> None:
    for match in _NUMBERING.finditer(page.text):
        following = regex.findall(r"\w+", page.text[match.end() : match.end() + 40])[:1]
        ordinal = languages.base(tag) == "de" and match[0].endswith(".")
        if not (ordinal and ORDINAL_NOUNS.intersection(following)):
            page.strike(*match.span())


def _take_labels(page: _Page, pattern: regex.Pattern[str]) -> None:
    for match in pattern.finditer(page.text):
        # "ami(e)" and "a(n)" have an optional letter, not a label.
        glued = page.text[match.start() - 1 : match.start()].isalpha() and match[0][0] == "("
        if glued and len(match[0]) == 3 and match[0][1] not in "v":
            continue
        labelled = page.words(0, match.start())[-1:] or page.words(match.end())[:1]
        classes = {_CLASSES.get(name, "") for name in regex.findall(r"\w+", match[0].lower())}
        if page.strike(*match.span()) and len(named := classes - {""}) == 1:
            for at in labelled:
                page.tokens[at] = replace(page.tokens[at], word_class=min(named))


def _take_ipa(page: _Page) -> None:
    for match in _IPA.finditer(page.text):
        inner = match[0][1:-1]
        if page.is_marked_up(*match.span()) or not is_spoken(inner):
            continue
        if match[0][0] == "[" and not (has_ipa_symbols(inner) or "æ" in inner):
            continue
        before = [at for at in page.words(0, match.start()) if not page.tokens[at].is_ipa]
        after_ipa = any(page.tokens[at].is_ipa for at in page.words(0, match.start())[-1:])
        # A lone sound in a sentence is to be said, as in "Say /θ/ again".
        lone = len(segments(inner)) == 1 and (len(before) > 1 or page.words(match.end()))
        if not before or after_ipa or lone:
            for at in page.words(*match.span()):
                page.tokens[at] = replace(page.tokens[at], is_ipa=True)
        elif page.strike(*match.span()):
            for way in regex.split("[,;]", inner):
                _gloss(page, before, way.split())


def _gloss(page: _Page, before: Sequence[int], pieces: Sequence[str]) -> None:
    """Give each piece of IPA to its word. If they cannot be paired, the dictionary reads them."""
    if len(before) == 1:
        pieces = ["".join(pieces)]
    glossed = before[len(before) - len(pieces) :] if len(pieces) <= len(before) else []
    letters = sum(len(page.tokens[at].text) for at in glossed)
    if len(glossed) < len(before) and len(segments("".join(pieces))) > letters:
        return
    for at, piece in zip(glossed, pieces, strict=False):
        if is_spoken(piece) and not page.tokens[at].overrides:
            glosses = (*page.tokens[at].glosses, f"/{piece}/")
            page.tokens[at] = replace(page.tokens[at], glosses=glosses)


def _take_readings(page: _Page, tag: str) -> None:
    for start, end, reading, note in _readings(page.text, tag):
        if not page.is_marked_up(start, end) and page.strike(*note):
            token = page.tokens[at := page.within(start, end)[0]]
            given = (*token.overrides, Override(start - token.start, end - token.start, (reading,)))
            page.tokens[at] = replace(token, overrides=tuple(sorted(given, key=lambda o: o.start)))


def _readings(text: str, tag: str) -> Iterator[tuple[int, int, str, tuple[int, int]]]:
    """The span of some characters, the reading typed after them, and that note's span."""
    base = languages.base(tag)
    if base == "ja":
        for match in _FURIGANA.finditer(text):
            if match[4].endswith(match[2]):
                yield match.start(), match.end(2), match[4], match.span(3)
    elif base in ("zh", "yue"):
        from dtwcheck.text.rules import cantonese, mandarin

        is_reading = mandarin.is_reading_of if base == "zh" else cantonese.is_reading_of
        for match in _ROMANISED.finditer(text):
            if is_reading(reading := (match[3] or match[4]).strip(), match[1]):
                yield *match.span(1), reading, match.span(2)


def _take_brackets(page: _Page) -> None:
    for match in _BRACKETS.finditer(page.text):
        if any(page.tokens[at].is_ipa for at in page.within(*match.span())):
            continue
        outside = page.text[: match.start()] + page.text[match.end() :]
        first = next(filter(str.isalpha, outside), "")
        inner = list(filter(str.isalpha, match[1]))
        if (
            first
            and inner
            and all(is_latin(letter) != is_latin(first) for letter in inner)
            or _OTHER_FORM.match(match[1])
        ):
            page.strike(*match.span())  # a translation, or another form of the word
            continue
        inside = page.words(*match.span())
        apart = not set(inside) & {*page.words(0, match.start()), *page.words(match.end())}
        headword = (
            0 < len(outside.split()) <= _LONGEST_HEADWORD and outside.strip()[-1] not in ".?!"
        )
        completes = _COMPLETING.fullmatch(match[1])
        if apart and inner and (headword or (completes and is_spoken(outside))):
            for at in inside:
                optional: Omission = "usually said" if completes else "usually unsaid"
                page.tokens[at] = replace(page.tokens[at], optional=optional)


def _with_forms(token: SpokenToken) -> SpokenToken:
    """With each way to read "book(s)", "amigo/a" and "color/colour"."""
    form = token.forms[0]
    if token.is_ipa or token.overrides:
        return token
    if (match := _BRACKETS.search(form)) and match[1].strip("-").isalpha():
        without = _struck(form, *match.span())
        if any(map(str.isalpha, without)):
            brackets = _struck(form, match.start(), match.end() - 1 - len(match[1].lstrip("-")))
            whole = _struck(brackets, match.end() - 1, match.end())
            return replace(token, forms=(whole, without))
    if match := _ENDING.fullmatch(form):
        swapped = match[1] in "oe" and match[2] in ("/a", "/as")
        other = _struck(form, match.start(1 if swapped else 2), match.start(2) + 1)
        return replace(token, forms=(_struck(form, *match.span(2)), other))
    if match := _EITHER.fullmatch(form):
        first, second = _struck(form, match.end(1) - 1, match.end(2)), _struck(form, *match.span(1))
        return replace(token, forms=(form, first, second))
    return token
