"""Check every row of a list of takes, on all cores, in row order and in flat memory."""

import argparse
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from dtwcheck.cli import console, settings
from dtwcheck.cores import usable_cores
from dtwcheck.errors import DtwcheckError
from dtwcheck.result import Result
from dtwcheck.tables import Row, Table, read_table

if TYPE_CHECKING:
    from concurrent.futures import Future

    from dtwcheck.checker import Checker

Summary = TypeVar("Summary")

_ROWS_WORTH_A_WORKER = 24  # starting one costs about as much as checking these
_QUEUED_PER_WORKER = 8
_MOST_WORKERS = 61  # Windows allows no more

_worker: tuple["Checker", dict[str, Any]]  # with its options


def add_list_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "list",
        metavar="LIST",
        type=Path,
        help="CSV, TSV or XLSX with columns text and audio, and optionally id, reference, language",
    )
    parser.add_argument("--encoding", help="the list's code page, such as cp1252, if not Unicode")
    parser.add_argument(
        "--jobs",
        metavar="N",
        type=_positive,
        help="how many processes to use (default: OMP_NUM_THREADS if set, else every core)",
    )


def _positive(argument: str) -> int:
    if not argument.isdecimal() or int(argument) < 1:
        raise argparse.ArgumentTypeError("give a whole number, 1 or more")
    return int(argument)


def read_takes(arguments: argparse.Namespace) -> Table:
    table = read_table(
        arguments.list,
        required=("text", "audio"),
        optional=("id", "reference", "language"),
        encoding=arguments.encoding,
    )
    if not len(table):
        raise DtwcheckError("The list has no rows below its header. Add a row for each take.")
    for note in table.notes:
        console.say(note)
    return table


def job_count(asked: int | None, rows: int) -> int:
    if asked:
        return min(asked, rows, _MOST_WORKERS)
    limits = [usable_cores(), rows // _ROWS_WORTH_A_WORKER, _MOST_WORKERS]
    if (threads := os.environ.get("OMP_NUM_THREADS", "")).isdecimal():
        limits.append(int(threads))
    return max(min(limits), 1)


def check_takes(
    table: Table,
    arguments: argparse.Namespace,
    summarise: Callable[[Row, Result], Summary],
    *,
    pitch: bool = False,
) -> Generator[Summary, None, None]:
    """Check each row and yield its summary. `summarise` and what it returns must be picklable."""
    options, folder = settings.chosen_options(arguments), arguments.list.parent
    checker = settings.new_checker(options)  # bad options fail now, before anything is written
    options |= {"heatmap": False, "pitch": pitch}
    jobs = job_count(arguments.jobs, len(table))
    if jobs > 1:
        return _in_workers(table, folder, summarise, options, jobs)
    return _in_turn(table, folder, summarise, checker, options)


def _in_turn(
    table: Table,
    folder: Path,
    summarise: Callable[[Row, Result], Summary],
    checker: "Checker",
    options: dict[str, Any],
) -> Generator[Summary, None, None]:
    from threadpoolctl import threadpool_limits

    with threadpool_limits(1):
        for row in table:
            yield summarise(row, _check_row(checker, options, row, folder))


def _check_row(checker: "Checker", options: dict[str, Any], row: Row, folder: Path) -> Result:
    if row.problem:
        return Result("error", row.problem, row["text"])
    if not row["audio"]:
        return Result("error", "The audio cell is empty. Name the recording.", row["text"])
    try:
        reference = located(row["reference"], folder) if row["reference"] else None
        options = options | {"language": row["language"] or options["language"]}
        audio = located(row["audio"], folder)
        return settings.check_with_stored(checker, options, row["text"], audio, reference)
    except DtwcheckError as error:
        return Result("error", str(error), row["text"])
    except Exception as error:  # a fault in one row must not cost the rest of a long run
        return Result(
            "error", f"dtwcheck failed on this row, which is a bug: {error!r}", row["text"]
        )


def located(cell: str, folder: Path) -> Path:
    """The path that a list's cell names. A list made on Windows has backslashes."""
    path = folder / cell
    if "\\" in cell and not path.exists():
        return folder / cell.replace("\\", "/")
    return path


def _in_workers(
    table: Table,
    folder: Path,
    summarise: Callable[[Row, Result], Summary],
    options: dict[str, Any],
    jobs: int,
) -> Generator[Summary, None, None]:
    import multiprocessing
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

    context = multiprocessing.get_context("spawn")  # forking is unsafe once BLAS has threads
    pool = ProcessPoolExecutor(jobs, context, _start_worker, (options, context.Lock()))
    waiting: deque[Future[Summary]] = deque()
    try:
        rows = iter(table)
        with _deaf_to_ctrl_c():  # the first rows start the workers, which inherit this
            for _, row in zip(range(jobs), rows, strict=False):
                waiting.append(pool.submit(_work, row, folder, summarise))
        for row in rows:
            waiting.append(pool.submit(_work, row, folder, summarise))
            if len(waiting) >= jobs * _QUEUED_PER_WORKER:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    except BrokenExecutor:
        raise DtwcheckError(
            "A worker process stopped, perhaps for lack of memory. Try again with --jobs 1."
        ) from None
    finally:
        with _deaf_to_ctrl_c():
            pool.shutdown(cancel_futures=True)


@contextmanager
def _deaf_to_ctrl_c() -> Iterator[None]:
    before = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)


def _start_worker(options: dict[str, Any], first_run: Any) -> None:
    from threadpoolctl import threadpool_limits

    from dtwcheck import compiled

    global _worker
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent reports Ctrl-C, once
    threading.Thread(target=_leave_with_parent, daemon=True).start()
    compiled.first_run = first_run
    _worker = settings.new_checker(options), options
    threadpool_limits(1)


def _leave_with_parent() -> None:
    """End this worker when its parent ends, or it would wait for rows for ever."""
    from multiprocessing import parent_process

    if parent := parent_process():
        parent.join()
        os._exit(1)


def _work(row: Row, folder: Path, summarise: Callable[[Row, Result], Summary]) -> Summary:
    return summarise(row, _check_row(*_worker, row, folder))
