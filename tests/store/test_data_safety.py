"""Ways in which stored data could be lost, or kept when it should be gone."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from sqlalchemy import delete, event, select

import dtwcheck
from dtwcheck.classroom.accounts import teachers
from dtwcheck.classroom.lessons.examples import stored_example
from dtwcheck.classroom.startup import open_store
from dtwcheck.classroom.store import database, retention
from dtwcheck.classroom.store.location import StoreError
from dtwcheck.classroom.store.models import SchoolClass, Setting
from dtwcheck.cli.main import main


def test_a_backup_of_nothing_spares_the_last_one(empty_database, tmp_path, capsys):
    (good := tmp_path / "good.db").write_bytes(b"last week's")
    assert main(["backup", str(good)]) == 1
    assert "Check DTWCHECK_HOME" in capsys.readouterr().err
    assert good.read_bytes() == b"last week's"
    assert stored_example("ship", {}).recordings == []  # as every check asks
    with pytest.raises(StoreError, match="no dtwcheck database"):
        database.Store(create=False)


@pytest.mark.parametrize(
    ("command", "status"),
    [
        ("list", 0),
        ("export 1 out.zip", 0),
        ("teacher list", 0),
        ("import words.txt --preview", 0),
        ("remove ship", 1),
        ("restore none.db", 1),
    ],
)
def test_a_command_that_stores_nothing_makes_no_database(command, status, tmp_path, monkeypatch):
    monkeypatch.setenv("DTWCHECK_HOME", str(tmp_path / "mistyped"))
    monkeypatch.chdir(tmp_path)
    Path("words.txt").write_text("ship\n")
    assert main(command.split()) == status
    assert list(tmp_path.rglob("dtwcheck.db*")) == []


def test_a_copy_of_a_live_database_is_restored_only_with_its_log(home, tmp_path, capsys):
    copy = tmp_path / "copy.db"
    with closing(open_store()) as store:
        with store.transaction() as db:
            db.add(Setting(name="newest", value="in the log"))
        shutil.copy(home / "dtwcheck.db", copy)
        log = (home / "dtwcheck.db-wal").read_bytes()
    assert main(["restore", str(copy), "--replace"]) == 1
    assert "copy.db-wal" in capsys.readouterr().err
    for options, is_there in ((["--bare"], False), ([], True)):
        assert main(["restore", str(copy), "--replace", *options]) == 0
        with closing(open_store()) as store, store.transaction() as db:
            assert bool(db.get(Setting, "newest")) == is_there
        Path(f"{copy}-wal").write_bytes(log)


def test_deleting_during_a_backup_waits_for_nobody_and_is_wiped_afterwards(home, monkeypatch):
    def files():
        return b"".join(path.read_bytes() for path in home.glob("dtwcheck.db*"))

    monkeypatch.setattr(database, "_SECONDS_TO_WAIT", 3600)  # waiting would never end
    with closing(open_store()) as store, closing(sqlite3.connect(home / "dtwcheck.db")) as backup:
        with store.transaction() as db:
            db.add(Setting(name="Unmistakable", value=""))
        backup.execute("BEGIN")
        backup.execute("SELECT * FROM settings").fetchall()
        with store.transaction() as db:
            db.execute(delete(Setting).filter_by(name="Unmistakable"))
            database.wipe_after_commit(db)
        assert store.must_wipe and b"Unmistakable" in files()
        backup.rollback()
        store.wipe_log()
        assert not store.must_wipe and b"Unmistakable" not in files()


def test_sqlite_is_synced_fully_and_need_not_know_returning(home, monkeypatch):
    monkeypatch.setattr(sqlite3.dbapi2, "sqlite_version_info", (3, 31, 1))
    statements = []
    with closing(open_store()) as store:
        event.listen(store.engine, "before_cursor_execute", lambda *c: statements.append(c[2]))
        with store.transaction() as db:
            assert db.connection().exec_driver_sql("PRAGMA fullfsync").scalar() == 1
            db.add(SchoolClass(teacher_id=1, name="Class", keep_days=1))
            retention.sweep(db)
            code = teachers.invite(db)
        teachers.sign_up(store, code, "Teacher A", "a long password", "")
    assert statements and not [one for one in statements if "RETURNING" in one]
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 7, 17))
    with pytest.raises(StoreError, match="needs 3.24"):
        open_store()


def test_only_the_store_commits(home):
    package = Path(dtwcheck.__file__).parent
    sources = [*package.rglob("*.py"), *package.with_name("webui").rglob("*.py")]
    committing = {path.name for path in sources if ".commit(" in path.read_text("utf-8")}
    assert committing - {"anki.py"} == {"database.py", "app.py"}  # a deck is a file of its own
    with closing(open_store()) as store, store.session() as db:
        db.scalars(select(Setting)).all()
        database.release(db)
        assert store.engine.pool.checkedout() == 0
        db.execute(delete(Setting))
        with pytest.raises(RuntimeError, match="has written"):
            database.release(db)
