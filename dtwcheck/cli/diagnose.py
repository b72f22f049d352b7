"""`dtwcheck diagnose`: the habits that one learner's takes show."""

import argparse
from collections.abc import Iterator, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from dtwcheck.cli import console, settings, take_lists
from dtwcheck.diagnosis.findings import FEWEST_TAKES, Diagnosis, Spoken
from dtwcheck.diagnosis.habit_sentences import habit, too_few
from dtwcheck.display.labels import printable
from dtwcheck.errors import DtwcheckError
from dtwcheck.result import Result
from dtwcheck.tables import Row

if TYPE_CHECKING:
    from dtwcheck.diagnosis.observation import Observation

_EXAMPLES, _WORDS = 3, 10


class _Heard(NamedTuple):
    number: int  # as a spreadsheet shows it
    name: str
    take: "Observation | None"
    problem: str = ""
    failed: bool = False


def register(commands: settings.Commands) -> None:
    summary = "find the mistakes that one learner keeps making"
    parser = commands.add_parser("diagnose", help=summary, description=summary)
    take_lists.add_list_arguments(parser)
    settings.add_options(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from threadpoolctl import threadpool_limits

    from dtwcheck.diagnosis.pipeline import diagnose, main_language

    table = take_lists.read_takes(arguments)
    usual = settings.chosen_options(arguments)["language"]
    language = main_language(row["language"] or usual for row in table)
    heard = take_lists.check_takes(
        table, arguments, partial(_hear, arguments.list.parent, usual, language)
    )
    rows: list[_Heard] = []
    with closing(heard), closing(console.RowCounter(len(table))) as progress:
        for row in heard:
            if row.take is None:
                progress.close()
                console.say(f"Row {row.number}, {row.name}: left out. {row.problem}")
            rows.append(row)
            progress.update(len(rows))
    used = [at for at, row in enumerate(rows) if row.take]
    with threadpool_limits(1):
        found = diagnose([row.take for row in rows if row.take])
    if arguments.json:
        console.show(console.as_json(_as_record(found, used, rows)))
    else:
        lines = _in_words(found, [rows[at].number for at in used])
        console.show(text := "\n".join(map(printable, lines)))
        console.warn_if_unprintable(text)
    return 1 if any(row.failed for row in rows) else 0


def _hear(folder: Path, usual: str, language: str, row: Row, result: Result) -> _Heard:
    from dtwcheck.diagnosis.observation import observe
    from dtwcheck.diagnosis.pipeline import main_language

    name = row["id"] or row["audio"] or row["text"]
    if result.status != "ok":
        return _Heard(row.number, name, None, result.message, result.status == "error")
    if main_language([tag := row["language"] or usual]) != language:
        return _Heard(row.number, name, None, f"It is not in {language}, as most of the list is.")
    try:
        take = observe(result, take_lists.located(row["audio"], folder), tag)
        return _Heard(row.number, name, take)
    except DtwcheckError as error:
        return _Heard(row.number, name, None, str(error), True)


def _message(found: Diagnosis) -> str:
    if found.takes < FEWEST_TAKES:
        return too_few(found.takes)
    return "" if found.patterns else f"No mistake keeps coming back in these {found.takes} takes."


def _as_record(found: Diagnosis, used: Sequence[int], rows: Sequence[_Heard]) -> dict[str, Any]:
    def listed(words: Sequence[Spoken]) -> list[dict[str, Any]]:
        return [{"row": used[one.take], "word": one.word, "text": one.text} for one in words]

    return {
        "patterns": [
            {"kind": one.rule.kind, **one.rule._asdict(), "count": one.count}
            | {"chances": one.chances, "text": habit(one.rule), "examples": listed(one.examples)}
            for one in found.patterns
        ],
        "words": listed(found.words),
        "takes": found.takes,
        "left_out": [{"row": at, "message": r.problem} for at, r in enumerate(rows) if not r.take],
        "message": _message(found),
    }


def _in_words(found: Diagnosis, row_numbers: Sequence[int]) -> Iterator[str]:
    yield _message(found) or f"In {found.takes} takes:"
    for rank, one in enumerate(found.patterns, 1):
        examples = ", ".join(word.bare for word in one.examples[:_EXAMPLES])
        yield f"{rank:>3}. {habit(one.rule)}, {one.count} times in {one.chances}: {examples}"
    worst: dict[str, str] = {}
    for word in found.words:
        worst.setdefault(word.bare.casefold(), f"{word.bare} (row {row_numbers[word.take]})")
    if worst:
        yield ""
        yield f"Words to practise: {', '.join(list(worst.values())[:_WORDS])}"
