"""The `dtwcheck` command: pick a verb, run it, and turn any failure into one message."""

import argparse
import atexit
import gc
import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from typing import Any, NoReturn

from dtwcheck.errors import DtwcheckError
from dtwcheck.files import reason

# Modules of this package. Each has `register(commands)`, which adds a parser whose default `run`
# takes the arguments and returns the exit status. Slow imports belong inside `run`.
COMMANDS = (
    "check",
    "batch",
    "diagnose",
    "choose",
    "phoneset",
    "voices",
    "serve",
    "words",
    "import_export",
    "backups",
    "teacher",
)
_OWN_VERBS = ("check", "choose")  # which are often run, and spared loading the other modules
_INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        arguments = sys.argv[1:] if arguments is None else arguments
        modules = [name for name in _OWN_VERBS if name in arguments[:1]]
        parsed = _parser(modules or COMMANDS).parse_args(arguments)
        status: int = parsed.run(parsed)
        sys.stdout.flush()
    except DtwcheckError as error:
        return _fail(str(error))
    except KeyboardInterrupt:
        return _fail("Stopped.", _INTERRUPTED)
    except BrokenPipeError:
        return _fail("Stopped, because the program reading the output has closed.")
    except MemoryError:
        return _fail("There is not enough memory. Close other programs or use a shorter take.")
    except OSError as error:
        if error.filename:
            return _fail(f"Cannot use {error.filename}: {reason(error)}.")
        return _fail(f"Cannot finish: {reason(error)}.")
    return status


def run_and_exit() -> NoReturn:
    """The program itself. One check is not worth tidying for: that would add a tenth to it."""
    if not any(verb in sys.argv[1:2] for verb in _OWN_VERBS):
        # Collect garbage less: as libraries load, it takes a quarter of the time.
        gc.set_threshold(50_000)
        atexit.register(gc.freeze)
        sys.exit(main())
    gc.disable()
    sys.modules["yaml"] = None  # type: ignore[assignment]  # numba would load it, for nothing
    status = main()
    atexit._run_exitfuncs()
    with suppress(OSError, AttributeError):  # it may be closed
        sys.stderr.flush()
    os._exit(status)


def _parser(modules: Sequence[str] = COMMANDS) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="dtwcheck",
        description="Check pronunciation offline, and colour each letter by how well it was said.",
        epilog="For a command's options: dtwcheck COMMAND --help",
    )
    parser.add_argument("--version", action=_ShowVersion, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in modules:
        import_module(f"dtwcheck.cli.{name}").register(commands)
    return parser


class _ShowVersion(argparse.Action):
    """The --version option, which looks the version up only when asked, since that is slow."""

    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib.metadata import version

        print("dtwcheck", version("dtwcheck"))
        parser.exit()


def _fail(message: str, status: int = 1) -> int:
    from dtwcheck.cli.console import say  # at the top, an early Ctrl-C would show a traceback

    try:
        sys.stdout.flush()
    except OSError:  # Python would try again as it exits, and complain
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    say(message)
    return status
