"""`dtwcheck voices`: the synthetic voices on this computer."""

import argparse

from dtwcheck.cli import console, settings

_COLUMNS = ("name", "language", "engine", "description")


def register(commands: settings.Commands) -> None:
    summary = "list the voices that can speak a reference"
    parser = commands.add_parser("voices", help=summary, description=summary)
    settings.add_json(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from dtwcheck.synthesis.voices import list_voices

    rows = [[str(getattr(voice, column)) for column in _COLUMNS] for voice in list_voices()]
    console.show_table(_COLUMNS, rows, json=arguments.json)
    return 0
