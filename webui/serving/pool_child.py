"""The script behind `ProcessPool`. Its only input is the pipe from the process that started it."""

import json
import os
import signal
import sys
import time
import traceback

from dtwcheck.cores import use_one_thread

_NICENESS = 10
_SECONDS_BETWEEN_TRIMS = 2


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server, which then stops us
    # A library that prints must not reach the replies.
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "w")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    use_one_thread()
    if sys.platform != "win32":  # every answer passes through the server, so it must not wait
        os.nice(_NICENESS)
    from dtwcheck.compiled import first_run
    from dtwcheck.errors import DtwcheckError
    from dtwcheck.synthesis.speak import SpeechWanted
    from dtwcheck.webui.serving.heap import return_free_memory
    from dtwcheck.webui.serving.process_pool import packed, unpacked

    trimmed = time.monotonic()
    for line in sys.stdin:
        request = json.loads(line)
        try:
            answer = packed((unpacked(request["job"])(), None))
        except (DtwcheckError, SpeechWanted, OSError) as error:
            answer = packed((None, error))
        except Exception:
            answer = packed((None, RuntimeError(f"In a child process:\n{traceback.format_exc()}")))
        # The compiler leaves over 100 MB behind, which a new process does without.
        is_last = request["is_first"] and first_run.locked()
        print(json.dumps({"answer": answer, "last": is_last}), file=replies, flush=True)
        if time.monotonic() > trimmed + _SECONDS_BETWEEN_TRIMS:
            return_free_memory()
            trimmed = time.monotonic()


if __name__ == "__main__":
    main()
