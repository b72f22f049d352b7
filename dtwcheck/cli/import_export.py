"""`dtwcheck import` and `export`: word lists and lesson zips."""

import argparse
import zipfile
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from dtwcheck.cli import console, lesson_lookup, settings
from dtwcheck.errors import DtwcheckError, OptionError
from dtwcheck.files import write_whole


def register(commands: settings.Commands) -> None:
    parser = lesson_lookup.add_command(
        commands, "import", "store a list of words, or a whole lesson"
    )
    parser.add_argument(
        "file", metavar="FILE", type=Path, help="TXT, CSV or XLSX, or a lesson's zip or folder"
    )
    lesson_lookup.add_destination(parser)
    parser.add_argument("--encoding", help="the list's code page, such as cp1252, if not Unicode")
    parser.add_argument("--preview", action="store_true", help="show what would be added")
    parser.add_argument("--skip-problems", action="store_true", help="add the good rows anyway")
    parser.set_defaults(run=import_file)

    parser = lesson_lookup.add_command(commands, "export", "write a lesson as a zip")
    parser.add_argument("lesson", metavar="LESSON", help="its title or number")
    parser.add_argument("file", metavar="FILE.zip", type=Path)
    parser.set_defaults(run=export)


def import_file(arguments: argparse.Namespace) -> int:
    return _import_lesson(arguments) if _is_lesson(arguments.file) else _import_list(arguments)


def _is_lesson(path: Path) -> bool:
    """Whether a file is a lesson and not a word list. An XLSX workbook is a zip too."""
    try:
        with zipfile.ZipFile(path) as archive:
            return "[Content_Types].xml" not in archive.namelist()
    except Exception:  # the right reader will word whatever is wrong with it
        return path.is_dir() or path.suffix.lower() in (".zip", ".toml")


def _import_lesson(arguments: argparse.Namespace) -> int:
    from dtwcheck.classroom import inputs
    from dtwcheck.classroom.lessons import import_export, packs

    if arguments.language:
        raise OptionError("A lesson states its own language. Leave out --language.")
    pack = packs.read_pack(arguments.file)
    if arguments.lesson:
        pack = replace(pack, title=inputs.line(arguments.lesson, "title", inputs.MAX_TITLE))
    if arguments.preview:
        rows = [(item.text, item.translation) for item in pack.items]
        console.show_table(("text", "translation"), rows, json=False)
        return 0
    with lesson_lookup.opened(arguments) as (db, teacher):
        lesson = import_export.import_lesson(db, teacher, pack)
    console.say(f"Imported {lesson.title!r} as lesson {lesson.id}.")
    return 0


def _import_list(arguments: argparse.Namespace) -> int:
    from dtwcheck.classroom.lessons import lessons, wordlists

    table = wordlists.read_list(arguments.file, arguments.encoding)
    with lesson_lookup.opened(arguments, create=not arguments.preview) as (db, teacher):
        lesson = lesson_lookup.destination(db, teacher, arguments, arguments.file.stem)
        rows = []
        with closing(console.RowCounter(len(table))) as progress:
            for row in wordlists.review(table, lesson.language, wordlists.texts_in(db, lesson)):
                rows.append(row)
                progress.update(len(rows))
        entries = [row.entry for row in rows if row.entry]
        problems = [row for row in rows if row.problem]
        for row in problems:
            console.say(f"Row {row.row}: {row.problem}")
        if arguments.preview:
            shown = [(entry.text, entry.translation) for entry in entries]
            console.show_table(("text", "translation"), shown, json=False)
            return 1 if problems else 0
        if problems and not arguments.skip_problems:
            raise DtwcheckError("Nothing was added. Correct those rows, or use --skip-problems.")
        lessons.append(db, lessons.save(db, lesson), entries)
    known = len(rows) - len(entries) - len(problems)
    console.say(f"Added {len(entries)} to {lesson.title!r}; {known} were there already.")
    return 0


def export(arguments: argparse.Namespace) -> int:
    from dtwcheck.classroom.lessons import import_export, packs

    lesson_lookup.protect_database(arguments.file)
    with lesson_lookup.opened(arguments, create=False) as (db, teacher):
        lesson = lesson_lookup.existing(db, teacher, arguments.lesson)
        write_whole(arguments.file, packs.write_pack(import_export.as_pack(lesson)))
    console.say(f"Wrote {arguments.file}.")
    return 0
