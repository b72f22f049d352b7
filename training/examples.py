"""Run one fold's practice checks through the product's own code, and keep their evidence."""

import argparse
import pickle
from dataclasses import dataclass
from functools import lru_cache
from hashlib import sha256
from pathlib import Path
from typing import Any

import numpy as np

from dtwcheck.acoustic.network import Network
from dtwcheck.acoustic.take import Take, listen
from dtwcheck.audio.decode import Recording
from dtwcheck.scoring.columns import as_table
from dtwcheck.scoring.delivery import timing_of
from dtwcheck.scoring.evidence import Evidence, combine, from_gop, from_template
from dtwcheck.scoring.scorer import classes_of
from dtwcheck.synthesis.speak import speak
from dtwcheck.synthesis.voices import find_voice
from dtwcheck.template.reference import locate_sounds
from dtwcheck.text.transcribe import transcribe
from dtwcheck.units import Floats, Ints, Samples
from training.corpus import FOLDS, carry_marks
from training.trials import Trial, Trials, cut


@dataclass(frozen=True)
class Example:
    """One practice check on one path."""

    kind: str
    source: str
    table: np.ndarray  # float16, a row for each sound
    marks: Floats  # NaN where unknown
    words: Ints
    classes: list[str]
    fit: list[float]
    timing: list[float]
    row: dict[str, Any] | None


def load_examples(work: Path) -> dict[str, list[Example]]:
    """By path."""
    examples: dict[str, list[Example]] = {}
    for fold in FOLDS:
        for path, some in pickle.loads((work / f"examples{fold}.pickle").read_bytes()).items():
            examples.setdefault(path, []).extend(Example(**fields) for fields in some)
    return examples


def _example(trial: Trial, evidence: Evidence) -> Example:
    marks = np.full(len(evidence.words), np.nan, np.float32)
    for index, word in enumerate(trial.words):
        if not evidence.skipped[index]:
            phones = [str(sound.phone) for sound in evidence.pronunciations[index]]
            marks[evidence.words == index] = np.array(carry_marks(word, phones), np.float32)
    table, timing = as_table(evidence.columns).astype(np.float16), timing_of(evidence).measures()
    facts = evidence.words, classes_of(evidence), evidence.fit, timing, trial.row
    return Example(trial.kind, trial.source, table, marks, *facts)


def _spoken(markup: str, folder: Path) -> Samples:
    """Synthesis is the slowest step and does not depend on the network, so it is kept."""
    path = folder / f"{sha256(markup.encode()).hexdigest()[:24]}.npy"
    if not path.exists():
        np.save(path, speak(transcribe(markup), find_voice(None, "en")).astype(np.float16))
    return np.load(path).astype(np.float32)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("work", type=Path)
    parser.add_argument("network", type=Path, help="the fold's own network, exported")
    parser.add_argument("--fold", type=int, choices=FOLDS, required=True)
    parser.add_argument("--share", type=float, default=1.0, help="of the trials, for a quick run")
    args = parser.parse_args()
    network, spoken = Network(args.network), args.work / f"spoken{args.fold}"
    spoken.mkdir(exist_ok=True)

    @lru_cache(maxsize=8)
    def hear(samples: bytes) -> Take | None:
        return listen(Recording(np.frombuffer(samples, np.float32), 0.0), network)

    examples: dict[str, list[dict[str, Any]]] = {}
    for trial in Trials(args.corpus, args.work, args.fold, args.share):
        if not (take := hear(trial.samples.astype(np.float32).tobytes())):
            continue
        transcript = transcribe(trial.markup)
        model = hear(
            (cut(trial.reference) if trial.reference else _spoken(trial.markup, spoken)).tobytes()
        )
        reference = model and locate_sounds(transcript, model, network)
        gop = from_gop(transcript, take, network)
        found = [gop]
        if reference:
            template = from_template(reference, take, english=True)
            found += [template, gop and combine(gop, template)]
        for evidence in filter(None, found):
            examples.setdefault(evidence.path, []).append(vars(_example(trial, evidence)))
    (args.work / f"examples{args.fold}.pickle").write_bytes(pickle.dumps(examples))
    print({path: len(some) for path, some in examples.items()})


if __name__ == "__main__":
    main()
