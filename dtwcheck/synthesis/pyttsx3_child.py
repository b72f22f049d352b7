"""The script that runs pyttsx3. It imports nothing of dtwcheck, so that it starts quickly.

eSpeak carries its pitch flutter and noise over from one utterance to the next and cannot be reset.
So each utterance has a process to itself: a fork where there is one, else a fresh start.
"""

import ctypes
import faulthandler
import json
import os
import sys
import threading
from typing import Any

import espeakng_loader
import pyttsx3


def load_espeak_driver() -> None:
    os.chdir(espeakng_loader.get_data_path())  # eSpeak cuts a long path short
    os.environ["ESPEAK_DATA_PATH"] = "."
    # The driver looks only where a system's own eSpeak would be.
    library = ctypes.CDLL(espeakng_loader.get_library_path())
    ctypes.cdll.LoadLibrary = lambda name: library  # type: ignore[method-assign]
    from pyttsx3.drivers import espeak

    del ctypes.cdll.LoadLibrary
    # The driver has no setting for [[phonemes]], but it always passes this flag.
    espeak._espeak.ENDPAUSE |= espeak._espeak.PHONEMES


def say(request: dict[str, Any]) -> str:
    """Write the file; what went wrong, if anything."""
    # If the engine hangs after the parent has gone, nobody else is left to end this process.
    faulthandler.dump_traceback_later(request["seconds"] + 1, exit=True)
    errors: list[Exception] = []
    finished = threading.Event()
    try:
        engine = pyttsx3.init(request["driver"])
        engine.connect("error", lambda exception, **_: errors.append(exception))
        engine.connect("finished-utterance", lambda **_: finished.set())
        if request["voice"]:
            engine.setProperty("voice", request["voice"])
        engine.setProperty("rate", request["words_per_minute"])
        engine.save_to_file(request["text"], request["output"])
        engine.runAndWait()
        if request["driver"] == "espeak" and not errors:
            finished.wait()  # this driver returns while eSpeak's thread is still writing
    except Exception as error:
        errors.append(error)
    return repr(errors[0]) if errors else ""


def say_in_fork(request: dict[str, Any], replies: int) -> str:
    reading, writing = os.pipe()
    child = os.fork()
    if child == 0:
        os.close(replies)  # or the parent would wait for this process after killing ours
        os.write(writing, say(request).encode()[:1000])
        os._exit(0)
    os.close(writing)
    with os.fdopen(reading, errors="replace") as pipe:
        error = pipe.read()
    return "it crashed" if os.waitpid(child, 0)[1] else error


def main() -> None:
    replies = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # pyttsx3 prints
    load_espeak_driver()
    for line in sys.stdin:
        request = json.loads(line)
        forks = hasattr(os, "fork") and request["driver"] == "espeak"
        error = say_in_fork(request, replies.fileno()) if forks else say(request)
        reply = {"error": error} if error else {"answer": None}
        print(json.dumps(reply | {"last": not forks}), file=replies, flush=True)


if __name__ == "__main__":
    main()
