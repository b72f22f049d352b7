"""The options that several commands share, and the checker they describe."""

import argparse
import sys
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from dtwcheck.display.palettes import DEFAULT_PALETTE, PALETTES
from dtwcheck.errors import OptionError
from dtwcheck.options import FEATURES, METHODS, STRICTNESS, Options
from dtwcheck.units import AudioSource

if TYPE_CHECKING:
    from dtwcheck.checker import Checker, References
    from dtwcheck.result import Result

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"

AUDIO_HELP = "the recording, or - to read it from standard input"

_PICTURES = ("heatmap", "pitch")  # options of one check, which a checker does not keep


def add_options(parser: argparse.ArgumentParser) -> None:
    usual = Options()
    group = parser.add_argument_group("how to check")
    for name, choices, purpose in (
        ("method", METHODS, "compare with a reference (template), a model (gop) or both"),
        ("features", FEATURES, "the frames that the template method compares"),
        ("strictness", STRICTNESS, "how readily a sound is marked down"),
        ("language", None, "the text's language, as a code such as en or fr"),
    ):
        help = f"{purpose} (default: %(default)s)"
        group.add_argument(f"--{name}", choices=choices, default=getattr(usual, name), help=help)
    group.add_argument("--voice", help="the synthetic reference's voice; see: dtwcheck voices")
    add_json(parser)


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON, for other programs")


def add_palette(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--palette",
        choices=PALETTES,
        default=DEFAULT_PALETTE,
        help="blue, green and red (plaser, the default) or green, amber and red (traffic)",
    )


def chosen_options(arguments: argparse.Namespace) -> dict[str, Any]:
    return {field.name: getattr(arguments, field.name) for field in fields(Options)}


def audio_source(argument: str) -> AudioSource:
    return sys.stdin.buffer if argument == "-" else argument


def refuse_to_overwrite(output: Path | None, *inputs: str | Path) -> None:
    if output and output.is_file():
        for path in map(Path, inputs):
            if path.is_file() and output.samefile(path):
                raise OptionError(f"Writing {output} would destroy an input. Choose another name.")


def new_checker(options: dict[str, Any]) -> "Checker":
    from dtwcheck.checker import Checker

    return Checker(**{name: value for name, value in options.items() if name not in _PICTURES})


def check_with_stored(
    checker: "Checker",
    options: dict[str, Any],
    text: str,
    audio: AudioSource,
    reference: "References",
) -> "Result":
    """Check a take, against a teacher's stored reference if none is given."""
    if reference:
        return checker.check(text, audio, reference=reference, **options)
    from dtwcheck.classroom.lessons.examples import stored_example

    example = stored_example(text, options)
    return checker.check(example.text, audio, **options | example.options)
