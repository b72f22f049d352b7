"""`dtwcheck phoneset`: build a reduced sound set, print its tree, and give it to a class."""

import argparse
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from dtwcheck.cli import console, lesson_lookup, settings, take_lists
from dtwcheck.errors import DtwcheckError, OptionError
from dtwcheck.phonesets.questions import FIRST_LANGUAGES, UNMEASURED

if TYPE_CHECKING:
    from sqlalchemy.orm import Session

    from dtwcheck.classroom.store.models import SchoolClass, Teacher
    from dtwcheck.phonesets.gaussians import Gaussians
    from dtwcheck.phonesets.tree import SoundSet


def register(commands: settings.Commands) -> None:
    summary = "build a reduced sound set for the translation game, and print its tree"
    parser = commands.add_parser("phoneset", help=summary, description=summary)
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument(
        "list", metavar="LIST", nargs="?", type=Path, help="takes, with columns text and audio"
    )
    source.add_argument("--class", dest="from_class", metavar="CLASS", help="use its recordings")
    source.add_argument("--set", help="build nothing: open a saved set, or the shipped 'mandarin'")
    parser.add_argument("--size", metavar="N", type=int, help="sounds in the set (default: 28)")
    parser.add_argument(
        "--first-language",
        type=str.lower,
        choices=FIRST_LANGUAGES,
        help=f"also ask about its confusions; {' and '.join(UNMEASURED)} are unmeasured",
    )
    parser.add_argument("--output", metavar="FILE.json", type=Path, help="save the set")
    parser.add_argument("--use-in", metavar="CLASS", help="have this class's game use the set")
    parser.add_argument("--teacher", metavar="NAME", help="whose classes (default: the first's)")
    parser.add_argument("--encoding", help="the list's code page, such as cp1252, if not Unicode")
    settings.add_json(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from dtwcheck.phonesets import json_format, tree

    if arguments.size is not None:
        tree.check_size(arguments.size)
    if arguments.output:
        lesson_lookup.protect_database(arguments.output)
    if arguments.use_in is not None:  # a wrong name fails now, not after a long build
        with lesson_lookup.opened(arguments, create=False) as (db, teacher):
            _named_class(db, teacher, arguments.use_in)
    if arguments.set is None:
        gaussians = _hear_list(arguments) if arguments.list else _hear_class(arguments)
        sounds = tree.grow(gaussians, arguments.size or tree.USUAL_SIZE, arguments.first_language)
    elif arguments.first_language:
        raise OptionError("A saved set has its questions already. Leave out --first-language.")
    else:
        is_shipped = arguments.set.lower() == "mandarin"
        sounds = json_format.mandarin_set() if is_shipped else json_format.read_set(arguments.set)
        sounds = replace(sounds, size=arguments.size or sounds.size)

    record = json_format.to_record(sounds) | {"groups": sounds.groups}
    console.show(console.as_json(record) if arguments.json else _described(sounds))
    if sounds.first_language in UNMEASURED:
        console.say(f"The {sounds.first_language.title()} questions are unmeasured.")
    if arguments.output:
        json_format.write_set(sounds, arguments.output)
        console.say(f"Wrote {arguments.output}.")
    if arguments.use_in is not None:
        _use(sounds, arguments)
    return 0


def _hear_list(arguments: argparse.Namespace) -> "Gaussians":
    from dtwcheck.phonesets.gaussians import Gaussians

    table, gaussians = take_lists.read_takes(arguments), Gaussians()
    paths = [take_lists.located(row["audio"], arguments.list.parent) for row in table]
    settings.refuse_to_overwrite(arguments.output, arguments.list, *paths)
    with closing(console.RowCounter(len(table))) as progress:
        for done, (row, path) in enumerate(zip(table, paths, strict=True), 1):
            try:
                if row.problem or not row["audio"]:
                    raise OptionError(row.problem or "The audio cell is empty.")
                gaussians.hear(row["text"], path, row["language"] or "en")
            except DtwcheckError as cause:
                progress.close()
                console.say(f"Row {row.number} is left out. {cause}")
            progress.update(done)
    return gaussians


def _hear_class(arguments: argparse.Namespace) -> "Gaussians":
    from dtwcheck.classroom.practice import sound_sets
    from dtwcheck.phonesets.gaussians import Gaussians

    gaussians = Gaussians()
    with lesson_lookup.opened(arguments, create=False) as (db, teacher):
        kept = sound_sets.kept_takes(db, _named_class(db, teacher, arguments.from_class))
        with closing(console.RowCounter(len(kept))) as progress:
            for done, take in enumerate(sound_sets.read_takes(db, kept), 1):
                with suppress(DtwcheckError):
                    gaussians.hear(*take)
                progress.update(done)
    if left_out := len(kept) - gaussians.takes:
        console.say(f"Left out {left_out} of {len(kept)} takes: not English, or not the text.")
    return gaussians


def _use(sounds: "SoundSet", arguments: argparse.Namespace) -> None:
    from dtwcheck.classroom.practice import sound_sets

    with lesson_lookup.opened(arguments, create=False) as (db, teacher):
        school_class = _named_class(db, teacher, arguments.use_in)
        sound_sets.adopt(school_class, sounds)
    console.say(f"The game in {school_class.name!r} now uses this set. Its settings can undo that.")


def _named_class(db: "Session", teacher: "Teacher", name: str) -> "SchoolClass":
    """Find one of the teacher's classes by its name or its code."""
    from dtwcheck.classroom import inputs
    from dtwcheck.classroom.accounts import classes

    own = classes.of_teacher(db, teacher)
    found = [one for one in own if one.code == inputs.read_code(name)] or [
        one for one in own if inputs.name_key(one.name) == inputs.name_key(name)
    ]
    if len(found) > 1:
        raise OptionError(f"Several classes are called {name!r}. Give the class's code instead.")
    if not found:
        names = ", ".join(repr(one.name) for one in own)
        cure = f"Choose from {names}" if own else "Make one on the Teach page"
        raise OptionError(f"There is no class {name!r}. {cure}, or name its --teacher.")
    return found[0]


def _described(sounds: "SoundSet") -> str:
    merged = ", ".join(" ".join(group) for group in sounds.groups if len(group) > 1)
    lines = [sounds.drawn(), "", f"{sounds.size} sounds, from {sounds.takes:,} takes."]
    lines.append(f"Merged: {merged or 'none'}")
    if sounds.rare:
        lines.append(f"Heard too seldom to merge: {', '.join(sounds.rare)}")
    return "\n".join(lines)
