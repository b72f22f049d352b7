"""`dtwcheck batch`: a list of takes."""

import argparse
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from dtwcheck.cli import console, settings, take_lists
from dtwcheck.display.labels import printable
from dtwcheck.display.summary import sounds_graded
from dtwcheck.display.terminal import Painter
from dtwcheck.files import cannot_write
from dtwcheck.result import Result
from dtwcheck.tables import Row, write_rows

CSV_COLUMNS = (
    "row", "id", "text", "audio", "status", "score", "completeness", "fluency", "method",
    "bad", "fair", "message",
)  # fmt: skip


class _Report(NamedTuple):
    printed: str
    cells: Sequence[object]
    failed: bool


def register(commands: settings.Commands) -> None:
    summary = "check every take in a list"
    parser = commands.add_parser("batch", help=summary, description=summary)
    take_lists.add_list_arguments(parser)
    parser.add_argument("--csv", metavar="FILE", type=Path, help="also write a table of scores")
    settings.add_palette(parser)
    settings.add_options(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    table = take_lists.read_takes(arguments)
    if arguments.csv and arguments.csv.is_file():
        folder = arguments.list.parent
        named = {folder / row[column] for row in table for column in ("audio", "reference")}
        settings.refuse_to_overwrite(arguments.csv, arguments.list, *named)
    painter = None if arguments.json else console.painter(arguments.palette)
    reports = take_lists.check_takes(
        table, arguments, partial(_report, painter, "id" in table.columns), pitch=arguments.json
    )
    progress = console.RowCounter(len(table))
    failures = 0
    warned = False
    with _csv_writer(arguments.csv) as write_row, closing(reports), closing(progress):
        for done, report in enumerate(reports, 1):
            progress.close()
            write_row(report.cells)
            console.show(report.printed)
            warned = warned or console.warn_if_unprintable(report.printed)
            failures += report.failed
            progress.update(done)
    if painter:
        console.show(painter.legend())
    console.say(f"Checked {len(table)} of {len(table)} rows; {failures} failed.")
    return 1 if failures else 0


@contextmanager
def _csv_writer(path: Path | None) -> Iterator[Callable[[Sequence[object]], None]]:
    """A function that writes a CSV row straight to disk, so that a stopped run keeps its work."""
    if path is None:
        yield lambda cells: None
        return

    def write_row(cells: Sequence[object]) -> None:
        try:
            write_rows(file, [cells])
            file.flush()
        except OSError as cause:
            raise cannot_write(path, cause) from None

    try:
        file = path.open("w", encoding="utf-8-sig", errors="replace", newline="")
    except OSError as cause:
        raise cannot_write(path, cause) from None
    try:
        write_row(CSV_COLUMNS)
        yield write_row
    finally:
        with suppress(OSError):  # only after a failed write, which is being reported
            file.close()


def _report(painter: Painter | None, has_id: bool, row: Row, result: Result) -> _Report:
    remarks = " ".join(filter(None, (result.message, *result.warnings)))
    if painter is None:
        printed = console.as_json(({"id": row["id"]} if has_id else {}) | result.to_dict())
    else:
        name = printable(f"Row {row.number}, {row['id'] or row['audio'] or row['text']}")
        if result.status == "ok":
            lines = [f"{name}: score {result.score}", painter.letters(result), printable(remarks)]
        else:
            lines = [f"{name}: {printable(remarks)}"]
        printed = "\n".join(filter(None, lines)) + "\n"
    cells = (
        *(row.number, row["id"], row["text"], row["audio"]),
        *(result.status, result.score, result.completeness),
        *(result.fluency.score if result.fluency else None, result.method),
        *(sounds_graded(result, "bad"), sounds_graded(result, "fair"), remarks),
    )
    return _Report(printed, cells, result.status == "error")
