"""What the readers of text files and of workbooks both give: numbered rows of cells."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import TypeAlias

from dtwcheck.errors import DtwcheckError
from dtwcheck.phrases import phrase

MAX_ROWS = 200_000
RESAVE = phrase('Save it as "CSV UTF-8" or as XLSX.')
NO_VALUE = "#NO-VALUE!"  # stands for a formula whose result the file does not hold

_OPENING = 20  # rows, not counting blank ones
_INVISIBLE = "\ufeff\u200b\x1a"
_COLOUR_CODE = re.compile("\x1b\\[[0-9;]*m")  # in text copied from a terminal
_FORMULA_STARTS = ("=", "+", "-", "@", "\uff1d", "\uff0b", "\uff0d", "\uff20")

Record: TypeAlias = tuple[int, list[str]]  # a row's number and its cells
Cut: TypeAlias = Callable[[], Iterator[Record]]  # one way to cut a sheet into records


class TableError(DtwcheckError):
    """A list cannot be read, or is past a limit."""


@dataclass(frozen=True)
class Sheet:
    name: str  # "" for a text file
    cuts: dict[str, Cut]  # by delimiter; "" keeps a text's lines whole, or a workbook's cells


def opening(cut: Cut) -> list[Record]:
    """The first rows, among which a header must be."""
    return list(islice(cut(), _OPENING))


def too_many_rows(most: int) -> TableError:
    return TableError(
        phrase("The list has more than {most} rows. Split it into several lists.", most=f"{most:,}")
    )


def tidy(cell: str) -> str:
    cell = _COLOUR_CODE.sub("", cell).strip().strip(_INVISIBLE).strip()
    return cell[1:] if cell.startswith("'") and looks_like_formula(cell[1:]) else cell


def looks_like_formula(text: str) -> bool:
    return text.lstrip("'").lstrip().startswith(_FORMULA_STARTS)
