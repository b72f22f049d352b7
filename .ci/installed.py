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
from importlib import metadata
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


def check_contents(package: Path) -> None:
    """Every file of the checkout's four folders is installed, under one top-level name."""
    checkout = Path(__file__).resolve().parents[1]
    for name in ("dtwcheck", "references", "tts_voices", "webui"):
        installed = package if name == "dtwcheck" else package / name
        for path in (checkout / name).rglob("*"):
            if path.is_file() and "__pycache__" not in path.parts:
                assert (installed / path.relative_to(checkout / name)).is_file(), f"no {path}"
    tops = {file.parts[0] for file in metadata.files("dtwcheck") or ()} - {".."}  # the command
    assert not [one for one in metadata.files("dtwcheck") or () if one.suffix in (".nbi", ".nbc")]
    assert {top for top in tops if not top.endswith(".dist-info")} == {"dtwcheck"}, tops


def write_as_a_browser_would(wav: Path, webm: Path) -> None:
    import av

    with av.open(wav) as source, av.open(webm, "w") as target:
        sound = target.add_stream("libopus", rate=48_000, layout="mono")
        for frame in source.decode(audio=0):
            target.mux(sound.encode(frame))
        target.mux(sound.encode())


def main(folder: str) -> None:
    os.environ.update(DTWCHECK_HOME=folder, PATH=str(Path(sys.executable).parent))
    os.environ.pop("PYTHONPATH", None)
    import dtwcheck

    package = Path(dtwcheck.__file__).parent
    assert package.is_relative_to(sys.prefix), f"{package} is not the installed copy"
    check_contents(package)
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
    write_as_a_browser_would(examples / example["right"], Path(folder, "take.webm"))
    assert json.loads(run("check", example["text"], "take.webm", "--json"))["score"] >= 80
    run("check", example["text"], str(examples / example["wrong"]), "--plot", "heatmap.png")
    assert Path(folder, "heatmap.png").read_bytes().startswith(b"\x89PNG")

    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    address = f"http://127.0.0.1:{port}"
    with subprocess.Popen(["dtwcheck", "serve", "--port", str(port)], cwd=folder) as server:
        try:
            wait_until_ready(address)
            assert "Record" in fetch(address)
            assert ".letter" in fetch(f"{address}/static/result.css")
        finally:
            server.terminate()
    assert len(run("list").splitlines()) >= 20, "the starter course is missing"
    print("The installed copy checks, speaks, draws, lists its course and serves its page.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(scratch)
