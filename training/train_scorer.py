"""Fit the scorer's models to the practice checks, and write them with their thresholds."""

import json
import re
from collections.abc import Collection, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from dtwcheck.acoustic.unit_sets import ENGLISH
from dtwcheck.scoring.bands import grade_sounds, keep_in_word_bands, sentence_inputs, word_inputs
from dtwcheck.scoring.clarity import sharpened, sharpening
from dtwcheck.scoring.columns import Columns, for_language
from dtwcheck.scoring.learner_swaps import DRILLED, swap_table
from dtwcheck.scoring.perceptron import Perceptron
from dtwcheck.scoring.scorer import ANY_SOUND
from dtwcheck.scoring.unit_features import CLASSES
from dtwcheck.text.inventory import UNITS
from training.corpus import FOLDS
from training.examples import CHANGED, Table, joined
from training.fitting import (
    fit_line,
    fit_perceptron,
    log_loss,
    rescaled,
    side_by_side,
    squared_loss,
)
from training.saving import load
from training.thresholds import (
    FALSE_ALARMS,
    NORMAL,
    ONE_PATH,
    alarm_threshold,
    choose_thresholds,
)
from training.tokens import WELL_SAID

FAMILIES = ("combined", "gop", "template", "unnamed")
_SLIP_TARGET, _SLIP_TARGET_UNBLENDED = 0.8, 0.4
Models = dict[str, Perceptron]


def load_tables(work: Path) -> dict[str, Table]:
    folds = [load(work / f"examples{fold}.pt") for fold in FOLDS]
    return {name: joined([fold[name] for fold in folds]) for name in folds[0]}


def fit_detector(sounds: Table, english: bool, trellis: Collection[str] = ()) -> Perceptron:
    """The one for other languages learns from English's native speakers too.

    Given the `trellis`'s columns, some members see those alone. Practice references are poorer than
    a teacher's, so members that also have the HMMs learn to make too little of the reference.
    """
    facts = sounds.facts
    marks, kinds, alone = facts["mark"], facts["kind"], facts["alone"]
    foreign, learner = facts["language"] != "en", facts["source"] == "learners"
    near_change = np.convolve(marks == CHANGED, np.ones(3), "same") > 0
    cases = [
        (np.isnan(marks), 0),
        (foreign if english else learner & ~alone, 0),
        (kinds == "other", 0.1),
        ((kinds == "changed") & ~alone & near_change, 0.5),
        ((kinds == "changed") & ~alone, 0.1),  # seen already, with the true text
        ((kinds == "marked") & (marks < 1.3), 2.5),
        ((kinds == "native") & ~alone, 0.6),
    ]
    weights = np.select([case for case, _ in cases], [weight for _, weight in cases], 1.0)
    weights *= np.where(foreign | english, 1, 0.5)
    wanted = np.nan_to_num((WELL_SAID - marks) / 0.9).clip(0, 1)
    finer = wanted
    if english and "english rivals" in sounds.columns:  # the trellis alone names no rivals
        heard = _slips(sounds)
        drilled, let_pass = heard.sum(axis=1), learner & (marks >= 1)
        weights *= 1 + 2 * drilled * (marks == CHANGED)  # learners make these the most
        weights *= 1 - 0.99 * drilled * let_pass * alone
        slips = (heard * _not_native(sounds, heard)).sum(axis=1) * let_pass
        target = _SLIP_TARGET if trellis else _SLIP_TARGET_UNBLENDED
        finer = np.where(alone, wanted, np.maximum(wanted, target * slips))
    columns = for_language(sounds.columns, english)
    fit = partial(fit_perceptron, widths=(64, 32), steps=2500, decay=0.3)
    whole = fit(columns, finer, weights, log_loss)
    if not (trellis and english):
        return whole
    return side_by_side(whole, fit(columns, wanted, weights, log_loss, members=2, seen=trellis))


def _slips(sounds: Table) -> np.ndarray:
    """(sounds, rivals): how clearly each is heard as one that teachers drill against it.

    The experts let most of these pass, and a teacher would not. One that is heard clearly is a
    model-labelled example of a sound to paint fair.
    """
    clearly = ((sounds.columns["rival near"] + 2) / 10).clip(0, 1)[:, None]
    drilled = np.zeros((len(UNITS), len(ENGLISH.names)))
    drilled[ENGLISH.numbers[:-1]] = swap_table(ENGLISH, DRILLED)[:-1]
    return drilled[sounds.facts["unit"]] * sounds.columns["english rivals"] * clearly


def _not_native(sounds: Table, heard: np.ndarray) -> np.ndarray:
    """For the same: how far a swap marks a learner. Natives drop a final t as often as they do."""
    facts = sounds.facts
    read = (facts["language"] == "en") & ~facts["alone"]

    def rates(rows: np.ndarray) -> np.ndarray:
        totals = np.zeros((len(UNITS), heard.shape[1]))
        np.add.at(totals, facts["unit"][rows], heard[rows])
        counts = np.bincount(facts["unit"][rows], minlength=len(UNITS))
        return (totals + 0.2) / (counts[:, None] + 10)

    natives = rates(read & (facts["kind"] == "native"))
    learners = rates(read & (facts["kind"] == "marked") & (facts["mark"] >= 1))
    return (1.3 - 1.5 * natives / learners).clip(0, 1)[facts["unit"]]


def fit_rater(sounds: Table) -> Perceptron:
    """Mostly the experts' marks, with enough of the rest to know native speech and single words."""
    marks, kinds, alone = (sounds.facts[name] for name in ("mark", "kind", "alone"))
    extra = (kinds == "native") | (alone & (kinds == "changed"))
    weights = np.where(
        kinds == "marked",
        1,
        np.where(alone, 0.15, 0.02) * extra * (sounds.facts["language"] == "en"),
    )
    weights[np.isnan(marks)] = 0
    wanted = np.nan_to_num(marks).clip(min=0) - 2
    model = fit_perceptron(
        sounds.columns,
        wanted,
        weights,
        squared_loss,
        widths=(64, 32),
        steps=3000,
        dropout=0.15,
        decay=0.3,
    )
    return rescaled(model, 50, 100)


def fit_rejector(takes: Table) -> Perceptron:
    other = (takes.facts["kind"] == "other").astype(np.float32)
    weights = np.where(takes.facts["kind"] == "surplus", 0.3, 1)
    return fit_perceptron(
        takes.columns, other, weights, log_loss, widths=(32,), steps=1200, dropout=0
    )


def fit_thresholds(
    sounds: Table, detector: Perceptron, english: bool, family: str
) -> dict[str, Any]:
    """Right sounds are natives', but in English sentences those that the experts accepted."""
    own = sounds[(sounds.facts["language"] == "en") == english]
    doubts, facts = detector.read(for_language(own.columns, english)), own.facts
    true_text = np.where(english & ~facts["alone"], "marked", "native")
    right = (facts["mark"] >= WELL_SAID) & (facts["kind"] == true_text)
    wrong = (facts["mark"] < 1) & (facts["kind"] != "other")
    names = [ANY_SOUND] if ANY_SOUND in facts["class"] else sorted(set(CLASSES))
    languages = "english" if english else "world"
    rates = NORMAL[languages] | ONE_PATH.get(family, {}).get(languages, {})
    return {
        length: choose_thresholds(
            doubts + sharpening(own.columns, english),
            *(right & rows, wrong & rows, facts["class"], names, rates[length]),
        )
        for length, rows in (("word", facts["alone"]), ("sentence", ~facts["alone"]))
    }


def fit_totals(
    sounds: Table, takes: Table, models: Models, limits: dict[str, list[float]]
) -> Models:
    """Lines from the sounds' scores to the experts' marks for words, sentences and fluency."""
    sounds, takes = (one[one.facts["kind"] == "marked"] for one in (sounds, takes))
    fair, bad = np.array([limits[name] for name in sounds.facts["class"]]).T
    fair, bad = sharpened(fair, bad, sounds.columns, english=True)
    marks = models["rater"].read(sounds.columns)
    grades, scores = grade_sounds(
        models["english detector"].read(sounds.columns), marks, fair, bad, "sentence"
    )
    words = sounds.facts["word"]
    checks = np.split(np.arange(len(words)), np.flatnonzero(np.diff(sounds.facts["check"])) + 1)
    by_word = [word_inputs(scores[rows], words[rows]) for rows in checks]
    firsts = np.concatenate([rows[np.diff(words[rows], prepend=-1) != 0] for rows in checks])
    word = fit_line(_stacked(by_word), 10 * sounds.facts["word mark"][firsts], rising=True)
    by_sentence = []
    for rows, inputs in zip(checks, by_word, strict=True):
        word_scores = keep_in_word_bands(word.read(inputs), scores[rows], grades[rows], words[rows])
        by_sentence.append(sentence_inputs(scores[rows], word_scores, marks[rows]))
    timing = {
        name.removeprefix("timing "): values
        for name, values in takes.facts.items()
        if name.startswith("timing ")
    }
    return {
        "word": word,
        "sentence": fit_line(_stacked(by_sentence) | timing, 10 * takes.facts["total"]),
        "fluency": fit_line(timing, 10 * takes.facts["fluency"]),
    }


def fit_family(family: str, tables: dict[str, Table]) -> tuple[Models, dict[str, Any]]:
    sounds, takes = tables[f"{family}/sounds"], tables[f"{family}/takes"]
    models, thresholds = {"rejector": fit_rejector(takes)}, {}
    for english in (False, True)[: 1 + (family != "unnamed")]:
        name = f"{'english' if english else 'world'} detector"
        trellis = tables["template/sounds"].columns if family == "combined" else ()
        models[name] = fit_detector(sounds, english, trellis)
        thresholds[name] = fit_thresholds(sounds, models[name], english, family)
    if family != "unnamed":
        models["rater"] = fit_rater(sounds)
        limits = thresholds["english detector"]["sentence"]["normal"]
        models |= fit_totals(sounds, takes, models, limits)
    return (
        {f"{family}/{name}": model for name, model in models.items()},
        {f"{family}/{name}": limits for name, limits in thresholds.items()},
    )


def fit_alarm(name: str, tables: dict[str, Table]) -> tuple[Perceptron, dict[str, float]]:
    """The model of "extra" speech or of "added" sounds. Weak readers add much that is unmarked."""
    rows, takes = tables[name], tables["gop/takes"]
    true = rows.facts["true"]
    weights = np.where(np.isnan(true) | (rows.facts["total"] < 7) & (true == 0), 0, 1.0)
    model = fit_perceptron(
        rows.columns, np.nan_to_num(true), weights, log_loss, widths=(32, 16), steps=1200, decay=0.3
    )

    def well_read(table: Table, length: str) -> np.ndarray:
        facts = table.facts
        if length == "word":
            return facts["alone"] & (facts["kind"] == "native")
        return (facts["kind"] == "marked") & (facts["total"] >= 7.5)

    odds, limits = model.read(rows.columns), {}
    for length, share in FALSE_ALARMS[name].items():
        own, count = well_read(rows, length), well_read(takes, length).sum()
        limits[length] = alarm_threshold(odds[own], rows.facts["check"][own], count, share)
    return model, limits


def train_scorer(work: Path, output: Path) -> None:
    """Write scorer.npz and thresholds.json into the folder `output`."""
    tables = load_tables(work)
    models: Models = {}
    thresholds: dict[str, Any] = {}
    for family in FAMILIES:
        fitted, limits = fit_family(family, tables)
        models |= fitted
        thresholds |= limits
    for name in FALSE_ALARMS:
        models[name], thresholds[name] = fit_alarm(name, tables)
    write_scorer(models, thresholds, output)


def write_scorer(models: Models, thresholds: dict[str, Any], output: Path) -> None:
    arrays: dict[str, Any] = {}
    for name, model in models.items():
        arrays |= model.arrays(name)
    np.savez_compressed(output / "scorer.npz", **arrays)
    text = re.sub(r"\[\s+(\S+)\s+(\S+)\s+\]", r"[\1 \2]", json.dumps(thresholds, indent=1))
    (output / "thresholds.json").write_text(text + "\n", "utf-8")


def _stacked(rows: Sequence[dict[str, Any]]) -> Columns:
    return {name: np.hstack([row[name] for row in rows]) for name in rows[0]}
