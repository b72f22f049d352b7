"""A long-lived child process for code that may hang, crash or hold the interpreter's lock."""

import _thread
import atexit
import json
import os
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any

_PIPE_BYTES = 2**18  # so that a sentence's recording passes in one piece


class WorkerFailure(Exception):
    """The child gave no answer. The message completes a sentence that starts with its name."""


class Worker:
    """Runs a script that answers each line of JSON with {"answer": ...} or {"error": ...}.

    The script starts on first use and again after a failure. It must end when its input does,
    which is how it follows this process out; each request tells it the "seconds" it has. A reply
    with "last" set asks for a fresh process next time.
    """

    _process: subprocess.Popen[bytes] | None

    def __init__(self, script: Path) -> None:
        self._script = script
        self._disown()
        atexit.register(self.stop)
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(after_in_child=self._disown)

    def ask(self, request: dict[str, Any], *, seconds: float) -> Any:
        with self._lock:
            try:
                line = json.dumps(request | {"seconds": seconds}).encode() + b"\n"
                reply = self._exchange(line, seconds)
            except BaseException:  # after Ctrl-C too: a late answer would go to the next question
                self.stop()
                raise
            if reply.get("last"):
                self.stop()
        if "error" in reply:
            raise WorkerFailure(f"failed ({reply['error']})")
        return reply["answer"]

    def stop(self) -> None:
        process, self._process = self._process, None
        if process is not None:
            with process:
                process.kill()

    def _disown(self) -> None:
        self._lock = threading.Lock()
        self._process = None

    def _running(self) -> subprocess.Popen[bytes]:
        if self._process is None or self._process.poll() is not None:
            self.stop()
            # -P keeps the script's neighbours from shadowing other modules. The pipes are
            # unbuffered because a buffer has a lock, which a fork could copy while it is held.
            self._process = subprocess.Popen(
                [sys.executable, "-P", str(self._script)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                bufsize=0,
            )
            _widen(self._process.stdin, self._process.stdout)
        return self._process

    def _exchange(self, line: bytes, seconds: float) -> dict[str, Any]:
        try:
            process = self._running()
        except OSError as error:
            raise WorkerFailure(f"could not start ({error})") from error
        assert process.stdin and process.stdout
        late, done = threading.Event(), threading.Event()

        def watch() -> None:
            if not done.wait(seconds):
                late.set()
                process.kill()

        # `Thread.start` waits for its thread, and in a busy server the child would idle meanwhile.
        _thread.start_new_thread(watch, ())
        try:
            while line:
                line = line[process.stdin.write(line) :]
            reply = bytearray()  # an unbuffered `readline` would fetch one byte at a time
            while not reply.endswith(b"\n") and (piece := process.stdout.read(_PIPE_BYTES)):
                reply += piece
            return json.loads(reply)
        except (OSError, ValueError) as error:
            cause = f"gave no answer in {seconds:g} seconds" if late.is_set() else "crashed"
            raise WorkerFailure(cause) from error
        finally:
            done.set()


def _widen(*pipes: Any) -> None:
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):  # Popen's own `pipesize` would fail where the system refuses
            for pipe in pipes:
                fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)
