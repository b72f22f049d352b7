"""The one reader of lists (TXT, CSV, TSV, XLSX), and a CSV writer that is safe in a spreadsheet."""

import codecs
import csv
import io
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import count, islice
from typing import Any, TextIO, TypeAlias

from dtwcheck.errors import DtwcheckError
from dtwcheck.files import Source, read_limited

MAX_BYTES = 20 * 2**20
MAX_UNPACKED_BYTES = 50 * 2**20
MAX_ROWS = 200_000

_SHEET_ROWS, _SHEET_COLUMNS, _SHEETS = 2**20, 256, 20
_HEADER_WITHIN = 20  # rows, not counting blank ones
_LINES_IN_A_ROW, _LINE_LENGTH = 50, 100_000
_DELIMITERS = ("\t", ";", ",", "|")
_INVISIBLE = "\ufeff\u200b\x1a"
_FORMULA_STARTS = ("=", "+", "-", "@", "\uff1d", "\uff0b", "\uff0d", "\uff20")
_RESAVE = 'Save it as "CSV UTF-8" or as XLSX.'

_Record: TypeAlias = tuple[int, list[str]]  # a row's number and its cells
_Reading: TypeAlias = Callable[[], Iterator[_Record]]  # one way to cut the file into records


class TableError(DtwcheckError):
    """A list cannot be read, or is past a limit."""


@dataclass(frozen=True)
class Row:
    number: int  # as a spreadsheet shows it, from 1
    cells: dict[str, str]  # every column asked for; "" if empty or not in the file
    problem: str = ""  # why the cells cannot be trusted, if they cannot

    def __getitem__(self, column: str) -> str:
        return self.cells[column]


class Table:
    """Rows are made as they are iterated, which can be done more than once."""

    def __init__(
        self, reading: _Reading, header: _Record, places: dict[str, int], wanted: Sequence[str]
    ) -> None:
        self._reading, self._header, self._places, self._wanted = reading, header, places, wanted
        self.columns = tuple(places)  # those asked for that the file has
        # One pass now, so that a damaged file is refused before any row of it is used.
        self._length = sum(1 for _ in islice(self, MAX_ROWS + 1))

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[Row]:
        header_number, header = self._header
        for number, cells in self._reading():
            if number <= header_number or (len(self._places) > 1 and cells == header):
                continue
            named = dict.fromkeys(self._wanted, "")
            named |= {name: cells[at] for name, at in self._places.items() if at < len(cells)}
            problem = ""
            if any(cells[len(header) :]):
                problem = (
                    "The row has more cells than there are columns. "
                    "Put quotes around text that holds a comma, semicolon or tab."
                )
            yield Row(number, named, problem)


def read_table(
    source: Source,
    *,
    required: Sequence[str],
    optional: Sequence[str] = (),
    aliases: Mapping[str, str] | None = None,
    headerless: bool = False,
    encoding: str | None = None,
    max_rows: int = MAX_ROWS,
) -> Table:
    """Read a list by its content, whatever its name.

    `aliases` maps other headings to columns, as {"word": "text"}. With `headerless`, a file of
    one entry a line is taken as the first required column. `encoding` is for text that is
    neither UTF-8 nor UTF-16: code pages cannot be told apart, so none is guessed.
    """
    data = read_limited(source, MAX_BYTES, "list", TableError)
    wanted = (*required, *optional)
    column_of = {_plain(heading): name for heading, name in (aliases or {}).items()}
    column_of |= {_plain(name): name for name in wanted}
    if data.startswith(b"PK\x03\x04"):
        readings = _sheets(data)
    else:
        text = _trimmed(_decoded(data, encoding))
        readings = [partial(_text_records, text, mark) for mark in (None, *_DELIMITERS)]
    openings = [list(islice(reading(), _HEADER_WITHIN)) for reading in readings]
    if not any(openings):
        raise TableError("The list is empty. Add a row for each entry.")

    headers = [
        (reading, record, _places(record[1], column_of))
        for reading, opening in zip(readings, openings, strict=True)
        for index, record in enumerate(opening)
        if not headerless or _could_head_a_word_list(opening, index)
    ]
    complete = [header for header in headers if set(required) <= set(header[2])]
    if complete:
        reading, header, places = max(complete, key=lambda each: (len(each[2]), -each[1][0]))
        _refuse_repeats(header, column_of)
    elif headerless and not _has_columns(next(filter(None, openings))):
        reading = next(each for each, opening in zip(readings, openings, strict=True) if opening)
        header, places = (0, [""]), {required[0]: 0}
    else:
        found: dict[str, int] = max((header[2] for header in headers), key=len, default={})
        missing = " or ".join(f'"{name}"' for name in required if name not in found)
        extras = f" (and, if you like, {', '.join(optional)})" if optional else ""
        raise TableError(
            f"The list has no {missing} column. Start it with a row that names the columns: "
            f"{', '.join(required)}{extras}."
        )
    table = Table(reading, header, places, wanted)
    if len(table) > (most := min(max_rows, MAX_ROWS)):
        raise _too_many_rows(most)
    return table


def _plain(heading: str) -> str:
    return re.sub(r"[\s_-]+", " ", heading).strip(" :*").casefold()


def _places(cells: list[str], column_of: dict[str, str]) -> dict[str, int]:
    plain = (_plain(cell) for cell in cells)
    return {column_of[name]: at for at, name in enumerate(plain) if name in column_of}


def _refuse_repeats(header: _Record, column_of: dict[str, str]) -> None:
    number, cells = header
    names = [column_of.get(_plain(cell)) for cell in cells]
    for name in filter(None, names):
        if names.count(name) > 1:
            raise TableError(f'Row {number} names the column "{name}" twice. Remove or rename one.')


def _could_head_a_word_list(opening: list[_Record], index: int) -> bool:
    """Further down, a lone "text" or "word" is one of the words, unless it follows a title."""
    number, cells = opening[index]
    if index == 0 or sum(map(bool, cells)) > 1:
        return True
    neighbours = [record[0] for record in opening[:3]]
    return index == 1 and neighbours[0] < number - 1 and number + 1 in neighbours


def _has_columns(opening: list[_Record]) -> bool:
    """Whether every row has several cells, or a delimiter that no space follows as in prose."""
    return all(
        sum(map(bool, cells)) > 1 or re.search(r"(?<!\d)[,;|]\S|[,;|][^\s\d]", cells[0])
        for _, cells in opening
    )


def _decoded(data: bytes, encoding: str | None) -> str:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise TableError(f"The list is an old Excel file (XLS) or has a password. {_RESAVE}")
    chosen = _evident_encoding(data) or encoding or "utf-8"
    try:
        text = data.decode(chosen)
    except LookupError:
        raise TableError(f"There is no encoding {encoding!r}. Use a name like cp1252.") from None
    except UnicodeError as cause:
        if b"\0" in data or data.startswith(b"%PDF"):
            raise TableError(f"The file is not a list, or is cut short. {_RESAVE}") from None
        line = len((data[: getattr(cause, "start", 0)] + b".").splitlines())
        raise TableError(
            f"Line {line} of the list is not {chosen.upper()} text: the file's encoding is "
            f"probably an older code page. {_RESAVE}"
        ) from None
    if "\0" in text or text.startswith(("%PDF", "{\\rtf")):
        raise TableError(f"The file is not a plain list. {_RESAVE}")
    return text.lstrip("\ufeff")


def _trimmed(text: str) -> str:
    """With plain line ends, and without the empty rows that spreadsheets leave at the end."""
    text = text.replace("\r\n", "\n").replace("\r", "\n") + "\n"
    text = text[: text.index("\n", len(text.rstrip(" \t\n,;")))]
    if text.count("\n") > 2 * MAX_ROWS:
        raise _too_many_rows(MAX_ROWS)
    for number, line in enumerate(text.split("\n"), 1):
        if len(line) > _LINE_LENGTH:
            raise TableError(f"Line {number} of the list is far too long. Put one entry on a line.")
    return text


def _too_many_rows(most: int) -> TableError:
    return TableError(f"The list has more than {most:,} rows. Split it into several lists.")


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


def _text_records(text: str, delimiter: str | None) -> Iterator[_Record]:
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
        if cells is None or (delimiter is None and "\n" in "".join(cells)):
            # A stray quote is part of the text, and must not swallow the rows below it.
            lines.seek(start)
            cells = _split_leniently(lines.readline(), delimiter or "\t")
        if delimiter is None and cells:
            cells[0] = _unquoted(cells[0].rstrip(",; "))  # spreadsheets pad rows with delimiters
        cells = [_tidy(cell) for cell in cells]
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


def _tidy(cell: str) -> str:
    cell = cell.strip().strip(_INVISIBLE).strip()
    return cell[1:] if cell.startswith("'") and _looks_like_formula(cell[1:]) else cell


def _sheets(data: bytes) -> list[_Reading]:
    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            # zipfile never unpacks more than an entry's stated size.
            if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise TableError(
                    f"The workbook unpacks to over {MAX_UNPACKED_BYTES // 2**20} MB. "
                    "Copy the list alone into a new one."
                )
        book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
        visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    except TableError:
        raise
    except Exception as cause:  # openpyxl lets through whatever its parsers raise
        raise _not_a_workbook() from cause
    return [partial(_sheet_records, sheet) for sheet in visible[:_SHEETS]]


def _sheet_records(sheet: Any) -> Iterator[_Record]:
    sheet.reset_dimensions()  # some programs state them wrongly
    rows = sheet.iter_rows(max_row=_SHEET_ROWS, max_col=_SHEET_COLUMNS, values_only=True)
    blank = (None,) * _SHEET_COLUMNS
    try:
        for number, values in enumerate(rows, 1):
            if values != blank and any(cells := [_cell_text(value) for value in values]):
                yield number, cells
    except Exception as cause:
        raise _not_a_workbook() from cause


def _not_a_workbook() -> TableError:
    return TableError(f"The file is not an XLSX workbook, or is damaged. {_RESAVE}")


def _cell_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return _tidy(str(value))


def write_rows(file: TextIO, rows: Iterable[Sequence[object]]) -> None:
    """Add rows to a CSV file, which should be opened with newline="" and as utf-8-sig.

    Text that a spreadsheet would run as a formula gets a leading apostrophe, which `read_table`
    takes off again. All text is quoted, so that no other delimiter can split it.
    """
    csv.writer(file, quoting=csv.QUOTE_NONNUMERIC).writerows(map(_inert, row) for row in rows)


def _inert(value: object) -> object:
    if value is None or isinstance(value, int | float):
        return value
    text = str(value)
    return "'" + text if _looks_like_formula(text) else text


def _looks_like_formula(text: str) -> bool:
    return text.lstrip("'").lstrip().startswith(_FORMULA_STARTS)
