"""Speed and memory beside the peers, as the table of docs/speed.md. Needs the `bench` extra.

python -m benchmarks.speed CORPUS [--parts align warm]
"""

import argparse
import os
import platform
import tempfile
from pathlib import Path

import psutil
from threadpoolctl import threadpool_limits

from benchmarks import speed_checks, speed_classroom, speed_reports
from benchmarks.corpus import Corpus
from benchmarks.timing import HEADING
from dtwcheck.cores import usable_cores

PARTS = {
    "align": speed_checks.alignment,
    "warm": speed_checks.warm_check,
    "process": speed_checks.whole_process,
    "class": speed_classroom.whole_class,
    "long": speed_checks.long_take,
    "report": speed_reports.class_report,
    "batch": speed_checks.batch,
    "soak": speed_classroom.soak,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="folder with learners.jsonl and rhymes.jsonl")
    parser.add_argument("--parts", nargs="+", default=PARTS, choices=PARTS)
    args = parser.parse_args()
    print(f"{platform.system()} on {platform.machine()}, {usable_cores()} cores, ", end="")
    print(f"{psutil.cpu_percent(1):.0f}% busy beforehand, Python {platform.python_version()}")
    print(f"\n{HEADING}", flush=True)
    stolen = []
    with tempfile.TemporaryDirectory() as folder, threadpool_limits(1):
        os.environ.pop("DTWCHECK_DATABASE_URL", None)  # never a real school's
        os.environ["DTWCHECK_HOME"] = str(Path(folder, "home"))
        for library in ("OMP", "OPENBLAS", "MKL"):
            os.environ[f"{library}_NUM_THREADS"] = "1"
        for name in args.parts:
            psutil.cpu_times_percent()  # the next call measures from here
            for line in PARTS[name](Corpus(args.corpus), Path(folder)):
                print(line, flush=True)
            stolen.append(f"{name} {getattr(psutil.cpu_times_percent(), 'steal', 0):.0f}%")
    print(f"\nTime that a virtual machine's host gave to others: {', '.join(stolen)}")


if __name__ == "__main__":
    main()
