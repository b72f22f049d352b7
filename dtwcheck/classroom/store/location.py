"""Where the database is. Loads nothing slow, since every `dtwcheck check` asks."""

import os
from pathlib import Path

from dtwcheck.errors import DtwcheckError
from dtwcheck.home import home


class StoreError(DtwcheckError):
    """The database cannot be reached or written. Nothing was changed."""


class NoStoreError(StoreError):
    """Nothing has been stored at this place yet."""


def configured_url() -> str | None:
    return os.environ.get("DTWCHECK_DATABASE_URL", "").strip() or None


def default_file() -> Path:
    return home() / "dtwcheck.db"
