"""Lists saved as XLSX: each visible sheet, with each cell as the text that it shows."""

import io
import re
import zipfile
from collections.abc import Iterator
from functools import partial
from typing import Any

from dtwcheck.limits import MB
from dtwcheck.phrases import phrase
from dtwcheck.tables.cell_formats import shown
from dtwcheck.tables.records import NO_VALUE, RESAVE, Record, Sheet, TableError, tidy

MAX_UNPACKED_BYTES = 50 * MB

_ROWS, _COLUMNS, _SHEETS = 2**20, 256, 100
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_ESCAPED = re.compile("_x(00[0-9A-Fa-f]{2})_")
# Strict Open XML differs from the usual kind in these names, and openpyxl knows only the usual.
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(spreadsheetml|officeDocument|drawingml)/")


def workbook_sheets(data: bytes) -> list[Sheet]:
    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            # zipfile never unpacks more than an entry's stated size.
            if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise TableError(
                    phrase(
                        "The workbook unpacks to over {size} MB. "
                        "Copy the list alone into a new one.",
                        size=MAX_UNPACKED_BYTES // MB,
                    )
                )
            parts = {name: archive.read(name) for name in archive.namelist()}
        if any(map(_STRICT.search, parts.values())):
            data = _transitional(parts)
        load = partial(load_workbook, read_only=True, keep_links=False)
        book = load(io.BytesIO(data), data_only=True)
        formulas = load(io.BytesIO(data)) if any(map(_FORMULA.search, parts.values())) else None
        visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    except TableError:
        raise
    except Exception as cause:  # openpyxl lets through whatever its parsers raise
        raise _not_a_workbook() from cause
    if len(visible) > _SHEETS:
        raise TableError(phrase("The workbook has too many sheets. Copy the list into a new one."))
    return [
        Sheet(sheet.title, {"": partial(_records, sheet, formulas and formulas[sheet.title])})
        for sheet in visible
    ]


def _transitional(parts: dict[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, part in parts.items():
            archive.writestr(
                name, _STRICT.sub(rb"http://schemas.openxmlformats.org/\1/2006/", part)
            )
    return packed.getvalue()


def _records(sheet: Any, formulas: Any) -> Iterator[Record]:
    """`formulas` is the same sheet with formulas in place of their values, if it may have any."""
    try:
        written = _rows(formulas) if formulas else None
        for number, row in enumerate(_rows(sheet), 1):
            sources = next(written) if written else row
            if row and any(cells := list(map(_cell_text, row[:_COLUMNS], sources))):
                yield number, cells + [""] * (_COLUMNS - len(cells))
    except Exception as cause:
        raise _not_a_workbook() from cause


def _rows(sheet: Any) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # some programs state them wrongly
    return sheet.iter_rows(max_row=_ROWS)


def _cell_text(cell: Any, source: Any) -> str:
    if cell.value is None:  # a formula whose result is "" has the type of text
        return NO_VALUE if source.data_type == "f" and cell.data_type == "n" else ""
    if isinstance(cell.value, str):
        text = _ESCAPED.sub(lambda code: chr(int(code[1], 16)), cell.value)
        return tidy(re.sub("\r+\n?", "\n", text))
    return tidy(shown(cell.value, cell.number_format or "General"))


def _not_a_workbook() -> TableError:
    cause = phrase("The file is not an XLSX workbook, or is damaged.")
    return TableError(f"{cause} {RESAVE}")
