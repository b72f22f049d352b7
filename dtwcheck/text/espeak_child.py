"""The script behind `espeak.read`. It imports nothing of dtwcheck, so that it starts quickly."""

import ctypes
import faulthandler
import json
import os
import sys

import espeakng_loader

SYNCHRONOUS = 2  # needs no audio device
DO_NOT_EXIT = 0x8000
UTF8 = 1
PHONEME_INPUT = 0x100
IPA_BETWEEN_BARS = 0x02 | ord("|") << 8


def load() -> ctypes.CDLL:
    library = ctypes.CDLL(espeakng_loader.get_library_path())
    library.espeak_TextToPhonemes.restype = ctypes.c_char_p
    os.chdir(espeakng_loader.get_data_path())  # eSpeak cuts a long path short
    library.espeak_Initialize(SYNCHRONOUS, 0, b".", DO_NOT_EXIT)
    return library


def phonemes(library: ctypes.CDLL, text: str) -> str:
    position = ctypes.c_char_p(text.encode())
    clauses = []
    while position.value is not None:
        clause = library.espeak_TextToPhonemes(ctypes.byref(position), UTF8, IPA_BETWEEN_BARS)
        clauses.append((clause or b"").decode(errors="ignore"))
    return " ".join(clauses)


def allow_phonemes(library: ctypes.CDLL, allowed: bool) -> None:
    """Only a call to speak sets this option, and it then holds for reading too."""
    flags = UTF8 | PHONEME_INPUT * allowed
    library.espeak_Synth(b"", ctypes.c_size_t(1), 0, 1, 0, flags, None, None)


def main() -> None:
    replies = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # eSpeak prints notes of its own
    library, allowed = load(), False
    for line in sys.stdin:
        request = json.loads(line)
        # If eSpeak hangs after the parent has gone, nobody else is left to end this process.
        faulthandler.dump_traceback_later(request["seconds"] + 1, exit=True)
        if library.espeak_SetVoiceByName(request["voice"].encode()) == 0:
            if request["as_phonemes"] != allowed:
                allow_phonemes(library, allowed := request["as_phonemes"])
            reply = {"answer": phonemes(library, request["text"])}
        else:
            reply = {"error": f"it cannot load the voice {request['voice']}"}
        faulthandler.cancel_dump_traceback_later()
        print(json.dumps(reply), file=replies, flush=True)


if __name__ == "__main__":
    main()
