"""Lists saved as text: their encoding, and their lines cut into cells."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from functools import partial
from itertools import count, islice

from dtwcheck.phrases import phrase
from dtwcheck.tables.records import MAX_ROWS, RESAVE, Record, Sheet, TableError, tidy, too_many_rows

# What spreadsheets call "ANSI" or "Macintosh", each with a language that is written in it.
CODE_PAGES = {
    "cp1252": "fr", "cp1250": "pl", "cp1251": "ru", "cp1253": "el", "cp1254": "tr", "cp1255": "he",
    "cp1256": "ar", "cp1257": "lt", "cp1258": "vi", "cp874": "th", "gb18030": "zh-cn",
    "cp950": "zh-tw", "cp932": "ja", "cp949": "ko", "mac-roman": "de",
}  # fmt: skip

_DELIMITERS = ("\t", ";", ",", "|")
_LINES_IN_A_ROW, _LINE_LENGTH = 50, 100_000
_NOT_A_LIST = phrase("The file is not a list, or is cut short.")


def text_sheet(data: bytes, encoding: str | None) -> Sheet:
    text = _trimmed(_decoded(data, encoding))
    return Sheet("", {mark: partial(_records, text, mark) for mark in ("", *_DELIMITERS)})


def likely_code_pages(data: bytes) -> list[str]:
    """Those that can decode a file, the likeliest first. Empty for Unicode, or what is no text."""
    if data.startswith((b"PK", b"\xd0\xcf")) or b"\0" in data or _evident_encoding(data):
        return []
    if _decodes(data, "utf-8"):
        return []
    import chardet

    possible = [name for name in CODE_PAGES if _decodes(data, name)]
    # Ranked among all that chardet knows, a short Windows list often passes for a rare Mac one.
    windows = [name for name in possible if name != "mac-roman"] or possible
    found = chardet.detect_all(
        data, ignore_threshold=True, include_encodings=windows, compat_names=False
    )
    ranked = [codecs.lookup(one["encoding"]).name for one in found if one["encoding"]]
    ranked = ["cp950" if name.startswith("big5") else name for name in ranked]
    return list(dict.fromkeys([*(name for name in ranked if name in possible), *possible]))


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeError:
        return False
    return True


def _decoded(data: bytes, encoding: str | None) -> str:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        cause = phrase("The list is an old Excel file (XLS) or has a password.")
        raise TableError(f"{cause} {RESAVE}")
    chosen = _evident_encoding(data) or encoding or "utf-8"
    try:
        text = data.decode(chosen)
    except LookupError:
        raise TableError(f"There is no encoding {encoding!r}. Use a name like cp1252.") from None
    except UnicodeError as error:
        if b"\0" in data or data.startswith(b"%PDF"):
            raise TableError(f"{_NOT_A_LIST} {RESAVE}") from None
        cause = phrase(
            "Line {line} of the list is not {encoding} text: the file's encoding is probably an "
            "older code page.",
            line=len((data[: getattr(error, "start", 0)] + b".").splitlines()),
            encoding=chosen.upper(),
        )
        raise TableError(f"{cause} {RESAVE}") from None
    if "\0" in text or text.startswith(("%PDF", "{\\rtf")):
        raise TableError(f"{_NOT_A_LIST} {RESAVE}")
    return text.lstrip("\ufeff")


def _trimmed(text: str) -> str:
    """With plain line ends, and without the empty rows that spreadsheets leave at the end."""
    text = text.replace("\r\n", "\n").replace("\r", "\n") + "\n"
    text = text[: text.index("\n", len(text.rstrip(" \t\n,;")))]
    if text.count("\n") > 2 * MAX_ROWS:
        raise too_many_rows(MAX_ROWS)
    for number, line in enumerate(text.split("\n"), 1):
        if len(line) > _LINE_LENGTH:
            raise TableError(
                phrase(
                    "Line {line} of the list is far too long. Put one entry on a line.", line=number
                )
            )
    return text


def _evident_encoding(data: bytes) -> str | None:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if data.startswith(codecs.BOM_UTF8):
        return "utf-8"
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > 4 * min(even, odd) + len(data[:400]) // 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _records(text: str, delimiter: str) -> Iterator[Record]:
    """With no delimiter a line is one entry, commas and all; only a tab ends it."""
    lines = io.StringIO(text)
    for number in count(1):
        start = lines.tell()
        ahead = islice(lines, _LINES_IN_A_ROW)
        reader = csv.reader(ahead, delimiter=delimiter or "\t", skipinitialspace=True, strict=True)
        try:
            cells = next(reader)
        except StopIteration:
            return
        except csv.Error:
            cells = None
        if cells is None or (not delimiter and "\n" in "".join(cells)):
            # A stray quote is part of the text, and must not swallow the rows below it.
            lines.seek(start)
            cells = _split_leniently(lines.readline(), delimiter or "\t")
        if not delimiter and cells:
            cells[0] = _unquoted(cells[0].rstrip(",; "))  # spreadsheets pad rows with delimiters
        cells = [tidy(cell) for cell in cells]
        if any(cells) and not cells[0].startswith("```"):  # a list pasted from Markdown
            yield number, cells


def _split_leniently(line: str, delimiter: str) -> list[str]:
    mark = re.escape(delimiter)
    cell = rf'(?:^|{mark})( *"(?:[^"]|"")*" *(?={mark}|$)|[^{mark}]*)'
    return [_unquoted(each.strip()) for each in re.findall(cell, " " + line.rstrip("\n"))]


def _unquoted(cell: str) -> str:
    if re.fullmatch(r'"(?:[^"]|"")*"', cell):
        return cell[1:-1].replace('""', '"')
    return cell
