"""Finding a list's header, and giving its rows by column name."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from dtwcheck.files import Source, read_limited
from dtwcheck.limits import MB
from dtwcheck.phrases import phrase
from dtwcheck.tables.records import (
    MAX_ROWS,
    NO_VALUE,
    Cut,
    Record,
    Sheet,
    TableError,
    opening,
    too_many_rows,
)
from dtwcheck.tables.text_files import text_sheet
from dtwcheck.tables.workbooks import workbook_sheets

MAX_BYTES = 20 * MB

_ERROR_VALUE = re.compile(r"#(?:N/[AD]|NV|[¡¿]?[A-ZА-Я][A-ZА-Я/0_]{1,12}[!?])")


@dataclass(frozen=True)
class Row:
    number: int  # as a spreadsheet shows it, from 1
    cells: dict[str, str]  # every column asked for; "" if empty or not in the file
    problem: str = ""  # why the cells cannot be trusted, if they cannot

    def __getitem__(self, column: str) -> str:
        return self.cells[column]


class Table:
    """The rows below a header. They are made as they are iterated, which can be done again."""

    def __init__(
        self, cut: Cut, header: Record, places: dict[str, int], wanted: Sequence[str]
    ) -> None:
        self._cut, self._header, self._places, self._wanted = cut, header, places, wanted
        self.columns = tuple(places)  # those asked for that the file has
        self.notes: list[str] = []  # on what else the file holds
        # One pass now, so that a damaged file is refused before any row of it is used.
        self._length = sum(1 for _ in islice(self, MAX_ROWS + 1))

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[Row]:
        header_number, header = self._header
        for number, cells in self._cut():
            if number <= header_number or (len(self._places) > 1 and cells == header):
                continue
            named = dict.fromkeys(self._wanted, "")
            named |= {name: cells[at] for name, at in self._places.items() if at < len(cells)}
            yield Row(number, named, _problem(named, any(cells[len(header) :])))


def _problem(cells: Mapping[str, str], overflows: bool) -> str:
    if overflows:
        return phrase(
            "The row has more cells than there are columns. "
            "Put quotes around text that holds a comma, semicolon or tab."
        )
    if NO_VALUE in cells.values():
        return phrase(
            "A formula has no saved value. Open the file in a spreadsheet and save it again."
        )
    if error := next(filter(_ERROR_VALUE.fullmatch, cells.values()), None):
        return phrase("A cell shows the error {error}. Correct it in the spreadsheet.", error=error)
    return ""


def read_sheets(source: Source, encoding: str | None = None) -> list[Sheet]:
    """The sheets that hold anything, by the file's content, whatever its name.

    `encoding` is for text that is neither UTF-8 nor UTF-16. No code page is guessed.
    """
    data = read_limited(source, MAX_BYTES, "list", TableError)
    is_zip = data.startswith(b"PK\x03\x04")
    sheets = workbook_sheets(data) if is_zip else [text_sheet(data, encoding)]
    if not (filled := [sheet for sheet in sheets if next(sheet.cuts[""](), None)]):
        raise TableError(phrase("The list is empty. Add a row for each entry."))
    return filled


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
    """Read the one sheet that best has the columns.

    `aliases` maps other headings to columns, as {"word": "text"}. With `headerless`, a file of
    one entry a line is taken as the first required column.
    """
    sheets = read_sheets(source, encoding)
    wanted = (*required, *optional)
    column_of = {plain_heading(heading): name for heading, name in (aliases or {}).items()}
    column_of |= {plain_heading(name): name for name in wanted}
    cuts = [(sheet, cut, opening(cut)) for sheet in sheets for cut in sheet.cuts.values()]
    headers = [
        (sheet, cut, record, _places(record[1], column_of))
        for sheet, cut, first_rows in cuts
        for index, record in enumerate(first_rows)
        if not headerless or could_head_a_list(first_rows, index)
    ]
    if complete := [header for header in headers if set(required) <= set(header[3])]:
        sheet, cut, header, places = max(complete, key=lambda each: (len(each[3]), -each[2][0]))
        refuse_repeats(header[0], [column_of.get(plain_heading(cell), "") for cell in header[1]])
    elif headerless and not (_has_columns(cuts[0][2]) or _places(cuts[0][2][0][1], column_of)):
        (sheet, cut, _), header, places = cuts[0], (0, [""]), {required[0]: 0}
    else:
        found: dict[str, int] = max((header[3] for header in headers), key=len, default={})
        raise TableError(
            phrase(
                "The list has no {missing} column. Start it with a row that names the columns: "
                "{columns}.",
                missing=" / ".join(f'"{name}"' for name in required if name not in found),
                columns=", ".join([*required, *(f"({name})" for name in optional)]),
            )
        )
    table = Table(cut, header, places, wanted)
    if len(table) > (most := min(max_rows, MAX_ROWS)):
        raise too_many_rows(most)
    table.notes += [left_out(other) for other in sheets if other is not sheet]
    return table


def left_out(sheet: Sheet) -> str:
    return phrase("The sheet “{sheet}” was left out.", sheet=sheet.name)


def plain_heading(heading: str) -> str:
    return re.sub(r"[\s_-]+", " ", heading).strip(" :*").casefold()


def refuse_repeats(row: int, names: Sequence[str]) -> None:
    for name in filter(None, names):
        if names.count(name) > 1:
            raise TableError(
                phrase(
                    'Row {row} names the column "{column}" twice. Remove or rename one.',
                    row=row,
                    column=name,
                )
            )


def could_head_a_list(first_rows: list[Record], index: int) -> bool:
    """Further down, a lone "text" or "word" is one of the words, unless it follows a title."""
    number, cells = first_rows[index]
    if index == 0 or sum(map(bool, cells)) > 1:
        return True
    neighbours = [record[0] for record in first_rows[:3]]
    return index == 1 and neighbours[0] < number - 1 and number + 1 in neighbours


def _places(cells: list[str], column_of: dict[str, str]) -> dict[str, int]:
    plain = (plain_heading(cell) for cell in cells)
    return {column_of[name]: at for at, name in enumerate(plain) if name in column_of}


def _has_columns(first_rows: list[Record]) -> bool:
    """Whether every row has several cells, or a delimiter that no space follows as in prose."""
    return all(
        sum(map(bool, cells)) > 1 or re.search(r"(?<!\d)[,;|]\S|[,;|][^\s\d]", cells[0])
        for _, cells in first_rows
    )
