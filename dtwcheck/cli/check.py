"""`dtwcheck check`: one take."""

import argparse
from pathlib import Path

from dtwcheck.cli import console, settings
from dtwcheck.errors import DtwcheckError
from dtwcheck.files import write_whole
from dtwcheck.result import Result


def register(commands: settings.Commands) -> None:
    summary = "colour the letters of a text by how well a recording says them"
    parser = commands.add_parser("check", help=summary, description=summary)
    parser.add_argument("text", metavar="TEXT", help="the word or sentence, in quotes")
    parser.add_argument("audio", metavar="AUDIO", help=settings.AUDIO_HELP)
    parser.add_argument(
        "--reference",
        metavar="FILE",
        action="append",
        default=[],
        help="a teacher's recording of the text; repeat the option for several",
    )
    parser.add_argument("--plot", metavar="FILE.png", type=_png_path, help="draw the heatmap")
    parser.add_argument("--textgrid", metavar="FILE", type=Path, help="write a TextGrid for Praat")
    settings.add_palette(parser)
    settings.add_options(parser)
    parser.set_defaults(run=run)


def _png_path(argument: str) -> Path:
    if not argument.lower().endswith(".png"):
        raise argparse.ArgumentTypeError("the picture is a PNG, so its name must end in .png")
    return Path(argument)


def run(arguments: argparse.Namespace) -> int:
    try:
        for output in (arguments.plot, arguments.textgrid):
            settings.refuse_to_overwrite(output, arguments.audio, *arguments.reference)
        options = settings.chosen_options(arguments)
        checker = settings.new_checker(options)
        audio = settings.audio_source(arguments.audio)
        options |= {
            "heatmap": bool(arguments.plot),
            "pitch": bool(arguments.plot or arguments.json),
        }
        result = settings.check_with_stored(
            checker, options, arguments.text, audio, arguments.reference
        )
    except DtwcheckError as error:
        if not arguments.json:
            raise
        result = Result("error", str(error), arguments.text)
    if arguments.json:
        console.show(console.as_json(result.to_dict()))
    else:
        report = console.painter(arguments.palette).report(result)
        console.show(report)
        console.warn_if_unprintable(report)
    _export(result, arguments)
    return 1 if result.status == "error" else 0


def _export(result: Result, arguments: argparse.Namespace) -> None:
    if result.status != "ok":
        for path in filter(None, (arguments.plot, arguments.textgrid)):
            console.say(f"{path} was not written, because the take was not scored.")
        return
    if arguments.textgrid:
        from dtwcheck.display.textgrid import textgrid

        write_whole(arguments.textgrid, textgrid(result).encode())
    if arguments.plot:
        from dtwcheck.display.plot import heatmap_png

        write_whole(arguments.plot, heatmap_png(result, arguments.palette))
