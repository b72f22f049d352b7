import random
import shutil
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import made_up
import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from school import PASSWORD, Visitor
from speakers import saying
from sqlalchemy import select

from dtwcheck.classroom.accounts import classes, lockouts, teachers
from dtwcheck.classroom.lessons import lessons
from dtwcheck.classroom.lessons.examples import stored_example
from dtwcheck.classroom.practice import attempts
from dtwcheck.classroom.reports import sound_report
from dtwcheck.classroom.startup import open_store
from dtwcheck.classroom.store.blobs import pack_heatmap, read_result
from dtwcheck.classroom.store.database import Store
from dtwcheck.classroom.store.location import StoreError
from dtwcheck.classroom.store.models import Base, Learner, SchoolClass
from dtwcheck.cli.main import main
from dtwcheck.webui.app import create_app

FIXTURES = sorted((Path(__file__).parents[1] / "fixtures").glob("database-*.db"))


def test_the_migrations_make_the_tables_of_the_models(store):
    with store.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), Base.metadata) == []
        if connection.dialect.name == "sqlite":
            assert connection.exec_driver_sql("PRAGMA journal_mode").scalar() == "wal"
        version = MigrationContext.configure(connection).get_current_revision()
    assert FIXTURES[-1].name == f"database-{version}.db"


@pytest.mark.parametrize("fixture", FIXTURES, ids=lambda path: path.stem)
def test_a_database_of_each_released_format_opens(fixture, empty_database, quick_start, tmp_path):
    if empty_database == "sqlite":
        (tmp_path / "empty").mkdir()
        shutil.copy(fixture, tmp_path / "empty" / "dtwcheck.db")
    else:
        assert main(["restore", str(fixture)]) == 0
    assert len(stored_example("ship", {}).recordings) == 1
    with closing(create_app()) as app:
        teacher, learner = Visitor(app), Visitor(app)
        teacher.do("/sign-in", name="Teacher A", password=PASSWORD)
        with app.extensions["store"].transaction() as db:
            old = db.scalars(select(SchoolClass).filter_by(name="Class 1")).one()
        learner.do("/join", code=old.code, name="Learner 1", pin="1234")
        assert "bateau" in learner.text("/lessons/1/words")
        assert 'class="letter bad">s<' in learner.text("/progress")
        for part in ("", "/take", "/reference", "/heatmap"):
            assert teacher.get(f"/attempts/1{part}").status_code == 200
        learner.say(1, saying("ship"))
        assert 'title="2 of 3"' in teacher.text(f"/teach/classes/{old.id}/sounds")
        assert learner.say(1, saying("a boot"), "translate")["comment"] == "Sur l'eau."
        assert "selected>32 sounds" in teacher.text(f"/teach/classes/{old.id}/settings")


def test_a_newer_or_damaged_database_is_refused_and_left_alone(home):
    path = home / "dtwcheck.db"
    with closing(sqlite3.connect(path)) as connection, connection:
        connection.execute("UPDATE alembic_version SET version_num = '9999'")
    with pytest.raises(StoreError, match="newer dtwcheck"):
        Store()
    path.write_bytes(b"something else" * 100)
    for use in (Store, lambda: stored_example("ship", {})):
        with pytest.raises(StoreError, match="(?i)restore a backup"):
            use()
    assert path.read_bytes() == b"something else" * 100


def test_a_home_that_cannot_be_written_or_a_bad_address_is_named(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("DTWCHECK_HOME", str(tmp_path / "file" / "home"))
    with pytest.raises(StoreError, match="Set DTWCHECK_HOME"):
        Store()
    assert stored_example("ship", {}).recordings == []
    for url in ("nonsense", "mysql://user:secret@/db", "sqlite://"):
        with pytest.raises(StoreError, match="Write it as postgresql://") as refusal:
            Store(url)
        assert "secret" not in str(refusal.value)


def test_totals_equal_a_recount_when_attempts_arrive_together(store):
    chance = random.Random(0)
    with store.transaction() as db:
        school_class = classes.create(db, teachers.owner(db), "Class")
        learners = [Learner(class_id=school_class.id, name=n, name_key=n) for n in "abc"]
        db.add_all(learners)
    sounds = ["s:SH! u:UH g:G", "s:SH u:UH~ g:G? s:SH"]
    made = [(chance.choice(learners).id, chance.random() < 0.5) for _ in range(40)]

    def record(learner_id, well):
        outcome = attempts.Outcome(made_up.result(sounds[well]))
        attempts.submit(store, learner_id, "words", 1, outcome)

    with ThreadPoolExecutor(6) as pool:
        list(pool.map(record, *zip(*made, strict=True)))
    with store.transaction() as db:
        report = sound_report.class_report(db, school_class)
    column = [sound.letters for sound in report.sounds].index("sh")
    for row in [report.whole, *report.rows]:
        own = [well for number, well in made if not row.learner or number == row.learner.id]
        assert row.attempts == len(own)
        assert row.sounds[column] == (2 * sum(own), len(own) + sum(own))


def test_guesses_made_together_get_no_extra_tries(store):
    def guess(_):
        try:
            lockouts.count(store, "someone", lockouts.PIN)
        except lockouts.TooManyGuesses:
            return False
        return True

    with ThreadPoolExecutor(8) as pool:
        assert sum(pool.map(guess, range(20))) == lockouts.PIN.free


def test_a_result_comes_back_as_it_was_kept():
    result = made_up.result(made_up.SUGAR, warnings=("Noisy.",))
    back = read_result(result.to_dict() | {"from_later": 1}, pack_heatmap(result.heatmap))
    assert back == result
    assert back.heatmap.sounds == result.heatmap.sounds
    assert abs(back.heatmap.values - result.heatmap.values).max() < 0.002


def test_a_backup_moves_everything_and_a_failed_restore_nothing(store, tmp_path, capsys):
    def titles():
        with closing(open_store()) as opened, opened.transaction() as db:
            offered = lessons.visible_to(db, teachers.owner(db).id)
            return [one.title for one in offered if one.teacher_id]

    backup, cut = tmp_path / "backup.db", tmp_path / "cut.db"
    main(["add", "ship", "--lesson", "Kept"])
    assert main(["backup", str(backup)]) == 0
    main(["add", "sip", "--lesson", "Later"])
    cut.write_bytes(backup.read_bytes()[:-9000])
    for arguments, cause in [
        ([backup], "--replace"),
        ([cut, "--replace"], "damaged"),
        ([tmp_path / "none", "--replace"], "Cannot read"),
    ]:
        assert main(["restore", *map(str, arguments)]) == 1
        assert cause in capsys.readouterr().err
    assert titles() == ["Kept", "Later"]
    assert main(["restore", str(backup), "--replace"]) == 0
    main(["add", "sip", "--lesson", "After"])
    assert titles() == ["Kept", "After"]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["backup.db", "cut.db", "home"]
