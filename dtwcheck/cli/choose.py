"""`dtwcheck choose`: which of several words was said."""

import argparse

from dtwcheck.cli import console, settings
from dtwcheck.display.labels import printable
from dtwcheck.errors import DtwcheckError
from dtwcheck.result import Choice


def register(commands: settings.Commands) -> None:
    summary = "say which of two or more words a recording holds, such as ship or sheep"
    parser = commands.add_parser("choose", help=summary, description=summary)
    parser.add_argument("audio", metavar="AUDIO", help=settings.AUDIO_HELP)
    parser.add_argument("word", metavar="WORD", help="a word that it might be")
    parser.add_argument("rivals", metavar="WORD", nargs="+", help="the others")
    settings.add_options(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    words = [arguments.word, *arguments.rivals]
    try:
        checker = settings.new_checker(settings.chosen_options(arguments))
        choice = checker.choose(words, settings.audio_source(arguments.audio))
    except DtwcheckError as error:
        if not arguments.json:
            raise
        choice = Choice("error", str(error))
    report = console.as_json(choice.to_dict()) if arguments.json else _described(choice)
    console.show(report)
    console.warn_if_unprintable(report)
    return 1 if choice.status == "error" else 0


def _described(choice: Choice) -> str:
    if choice.status != "ok":
        return printable(choice.message)
    lines = [f"Heard: {choice.choice or 'none of these words'}"]
    ranked = sorted(choice.probabilities.items(), key=lambda entry: -entry[1])
    lines += [f"{probability:>5.0%}  {word}" for word, probability in ranked]
    return "\n".join(map(printable, filter(None, [*lines, choice.message])))
