"""Things outside the repository that some tests need: skipped without them, required in CI."""

import os
import shutil
from pathlib import Path

import pytest

SHARED = Path(os.environ.get("DTWCHECK_SHARED", Path(__file__).parents[2] / "shared"))


def require(present, reason):
    if present:
        return
    if os.environ.get("CI"):
        pytest.fail(f"required in CI: {reason}")
    pytest.skip(reason)


def shared(relative):
    path = SHARED / relative
    require(path.exists(), f"the speech corpus is not beside the checkout ({relative})")
    return path


def program(name):
    path = shutil.which(name)
    require(path, f"{name} is not installed")
    return path
