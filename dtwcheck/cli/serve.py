"""`dtwcheck serve`: the pages and the HTTP API."""

import argparse

from dtwcheck.cli import console, settings


def register(commands: settings.Commands) -> None:
    summary = "start the pages"
    parser = commands.add_parser("serve", help=summary, description=summary)
    parser.add_argument("--port", type=int, default=8000, help="(default: %(default)s)")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from dtwcheck.webui.app import create_app
    from dtwcheck.webui.server import listen

    server = listen(create_app(), "127.0.0.1", arguments.port, None)
    try:
        console.show(f"Open http://127.0.0.1:{server.bind_addr[1]}/")
        server.serve()
    finally:
        server.stop()
    return 0
