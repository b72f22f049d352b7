"""Fit the scorer of each path to the practice checks, and write it with its thresholds."""

import argparse
import json
import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import torch

from dtwcheck.scoring.perceptron import Perceptron
from dtwcheck.scoring.scorer import grade_sounds, keep_in_word_bands, sentence_inputs, word_inputs
from dtwcheck.units import Floats
from training.examples import Example, load_examples
from training.fitting import fit_line, fit_perceptron, log_loss, rescaled, squared_loss
from training.thresholds import NORMAL, choose_thresholds
from training.trials import CHANGED, WELL_SAID

Thresholds = dict[str, dict[str, dict[str, list[float]]]]


@dataclass(frozen=True)
class Sounds:
    """The sounds of many examples, one row each."""

    examples: list[Example]

    @cached_property
    def table(self) -> Floats:
        return np.concatenate([example.table for example in self.examples]).astype(np.float32)

    @cached_property
    def marks(self) -> Floats:
        return np.concatenate([example.marks for example in self.examples])

    @cached_property
    def alone(self) -> np.ndarray:
        return self._each([example.words[-1] == 0 for example in self.examples])

    @cached_property
    def kinds(self) -> np.ndarray:
        return self._each([example.kind for example in self.examples])

    @cached_property
    def sources(self) -> np.ndarray:
        return self._each([example.source for example in self.examples])

    @cached_property
    def near_change(self) -> np.ndarray:
        return np.convolve(self.marks == CHANGED, np.ones(3), "same") > 0

    def _each(self, values: list[Any]) -> np.ndarray:
        return np.repeat(values, [len(example.marks) for example in self.examples])


def fit_detector(sounds: Sounds) -> Perceptron:
    marks, kinds, alone = sounds.marks, sounds.kinds, sounds.alone
    cases = [
        (np.isnan(marks), 0),
        (kinds == "other", 0.1),
        ((kinds == "changed") & ~alone & sounds.near_change, 0.5),
        ((kinds == "changed") & ~alone, 0.15),  # seen already, with the true text
        ((kinds == "marked") & (marks < 1.3), 2.5),
    ]
    weights = np.select([case for case, _ in cases], [weight for _, weight in cases], 1.0)
    wanted = np.nan_to_num((WELL_SAID - marks) / 0.9).clip(0, 1)
    return fit_perceptron(
        sounds.table, wanted, weights, log_loss, widths=(64, 32), steps=2500, decay=0.3
    )


def fit_rater(sounds: Sounds) -> Perceptron:
    """Mostly the experts' marks, with enough of the rest to know native speech and single words."""
    kinds, alone = sounds.kinds, sounds.alone
    extra = (kinds == "native") | (alone & (kinds == "changed"))
    weights = np.where(kinds == "marked", 1, 0.02 * extra)
    weights[np.isnan(sounds.marks)] = 0
    wanted = np.nan_to_num(sounds.marks).clip(min=0) - 2
    model = fit_perceptron(
        sounds.table,
        wanted,
        weights,
        squared_loss,
        widths=(64, 32),
        steps=1500,
        dropout=0.15,
        decay=0.3,
    )
    return rescaled(model, 50, 100)


def fit_rejector(examples: list[Example]) -> Perceptron:
    fits = np.array([example.fit for example in examples], np.float32)
    other = np.array([example.kind == "other" for example in examples], np.float32)
    return fit_perceptron(
        fits, other, np.ones_like(other), log_loss, widths=(24,), steps=1200, dropout=0
    )


def fit_thresholds(sounds: Sounds, detector: Perceptron) -> Thresholds:
    doubts = detector(sounds.table)
    classes = np.concatenate([example.classes for example in sounds.examples])
    right = (sounds.marks >= WELL_SAID) & (
        sounds.kinds == np.where(sounds.alone, "native", "marked")
    )
    wrong = (sounds.marks < 1) & (sounds.kinds != "other")
    return {
        length: choose_thresholds(doubts, right & own, wrong & own, classes, NORMAL[length])
        for length, own in (("word", sounds.alone), ("sentence", ~sounds.alone))
    }


def fit_totals(
    marked: list[Example], detector: Perceptron, rater: Perceptron, limits: dict[str, list[float]]
) -> dict[str, Perceptron]:
    """Lines from the sounds' scores to the experts' marks for words, then for sentences."""
    graded = []
    for example in marked:
        table = example.table.astype(np.float32)
        fair, bad = np.array([limits[name] for name in example.classes]).T
        marks = rater(table)
        graded.append((example, marks, *grade_sounds(detector(table), marks, fair, bad)))
    rows = [example.row or {} for example in marked]
    word = fit_line(
        np.concatenate([word_inputs(scores, example.words) for example, _, _, scores in graded]),
        np.array([10 * word["accuracy"] for row in rows for word in row["words"]]),
        rising=True,
    )
    inputs = []
    for example, marks, grades, scores in graded:
        rated = word(word_inputs(scores, example.words))
        word_scores = keep_in_word_bands(rated, scores, grades, example.words)
        inputs.append(sentence_inputs(scores, word_scores, marks) + example.timing)
    totals = np.array([10 * row["total"] for row in rows])
    return {"word": word, "sentence": fit_line(np.array(inputs), totals)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path)
    parser.add_argument("output", type=Path, help="folder for scorer.npz and thresholds.json")
    args = parser.parse_args()
    torch.set_num_threads(1)
    arrays: dict[str, Any] = {}
    thresholds = {}
    for path, examples in load_examples(args.work).items():
        sounds = Sounds([example for example in examples if not np.isnan(example.marks).all()])
        detector, rater = fit_detector(sounds), fit_rater(sounds)
        thresholds[path] = fit_thresholds(sounds, detector)
        marked = [example for example in examples if example.row]
        models = fit_totals(marked, detector, rater, thresholds[path]["sentence"]["normal"])
        models |= {"detector": detector, "rater": rater, "rejector": fit_rejector(examples)}
        for name, model in models.items():
            arrays |= model.arrays(f"{path}/{name}")
        if path == "gop":
            fluency = np.array([10 * example.row["fluency"] for example in marked if example.row])
            arrays |= fit_line(np.array([one.timing for one in marked]), fluency).arrays("fluency")
    np.savez_compressed(args.output / "scorer.npz", **arrays)
    text = re.sub(r"\[\s+(\S+)\s+(\S+)\s+\]", r"[\1 \2]", json.dumps(thresholds, indent=1))
    (args.output / "thresholds.json").write_text(text + "\n", "utf-8")


if __name__ == "__main__":
    main()
