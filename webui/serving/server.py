"""The production server: cheroot, which runs on Windows too and does TLS."""

import errno
import selectors
import socket
import ssl
import sys
import threading
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from cheroot import wsgi
from cheroot.server import HTTPConnection, HTTPRequest
from cheroot.ssl.builtin import BuiltinSSLAdapter

from dtwcheck.errors import DtwcheckError
from dtwcheck.files import reason
from dtwcheck.limits import MAX_REQUEST_BYTES
from dtwcheck.webui.serving.heap import share_heaps

_THREADS = 96  # most only wait: for an upload, or for their turn on a core
_MOST_IDLE = 500  # connections; Windows can watch 512
_FILES_WANTED = 4096
_FILES_KEPT_BACK = 96  # for the database, uploads, child processes and the pages' own files
_SECONDS_TO_STALL = 30  # a phone's Wi-Fi can pause for longer than cheroot's own 10
_PLAIN_HTTP = (
    b"HTTP/1.1 400 Bad Request\r\nContent-Type: text/plain\r\nConnection: close\r\n\r\n"
    b"Start the address with https:// instead of http://\n"
)


class _Tls(BuiltinSSLAdapter):
    """TLS that leaves the handshake to a worker, so that an idle phone cannot stall accepting."""

    def wrap(self, sock: socket.socket) -> tuple[ssl.SSLSocket, dict[str, str]]:
        wrapped = self.context.wrap_socket(sock, server_side=True, do_handshake_on_connect=False)
        return wrapped, {"wsgi.url_scheme": "https", "HTTPS": "on"}


class _Request(HTTPRequest):
    def send_headers(self) -> None:
        """Skip what is unread of the body first: cheroot would take it into memory in one piece."""
        body: Any = self.rfile
        with suppress(OSError):  # the upload has stalled
            while getattr(body, "remaining", 0) > 0 and body.read(2**16):
                pass
        if getattr(body, "remaining", 0) > 0:
            self.close_connection = True
        super().send_headers()


class _Connection(HTTPConnection):
    RequestHandlerClass = _Request
    is_new = True

    def communicate(self) -> bool:
        """Serve one request. Returning True puts the connection among the idle ones."""
        if isinstance(self.socket, ssl.SSLSocket) and self.socket.version() is None:
            try:
                self.socket.do_handshake()
            except OSError as cause:  # mostly a browser that is about to ask about the certificate
                if getattr(cause, "reason", None) == "HTTP_REQUEST":
                    with suppress(OSError):
                        socket.socket.recv(self.socket, 2**16)  # left unread, it causes a reset
                        socket.socket.sendall(self.socket, _PLAIN_HTTP)
                return False
            if not self.socket.pending():
                return True  # a browser opens connections before it has anything to ask
        return bool(super().communicate())

    def close(self) -> None:
        self.server.open_connections.discard(self)
        super().close()


class _Server(wsgi.Server):
    ConnectionClass = _Connection
    max_request_body_size = MAX_REQUEST_BYTES
    max_request_header_size = 2**16
    refusal: OSError | None = None

    def __init__(self, app: WSGIApplication, host: str, port: int) -> None:
        super().__init__(
            (host, port),
            app,
            _THREADS,
            request_queue_size=256,
            timeout=_SECONDS_TO_STALL,
            shutdown_timeout=2,
        )
        self.open_connections: set[_Connection] = set()
        self._most_open = max(_raise_file_limit() - _FILES_KEPT_BACK, 16)
        self.keep_alive_conn_limit = _MOST_IDLE

    def process_conn(self, conn: Any) -> None:
        """Hand a connection to a thread only once it has something to say."""
        if not conn.is_new:
            return super().process_conn(conn)
        conn.is_new = False
        self.open_connections.add(conn)
        # Out of files, cheroot fails to accept for ever, and never again closes an idle one.
        while self.ready and len(self.open_connections) > self._most_open:
            if self._close_idlest():
                continue
            if self._manager._num_connections:  # they have requests, which this thread hands out
                break
            time.sleep(0.01)
        if self._manager._num_connections >= _MOST_IDLE:
            self._close_idlest()
        return self.put_conn(conn)

    @property
    def _manager(self) -> Any:
        return vars(self)["_connections"]

    def _close_idlest(self) -> bool:
        """Close the connection that has been silent longest. Browsers open another unasked."""
        selector = self._manager._selector
        waiting = [(conn.last_used, fd, conn) for fd, conn in selector.connections if conn != self]
        for _, fd, conn in sorted(waiting):
            if not _has_spoken(conn.socket):
                selector.unregister(fd)
                conn.close()
                return True
        return False

    def abandon(self) -> None:
        """After a start that failed midway. cheroot has lost the threads, which would never end."""
        started = [one for one in threading.enumerate() if getattr(one, "server", None) is self]
        vars(self.requests)["_threads"] = started
        self.requests.stop()
        vars(self)["socket"].close()

    def bind(self, *arguments: Any, **options: Any) -> Any:
        try:
            return super().bind(*arguments, **options)
        except OSError as cause:
            self.refusal = cause  # cheroot keeps only its words
            raise


def _has_spoken(connection: socket.socket) -> bool:
    with selectors.DefaultSelector() as selector:
        selector.register(connection, selectors.EVENT_READ)
        return bool(selector.select(0))


def _raise_file_limit() -> int:
    """Ask to have more files open than macOS's usual 256, and return how many may be."""
    if sys.platform == "win32":
        return _FILES_WANTED
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = _FILES_WANTED if hard == resource.RLIM_INFINITY else min(hard, _FILES_WANTED)
    if soft == resource.RLIM_INFINITY or soft >= wanted:
        return wanted
    try:
        resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
    except (OSError, ValueError):
        return soft
    return wanted


def listen(
    app: WSGIApplication, host: str, port: int, certificate: tuple[Path, Path] | None
) -> wsgi.Server:
    """Take the port. The caller then calls `serve`, and at last `stop`."""
    share_heaps()
    server = _Server(_held_to_length(app), host, port)
    if certificate:
        try:
            server.ssl_adapter = _Tls(*map(str, certificate))
        except OSError as cause:
            raise DtwcheckError(
                f"Cannot use the certificate {certificate[0]}: {reason(cause)}. "
                "Give a PEM certificate with --cert, and its key with --key."
            ) from None
    try:
        server.prepare()
    except RuntimeError:
        server.abandon()
        raise DtwcheckError(
            "The system would not start the server's threads. Close other programs, "
            "or raise the limits on memory and processes."
        ) from None
    except OSError as cause:
        refusal = server.refusal or cause
        if refusal.errno == errno.EADDRINUSE:
            raise DtwcheckError(
                f"Port {port} is in use, perhaps by another dtwcheck. "
                "Stop that program, or choose another port with --port."
            ) from None
        raise DtwcheckError(
            f"Cannot listen on {host}, port {port}: {reason(refusal)}. "
            "Give one of this computer's addresses with --host, and a --port above 1023."
        ) from None
    return server


def _held_to_length(app: WSGIApplication) -> WSGIApplication:
    """Wrap an application so that a body that is cut off is an error, not a shorter form."""

    def wrapped(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        # cheroot sets it to False, and Werkzeug tests only that the key is there.
        if not environ.get("wsgi.input_terminated"):
            environ.pop("wsgi.input_terminated", None)
        return app(environ, start_response)

    return wrapped
