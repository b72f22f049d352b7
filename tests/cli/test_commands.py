import csv
import json
import os
from importlib.metadata import version
from pathlib import Path

import pytest

from dtwcheck.cli.console import show_table
from dtwcheck.cli.take_lists import job_count


def test_check_paints_without_colour_into_a_pipe(run):
    status, out, err = run("check", "sugar", "a.wav")
    assert (status, err) == (0, "")
    assert out.startswith("sugar\n!++~~\n\nKey:")


def test_check_passes_its_options_on(run):
    options = "--method gop --features lpcc --language fr --voice slow --strictness strict --json"
    _, out, _ = run("check", "sugar", "a.wav", "--reference=r", "--reference=s", *options.split())
    assert json.loads(json.loads(out)["message"]) == {
        "method": "gop",
        "features": "lpcc",
        "language": "fr",
        "voice": "slow",
        "strictness": "strict",
        "heatmap": False,
        "pitch": True,
        "reference": ["r", "s"],
        "process": os.getpid(),
    }


def test_check_writes_a_plot_and_a_textgrid(run, folder):
    assert run("check", "sugar", "a.wav", "--plot", "p.png", "--textgrid", "t")[0] == 0
    assert (folder / "p.png").read_bytes().startswith(b"\x89PNG")
    assert '"sugar"' in (folder / "t").read_text()


def test_a_refused_take_is_a_result_without_a_plot(run, folder):
    status, out, err = run("check", "silence", "a.wav", "--plot", "p.png")
    assert (status, out) == (0, "No speech was found.\n")
    assert "p.png was not written" in err and not (folder / "p.png").exists()


def test_bad_input_is_one_line_or_an_error_result(run):
    message = "There is no recording at b.wav. Check the name and folder."
    assert run("check", "sugar", "b.wav") == (1, "", f"dtwcheck: {message}\n")
    status, out, err = run("check", "sugar", "b.wav", "--json")
    printed = json.loads(out)
    assert (status, err) == (1, "")
    assert (printed["status"], printed["message"], printed["text"]) == ("error", message, "sugar")


def test_a_failed_export_keeps_the_result(run):
    status, out, err = run("check", "sugar", "a.wav", "--json", "--textgrid", "no/t")
    assert (status, json.loads(out)["score"]) == (1, 71)
    assert "Cannot write" in err


def test_a_full_disk_keeps_the_old_file(run, folder, monkeypatch):
    def write_half(path, data):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    (folder / "t").write_text("old")
    monkeypatch.setattr(Path, "write_bytes", write_half)
    assert "no space left" in run("check", "sugar", "a.wav", "--textgrid", "t")[2]
    assert {path.name: path.read_text() for path in folder.iterdir()} == {
        "a.wav": "audio",
        "t": "old",
    }


@pytest.mark.parametrize(
    "command", ["check x a.wav --textgrid a.wav", "batch l --csv l", "batch l --csv a.wav"]
)
def test_an_input_is_never_overwritten(run, folder, command):
    (folder / "l").write_text("text,audio\nx,a.wav")
    status, _, err = run(*command.split())
    assert status == 1 and "would destroy an input" in err
    assert (folder / "l").read_text() + (folder / "a.wav").read_text() == "text,audio\nx,a.wavaudio"


@pytest.mark.parametrize(
    "command",
    ["", "sing", "check x", "check x a --method m", "check x a --plot p.pdf", "choose a one"]
    + ["batch l --jobs 0"],
)
def test_bad_usage(run, command):
    status, out, err = run(*command.split())
    assert (status, out) == (2, "") and err.startswith("usage: dtwcheck")


def test_version(run):
    assert run("--version") == (0, f"dtwcheck {version('dtwcheck')}\n", "")


def test_choose(run):
    assert run("choose", "a.wav", "ship", "sheep")[1] == "Heard: sheep\n  90%  sheep\n  10%  ship\n"
    status, out, _ = run("choose", "b.wav", "ship", "sheep", "--json")
    assert (status, json.loads(out)["status"]) == (1, "error")


def test_voices(run):
    voices = json.loads(run("voices", "--json")[1])
    assert any(voice["language"].startswith("en") for voice in voices)
    names = [line.split()[0] for line in run("voices")[1].splitlines()]
    assert names == ["NAME", *(voice["name"] for voice in voices)]


LIST = """id,text,audio,reference,language
=1,sugar,..\\a.wav,r.wav,fr
2,sugar,b.wav

3,bug,../a.wav
4,silence,../a.wav
5,yes,no,a.wav,,,x
6,sugar,
7,sugar,../a.wav,,
"""


@pytest.fixture
def listing(folder):
    (folder / "class").mkdir()
    (folder / "class/list.csv").write_text(LIST)
    return "class/list.csv"


def test_batch_answers_every_row_in_order(run, listing):
    status, out, err = run("batch", listing, "--json", "--language", "de")
    rows = [json.loads(line) for line in out.splitlines()]
    assert (status, err) == (1, "dtwcheck: Checked 7 of 7 rows; 4 failed.\n")
    assert [row["id"] for row in rows] == ["=1", *"234567"]
    assert " ".join(row["status"] for row in rows) == "ok error error no_speech error error ok"
    first, last = (json.loads(rows[index]["message"]) for index in (0, -1))
    assert (first["language"], Path(first["reference"])) == ("fr", Path("class/r.wav"))
    assert (last["language"], last["reference"]) == ("de", None)


def test_batch_and_check_print_the_same(run, folder):
    (folder / "l").write_text("text,audio\nsugar,a.wav")
    assert run("batch", "l", "--json")[:2] == run("check", "sugar", "a.wav", "--json")[:2]


def test_batch_writes_csv_and_paints(run, listing, folder):
    _, out, _ = run("batch", listing, "--csv", "out.csv")
    assert "Row 2, =1: score 71\nsugar\n!++~~\n" in out and out.count("Key:") == 1
    with (folder / "out.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["row"] for row in rows] == list("2356789")
    expected = {"id": "'=1", "score": "71", "bad": "sugar: SH", "fair": "sugar: ER"}
    assert expected.items() <= rows[0].items()


def test_a_bad_list_leaves_the_old_csv(run, folder):
    (folder / "l").write_text("text,audio\n")
    (folder / "out.csv").write_text("old")
    status, _, err = run("batch", "l", "--csv", "out.csv")
    assert status == 1 and "no rows" in err and (folder / "out.csv").read_text() == "old"


def test_job_count(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(8), raising=False)
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)
    assert [job_count(None, rows) for rows in (1, 50, 10_000)] == [1, 2, 8]
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    assert (job_count(None, 10_000), job_count(3, 10_000)) == (1, 3)


def test_a_table_is_aligned_by_what_a_terminal_shows(capsys):
    show_table(("a", "b"), [("猫猫", 1), ("e\u0301", 2)], json=False)
    assert capsys.readouterr().out == "A     B\n猫猫  1\ne\u0301     2\n"
