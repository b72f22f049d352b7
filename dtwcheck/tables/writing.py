"""A CSV writer whose output is safe to open in a spreadsheet."""

import csv
from collections.abc import Iterable, Sequence
from typing import TextIO

from dtwcheck.tables.records import looks_like_formula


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
    return "'" + text if looks_like_formula(text) else text
