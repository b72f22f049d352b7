"""What the commands print: results on stdout, everything else on stderr."""

import json
import shutil
import sys
import time
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

from dtwcheck.display.labels import printable
from dtwcheck.display.terminal import Painter, wants_colour


def say(message: str) -> None:
    with suppress(OSError):  # there is nowhere left to report that
        print(f"dtwcheck: {printable(message)}", file=sys.stderr, flush=True)


def show(text: str) -> None:
    print(text, flush=True)


def as_json(record: Any) -> str:
    """JSON as one line of ASCII, which every console and pipe carries unharmed."""
    return json.dumps(record)


def painter(palette: str) -> Painter:
    return Painter(palette, wants_colour(sys.stdout), min(shutil.get_terminal_size().columns, 100))


def warn_if_unprintable(text: str) -> bool:
    """Warn, and return True, if stdout's encoding lacks some of the text's characters."""
    try:
        text.encode(sys.stdout.encoding or "utf-8")
    except UnicodeEncodeError:
        say(
            f"This console ({sys.stdout.encoding}) shows some letters as '?'. "
            "Set PYTHONIOENCODING=utf-8, or use --json."
        )
        return True
    return False


class RowCounter:
    """A count on stderr: rewritten in place on a terminal, now and then in a log."""

    def __init__(self, total: int) -> None:
        self._total = total
        self._in_place = sys.stderr.isatty()
        self._logged_at = time.monotonic()
        self._shown = ""

    def update(self, done: int) -> None:
        line = f"Checked {done} of {self._total} rows"
        if self._in_place:
            self._shown = line
            print(f"\r{line}", end="", file=sys.stderr, flush=True)
        elif time.monotonic() - self._logged_at > 5:
            self._logged_at = time.monotonic()
            say(line)

    def close(self) -> None:
        """Take the count off the screen, until the next update."""
        if self._shown:
            print(f"\r{' ' * len(self._shown)}\r", end="", file=sys.stderr, flush=True)
            self._shown = ""


def show_table(columns: Sequence[str], rows: Iterable[Sequence[object]], *, json: bool) -> None:
    if json:
        show(as_json([dict(zip(columns, row, strict=True)) for row in rows]))
        return
    lines = [[column.upper() for column in columns]]
    lines += [[printable("" if cell is None else str(cell)) for cell in row] for row in rows]
    from wcwidth import wcswidth  # slow to load

    def padded(cell: str, width: int) -> str:
        return cell + " " * (width - wcswidth(cell))

    widths = [max(map(wcswidth, column)) for column in zip(*lines, strict=True)]
    table = "\n".join("  ".join(map(padded, line, widths)).rstrip() for line in lines)
    show(table)
    warn_if_unprintable(table)
