"""Limits and bad files, through the real command and server, each with capped memory and time."""

import io
import json
import os
import signal
import subprocess
import sys
from contextlib import closing
from http.client import HTTPConnection
from importlib import resources
from urllib.parse import urlsplit

import numpy as np
import pytest
import soundfile
from werkzeug.datastructures import FileStorage
from werkzeug.test import encode_multipart

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="caps memory with an rlimit")

TAKE = (resources.files("dtwcheck.references") / "examples" / "wrong.wav").read_bytes()
MEMORY = 2**30
SECONDS = 120  # enough for a first run to compile


def start(*arguments):
    def cap():
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
        resource.setrlimit(resource.RLIMIT_STACK, (2**21, 2**21))  # each thread's counts as data
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        signal.alarm(SECONDS)

    return subprocess.Popen(
        [sys.executable, "-m", "dtwcheck", *map(str, arguments)],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        preexec_fn=cap,
        start_new_session=True,
    )


def sound(samples, rate, format="WAV", subtype=None):
    soundfile.write(file := io.BytesIO(), samples, rate, subtype, format=format)
    return file.getvalue()


def silent_hours():
    """Five hours, over 1 GB once decoded, in a small FLAC file that does not state its length."""
    with soundfile.SoundFile(file := io.BytesIO(), "w", 1000, 1, format="FLAC") as flac:
        flac.write(np.zeros(5 * 3600 * 1000, np.int16))
    data = bytearray(file.getvalue())
    data[22:26] = bytes(4)
    return bytes(data)


@pytest.fixture(scope="module")
def refused():
    """The text, the recording, and words of the message."""
    return [
        ("sugar", b"", "empty"),
        ("sugar", TAKE[: len(TAKE) // 2], "cut short"),
        ("sugar", b"not a sound\n" * 99, "not a recording"),
        ("sugar", sound(np.full(8000, np.nan), 16000, subtype="FLOAT"), "NaN"),
        ("sugar", sound(np.zeros(301 * 8000), 8000), "5 minutes"),
        ("sugar", sound(np.zeros(20_000), 1), "5 minutes"),
        ("sugar", silent_hours(), "5 minutes"),
        ("sugar", TAKE.ljust(101 * 2**20, b"\0"), "100 MB"),
        ("a " * 2501, TAKE, "5,000"),
    ]


def test_a_batch_names_each_fault_and_goes_on(refused, tmp_path):
    rows = ["text,audio"]
    for number, (text, data, _) in enumerate([*refused, ("sugar", TAKE, "")]):
        (tmp_path / str(number)).write_bytes(data)
        rows.append(f"{text},{number}")
    (tmp_path / "list").write_text("\n".join(rows))
    process = start("batch", tmp_path / "list", "--json")
    *failed, last = map(json.loads, process.communicate()[0].splitlines())
    for result, (_, _, cause) in zip(failed, refused, strict=True):
        assert result["status"] == "error" and cause in result["message"]
    assert (last["status"], process.returncode) == ("ok", 1)


def test_the_server_names_each_fault_goes_on_and_stops_at_ctrl_c(refused):
    def ask(text, data):
        boundary, body = encode_multipart(
            {"text": text, "audio": FileStorage(io.BytesIO(data), "take")}
        )
        kind = {"Content-Type": f'multipart/form-data; boundary="{boundary}"'}
        with closing(HTTPConnection(address, timeout=SECONDS)) as connection:
            connection.request("POST", "/api/check", body, kind)
            answer = connection.getresponse()
            return answer.status, json.load(answer)["message"]

    with start("serve", "--port", 0) as server:
        try:
            address = urlsplit(server.stdout.readline().split()[-1]).netloc
            for text, data, cause in refused:
                status, message = ask(text, data)
                assert status == 400 and cause in message
            assert ask("sugar", TAKE) == (200, "")
        finally:
            os.killpg(server.pid, signal.SIGINT)
        said = server.communicate()[1]
    assert said.endswith("dtwcheck: Stopped.\n") and "Traceback" not in said


def test_a_real_check_writes_its_plot_and_textgrid_with_no_home(tmp_path, monkeypatch):
    (take := tmp_path / "take.wav").write_bytes(TAKE)
    monkeypatch.setenv("DTWCHECK_HOME", str(take / "home"))
    plot, grid = tmp_path / "a.png", tmp_path / "a.TextGrid"
    process = start("check", "sugar", take, "--plot", plot, "--textgrid", grid)
    assert process.communicate()[0].startswith("sugar\n!") and process.returncode == 0
    assert plot.read_bytes().startswith(b"\x89PNG") and '"sugar"' in grid.read_text("utf-8")


def test_too_many_words_are_refused(tmp_path):
    (tmp_path / "words").write_text("\n".join(f"word {number}" for number in range(10_001)))
    process = start("import", tmp_path / "words")
    assert "more than 10,000 rows" in process.communicate()[1] and process.returncode == 1
