"""What only a real process shows: workers, signals, pipes and consoles."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
import stand_in_cli

posix_only = pytest.mark.skipif(os.name != "posix", reason="uses POSIX signals and pipes")


def start(*arguments, **options):
    command = [sys.executable, stand_in_cli.__file__, *arguments]
    piped = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen(command, **piped | options)


def start_batch(folder, texts, *arguments, **options):
    (folder / "l").write_text("text,audio\n" + "".join(f"{text},a.wav\n" for text in texts))
    return start("batch", "l", "--json", "--jobs", "2", *arguments, **options)


def test_workers_keep_row_order(folder):
    texts = ["slow", *(f"word {number}" for number in range(60))]
    process = start_batch(folder, texts)
    rows = [json.loads(line) for line in process.communicate(timeout=60)[0].splitlines()]
    assert (process.returncode, [row["text"] for row in rows]) == (0, texts)
    assert process.pid not in {json.loads(row["message"])["process"] for row in rows}


def test_a_worker_that_dies_gives_a_message(folder):
    process = start_batch(folder, ["a", "die", "b"])
    assert "--jobs 1" in process.communicate(timeout=60)[1]
    assert process.returncode == 1


@posix_only
def test_ctrl_c_keeps_the_rows_done(folder):
    process = start_batch(
        folder,
        ["slow"] * 500,
        "--csv=out.csv",
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    process.stdout.readline()
    os.killpg(process.pid, signal.SIGINT)
    said = process.communicate(timeout=60)[1].splitlines()
    assert [line for line in said if "Checked" not in line] == ["dtwcheck: Stopped."]
    assert process.returncode == 130
    assert '"slow"' in (folder / "out.csv").read_text("utf-8")


@posix_only
def test_workers_leave_with_a_killed_parent(folder):
    process = start_batch(folder, ["slow"] * 500)
    process.stdout.readline()
    process.kill()
    process.communicate(timeout=60)  # the pipes close only once the workers have gone
    assert process.returncode == -signal.SIGKILL


@posix_only
def test_a_closed_pipe(folder):
    with start("check", "sugar", "a.wav") as process:
        process.stdout.close()
        message = "dtwcheck: Stopped, because the program reading the output has closed.\n"
        assert (process.stderr.read(), process.wait()) == (message, 1)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk_under_stdout(folder):
    with Path("/dev/full").open("w") as full:
        process = start("check", "sugar", "a.wav", stdout=full)
    assert process.communicate()[1] == "dtwcheck: Cannot finish: no space left on device.\n"
    assert process.returncode == 1


def test_a_console_without_unicode(folder, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    out, err = start("check", "é", "-", stdin=subprocess.PIPE).communicate("audio")
    assert out.startswith("?\n+\n") and "PYTHONIOENCODING=utf-8" in err
    out, err = start("check", "é", "a.wav", "--json").communicate()
    assert (json.loads(out)["text"], err) == ("é", "")


def loaded_by(*arguments):
    command = [sys.executable, "-X", "importtime", "-m", "dtwcheck", *arguments]
    finished = subprocess.run(command, capture_output=True, text=True, check=True)
    return {line.split("|")[-1].strip() for line in finished.stderr.splitlines()}


def test_a_second_check_loads_only_what_it_needs():
    take = Path(__file__).parents[2] / "references" / "examples" / "wrong.wav"
    _, loaded = (loaded_by("check", "sugar", take) for _ in range(2))
    assert "numba" in loaded
    assert not loaded & {"flask", "librosa", "matplotlib", "scipy.linalg", "sqlalchemy"}


def test_help_loads_nothing_slow():
    loaded = loaded_by("--help")
    assert "argparse" in loaded
    assert not loaded & {"av", "flask", "librosa", "matplotlib", "numba", "openpyxl", "scipy"}
