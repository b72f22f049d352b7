"""Each run is a new process, since that is when numba reads its cache."""

import os
import subprocess
import sys

import pytest

from dtwcheck.compiled import COMPILING

SCRIPT = """
from dtwcheck.compiled import kernel

@kernel
def double(x):
    return 2 * x

print(double(2), double(1.5))
"""
FULL_DISK = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10))"


def said_by(script, folder):
    if not (folder / "double.py").exists():  # writing it again would make the cache stale
        (folder / "double.py").write_text(script)
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder / "cache")}
    done = subprocess.run(
        [sys.executable, folder / "double.py"], capture_output=True, text=True, env=environment
    )
    assert done.stdout == "4 3.0\n", done.stderr
    return done.stderr.splitlines()


def test_compiling_is_announced_once_and_a_damaged_cache_is_made_again(tmp_path):
    assert said_by(SCRIPT, tmp_path) == [COMPILING]
    for pattern in ("*.nbi", "*.nbc"):
        for file in tmp_path.rglob(pattern):
            file.write_bytes(file.read_bytes()[:40])
        assert said_by(SCRIPT, tmp_path) == [COMPILING]
    assert said_by(SCRIPT, tmp_path) == []


@pytest.mark.skipif(os.name != "posix", reason="limits the size of files")
def test_a_full_disk_only_costs_time(tmp_path):
    assert said_by(FULL_DISK + SCRIPT, tmp_path)[-1] == COMPILING
    assert not list(tmp_path.rglob("*.nb*"))


def test_a_cached_kernel_works_and_fails_alike_without_the_compilers_modules(tmp_path):
    script = """
import sys
import numpy as np
from dtwcheck.compiled import kernel

@kernel
def double(x, size):
    return (np.ones(size) * 2 * x)[0]

print(int(double(2, 1)), double(1.5, 1))
try:
    double(2, -1)
except ValueError:
    print("numba.np.arrayobj" in sys.modules, file=sys.stderr)
"""
    assert said_by(script, tmp_path) == [COMPILING, "True"]
    assert said_by(script, tmp_path) == ["False"]


def test_a_new_kernel_can_call_one_from_the_cache(tmp_path):
    script = f"""{SCRIPT}
@kernel
def both():
    return double(2), double(1.5)

import pathlib, sys
if (ran := pathlib.Path(__file__).with_name("ran")).exists():
    print(both(), file=sys.stderr)
ran.touch()
"""
    assert said_by(script, tmp_path) == [COMPILING]
    assert said_by(script, tmp_path) == [COMPILING, "(4, 3.0)"]
    assert said_by(script, tmp_path) == ["(4, 3.0)"]
