"""Fixtures that give a test a database of its own."""

import os
import shutil
from contextlib import closing

import needs
import pytest
from sqlalchemy import create_engine, make_url

from dtwcheck.classroom.startup import open_store


@pytest.fixture(scope="session")
def furnished(tmp_path_factory):
    """A new SQLite database with the starter course, to copy."""
    path = tmp_path_factory.mktemp("furnished") / "dtwcheck.db"
    open_store(path).close()
    return path


@pytest.fixture
def home(furnished, tmp_path, monkeypatch):
    (folder := tmp_path / "home").mkdir()
    shutil.copy(furnished, folder)
    monkeypatch.setenv("DTWCHECK_HOME", str(folder))
    return folder


def _on_postgresql(statement):
    url = os.environ.get("DTWCHECK_TEST_POSTGRESQL_URL")
    needs.require(url, "DTWCHECK_TEST_POSTGRESQL_URL names no PostgreSQL server")
    url = make_url(url)
    engine = create_engine(url.set(drivername="postgresql+psycopg"), isolation_level="AUTOCOMMIT")
    with engine.connect() as connection:
        connection.exec_driver_sql(statement)
    engine.dispose()
    return url


def _new_postgresql(template):
    name = f"dtwcheck_test_{os.urandom(6).hex()}"
    url = _on_postgresql(f"CREATE DATABASE {name} TEMPLATE {template}").set(database=name)
    yield url.render_as_string(hide_password=False)
    _on_postgresql(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture(scope="session")
def furnished_postgresql():
    for url in _new_postgresql("template0"):
        open_store(url).close()
        yield make_url(url).database


def _chosen(request, monkeypatch, template):
    if request.param == "sqlite":
        yield request.param
        return
    for url in _new_postgresql(template()):
        monkeypatch.setenv("DTWCHECK_DATABASE_URL", url)
        yield request.param


@pytest.fixture(params=["sqlite", "postgresql"])
def database(request, home, monkeypatch):
    """Points the environment at each kind in turn."""
    yield from _chosen(
        request, monkeypatch, lambda: request.getfixturevalue("furnished_postgresql")
    )


@pytest.fixture(params=["sqlite", "postgresql"])
def empty_database(request, tmp_path, monkeypatch):
    monkeypatch.setenv("DTWCHECK_HOME", str(tmp_path / "empty"))
    yield from _chosen(request, monkeypatch, lambda: "template0")


@pytest.fixture
def store(database):
    with closing(open_store()) as opened:
        yield opened
