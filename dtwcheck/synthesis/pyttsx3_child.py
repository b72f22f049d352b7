"""The script that runs pyttsx3. It imports nothing of dtwcheck, so that it starts quickly.

eSpeak carries its pitch flutter and noise over from one utterance to the next and cannot be reset.
So each utterance has a process to itself: a fork where there is one, else a fresh start.
"""

import ctypes
import faulthandler
import json
import os
import sys
import wave
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import Any

import espeakng_loader
import pyttsx3

ESPEAK_SAMPLE_RATE = 22_050


def load_espeak_driver() -> None:
    os.chdir(espeakng_loader.get_data_path())  # eSpeak cuts a long path short
    os.environ["ESPEAK_DATA_PATH"] = "."
    # The driver looks only where a system's own eSpeak would be.
    library = ctypes.CDLL(espeakng_loader.get_library_path())
    ctypes.cdll.LoadLibrary = lambda name: library  # type: ignore[method-assign]
    from pyttsx3.drivers.espeak import _espeak

    del ctypes.cdll.LoadLibrary
    # The driver has no setting for [[phonemes]], but it always passes this flag.
    _espeak.ENDPAUSE |= _espeak.PHONEMES
    # In the driver's own mode eSpeak has a thread, which races with it: about one utterance in
    # twenty came out at the wrong speed.
    _espeak.AUDIO_OUTPUT_RETRIEVAL = _espeak.AUDIO_OUTPUT_SYNCHRONOUS


@contextmanager
def saving_espeak(path: str) -> Iterator[None]:
    """The driver would save on an event that only eSpeak's thread sends."""
    from pyttsx3.drivers import _espeak

    pieces = []

    def collect(samples: Any, count: int, _events: Any) -> int:
        pieces.append(ctypes.string_at(samples, 2 * count) if count > 0 else b"")
        return 0

    _espeak.SetSynthCallback(collect)
    yield
    with wave.open(path, "wb") as file:
        file.setparams((1, 2, ESPEAK_SAMPLE_RATE, 0, "NONE", ""))
        file.writeframes(b"".join(pieces))


def system_voice(voices: list[Any], current: str, language: str) -> str:
    """The id of the installed voice that best suits the language, the computer's own if it does."""

    def fit(voice: Any) -> int:
        tags = [str(tag).lower().replace("_", "-") for tag in voice.languages or ()]
        return (language in tags) + any(t.split("-")[0] == language.split("-")[0] for t in tags)

    best = max(voices, key=lambda voice: (fit(voice), voice.id == current), default=None)
    if best is None or not fit(best):
        raise LookupError(f"this computer has no voice for {language}; add one in its settings")
    return best.id


def say(request: dict[str, Any]) -> str:
    """Write the file; what went wrong, if anything."""
    # If the engine hangs after the parent has gone, nobody else is left to end this process.
    faulthandler.dump_traceback_later(request["seconds"] + 1, exit=True)
    errors: list[Exception] = []
    try:
        engine = pyttsx3.init(request["driver"])
        engine.connect("error", lambda exception, **_: errors.append(exception))
        if request["voice"]:
            engine.setProperty("voice", request["voice"])
        else:
            installed, current = engine.getProperty("voices"), engine.getProperty("voice")
            engine.setProperty("voice", system_voice(installed, current, request["language"]))
        engine.setProperty("rate", request["words_per_minute"])
        engine.save_to_file(request["text"], request["output"])
        with saving_espeak(request["output"]) if request["driver"] == "espeak" else nullcontext():
            engine.runAndWait()
    except Exception as error:
        errors.append(error)
    return (str(errors[0]) or repr(errors[0])) if errors else ""


def say_in_fork(request: dict[str, Any], replies: int) -> str:
    if sys.platform == "win32":
        return "Windows cannot fork"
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
