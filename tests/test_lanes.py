import subprocess
import sys
from pathlib import Path

import pytest

FILES = ["tests/webui/test_journeys.py", "tests/test_accuracy_floors.py", "tests/test_layers.py"]


def collected(*options):
    command = [sys.executable, "-m", "pytest", "--collect-only", "-q", "-p", "no:cacheprovider"]
    printed = subprocess.check_output([*command, *options, *FILES], cwd=Path(__file__).parents[1])
    return {line for line in printed.decode().splitlines() if "::" in line}


@pytest.mark.one_lane
def test_between_them_the_lanes_run_every_test_and_each_records_in_a_browser():
    oldest, newest = collected("--lane", "oldest"), collected("--lane", "newest")
    assert oldest | newest == collected()
    assert {name.split("::")[0] for name in oldest & newest} == {FILES[0], FILES[2]}
