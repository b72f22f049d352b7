"""Stored words on the command line, and which of them a check uses."""

import json
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook
from speakers import SILENCE, saying

from dtwcheck.classroom.lessons import packs
from dtwcheck.classroom.lessons.examples import Example, stored_example, text_key
from dtwcheck.classroom.lessons.pronunciation import marked_like, with_sounds
from dtwcheck.cli.main import main
from dtwcheck.text.markup import parse


@pytest.fixture
def run(home, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "ship.wav").write_bytes(saying("ship"))

    def run(*arguments, status=0):
        returned = main(arguments)
        out, err = capsys.readouterr()
        assert returned == status, err
        return json.loads(out) if "--json" in arguments else out + err

    return run


def texts(run, lesson):
    return [row["text"] for row in run("list", lesson, "--json")]


def test_add_list_and_remove(database, run, tmp_path):
    (tmp_path / "silence.wav").write_bytes(SILENCE)
    assert "no speech" in run("add", "ship", "silence.wav", status=1)
    assert "no lesson" in run("list", "My words", status=1)
    run("add", "ship", "ship.wav", "--translation", "bateau")
    run("add", "ship", "ship.wav")
    assert "does not match" in run("add", "good morning", "ship.wav")
    first = run("list", "my words", "--json")[0]
    assert (first["recordings"], first["translation"]) == (2, "bateau")
    assert len(stored_example("Ship.", {}).recordings) == 2
    for options in ({"language": "fr"}, {"voice": "slow"}, {"method": "gop"}):
        assert stored_example("ship", options) == Example("ship")

    run("add", "[read]{R EH1 D}", "--voice", "slow")
    assert stored_example("Read!", {}) == Example("[Read!]{R EH1 D}", [], "slow")
    run("add", "ship", "--lesson", "Other")
    assert "--lesson" in run("remove", "ship", status=1)
    run("remove", "ship", "--lesson", "My words")
    assert texts(run, "My words") == ["good morning", "[read]{R EH1 D}"]
    run("remove", "--lesson", "My words")
    assert stored_example("read", {}) == Example("read")
    assert "starter course" in run("remove", "--lesson", "1", status=1)


def test_the_starter_course_never_changes_a_plain_check(database, run):
    starter = packs.starter_lessons()[0]
    word = starter.items[0].text
    run("export", starter.title, "lesson.zip")
    assert packs.read_pack("lesson.zip") == starter
    run("import", "lesson.zip", "--lesson", "Copy")
    assert stored_example(word, {}) == Example(word)
    run("add", word, "ship.wav", "--lesson", "Copy")
    assert len(stored_example(word, {}).recordings) == 1


def test_a_list_with_a_problem_changes_nothing_unless_told(database, run, tmp_path):
    book = Workbook()
    for row in (["Word", "Meaning", "Sounds"], ["read", "lu", "r eh1 d"], ["?"], [42], [42]):
        book.active.append(row)
    book.save(tmp_path / "week.xlsx")
    before = run("list")
    assert "Row 3:" in run("import", "week.xlsx", status=1)
    assert "[read]{R EH1 D}" in run("import", "week.xlsx", "--preview", status=1)
    assert run("list") == before
    assert "1 were there already" in run("import", "week.xlsx", "--skip-problems")
    assert texts(run, "week") == ["[read]{R EH1 D}", "42"]


def test_no_output_replaces_the_database(run, home):
    for command in (["backup"], ["export", "1"]):
        assert "destroy" in run(*command, str(home / "dtwcheck.db"), status=1)


def test_a_check_loads_no_sqlalchemy_and_makes_no_database(run, tmp_path, monkeypatch):
    script = """if True:
        import os, sys
        from dtwcheck.cli.main import main
        for os.environ["DTWCHECK_HOME"] in sys.argv[1:]:
            main(["check", "ship", "ship.wav"])
        sys.exit("sqlalchemy" in sys.modules or "flask" in sys.modules)
    """
    run("add", "ship", "ship.wav")
    done = subprocess.run([sys.executable, "-c", script, "new", "home"], capture_output=True)
    assert (done.returncode, done.stdout.count(b"Score")) == (0, 2)
    assert not (tmp_path / "new" / "dtwcheck.db").exists()


@given(
    st.lists(
        st.tuples(st.sampled_from(["read", "Lead,", "it’s", "2"]), st.booleans()),
        min_size=1,
        max_size=5,
    )
)
def test_setting_sounds_keeps_the_text_and_its_key(words):
    plain = " – ".join(word for word, _ in words)
    marked = with_sounds(plain, ["L EH1 D" * chosen for _, chosen in words], "en")
    assert parse(marked)[0] == plain
    assert text_key(marked, "en-GB") == text_key(plain.upper(), "en")
    assert marked_like(plain, marked) == marked


def test_a_statements_recording_is_no_model_for_its_question(database, run, tmp_path):
    run("add", "A ship.", "ship.wav")
    assert [len(stored_example(one, {}).recordings) for one in ("a ship", "A ship?")] == [1, 0]
