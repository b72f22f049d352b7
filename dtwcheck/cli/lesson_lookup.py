"""Open the store for a command, and find the lesson that its arguments name."""

import argparse
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from dtwcheck.classroom.store.location import NoStoreError, default_file
from dtwcheck.cli import console, settings
from dtwcheck.errors import OptionError
from dtwcheck.options import Options

if TYPE_CHECKING:
    from sqlalchemy.orm import Session

    from dtwcheck.classroom.store.models import Lesson, Teacher


def add_command(commands: settings.Commands, name: str, summary: str) -> argparse.ArgumentParser:
    parser = commands.add_parser(name, help=summary, description=summary)
    parser.add_argument("--teacher", metavar="NAME", help="whose lessons (default: the first's)")
    return parser


def add_destination(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--lesson", help="its title or number; a new title makes a lesson")
    parser.add_argument("--language", help="the language of a new lesson (default: en)")


@contextmanager
def opened(
    arguments: argparse.Namespace, *, create: bool = True
) -> Iterator[tuple["Session", "Teacher"]]:
    """A command's one transaction, and its teacher. A command that fails changes nothing.

    Without `create`, a missing database stays missing, and the command sees the starter course.
    """
    from dtwcheck.classroom.accounts import teachers
    from dtwcheck.classroom.startup import open_store

    with ExitStack() as stack:
        try:
            store = open_store(create=create)
        except NoStoreError as absence:
            console.say(f"Only the starter course is here. {absence}")
            scratch = stack.enter_context(TemporaryDirectory(prefix="dtwcheck-"))
            store = open_store(Path(scratch, "starter.db"))
        with closing(store), store.transaction() as db:
            yield db, teachers.named(db, arguments.teacher)


def find(db: "Session", teacher: "Teacher", name: str) -> "Lesson | None":
    """Find a lesson by title, else by number. The teacher's own hides a starter of its title."""
    from dtwcheck.classroom.inputs import name_key
    from dtwcheck.classroom.lessons.lessons import visible_to

    offered = visible_to(db, teacher.id)
    titled = [one for one in offered if name_key(one.title) == name_key(name)]
    if len(own := [one for one in titled if one.teacher_id]) > 1:
        numbers = " or ".join(str(one.id) for one in own)
        raise OptionError(f"Several lessons are called {name!r}. Give its number: {numbers}.")
    return next(iter(titled or [one for one in offered if str(one.id) == name]), None)


def existing(db: "Session", teacher: "Teacher", name: str) -> "Lesson":
    if lesson := find(db, teacher, name):
        return lesson
    raise OptionError(f"There is no lesson {name!r}. See: dtwcheck list")


def editable(lesson: "Lesson") -> "Lesson":
    if lesson.teacher_id is None:
        raise OptionError(
            f"{lesson.title!r} is in the starter course, which cannot be changed. "
            "Export it and import it to get your own copy."
        )
    return lesson


def destination(
    db: "Session", teacher: "Teacher", arguments: argparse.Namespace, usual_title: str
) -> "Lesson":
    """The lesson that a command adds to. A new one is not saved until it is added to `db`."""
    from dtwcheck.classroom.lessons import lessons
    from dtwcheck.text.languages import are_alike, normalise

    title = arguments.lesson or usual_title
    lesson = find(db, teacher, title)
    if lesson is None:
        return lessons.new_lesson(teacher, title, arguments.language or Options.language)
    if arguments.language and not are_alike(lesson.language, normalise(arguments.language)):
        raise OptionError(f"{lesson.title!r} is in {lesson.language}. Name another with --lesson.")
    return editable(lesson)


def protect_database(output: Path) -> None:
    settings.refuse_to_overwrite(output, default_file())
