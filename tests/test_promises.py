"""What was written against a release keeps working, and what was stored with it opens whole."""

import io
import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import needs
import numpy as np
import pytest
from fixtures.surface import surface
from PIL import Image
from school import PASSWORD, Visitor
from sqlalchemy import select

from dtwcheck.audio.decode import decode
from dtwcheck.classroom.lessons.packs import read_pack
from dtwcheck.classroom.practice import sound_sets
from dtwcheck.classroom.store.blobs import read_result
from dtwcheck.classroom.store.database import Store
from dtwcheck.classroom.store.models import Attempt, AttemptAudio, Lesson, SchoolClass
from dtwcheck.cli.main import main
from dtwcheck.phonesets.json_format import to_record
from dtwcheck.webui.app import create_app

FIXTURES = Path(__file__).with_name("fixtures")
RELEASED = FIXTURES / "database-0001.db"
BY_POSITION = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
NO_DEFAULT = "<class 'inspect._empty'>"


@pytest.mark.parametrize(
    "path", sorted(FIXTURES.glob("surface-*.json")), ids=lambda path: path.stem
)
def test_the_surface_of_a_release_is_still_there(path, home):
    needs.program("flite")  # whose voices are listed only when it is installed
    old, new = json.loads(path.read_text()), json.loads(json.dumps(surface()))
    for part in ("names", "voices", "answers"):
        assert sorted(set(old[part]) - set(new[part])) == []
    for name, before in old["callables"].items():
        now = new["callables"][name]
        assert [one for one in before if one not in now] == [], name
        in_order = [one for one in before if one[1] in BY_POSITION]
        assert now[: len(in_order)] == in_order, name
        assert [one for one in now if one not in before and one[2] == NO_DEFAULT] == [], name
    for name, before in old["commands"].items():
        now = new["commands"][name]
        assert now["usage"] == before["usage"], name
        assert not now["choices"] or set(before["choices"]) <= set(now["choices"]), name
    assert [name for name, one in new["commands"].items() if one["usage"][2]] == []


def rows_of(path, like=None):
    """Every row by table: whole, or only the columns that the rows of `like` have."""
    with closing(sqlite3.connect(f"{path.as_uri()}?immutable=1", uri=True)) as connection:
        connection.row_factory = sqlite3.Row
        listed = connection.execute("SELECT name FROM sqlite_master WHERE type = 'table'")
        tables = like or {name: None for (name,) in listed.fetchall() if name != "alembic_version"}
        return {
            table: sorted(
                (
                    {column: row[column] for column in (old[0] if old else row.keys())}
                    for row in connection.execute(f"SELECT * FROM {table}")
                ),
                key=repr,
            )
            for table, old in tables.items()
            if old != []
        }


def is_within(old, new):
    if isinstance(old, dict):
        return all(is_within(value, new[key]) for key, value in old.items())
    if isinstance(old, list):
        return len(old) == len(new) and all(map(is_within, old, new))
    return old == new


def test_migrating_changes_no_stored_value_and_reuses_no_id(tmp_path):
    path = Path(shutil.copy(RELEASED, tmp_path))
    with closing(sqlite3.connect(path)) as connection, connection:  # as if lessons had been deleted
        connection.execute("UPDATE sqlite_sequence SET seq = 500 WHERE name = 'lessons'")
    before = {table: rows for table, rows in rows_of(path).items() if rows}
    Store(path).close()
    assert rows_of(path, before) == before
    with closing(Store(path)) as store, store.transaction() as db:
        assert db.connection().exec_driver_sql("PRAGMA foreign_key_check").all() == []
        db.add(lesson := Lesson(title="New", language="en"))
    assert lesson.id == 501


def test_released_results_heatmaps_and_sound_sets_are_shown(empty_database, quick_start):
    old = rows_of(RELEASED)
    assert main(["restore", str(RELEASED)]) == 0
    with closing(create_app()) as app:
        (teacher := Visitor(app)).do("/sign-in", name="Teacher A", password=PASSWORD)
        with app.extensions["store"].transaction() as db:
            school_class = db.scalars(select(SchoolClass).filter_by(name="Class 1")).one()
            kept = select(Attempt.id, Attempt.result, AttemptAudio.heatmap).join(AttemptAudio)
            attempts = db.execute(kept.order_by(Attempt.id)).all()
        stored_set = next(filter(None, (row["own_sound_set"] for row in old["classes"])))
        assert is_within(json.loads(stored_set), to_record(sound_sets.in_use(school_class)))
        by_id = {row["id"]: row for row in old["attempts"]}
        assert len(attempts) == len(old["attempt_audio"]) == 2
        for (number, stored, heatmap), audio in zip(attempts, old["attempt_audio"], strict=True):
            result = read_result(stored, heatmap)
            assert is_within(json.loads(by_id[number]["result"]), result.to_dict())
            with np.load(io.BytesIO(audio["heatmap"])) as arrays:
                assert np.array_equal(np.rint(result.heatmap.values * 255), arrays["values"])
            assert stored["words"][0]["phones"][0]["tip"] in teacher.text(f"/attempts/{number}")
            picture = Image.open(io.BytesIO(teacher.get(f"/attempts/{number}/heatmap").data))
            assert len(picture.convert("RGB").getcolors(10**6)) > 100
            played = decode(teacher.get(f"/attempts/{number}/take").data).samples
            assert np.allclose(played, decode(audio["flac"]).samples, atol=1e-3)
            assert 'data-keys="sound.0.0"' in teacher.text(f"/teach/attempts/{number}")

        base = f"/teach/classes/{school_class.id}"
        assert '"Boats"' in teacher.text(f"{base}/attempts.csv")
        summary = teacher.text(f"{base}/summary.csv")
        teacher.do("/teach/attempts/1", verdict="mine")  # which counts every attempt again
        assert teacher.text(f"{base}/summary.csv") == summary


def test_a_lesson_exported_by_the_release_imports(home):
    pack = read_pack(FIXTURES / "lesson-format-1.zip")
    (item,), (pair,) = pack.items, pack.pairs
    assert (item.text, item.translation, item.accepted) == ("ship", "bateau", ("a ship",))
    assert item.picture and len(item.recordings) == 1 and item.wrong[0].comment == "Sur l'eau."
    assert (pair.words, pair.sentences[0].text) == (("ship", "sip"), "Take a ___.")
    assert main(["import", str(FIXTURES / "lesson-format-1.zip")]) == 0
