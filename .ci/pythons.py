"""Print the oldest and the newest Python on this machine that the project allows, one a line."""

import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

_ASK = "import sys; v = sys.version_info; print(v.releaselevel, *v[:3], sys.executable)"


def found() -> dict[tuple[int, ...], str]:
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    folders = [*map(Path, os.get_exec_path()), *pyenv.glob("versions/*/bin")]
    programs = [one for folder in folders for one in folder.glob("python3.*")]
    versions = {}
    for program in (
        sys.executable,
        *(p for p in programs if re.fullmatch(r"python3\.\d+", p.name)),
    ):
        answer = subprocess.run([program, "-c", _ASK], capture_output=True, text=True)
        if answer.stdout.startswith("final"):  # a pyenv shim may stand for nothing
            _, *version, path = answer.stdout.strip().split(" ", 4)
            versions[tuple(map(int, version))] = path
    return versions


if __name__ == "__main__":
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))
    least = tuple(map(int, re.findall(r"\d+", project["project"]["requires-python"])))
    allowed = {version: path for version, path in found().items() if version >= least}
    oldest = max(version for version in allowed if version[:2] == min(allowed)[:2])
    print(allowed[oldest], allowed[max(allowed)], sep="\n")
