"""The real command line around a stand-in checker, whose answer is set by the text."""

import json
import os
import sys
import time
from dataclasses import replace

from made_up import SUGAR, result

from dtwcheck.audio.decode import read_bytes
from dtwcheck.cli import settings
from dtwcheck.cli.main import main
from dtwcheck.result import Choice, Result


class StandIn:
    def __init__(self, options):
        self.options = options

    def check(self, text, audio, *, reference=None, **options):
        read_bytes(audio)
        if text == "silence":
            return Result("no_speech", "No speech was found.", text)
        if text == "bug":
            raise ZeroDivisionError
        if text == "die":
            os._exit(9)
        if text == "slow":
            time.sleep(0.2)
        seen = {**self.options, **options, "reference": reference, "process": os.getpid()}
        markup = SUGAR if text.isascii() else f"{text}:AA"
        return replace(result(markup), text=text, message=json.dumps(seen, default=str))

    def choose(self, words, audio):
        read_bytes(audio)
        return Choice("ok", "", words[1], {words[0]: 0.1, words[1]: 0.9})


if __name__ in ("__main__", "__mp_main__"):  # the second is a worker process
    settings.new_checker = StandIn
if __name__ == "__main__":
    sys.exit(main())
