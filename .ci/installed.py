"""Use an installed copy as a newcomer would, with no other program on the PATH.

Run it with the Python of the environment that holds the copy.
"""

import json
import os
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from urllib.error import URLError
from urllib.request import urlopen


def fetch(address: str) -> str:
    with urlopen(address, timeout=30) as answer:
        return str(answer.read().decode())


def wait_until_ready(address: str) -> None:
    for _ in range(360):
        try:
            fetch(f"{address}/healthz")
            return
        except URLError:
            time.sleep(0.5)
    sys.exit("The server never became ready.")


def main(folder: str) -> None:
    os.environ.update(DTWCHECK_HOME=folder, PATH=str(Path(sys.executable).parent))
    os.environ.pop("PYTHONPATH", None)
    import dtwcheck

    package = Path(dtwcheck.__file__).parent
    assert package.is_relative_to(sys.prefix), f"{package} is not the installed copy"
    examples = package / "references" / "examples"
    example = json.loads((examples / "example.json").read_text("utf-8"))

    def run(*arguments: str) -> str:
        return subprocess.check_output(["dtwcheck", *arguments], cwd=folder, encoding="utf-8")

    right, wrong = (
        json.loads(run("check", example["text"], str(examples / example[take]), "--json"))
        for take in ("right", "wrong")
    )
    assert right["method"] == "combined", f"no synthetic reference: {right['message']}"
    assert right["score"] >= 80 > wrong["score"], (right["score"], wrong["score"])

    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    address = f"http://127.0.0.1:{port}"
    with subprocess.Popen(["dtwcheck", "serve", "--port", str(port)], cwd=folder) as server:
        try:
            wait_until_ready(address)
            assert "Record" in fetch(address)
            assert ".letter" in fetch(f"{address}/static/site.css")
        finally:
            server.terminate()
    assert len(run("list").splitlines()) >= 20, "the starter course is missing"
    print("The installed copy checks, speaks, lists its course and serves its page.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(scratch)
