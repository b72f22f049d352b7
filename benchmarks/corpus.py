"""A folder of evaluation sets: one JSON Lines file a set, with audio paths relative to it."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

Row = dict[str, Any]


@dataclass(frozen=True)
class Corpus:
    folder: Path
    every: int = 1  # above 1, a quick subset

    def whole(self, name: str) -> list[Row]:
        lines = (self.folder / f"{name}.jsonl").read_text("utf-8").splitlines()
        return [json.loads(line) for line in lines]

    def rows(self, name: str) -> list[Row]:
        return self.whole(name)[:: self.every]

    def audio(self, row: Row, column: str = "audio") -> Path:
        return self.folder / row[column]


def mean(values: Iterable[float]) -> float:
    listed = list(values)
    return float(np.mean(listed)) if listed else float("nan")


def correlation(pairs: Iterable[tuple[float, float]]) -> float:
    """Pearson's."""
    return float(np.corrcoef(np.array(list(pairs), float).T)[0, 1])


def area_under_curve(higher: Iterable[float], lower: Iterable[float]) -> float:
    """The chance that one of `higher` is above one of `lower`, ties counting half."""
    return float(np.sign(np.subtract.outer(list(higher), list(lower))).mean() / 2 + 0.5)


def print_table(rows: dict[str, dict[str, float]]) -> None:
    """As Markdown, a column for each figure."""
    names = list(dict.fromkeys(name for figures in rows.values() for name in figures))
    print("| |", " | ".join(names), "|")
    print("| --- |", " | ".join("---" for _ in names), "|")
    for label, figures in rows.items():
        cells = (f"{figures[name]:.3f}" if name in figures else "" for name in names)
        print(f"| {label} |", " | ".join(cells), "|")
    print(flush=True)
