"""Files for a browser to save, built on disk so that a large one does not fill the memory."""

import tempfile
from collections.abc import Callable, Iterable, Sequence
from typing import IO

from flask import Response, send_file

from dtwcheck.classroom.lessons.packs import file_stem
from dtwcheck.tables import write_rows

_TYPES = {
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "zip": "application/zip",
}


def download(title: str, ending: str, write: Callable[[IO[bytes]], None]) -> Response:
    """What `write` writes, named after any text and an `ending` such as "-summary.csv"."""
    file = tempfile.TemporaryFile()  # noqa: SIM115 - closed once it has been sent
    try:
        write(file)
    except BaseException:
        file.close()
        raise
    file.seek(0)
    return send_file(file, _TYPES[ending.rpartition(".")[2]], True, file_stem(title) + ending)


def csv_download(title: str, ending: str, rows: Iterable[Sequence[object]]) -> Response:
    def write(file: IO[bytes]) -> None:
        with open(file.fileno(), "w", encoding="utf-8-sig", newline="", closefd=False) as text:
            write_rows(text, rows)

    return download(title, ending, write)
