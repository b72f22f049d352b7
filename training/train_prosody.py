"""Fit the models of pitch height, Mandarin tone and sound length, and write prosody.npz."""

import argparse
import json
import warnings
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any
from zlib import crc32

import numpy as np
from sklearn.exceptions import ConvergenceWarning
from sklearn.metrics import roc_auc_score
from sklearn.neural_network import MLPClassifier, MLPRegressor

from dtwcheck.errors import TextError
from dtwcheck.prosody import length
from dtwcheck.prosody.models import WEIGHTS, shipped_models
from dtwcheck.prosody.register import timbre_columns
from dtwcheck.scoring.columns import Columns, as_table
from dtwcheck.scoring.perceptron import INPUT_LIMIT, Perceptron
from dtwcheck.text.inventory import LONG
from dtwcheck.text.transcribe import transcribe
from dtwcheck.units import Ints
from training.labels import load_labels
from training.prosody_tracks import read_tracks
from training.tone_examples import as_if_alone, drawn, joined, real_examples, varied

Row = dict[str, Any]
_MEMBERS = 3
_LEAST_VOICED, _MOST_STRETCHES = 150, 40  # frames of one speaker, and rows from them


def is_held_out(row: Row) -> bool:
    """A sixth of the speakers, or of the words where a set has one speaker."""
    who = row["audio"] if row["speaker"].startswith(("hsk", "tofugu")) else row["speaker"]
    return crc32(who.encode()) % 6 == 0


def fit(
    kind: Callable[..., Any], columns: Columns, wanted: np.ndarray, **settings: Any
) -> Perceptron:
    table = as_table(columns)
    mean, spread = table.mean(axis=0), table.std(axis=0).clip(0.1)
    inputs = ((table - mean) / spread).clip(-INPUT_LIMIT, INPUT_LIMIT)
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
        members = [kind(random_state=n, **settings).fit(inputs, wanted) for n in range(_MEMBERS)]
    layers = tuple(
        (
            np.stack([member.coefs_[depth] for member in members]),
            np.stack([member.intercepts_[depth][None] for member in members]),
        )
        for depth in range(len(members[0].coefs_))
    )
    return Perceptron(mean, spread, layers, tuple(columns))


def fit_height(corpus: Path, work: Path) -> Perceptron:
    """From a stretch of voice, how far it lies above its speaker's median."""
    stretches, pitches, rng = defaultdict(list), defaultdict(list), np.random.default_rng(0)
    for track in read_tracks(corpus, work):
        if len(voiced := track.pitch[np.isfinite(track.pitch)]):
            who = track.row["speaker"], crc32(track.row["speaker"].encode()) % 6 == 0
            stretches[who].append(timbre_columns(track.pitch, track.bands))
            pitches[who].append(voiced)
    parts, heights, held = [], [], []
    for who, own in stretches.items():
        if len(voiced := np.concatenate(pitches[who])) >= _LEAST_VOICED:
            columns = _stacked(own)
            parts.append(_rows(columns, rng.permutation(len(columns["pitch"]))[:_MOST_STRETCHES]))
            heights.append(parts[-1]["pitch"] - np.median(voiced))
            held += [who[1]] * len(heights[-1])
    columns, wanted, out = _stacked(parts), np.concatenate(heights), np.array(held)
    settings = {"hidden_layer_sizes": (64, 32), "max_iter": 20, "alpha": 0.3}
    model = fit(MLPRegressor, _rows(columns, ~out), wanted[~out], **settings)
    error = (model.read(_rows(columns, out)) - wanted[out]).std()
    print(f"height: {error:.2f} semitones off, of a spread of {wanted[out].std():.2f}")
    return model


def fit_tone(corpus: Path, work: Path, spans: dict[str, Ints]) -> Perceptron:
    sides, rng = defaultdict(list), np.random.default_rng(0)
    for track in read_tracks(corpus, work):
        if "pinyin" in track.row and track.row["audio"] in spans:
            size = "words" if len(track.row["pinyin"].split()) <= 2 else "sentences"
            examples = real_examples(track, spans[track.row["audio"]])
            sides[is_held_out(track.row), size].append(examples)
    real = joined(sides[False, "words"] + sides[False, "sentences"])
    ends, alone = as_if_alone(real), real.rows(real.columns["alone"])
    every = joined(
        varied(part, rng) for part in (*[real] * 3, ends, *[alone] * 8, drawn(ends, 20_000, rng))
    )
    settings = {"hidden_layer_sizes": (96, 48), "max_iter": 10, "alpha": 0.05, "batch_size": 256}
    model = fit(MLPClassifier, every.columns, every.tones, **settings)
    for size in ("words", "sentences"):
        held = joined(sides[True, size])
        right = model.read_all(held.columns).argmax(axis=1) + 1 == held.tones
        print(f"tone: {right.mean():.3f} of {len(right)} syllables named rightly in {size}")
    return model


def fit_length(rows: list[Row], spans: dict[str, Ints]) -> Perceptron:
    """Whether a sound is written long. Each recording is also taken as said more slowly."""
    sides, rng = defaultdict(list), np.random.default_rng(0)
    for row in rows:
        language = row["language"].partition("-")[0]
        if language not in length.LONG_VOWELS | length.LONG_CONSONANTS or row["audio"] not in spans:
            continue
        try:
            words = [word.variants[0] for word in transcribe(row["text"], language).words]
        except TextError:
            continue
        ipas = [sound.ipa for word in words for sound in word]
        if len(ipas) != len(spans[row["audio"]]) or len(ipas) < 3:
            continue
        own = length.contrasting(
            ipas, np.repeat(range(len(words)), list(map(len, words))), language
        )
        copies = 6 if len(words) == 1 else 2  # words said alone are the main use, and are few
        for stretch in [1] if is_held_out(row) else [1, *rng.uniform(0.8, 2, copies)]:
            columns = length.length_columns(ipas, np.rint(spans[row["audio"]] * stretch))
            columns |= {"long": np.array([LONG in ipa for ipa in ipas])}
            sides[is_held_out(row)].append(_rows(columns, own))
    columns, held = _stacked(sides[False]), _stacked(sides[True])
    long, held_long = columns.pop("long"), held.pop("long")
    # As many long sounds as short, so that the output is a likelihood ratio.
    even = np.append(np.flatnonzero(~long), rng.choice(np.flatnonzero(long), (~long).sum()))
    settings = {"hidden_layer_sizes": (32,), "max_iter": 20, "alpha": 0.1}
    model = fit(MLPClassifier, _rows(columns, even), long[even], **settings)
    print(f"length: area under the curve {roc_auc_score(held_long, model.read(held)):.3f}")
    return model


def _stacked(parts: list[Columns]) -> Columns:
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def _rows(columns: Columns, chosen: np.ndarray) -> Columns:
    return {name: values[chosen] for name, values in columns.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("work", type=Path, help="holds the alignments in labels/")
    parser.add_argument("--only", nargs="+", default=["height", "tone", "length"])
    args = parser.parse_args()
    rows = list(map(json.loads, (args.corpus / "world.jsonl").read_text("utf-8").splitlines()))
    aligned = zip(rows, load_labels(args.work, "world"), strict=True)
    spans = {row["audio"]: labels.spans for row, labels in aligned if labels}
    fitters = {  # the tone model's inputs need the height model
        "height": lambda: fit_height(args.corpus, args.work),
        "tone": lambda: fit_tone(args.corpus, args.work, spans),
        "length": lambda: fit_length(rows, spans),
    }
    for name in filter(args.only.__contains__, fitters):
        models = dict(shipped_models() if WEIGHTS.exists() else {}) | {name: fitters[name]()}
        arrays: dict[str, Any] = {}
        for key, model in models.items():
            arrays |= model.arrays(key)
        np.savez_compressed(WEIGHTS, **arrays)
        shipped_models.cache_clear()


if __name__ == "__main__":
    main()
