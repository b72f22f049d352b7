"""The production server: cheroot, which runs on Windows too and does TLS."""

import errno
import socket
import ssl
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from cheroot import wsgi
from cheroot.server import HTTPConnection
from cheroot.ssl.builtin import BuiltinSSLAdapter

from dtwcheck.errors import DtwcheckError
from dtwcheck.files import reason
from dtwcheck.webui.app import MAX_REQUEST_BYTES

_THREADS = 96  # most only wait: for an upload, or for their turn on a core
_PLAIN_HTTP = (
    b"HTTP/1.1 400 Bad Request\r\nContent-Type: text/plain\r\nConnection: close\r\n\r\n"
    b"Start the address with https:// instead of http://\n"
)


class _Tls(BuiltinSSLAdapter):
    """cheroot shakes hands on its one accepting thread, where an idle phone would stall all."""

    def wrap(self, sock: socket.socket) -> tuple[ssl.SSLSocket, dict[str, str]]:
        wrapped = self.context.wrap_socket(sock, server_side=True, do_handshake_on_connect=False)
        return wrapped, {"wsgi.url_scheme": "https", "HTTPS": "on"}


class _Connection(HTTPConnection):
    def communicate(self) -> bool:
        if isinstance(self.socket, ssl.SSLSocket) and self.socket.version() is None:
            try:
                self.socket.do_handshake()
            except OSError as cause:  # mostly a browser that is about to ask about the certificate
                if getattr(cause, "reason", None) == "HTTP_REQUEST":
                    with suppress(OSError):
                        socket.socket.recv(self.socket, 2**16)  # left unread, it causes a reset
                        socket.socket.sendall(self.socket, _PLAIN_HTTP)
                return False
        return bool(super().communicate())


class _Server(wsgi.Server):
    ConnectionClass = _Connection
    keep_alive_conn_limit = 500
    max_request_body_size = MAX_REQUEST_BYTES
    max_request_header_size = 2**16
    refusal: OSError | None = None

    def bind(self, *arguments: Any, **options: Any) -> Any:
        try:
            return super().bind(*arguments, **options)
        except OSError as cause:
            self.refusal = cause  # cheroot keeps only its words
            raise


def listen(
    app: WSGIApplication, host: str, port: int, certificate: tuple[Path, Path] | None
) -> wsgi.Server:
    """Take the port. The caller then calls `serve`, and at last `stop`."""
    server = _Server(
        (host, port), _draining(app), _THREADS, request_queue_size=256, shutdown_timeout=2
    )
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


def _draining(app: WSGIApplication) -> WSGIApplication:
    """cheroot would read the body of a refused request into memory in one piece."""

    def drained(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        response = app(environ, start_response)
        body = environ["wsgi.input"]
        while getattr(body, "remaining", 0) > 0 and body.read(2**16):
            pass
        return response

    return drained
