"""The script behind `Painters`. Its only input is the pipe from the process that started it."""

import gc
import json
import pickle
import sys
from base64 import b64decode, b64encode

from dtwcheck.display.plot import heatmap_png
from dtwcheck.errors import DtwcheckError


def main() -> None:
    replies, sys.stdout = sys.stdout, sys.stderr
    gc.freeze()  # figures are cyclic, and each full collection would go through matplotlib too
    for line in sys.stdin:
        request = json.loads(line)
        try:
            png = heatmap_png(pickle.loads(b64decode(request["result"])), request["palette"])
            answer = {"png": b64encode(png).decode()}
        except DtwcheckError as error:
            answer = {"refusal": str(error)}
        print(json.dumps({"answer": answer}), file=replies, flush=True)


if __name__ == "__main__":
    main()
