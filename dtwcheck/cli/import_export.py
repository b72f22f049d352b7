"""`dtwcheck import` and `export`: word lists and lesson zips."""

import argparse
import zipfile
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from dtwcheck.cli import console, lesson_lookup, settings
from dtwcheck.errors import DtwcheckError, OptionError
from dtwcheck.files import read_limited, write_whole
from dtwcheck.limits import MAX_TITLE


def register(commands: settings.Commands) -> None:
    parser = lesson_lookup.add_command(
        commands, "import", "store a list of words, or a whole lesson"
    )
    parser.add_argument(
        "file", metavar="FILE", type=Path, help="TXT, CSV or XLSX, or a lesson's zip or folder"
    )
    lesson_lookup.add_destination(parser)
    parser.add_argument("--encoding", help="the list's code page, such as cp1252, if not Unicode")
    parser.add_argument("--sheet", default="", help="read only this sheet of a workbook")
    parser.add_argument(
        "--columns",
        default="",
        help="what each column holds, such as translation,text,,pronunciation",
    )
    parser.add_argument(
        "--separator", default="", help="none, tab, semicolon, comma, bar, dash, colon or script"
    )
    parser.add_argument(
        "--header",
        action=argparse.BooleanOptionalAction,
        help="whether the first row names the columns",
    )
    parser.add_argument("--preview", action="store_true", help="show what would be added")
    parser.add_argument("--skip-problems", action="store_true", help="add the good rows anyway")
    parser.set_defaults(run=import_file)

    parser = lesson_lookup.add_command(
        commands, "export", "write a lesson as a zip or an Anki deck"
    )
    parser.add_argument("lesson", metavar="LESSON", help="its title or number")
    parser.add_argument("file", metavar="FILE", type=Path, help="FILE.zip, or FILE.apkg for Anki")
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
        pack = replace(pack, title=inputs.line(arguments.lesson, "title", MAX_TITLE))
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
    from dtwcheck.classroom.lessons.pronunciation import read_as
    from dtwcheck.tables import MAX_BYTES, TableError

    roles = [name.strip() for name in arguments.columns.split(",")] if arguments.columns else []
    choices = wordlists.ListChoices(
        arguments.encoding, arguments.sheet, arguments.separator, roles, arguments.header
    )
    data = read_limited(arguments.file, MAX_BYTES, "list", TableError)
    with lesson_lookup.opened(arguments, create=not arguments.preview) as (db, teacher):
        lesson = lesson_lookup.destination(db, teacher, arguments, arguments.file.stem)
        table = wordlists.read_list(data, lesson.language, choices)
        for note in table.notes:
            console.say(note)
        if len(table.layout.roles) > 1:
            named = ", ".join(role or "(left out)" for role in table.layout.roles)
            console.say(f"The columns were read as: {named}. --columns changes that.")
        rows = []
        with closing(console.RowCounter(len(table))) as progress:
            for row in wordlists.review(table, lesson.language, wordlists.texts_in(db, lesson)):
                rows.append(row)
                progress.update(len(rows))
        entries = [row.entry for row in rows if row.entry]
        problems = [row for row in rows if row.problem]
        for row in problems:
            console.say(row.complaint)
        if arguments.preview:
            shown = [(e.text, e.translation, read_as(e.text, lesson.language)) for e in entries]
            console.show_table(("text", "translation", "read as"), shown, json=False)
            return 1 if problems else 0
        if problems and not arguments.skip_problems:
            raise DtwcheckError("Nothing was added. Correct those rows, or use --skip-problems.")
        lessons.append(db, lessons.save(db, lesson), entries)
    known = len(rows) - len(entries) - len(problems)
    console.say(f"Added {len(entries)} to {lesson.title!r}; {known} were there already.")
    return 0


def export(arguments: argparse.Namespace) -> int:
    from dtwcheck.classroom.lessons import anki, import_export, packs

    write = anki.write_deck if arguments.file.suffix.lower() == ".apkg" else packs.write_pack
    lesson_lookup.protect_database(arguments.file)
    with lesson_lookup.opened(arguments, create=False) as (db, teacher):
        lesson = lesson_lookup.existing(db, teacher, arguments.lesson)
        write_whole(arguments.file, write(import_export.as_pack(lesson)))
    console.say(f"Wrote {arguments.file}.")
    return 0
