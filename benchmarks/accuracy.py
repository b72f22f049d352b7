"""Accuracy on real speech, as the tables of docs/accuracy.md.

python -m benchmarks.accuracy CORPUS [--methods auto gop] [--sets learners] [--every 5]
"""

import argparse
from collections.abc import Callable
from functools import partial
from pathlib import Path

from benchmarks.corpus import Corpus, print_table
from benchmarks.one_sound import accents, contrasts, drilled_swaps
from benchmarks.reading import reading
from benchmarks.sets import Bench, Figures, learner_figures
from dtwcheck import Checker
from dtwcheck.options import METHODS, STRICTNESS

CONTRASTS = ("children", "crowd", "mandarin", "french", "typed")
OTHERS: dict[str, Callable[[Bench], Figures]] = {
    "rhymes": Bench.rhymes,
    "babble": Bench.babble,
    "classic": drilled_swaps,
    "accents": accents,
    "reading": reading,
    "fluent": Bench.fluent,
    "offtext": Bench.offtext,
    "arabic": Bench.arabic,
    **{name: partial(contrasts, name=name) for name in CONTRASTS},
}
SETS = ("learners", *OTHERS)
OLDEST_CHILD = 15


def measure(corpus: Corpus, name: str, method: str, strictness: str) -> dict[str, Figures]:
    """A row of figures for each way of looking at one set."""
    checker = Checker(method=method, strictness=strictness)
    bench = Bench(corpus, checker, recorded=method != "gop")
    if name == "learners":
        results = bench.learner_results()
        children = [pair for pair in results if 0 < pair[0].get("age", 0) <= OLDEST_CHILD]
        adults = [pair for pair in results if pair[0].get("age", 0) > OLDEST_CHILD]
        groups = {"": results, ", children": children, ", adults": adults}
        return {method + label: learner_figures(group) for label, group in groups.items() if group}
    rows = {method: OTHERS[name](bench)}
    if name == "rhymes" and method != "gop":
        rows[f"{method}, default voice"] = Bench(corpus, checker, recorded=False).rhymes()
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="folder with learners.jsonl, rhymes.jsonl...")
    parser.add_argument("--methods", nargs="+", default=["auto"], choices=METHODS)
    parser.add_argument("--sets", nargs="+", default=SETS, choices=SETS)
    parser.add_argument("--strictness", default="normal", choices=STRICTNESS)
    parser.add_argument("--every", type=int, default=1, help="use only every Nth recording")
    args = parser.parse_args()
    corpus = Corpus(args.corpus, args.every)
    for name in args.sets:
        print(f"### {name}\n")
        rows: dict[str, Figures] = {}
        for method in args.methods:
            rows |= measure(corpus, name, method, args.strictness)
        print_table(rows)


if __name__ == "__main__":
    main()
