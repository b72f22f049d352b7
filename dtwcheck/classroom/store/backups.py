"""A backup is one SQLite file, whichever database it came from or goes to."""

import os
import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from sqlalchemy import Connection, func, select

from dtwcheck.classroom.store.database import Store, failures_worded, take_turn
from dtwcheck.classroom.store.location import StoreError
from dtwcheck.classroom.store.models import Attempt, Base, Lesson, SchoolClass, Teacher
from dtwcheck.files import cannot_write, reason

_ROWS_AT_ONCE = {"files": 4, "attempt_audio": 50}  # a clip may be 50 MB


def back_up(store: Store, path: Path) -> None:
    """Write the database as of one moment, even while a server writes: all of it or none."""
    draft = path.with_name(f".dtwcheck-{os.urandom(6).hex()}.part")
    try:
        draft.touch(0o600)
        with closing(Store(draft)) as copy, failures_worded(), store.engine.connect() as source:
            if source.dialect.name == "sqlite":
                source.exec_driver_sql("BEGIN")
            else:
                source.execution_options(isolation_level="REPEATABLE READ")
            with copy.engine.begin() as target:
                _copy(source, target)
            with copy.engine.connect() as target:  # fails if the log cannot be folded in
                target.exec_driver_sql("PRAGMA journal_mode=DELETE")
        draft.replace(path)
        store.wipe_log()  # of whatever was deleted while this was reading
    except OSError as cause:
        raise cannot_write(path, cause) from None
    finally:
        for leftover in draft.parent.glob(f"{draft.name}*"):
            leftover.unlink()


@contextmanager
def opened(path: Path, *, bare: bool = False) -> Iterator[Store]:
    """A checked and migrated copy of a backup. The file itself is left as it is."""
    with tempfile.TemporaryDirectory(prefix="dtwcheck-", ignore_cleanup_errors=True) as folder:
        copy, log = Path(folder) / "backup.db", Path(f"{path}-wal")
        try:
            shutil.copyfile(path, copy)
            if log.is_file():
                shutil.copyfile(log, f"{copy}-wal")
            elif _is_in_wal_mode(copy) and not bare:
                raise StoreError(
                    f"{path} is a bare copy of a database, whose newest data may be in {log.name}. "
                    "Put that file beside it, or use one made by `dtwcheck backup`. If dtwcheck "
                    "had stopped and left no such file, add --bare."
                )
        except OSError as cause:
            raise StoreError(f"Cannot read the backup {path}: {reason(cause)}.") from None
        if not _is_whole(copy):
            raise StoreError(f"{path} is not a dtwcheck backup, or is damaged. Use another.")
        with closing(Store(copy)) as backup:
            yield backup


def restore(store: Store, backup: Store, *, replace: bool) -> None:
    """Put a backup's rows in place of the store's, in one transaction."""
    with failures_worded(), store.engine.begin() as target:
        take_turn(target)
        if not replace and _is_in_use(target):
            raise StoreError(
                "There are lessons, classes or attempts here already. To lose them, add "
                "--replace; `dtwcheck backup` would keep a copy first."
            )
        for table in reversed(Base.metadata.sorted_tables):
            target.execute(table.delete())
        with backup.engine.connect() as source:
            _copy(source, target)


def _is_in_wal_mode(path: Path) -> bool:
    """Whether this is a copy of a live database: `back_up` leaves its files in another mode."""
    with path.open("rb") as file:
        header = file.read(20)
    return header.startswith(b"SQLite format 3") and header[18:] == b"\2\2"


def _is_whole(path: Path) -> bool:
    try:
        with closing(sqlite3.connect(path)) as connection:
            connection.execute("SELECT 1 FROM alembic_version, learner_sounds LIMIT 1")
            return bool(connection.execute("PRAGMA quick_check").fetchone() == ("ok",))
    except sqlite3.Error:
        return False


def _is_in_use(connection: Connection) -> bool:
    signs = (Lesson.teacher_id, SchoolClass.code, Teacher.name_key, Attempt.id)
    return any(connection.scalar(select(func.count(column))) for column in signs)


def _copy(source: Connection, target: Connection) -> None:
    for table in Base.metadata.sorted_tables:
        query = table.select().execution_options(yield_per=_ROWS_AT_ONCE.get(table.name, 500))
        for rows in source.execute(query).mappings().partitions():
            target.execute(table.insert(), [dict(row) for row in rows])
        if target.dialect.name == "postgresql" and "id" in table.columns:
            sequence = func.pg_get_serial_sequence(table.name, "id")
            # Only ever forwards, since a rollback would not undo it.
            top = func.greatest(func.max(table.c.id), func.nextval(sequence))
            target.execute(select(func.setval(sequence, top)))
