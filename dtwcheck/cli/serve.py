"""`dtwcheck serve`: the pages and the HTTP API."""

import argparse
import signal
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple

from dtwcheck.cli import console, settings
from dtwcheck.errors import OptionError


class Mode(NamedTuple):
    shared: bool
    secure: bool


def register(commands: settings.Commands) -> None:
    summary = "start the pages, for yourself or for a class"
    parser = commands.add_parser("serve", help=summary, description=summary)
    parser.add_argument(
        "--host",
        default="127.0.0.1",
        help="where to listen; 0.0.0.0 is the whole network, and brings accounts and HTTPS",
    )
    parser.add_argument("--port", type=_port, default=8000, help="(default: %(default)s)")
    parser.add_argument("--shared", action="store_true", help="ask everyone for an account")
    parser.add_argument("--https", action="store_true", help="use HTTPS on this computer too")
    parser.add_argument("--cert", metavar="FILE", type=Path, help="a PEM certificate to use")
    parser.add_argument("--key", metavar="FILE", type=Path, help="its key, if in another file")
    parser.set_defaults(run=run)


def _port(argument: str) -> int:
    if not argument.isdecimal() or int(argument) > 65535:
        raise argparse.ArgumentTypeError("give a number up to 65535, or 0 for any free port")
    return int(argument)


def mode_of(arguments: argparse.Namespace) -> Mode:
    from dtwcheck.webui.serving.addresses import is_loopback

    if arguments.key and not arguments.cert:
        raise OptionError("--key needs the certificate too. Add --cert.")
    on_network = not is_loopback(arguments.host)
    return Mode(
        arguments.shared or on_network, bool(arguments.https or arguments.cert) or on_network
    )


def run(arguments: argparse.Namespace) -> int:
    from dtwcheck.webui.app import create_app
    from dtwcheck.webui.serving import addresses, certificates
    from dtwcheck.webui.serving.server import listen

    mode, hosts = mode_of(arguments), addresses.reachable_hosts(arguments.host)
    certificate = arguments.cert or (certificates.self_made(hosts) if mode.secure else None)
    files = (certificate, arguments.key or certificate) if certificate else None
    with _stopping_on_sigterm(), closing(create_app(shared=mode.shared)) as app:
        server = listen(app, arguments.host, arguments.port, files)
        try:
            urls = [addresses.url(host, server.bind_addr[1], secure=mode.secure) for host in hosts]
            app.config["ADDRESS"] = urls[0].rstrip("/")
            console.show(f"Open {' or '.join(urls)}")
            if mode.shared and mode.secure:
                _show_qr_code(urls[0])
            if certificate and not arguments.cert:
                console.say(
                    "Each browser warns once about the self-made certificate: choose Advanced, "
                    f"then Continue. Its SHA-256 is {certificates.fingerprint(certificate)}."
                )
            console.say("Press Ctrl-C to stop.")
            _run_aside(server.serve)
        finally:
            server.stop()
    return 0


def _run_aside(serve: Callable[[], None]) -> None:
    """In a thread, so that Ctrl-C or SIGTERM is never raised inside the server, and lost there."""
    serving = ThreadPoolExecutor(1).submit(serve)
    while not serving.done():
        time.sleep(0.2)  # on Windows, Ctrl-C does not end a wait for a lock
    serving.result()


@contextmanager
def _stopping_on_sigterm() -> Iterator[None]:
    """Stop in good order when a service manager asks, so that the database is left in one file."""

    def stop(*_: object) -> None:
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        raise SystemExit(0)

    before = signal.signal(signal.SIGTERM, stop)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)


def _show_qr_code(url: str) -> None:
    import segno

    try:
        "▀▄█".encode(sys.stdout.encoding or "ascii")
        has_blocks = True
    except UnicodeEncodeError:
        has_blocks = False
    segno.make_qr(url).terminal(sys.stdout, border=2, compact=has_blocks)
    sys.stdout.flush()
