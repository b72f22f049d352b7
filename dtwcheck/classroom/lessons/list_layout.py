"""Guessing how a word list is laid out: what parts its columns, its header, and which is which."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import dropwhile, takewhile
from statistics import mean

import regex

from dtwcheck.classroom.lessons.list_headings import heading_roles
from dtwcheck.tables.columns import could_head_a_list, refuse_repeats
from dtwcheck.tables.records import Cut, Record, Sheet, opening
from dtwcheck.text import languages, lexicon, notation
from dtwcheck.text.script import is_han, is_latin
from dtwcheck.text.typed_ipa import has_ipa_symbols

ROLES = ("text", "translation", "pronunciation", "voice")
DELIMITERS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|"}

# These part a line once, into a word and its meaning.
_GAPS = {
    "dash": regex.compile(r"(?<=\S)(?:\s+(?:-+>?|=>?|[–→])\s+|\s*—+\s*|\s*=\s*(?=\p{L}))(?=\S)"),
    "colon": regex.compile(r"(?<=[^\s\d])\s*(?::\s+|：\s*)(?=\S)"),
    "script": regex.compile(
        r"^[^\p{L}]*\p{Latin}[\p{Latin}\P{L}]*?\K[\s，,]*(?=[(（]?(?![ˈˌːθ])(?!\p{Latin})\p{L})"
        r"|^[^\p{L}]*(?:(?!\p{Latin})\p{L})(?:(?!\p{Latin}).)*?\K[\s，,]+(?=\p{Latin})"
    ),
}
SEPARATORS = ("none", *DELIMITERS, *_GAPS)
_ANKI_SETTING = re.compile(r"#(separator|html|tags|columns|deck|notetype|\w+ column):(.*)")
_MOST_COLUMNS = 12
_SHARE_THAT_SPLIT = 0.65


@dataclass(frozen=True)
class Layout:
    separator: str  # one of SEPARATORS; "none" in a workbook
    header: int  # the number of the last row that holds no word, or 0
    roles: tuple[str, ...]  # for each column, one of ROLES or ""


def cut_by(sheet: Sheet, separator: str) -> Cut:
    if separator in _GAPS:
        return partial(_parted, sheet.cuts[""], _GAPS[separator])
    return sheet.cuts.get(DELIMITERS.get(separator, ""), sheet.cuts[""])


def guess_layout(sheet: Sheet, language: str, separator: str = "") -> Layout:
    """With `separator`, only the rest is guessed."""
    settings = _anki_settings(sheet)
    stated = settings.get("separator", "").lower().replace("pipe", "bar")
    stated = next((name for name, mark in DELIMITERS.items() if stated in (name, mark)), "")
    tried = [separator or stated] if separator or stated else ["none", *DELIMITERS]
    headed = [found for name in tried if (found := _by_header(sheet, name, language))]
    if headed:
        return max(headed, key=lambda one: (sum(map(bool, one.roles)), -one.header))
    separator = separator or stated or _separator(sheet, language)
    if separator in _GAPS and (found := _by_header(sheet, separator, language)):
        return found
    rows = opening(cut_by(sheet, separator))
    above = list(takewhile(_is_comment, rows))
    rest = rows[len(above) :]
    if len(rest) > 2 and _width(rest[0]) == 1 < min(map(_width, rest[1:])):
        above, rest = [*above, rest[0]], rest[1:]  # a title
    skipped = {int(at) - 1 for name, at in settings.items() if "column" in name and at.isdigit()}
    roles = _by_content(rest, language, skipped, in_workbook=bool(sheet.name))
    return Layout(separator, above[-1][0] if above else 0, roles)


def _is_comment(record: Record) -> bool:
    """What a program wrote above the list, as Anki does its settings."""
    return record[1][0].startswith("# ") or bool(_ANKI_SETTING.fullmatch(record[1][0]))


def _width(record: Record) -> int:
    return sum(map(bool, record[1]))


def _anki_settings(sheet: Sheet) -> dict[str, str]:
    settings = {}
    for _, cells in opening(sheet.cuts[""]):
        if not (setting := _ANKI_SETTING.fullmatch(cells[0])):
            break
        settings[setting[1]] = setting[2].strip()
    return settings


def _parted(lines: Cut, gap: regex.Pattern[str]) -> Iterator[Record]:
    for number, cells in lines():
        line = " ".join(filter(None, cells))
        start = len(line) - len(notation.without_numbering(line, ""))
        found = gap.search(line[start:])
        ends = (start + found.start(), start + found.end()) if found else (len(line), len(line))
        yield number, [line[: ends[0]].strip(), line[ends[1] :].strip()]


def _by_header(sheet: Sheet, separator: str, language: str) -> Layout | None:
    rows = opening(cut_by(sheet, separator))
    for index, (number, cells) in enumerate(rows):
        is_first = all(_width(above) == 1 for above in rows[:index]) and index < 4
        if could_head_a_list(rows, index) and (roles := heading_roles(cells, language, is_first)):
            refuse_repeats(number, roles)
            used = max(at for _, row in rows[index:] for at, cell in enumerate(row) if cell)
            return Layout(separator, number, tuple(roles[: used + 1]))
    return None


def _separator(sheet: Sheet, language: str) -> str:
    def rows(name: str) -> list[Record]:
        return list(dropwhile(_is_comment, opening(cut_by(sheet, name))))

    def splits(name: str) -> bool:
        parted = [_width(row) > 1 or not row[1][0] for row in rows(name)]
        return bool(parted) and mean(parted) >= _SHARE_THAT_SPLIT

    lines = rows("none")
    has_cells = any(_width(line) > 1 for line in lines)
    if not lines or (has_cells and sheet.name):
        return "none"
    if has_cells and splits("tab"):
        return "tab"
    texts = [next(filter(None, cells)) for _, cells in lines]
    # Sentences have commas, colons and dashes too, and they start and end as sentences do.
    prose = (
        mean(bool(regex.search(r"^\p{Lu}.*[,;:—] \p{Ll}|\w [^.]*\w[.?!]$", t)) for t in texts) > 0.5
    )
    for name, mark in DELIMITERS.items():
        glued = mean(bool(re.search(rf"(?<!\d)\{mark}\S|\{mark}[^\s\d]", t)) for t in texts) > 0.5
        if not sheet.name and glued and splits(name):
            return name
    if has_cells:
        return "tab"
    sums = any(re.search(r"\d\s*[-=–]\s*\d", text) for text in texts)
    if not sums and splits("dash") and not (prose and any("—" in text for text in texts)):
        return "dash"
    if splits("script") and not _is_one_language(texts, language):
        return "script"
    listed = len(texts) > 1 and not prose and all(len(text.split()) < 7 for text in texts)
    loose = ("colon",) if sheet.name else ("colon", "semicolon", "comma", "bar")
    even = (name for name in loose if {_width(r) for r in rows(name)} == {2})
    return next(even, "none") if listed else "none"


def _is_one_language(texts: Sequence[str], language: str) -> bool:
    """Chinese with its pinyin after it is read as it stands, and so is IPA."""
    if any(map(has_ipa_symbols, texts)):
        return all(is_latin(c) or has_ipa_symbols(c) for t in texts for c in t if c.isalpha())
    chinese = languages.base(language) in ("zh", "yue")
    return chinese and all(notation.has_reading(text, language) for text in texts)


def _by_content(
    rows: Sequence[Record], language: str, skipped: set[int], *, in_workbook: bool
) -> tuple[str, ...]:
    ends = [max(at for at, cell in enumerate(cells) if cell) + 1 for _, cells in rows] or [1]
    # In a text file, a row that is longer than most has a stray delimiter.
    width = max(ends) if in_workbook else max(Counter(ends).most_common(1)[0][0], min(max(ends), 2))
    columns = {
        at: cells
        for at in range(width)
        if at not in skipped and (cells := [r[at] for _, r in rows if at < len(r) and r[at]])
    }
    if not columns:
        return ("text",)
    words = {at: cells for at, cells in columns.items() if not _is_clerical(cells)}
    # Beside words, a lone column of numbers is what is to be said, unless it counts the rows.
    if len(words) == 1:
        words |= {at: c for at, c in columns.items() if not _counts_rows(c) and c[0][:1].isdigit()}
    words = dict(sorted((words or columns).items())[:_MOST_COLUMNS])
    spelt = [at for at, cells in words.items() if not _is_ipa(cells)] or list(words)
    fits = {at: _fit(words[at], language) for at in spelt}
    text = next(at for at in spelt if fits[at] > max(fits.values()) - 0.3)
    roles = {text: "text"}
    for at, cells in words.items():
        sounds = _is_ipa(cells) or _is_reading(words[text], cells, language)
        role = "pronunciation" if sounds else "translation"
        if at != text and role not in roles.values():
            roles[at] = role
    return tuple(roles.get(at, "") for at in range(width))


def _is_clerical(cells: Sequence[str]) -> bool:
    """Row numbers, or labels such as "n."."""
    return all(re.fullmatch(r"\d+[.)]?", cell) or notation.is_label(cell) for cell in cells)


def _counts_rows(cells: Sequence[str]) -> bool:
    numbers = [int(found[0]) if (found := re.match("[0-9]{1,6}", c)) else 0 for c in cells]
    return numbers == list(range(numbers[0], numbers[0] + len(numbers)))


def _is_ipa(cells: Sequence[str]) -> bool:
    return (
        mean(cell[0] == cell[-1] == "/" or bool(re.search("[ˈːʃʒɪʊæʌ]", cell)) for cell in cells)
        > 0.5
    )


def _is_reading(texts: Sequence[str], cells: Sequence[str], language: str) -> bool:
    pairs = zip(texts, cells, strict=False)
    return mean(notation.has_reading(f"{text}({cell})", language) for text, cell in pairs) > 0.5


def _fit(cells: Sequence[str], language: str) -> float:
    """From 0 to 1, how much a column looks like the lesson's language."""
    text = " ".join(cells)
    letters = list(filter(str.isalpha, text))
    if not letters:
        return 0.5
    known = mean(bool(lexicon.pronunciations(word)) for word in regex.findall(r"[\p{L}']+", text))
    if languages.is_english(language):
        return known
    if languages.base(language) in ("zh", "yue", "ja") and any(map(is_han, letters)):
        return 1.0 + (languages.base(language) == "ja" and not all(map(is_han, letters))) / 5
    latin = mean(map(is_latin, letters))
    return latin * (1 - known / 2) if languages.is_in_latin_letters(language) else (1 - latin) * 0.6
