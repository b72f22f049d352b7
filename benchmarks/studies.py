"""A closer look than the headline figures: each score alone, fluency and minimal pairs.

python -m benchmarks.studies CORPUS
"""

import argparse
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.corpus import Corpus, Row, correlation, mean, print_table
from benchmarks.sets import Figures, rhyme_trials
from dtwcheck import Checker
from dtwcheck.acoustic.network import shipped_network
from dtwcheck.acoustic.take import listen
from dtwcheck.audio.decode import decode
from dtwcheck.preparation import Preparer
from dtwcheck.scoring.evidence import Evidence, combine, from_gop, from_template
from dtwcheck.scoring.scorer import shipped_scorer
from dtwcheck.scoring.timing import timing_of
from dtwcheck.synthesis.voices import find_voice
from dtwcheck.text.matching import match_phones
from dtwcheck.text.transcribe import transcribe

Readings = list[tuple[Row, Evidence]]
SENTENCE_COUNTS = (1, 2, 5, 10, 20)


def read_learners(corpus: Corpus) -> Iterator[tuple[Row, Evidence]]:
    network = shipped_network()
    preparer = Preparer(network, shipped_scorer())
    for row in corpus.rows("learners"):
        transcript, take = transcribe(row["text"]), listen(decode(corpus.audio(row)), network)
        if take and (gop := from_gop(transcript, take, network)):
            reference = preparer.from_voice(transcript, find_voice(None, "en"))
            yield row, combine(gop, from_template(reference, take))


def scores_of(evidence: Evidence) -> dict[str, tuple[np.ndarray, float]]:
    """Each score for the sounds and for the sentence."""
    columns, verdict = evidence.columns, shipped_scorer().judge(evidence, "normal")
    alone = {
        "likelihood": columns["likelihood"],
        "posterior": columns["posterior"],
        "GOP": columns["gop"],
        "duration": -(columns["duration"] ** 2) / 2,
        "trellis distance": -columns["distance"],
    }
    means = {name: (values, float(values.mean())) for name, values in alone.items()}
    return means | {"combined": (verdict.scores, verdict.score)}


def each_score(readings: Readings) -> dict[str, Figures]:
    sounds: dict[str, list[tuple[float, float]]] = defaultdict(list)
    speakers: dict[str, dict[str, list[tuple[float, float]]]] = defaultdict(
        lambda: defaultdict(list)
    )
    for row, evidence in readings:
        marked, first = [], 0
        for word, said in zip(row["words"], evidence.pronunciations, strict=True):
            pairs = match_phones(word["phones"], [sound.phone for sound in said])
            marked += [(first + ours, word["marks"][theirs]) for theirs, ours in pairs.items()]
            first += len(said)
        for name, (values, overall) in scores_of(evidence).items():
            sounds[name] += [(values[at], mark) for at, mark in marked]
            speakers[name][row["speaker"]].append((overall, row["total"]))
    return {
        name: {
            "sound": correlation(sounds[name]),
            "sentence": correlation(pair for pairs in speakers[name].values() for pair in pairs),
            **{
                f"speaker, {n}": _by_speaker(list(speakers[name].values()), n)
                for n in SENTENCE_COUNTS
            },
        }
        for name in sounds
    }


def _by_speaker(speakers: list[list[tuple[float, float]]], count: int) -> float:
    """Our mean over `count` sentences drawn at random, against the experts' over all; 40 draws."""
    rng, tables = np.random.default_rng(0), [np.array(pairs) for pairs in speakers]
    return mean(
        correlation((rng.permutation(one[:, 0])[:count].mean(), one[:, 1].mean()) for one in tables)
        for _ in range(40)
    )


def fluency(readings: Readings) -> dict[str, Figures]:
    pairs: dict[str, list[tuple[float, float]]] = defaultdict(list)
    for row, evidence in readings:
        timing, score = timing_of(evidence), shipped_scorer().judge(evidence, "normal").fluency
        pairs["syllables a second"].append((timing.syllables / timing.seconds, row["fluency"]))
        pairs["pauses"].append((len(timing.pauses), row["fluency"]))
        if score is not None:
            pairs["fluency score"].append((score, row["fluency"]))
    return {
        "correlation with the experts": {name: correlation(some) for name, some in pairs.items()}
    }


def additions(readings: Readings) -> dict[str, Figures]:
    words = [
        (index in reported, sum("[" in line for line in word["experts"]))
        for row, evidence in readings
        for reported in [
            {addition.word for addition in shipped_scorer().judge(evidence, "normal").added}
        ]
        for index, word in enumerate(row["words"])
    ]
    figures = {
        "reported": mean(reported for reported, _ in words),
        "of those, an expert agrees": mean(experts > 0 for reported, experts in words if reported),
        "found, where two experts heard one": mean(
            found for found, experts in words if experts > 1
        ),
    }
    return {"words with an added sound": figures}


def minimal_pairs(corpus: Corpus) -> dict[str, Figures]:
    checker, rows = Checker(), {}
    for column in ("audio", "babble"):
        tally: dict[str, list[bool]] = defaultdict(list)
        for take, _, rivals in rhyme_trials(corpus):
            audio, others = corpus.audio(take, column).read_bytes(), [r["text"] for r, _ in rivals]
            for other in others:
                answer = checker.choose([take["text"], other], audio)
                odds = answer.probabilities
                tally["likelier word right"].append(odds.get(take["text"], 0) > odds.get(other, 0))
                tally["right"].append(answer.choice == take["text"])
                tally["neither"].append(answer.choice is None)
            if len(others) > 1:
                tally["neither, when so"].append(checker.choose(others[:2], audio).choice is None)
        rows["quiet" if column == "audio" else column] = {k: mean(v) for k, v in tally.items()}
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--every", type=int, default=1, help="use only every Nth recording")
    args = parser.parse_args()
    corpus = Corpus(args.corpus, args.every)
    readings = list(read_learners(corpus))
    for study in (each_score, fluency, additions):
        print_table(study(readings))
    print_table(minimal_pairs(corpus))


if __name__ == "__main__":
    main()
