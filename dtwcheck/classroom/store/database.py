"""Open the database, bring it up to date, and word its failures."""

import os
import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, cast

from sqlalchemy import (
    URL,
    Connection,
    CursorResult,
    Delete,
    Engine,
    create_engine,
    event,
    exc,
    make_url,
    text,
)
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.orm import ORMExecuteState, Session

from dtwcheck.classroom.store.location import NoStoreError, StoreError, configured_url, default_file
from dtwcheck.classroom.store.models import Base
from dtwcheck.files import reason
from dtwcheck.phrases import phrase

_SECONDS_TO_WAIT = 30
_MILLISECONDS_TO_WIPE = 250
_OLDEST_SQLITE = (3, 24)  # for ON CONFLICT
_HAS_WRITTEN, _WIPE = "has written", "wipe"  # keys of Session.info
_LOCK = 0x64747763  # any number that all servers agree on
_BAD_URL = (
    "DTWCHECK_DATABASE_URL is not an address that dtwcheck can use. "
    "Write it as postgresql://user:password@host/database, or unset it for SQLite."
)
_NOT_WRITABLE = "Let this user write to its folder, or set DTWCHECK_HOME to another."
_NO_ROOM = phrase("The disk is full. Make room, then try again.")
_CURES = {
    "full": _NO_ROOM,
    "no space": _NO_ROOM,
    "i/o error": "Check that the disk has room and is still connected.",
    "readonly": _NOT_WRITABLE,
    "unable to open": _NOT_WRITABLE,
    "locked": phrase("Another program is busy with it. Try again in a moment."),
    "deadlock": "Try again.",
    "not a database": "Move the damaged file away, then restore a backup.",
    "malformed": "Move the damaged file away, then restore a backup.",
}


class Store:
    """One database. With no address, the one that the environment names."""

    def __init__(self, url: str | Path | None = None, *, create: bool = True) -> None:
        """Without `create`, a database that is not there yet is an error."""
        self.engine = _engine(url or configured_url() or default_file(), create)
        self.must_wipe = False  # SQLite's log may still hold what was deleted
        try:
            with failures_worded():
                self._migrate(create)
        except BaseException:
            self.close()
            raise

    def session(self) -> Session:
        """A session for `commit`. Reads see all that is committed; the first write locks SQLite."""
        return _Session(self.engine, expire_on_commit=False)

    @contextmanager
    def transaction(self) -> Iterator[Session]:
        """Commit on leaving, unless by an error. A function that is handed `db` never commits."""
        with failures_worded(), self.session() as db:
            yield db
            self.commit(db)

    def commit(self, db: Session) -> None:
        db.commit()
        db.info.pop(_HAS_WRITTEN, None)
        if db.info.pop(_WIPE, False):
            self.wipe_log()

    def wipe_log(self) -> None:
        """Fold SQLite's log into the database and empty it, or set `must_wipe` if it is in use.

        Writers wait while this waits for readers, so it never waits as long as a backup reads.
        """
        if self.engine.dialect.name != "sqlite":
            return
        self.must_wipe = True
        with suppress(exc.SQLAlchemyError), self.engine.connect() as connection:
            connection.exec_driver_sql(f"PRAGMA busy_timeout={_MILLISECONDS_TO_WIPE}")
            try:
                is_busy = connection.exec_driver_sql("PRAGMA wal_checkpoint(TRUNCATE)").scalar()
                self.must_wipe = bool(is_busy)
            finally:
                connection.exec_driver_sql(f"PRAGMA busy_timeout={_SECONDS_TO_WAIT * 1000}")

    def close(self) -> None:
        self.engine.dispose()

    def _migrate(self, create: bool) -> None:
        # Here, as the server's checking processes import this module and open no database.
        from alembic import command
        from alembic.config import Config
        from alembic.runtime.migration import MigrationContext
        from alembic.script import ScriptDirectory

        config = Config()
        folder = Path(__file__).with_name("migrations")
        config.set_main_option("script_location", str(folder).replace("%", "%%"))
        known = [script.revision for script in ScriptDirectory.from_config(config).walk_revisions()]
        with self.engine.connect() as connection:
            version = MigrationContext.configure(connection).get_current_revision()
            if version == known[0]:
                return
            if not (version or create):
                raise _absent("at that address")
            if version and version not in known:
                raise StoreError("The database is from a newer dtwcheck. Upgrade this one.")
            if connection.dialect.name == "sqlite":  # rebuilding a table must not cascade
                connection.exec_driver_sql("PRAGMA foreign_keys=OFF")
            take_turn(connection)
            config.attributes["connection"] = connection
            command.upgrade(config, "head")
            connection.commit()
        self.engine.dispose()


class _Session(Session):
    """Notes whether it has written, for `release`."""


@event.listens_for(_Session, "after_flush")
def _note_flush(db: Session, _context: object) -> None:
    db.info[_HAS_WRITTEN] = True


@event.listens_for(_Session, "do_orm_execute")
def _note_statement(state: ORMExecuteState) -> None:
    if state.is_insert or state.is_update or state.is_delete:
        state.session.info[_HAS_WRITTEN] = True


def release(db: Session) -> None:
    """Give back the connection of a session that has only read. Its rows stay usable."""
    db.flush()
    if db.info.get(_HAS_WRITTEN):
        raise RuntimeError("This session has written. Do the slow work before the first write.")
    db.commit()  # of nothing: a rollback would make every row load again


def take_turn(connection: Connection) -> None:
    """Lock out others who call this, until the transaction ends. Call it before any write."""
    if connection.dialect.name == "sqlite":
        connection.exec_driver_sql("BEGIN IMMEDIATE")
    else:
        connection.execute(text("SELECT pg_advisory_xact_lock(:lock)"), {"lock": _LOCK})


def delete_rows(db: Session, statement: Delete) -> int:
    """Run a DELETE and count its rows, without the RETURNING that SQLite lacks before 3.35."""
    return cast(CursorResult[Any], db.execute(statement)).rowcount


def upsert(db: Session, table: type[Base]) -> Any:
    """An INSERT that takes ON CONFLICT, which both databases spell alike."""
    return (sqlite if db.get_bind().dialect.name == "sqlite" else postgresql).insert(table)


def wipe_after_commit(db: Session) -> None:
    """Have SQLite's log emptied after the commit, since deleted recordings would linger in it."""
    db.info[_WIPE] = True


@contextmanager
def failures_worded() -> Iterator[None]:
    try:
        yield
    except exc.IntegrityError:
        raise StoreError(phrase("Somebody changed this at the same moment. Try again.")) from None
    except exc.TimeoutError:
        raise StoreError(phrase("The database is busy. Try again in a moment.")) from None
    except exc.DBAPIError as cause:
        said = str(cause.orig).partition("\n")[0].rstrip(".")
        cures = (cure for sign, cure in _CURES.items() if sign in said.lower())
        cure = next(cures, "Check that it is running, and that DTWCHECK_DATABASE_URL is right.")
        what = phrase("Cannot use the database: {cause}. Nothing was changed.", cause=said)
        raise StoreError(f"{what} {cure}") from None


def _absent(where: str) -> NoStoreError:
    return NoStoreError(
        f"There is no dtwcheck database {where}. Check DTWCHECK_HOME and DTWCHECK_DATABASE_URL."
    )


def _engine(address: str | Path, create: bool) -> Engine:
    try:
        is_file = isinstance(address, Path)
        url = URL.create("sqlite", database=str(address)) if is_file else make_url(str(address))
    except (exc.ArgumentError, ValueError):
        raise StoreError(_BAD_URL) from None
    # Connections are kept, as a class would open them all anew. The one used last is the warmest.
    options: dict[str, Any] = {"pool_size": 15, "max_overflow": 0, "pool_use_lifo": True}
    options["hide_parameters"] = True
    if url.drivername == "sqlite" and url.database not in (None, "", ":memory:"):
        if sqlite3.sqlite_version_info < _OLDEST_SQLITE:
            raise StoreError(
                f"This Python has SQLite {sqlite3.sqlite_version}, and dtwcheck needs "
                f"{'.'.join(map(str, _OLDEST_SQLITE))}. Install a newer Python, or use PostgreSQL."
            )
        if create:
            _create_private(Path(str(url.database)))
        elif not os.access(str(url.database), os.F_OK):
            raise _absent(f"at {url.database}")
        engine = create_engine(url, connect_args={"timeout": _SECONDS_TO_WAIT}, **options)
        event.listen(engine, "connect", _set_up_sqlite)
        return engine
    if url.get_backend_name() not in ("postgresql", "postgres"):
        raise StoreError(_BAD_URL)
    try:
        url = url.set(drivername="postgresql+psycopg", query={"connect_timeout": "10", **url.query})
        return create_engine(url, pool_pre_ping=True, **options)
    except ImportError:
        raise StoreError("PostgreSQL needs its driver: pip install 'psycopg[binary]'") from None


def _create_private(path: Path) -> None:
    try:
        if not path.exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            path.touch(0o600)
    except OSError as cause:
        raise StoreError(
            f"Cannot make the database {path}: {reason(cause)}. "
            "Set DTWCHECK_HOME to a folder that can be written and has room."
        ) from None


def _set_up_sqlite(connection: sqlite3.Connection, _: object) -> None:
    deadline = time.monotonic() + _SECONDS_TO_WAIT
    while True:  # changing the mode does not wait for another process, as other statements do
        try:
            connection.execute("PRAGMA journal_mode=WAL")
            break
        except sqlite3.OperationalError as cause:
            if cause.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(0.05)
    # On macOS, only fullfsync reaches the disk itself. Other systems ignore it.
    for setting in ("synchronous=FULL", "fullfsync=ON", "foreign_keys=ON", "secure_delete=ON"):
        connection.execute(f"PRAGMA {setting}")
