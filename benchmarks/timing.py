"""Clocks, memory and the table that the speed benchmark prints."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from statistics import median
from typing import NamedTuple

import psutil

DTWCHECK = (sys.executable, "-m", "dtwcheck")
MB = 10**6


class Line(NamedTuple):
    work: str
    ours: str
    peer: str
    theirs: str
    outcome: str
    target: str = ""
    met: bool | None = None

    def __str__(self) -> str:
        verdict = {True: "yes", False: "no", None: ""}[self.met]
        return f"| {' | '.join((*self[:-1], verdict))} |"


HEADING = "| Work | dtwcheck | Peer | Peer's figure | Outcome | Target | Met |\n|" + " --- |" * 7


def shown(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds >= 0.9995 else f"{seconds * 1000:.3g} ms"


def seconds_for(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def race(
    rivals: Mapping[str, Callable[[], object]], rounds: int, calls: int = 1
) -> dict[str, float]:
    """Median seconds a call. The rivals take turns, so a busy spell slows them all."""
    for work in rivals.values():
        work()
    times: dict[str, list[float]] = {name: [] for name in rivals}
    for _ in range(rounds):
        for name, work in rivals.items():
            times[name] += [seconds_for(work) for _ in range(calls)]
    return {name: median(own) for name, own in times.items()}


def run(command: Sequence[object]) -> None:
    """With bytecode cached, as it is for an installed package."""
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}
    subprocess.run(list(map(str, command)), check=True, stdout=subprocess.DEVNULL, env=environment)


class Usage(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak_bytes: int


def watch(command: Sequence[object], interval: float = 0.001) -> Usage:
    """Of a process and its children together, sampled every `interval` seconds."""
    start, peak = time.perf_counter(), 0
    cpu: dict[int, float] = {}
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with psutil.Popen(list(map(str, command)), **quiet) as process:
        while process.poll() is None:
            with suppress(psutil.NoSuchProcess):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(one.memory_info().rss for one in family))
                cpu |= {one.pid: sum(one.cpu_times()[:2]) for one in family}
            time.sleep(interval)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, process.args)
    return Usage(time.perf_counter() - start, sum(cpu.values()), peak)
