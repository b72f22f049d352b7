"""`dtwcheck backup` and `restore`: the whole database as one file."""

import argparse
from contextlib import closing
from pathlib import Path

from dtwcheck.cli import console, lesson_lookup, settings


def register(commands: settings.Commands) -> None:
    summary = "copy every lesson, account, attempt and recording into one file"
    parser = commands.add_parser("backup", help=summary, description=summary)
    parser.add_argument("file", metavar="FILE", type=Path)
    parser.set_defaults(run=back_up)

    summary = "put a backup in place of the database"
    parser = commands.add_parser("restore", help=summary, description=summary)
    parser.add_argument("file", metavar="FILE", type=Path)
    parser.add_argument("--replace", action="store_true", help="lose what is stored now")
    parser.add_argument("--bare", action="store_true", help="accept a copy of dtwcheck.db alone")
    parser.set_defaults(run=restore)


def back_up(arguments: argparse.Namespace) -> int:
    from dtwcheck.classroom.startup import open_store
    from dtwcheck.classroom.store import backups

    with closing(open_store(create=False)) as store:
        lesson_lookup.protect_database(arguments.file)
        backups.back_up(store, arguments.file)
    console.say(f"Wrote {arguments.file}. It holds learners' voices, so keep it private.")
    return 0


def restore(arguments: argparse.Namespace) -> int:
    from dtwcheck.classroom.store import backups
    from dtwcheck.classroom.store.database import Store

    with backups.opened(arguments.file, bare=arguments.bare) as backup, closing(Store()) as store:
        backups.restore(store, backup, replace=arguments.replace)
    console.say("Restored. Start any running server again.")
    return 0
