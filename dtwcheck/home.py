"""The one folder where dtwcheck keeps things."""

import os
from pathlib import Path

from platformdirs import user_data_path


def home() -> Path:
    """`DTWCHECK_HOME`, else the platform's user data folder. It may not exist yet."""
    chosen = os.environ.get("DTWCHECK_HOME")
    return Path(chosen).expanduser() if chosen else user_data_path("dtwcheck", appauthor=False)
