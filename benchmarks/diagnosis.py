"""How well error patterns are found, and at what cost, as the tables of docs/diagnosis.md.

python -m benchmarks.diagnosis CORPUS [--parts words planted steps cost]
"""

import argparse
import time
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import product
from pathlib import Path
from random import Random

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.corpus import Corpus, Row, mean, print_table
from benchmarks.sets import RIGHT_FROM, WRONG_BELOW, Figures
from dtwcheck import Checker
from dtwcheck.acoustic.english_units import OMITTED, phone_of
from dtwcheck.acoustic.network import shipped_network
from dtwcheck.acoustic.phone_loop import recognise
from dtwcheck.acoustic.take import Take, listen
from dtwcheck.acoustic.unit_sets import ENGLISH
from dtwcheck.audio.decode import decode
from dtwcheck.diagnosis.observation import Observation, lay_out, observe
from dtwcheck.diagnosis.pipeline import decode_takes, diagnose
from dtwcheck.diagnosis.sound_chain import Chain
from dtwcheck.scoring.evidence import from_gop
from dtwcheck.scoring.result_builder import build_result
from dtwcheck.scoring.scorer import shipped_scorer
from dtwcheck.text.matching import match_phones
from dtwcheck.text.phones import IPA
from dtwcheck.text.transcribe import transcribe
from dtwcheck.text.transcript import Pronunciation, Transcript

PARTS = ("words", "planted", "steps", "cost")
TOP_WORDS, LOW_MARK, TAKES = 5, 7, 20
FEWEST_PLANTED = 5  # places, in at least three different words
PLANTED_SHARE = 0.05
# Pairs that learners confuse. Each is planted in both directions.
PAIRS = "TH-S DH-D V-W R-L SH-S Z-S N-L F-P B-P G-K T-D M-N NG-N CH-SH IY-IH AE-EH UW-OW EY-EH"
SWAPS = [(a, b) for pair in PAIRS.split() for a, b in (pair.split("-"), pair.split("-")[::-1])]

Marked = list[tuple[Row, Observation]]


@cache
def checked_learners(corpus: Corpus) -> list[Marked]:
    """Each learner's takes, but for any that the check refused."""
    checker, by_speaker = Checker(), defaultdict(list)
    for row in corpus.whole("learners"):
        result = checker.check(row["text"], corpus.audio(row))
        if result.status == "ok":
            by_speaker[row["speaker"]].append((row, observe(result, corpus.audio(row))))
    return list(by_speaker.values())


def top_words(learners: Sequence[Marked]) -> dict[str, Figures]:
    """A list shorter than five counts as wrong for the rest."""
    shares = defaultdict(list)
    for marked in learners:
        takes = [take for _, take in marked]
        marks = {
            (number, index): word["accuracy"]
            for number, (row, _) in enumerate(marked)
            for index, word in enumerate(row["words"])
        }
        scores = {(at, index): takes[at].words[index].score for at, index in marks}
        misheard = list(map(_misheard, takes))
        errors = {(at, index): misheard[at][index] for at, index in marks}
        rankings = {
            "diagnosis": [(word.take, word.word) for word in diagnose(takes).words],
            "free phone recognition": sorted(errors, key=errors.__getitem__, reverse=True),
            "lowest word score": sorted(scores, key=scores.__getitem__),
            "best possible": sorted(marks, key=marks.__getitem__),
        }
        for name, ranking in rankings.items():
            shares[name].append(sum(marks[at] < LOW_MARK for at in ranking[:TOP_WORDS]) / TOP_WORDS)
    return {
        name: {"marked under 7": mean(values), "standard error of the gap": _error(gaps)}
        for name, values in shares.items()
        for gaps in [np.subtract(values, shares["diagnosis"])]
    }


def _error(values: np.ndarray) -> float:
    return float(values.std(ddof=1) / np.sqrt(len(values)))


def _misheard(take: Observation) -> list[tuple[int, float]]:
    """The paper's baseline. For each word: sounds that a phone loop got otherwise, then GOP."""
    chain = Chain(take, take.frames)
    loop = recognise(take.frames.over(ENGLISH).emissions)
    columns = chain.alignment.columns
    losses = loop.fits - chain.emissions[np.arange(len(columns)), columns]
    middles, errors = loop.spans.mean(axis=1), []
    for index, word in enumerate(take.words):
        spans = chain.spans[take.word[take.unit != OMITTED] == index]
        start, end = (spans[0, 0], spans[-1, 1]) if len(spans) else (0, 0)
        asked = [sound.phone for sound in word.phones]
        heard = list(map(phone_of, loop.units[(middles >= start) & (middles < end)]))
        pairs = match_phones(asked, heard)
        right = sum(asked[one] == heard[other] for one, other in pairs.items())
        wrong = len(asked) + len(heard) - len(pairs) - right
        errors.append((wrong, float(losses[start:end].sum() / max(end - start, 1))))
    return errors


@dataclass(frozen=True)
class Read:
    """A fluent take, heard once and then checked against many texts."""

    transcript: Transcript
    take: Take

    def observed(self, transcript: Transcript) -> list[Observation]:
        evidence = from_gop(transcript, self.take, shipped_network())
        if evidence and (verdict := shipped_scorer().judge(evidence, "normal")).on_target:
            return [lay_out(build_result(evidence, verdict).words, self.take.frames)]
        return []


def planted(corpus: Corpus) -> dict[str, Figures]:
    """Each reader's takes in sets of 20. The swaps are dealt out among a reader's sets."""
    by_reader = defaultdict(list)
    for row in corpus.whole("fluent"):
        if " " in row["text"] and (take := listen(decode(corpus.audio(row)), shipped_network())):
            reader = Path(row["audio"]).name.partition("-")[0]
            by_reader[reader].append(Read(transcribe(row["text"]), take))
    rows = {}
    for reader, reads in by_reader.items():
        sets = [reads[at : at + TAKES] for at in range(0, len(reads), TAKES)]
        ranks = [_rank(sets[at % len(sets)], *swap) for at, swap in enumerate(SWAPS)]
        tried = [rank for rank in ranks if rank is not None]
        clean = [read.observed(read.transcript) for read in reads]
        counts = [
            len(diagnose(sum(clean[at : at + TAKES], [])).patterns)
            for at in range(0, len(reads), TAKES)
        ]
        rows[f"reader {reader}: {len(reads)} takes, {len(tried)} swaps"] = {
            "in top three": mean(rank < 3 for rank in tried),
            "first": mean(rank == 0 for rank in tried),
            "none planted: most patterns in a set": max(counts),
            "in all takes": len(diagnose(sum(clean, [])).patterns),
        }
    return rows


def _rank(reads: Sequence[Read], asked: str, said: str) -> float | None:
    """Of "`said` for `asked`", once the text asks for that wherever the reader has `said`."""
    usual = [word.variants[0] for read in reads for word in read.transcript.words]
    times = Counter(word for word in usual for sound in word if sound.phone == said)
    if times.total() < FEWEST_PLANTED or len(times) < 3:
        return None

    def swapped(sounds: Pronunciation) -> Pronunciation:
        return tuple(
            replace(one, phone=asked, ipa=IPA[asked]) if one.phone == said else one
            for one in sounds
        )

    takes = []
    for read in reads:
        words = (
            replace(w, variants=tuple(map(swapped, w.variants))) for w in read.transcript.words
        )
        takes += read.observed(replace(read.transcript, words=tuple(words)))
    found = [pattern.rule[:2] for pattern in diagnose(takes).patterns]
    return found.index((asked, said)) if (asked, said) in found else np.inf


def steps(learners: Sequence[Marked]) -> dict[str, Figures]:
    """The experts do not say what a wrong sound was, so diagnoses are tested on planted ones."""
    tallies: dict[str, dict[str, list[bool]]] = defaultdict(lambda: defaultdict(list))
    for marked in learners:
        takes, marks = [take for _, take in marked], [_marks(*pair) for pair in marked]
        rng = Random(0)
        altered = [_plant(take, own, rng) for take, own in zip(takes, marks, strict=True)]
        right, wrong = np.concatenate(marks) >= RIGHT_FROM, np.concatenate(marks) < WRONG_BELOW
        for adapt, narrow, greedy in product((False, True), repeat=3):
            names = ["adaptation"] * adapt + ["candidates"] * narrow + ["greedy"] * greedy
            tally = tallies[" + ".join(names) or "none"]
            places = decode_takes(takes, adapt=adapt, narrow=narrow, greedy=greedy)
            tally["false rejection"] += places.changed[right].tolist()
            tally["false acceptance"] += (~places.changed[wrong]).tolist()
            other = decode_takes(altered, adapt=adapt, narrow=narrow, greedy=greedy)
            caught = (other.phone != places.phone) & other.changed
            tally["diagnostic error"] += (other.heard != places.phone)[caught].tolist()
            tally["confirmed: false rejection"] += places.confirmed[right].tolist()
            tally["confirmed: false acceptance"] += (~places.confirmed[wrong]).tolist()
    return {name: {k: mean(v) for k, v in tally.items()} for name, tally in tallies.items()}


def _marks(row: Row, take: Observation) -> np.ndarray:
    """The experts' mark in each place; NaN where there is none."""
    known: dict[tuple[int, int], float] = {}
    for index, (marked, word) in enumerate(zip(row["words"], take.words, strict=True)):
        pairs = match_phones(marked["phones"], [sound.phone for sound in word.phones])
        known |= {(index, sound): marked["marks"][at] for at, sound in pairs.items()}
    marks = [known.get(place, np.nan) for place in zip(take.word, take.sound, strict=True)]
    return np.where(take.unit == OMITTED, np.nan, marks)


def _plant(take: Observation, marks: np.ndarray, rng: Random) -> Observation:
    """Ask for another sound in some of the places that the experts marked right."""
    phones = [list(word.phones) for word in take.words]
    for place in np.flatnonzero(marks >= RIGHT_FROM):
        own, at = phones[take.word[place]], take.sound[place]
        others = [asked for asked, said in SWAPS if said == own[at].phone]
        if others and rng.random() < PLANTED_SHARE:
            own[at] = replace(own[at], phone=rng.choice(others))
    words = (replace(w, phones=tuple(own)) for w, own in zip(take.words, phones, strict=True))
    return lay_out(tuple(words), take.frames)


def cost(corpus: Corpus) -> dict[str, Figures]:
    """Processor seconds on one core, with the references already prepared."""
    rows, checker = corpus.whole("learners")[: 10 * TAKES], Checker()
    checked_learners(corpus)  # prepares them

    def seconds(some: Sequence[Row]) -> tuple[float, float]:
        start = time.process_time()
        results = [(checker.check(r["text"], corpus.audio(r)), corpus.audio(r)) for r in some]
        checked = time.process_time()
        diagnose([observe(result, audio) for result, audio in results if result.status == "ok"])
        return checked - start, time.process_time() - start

    seconds(rows[:TAKES])
    few = np.mean([seconds(rows[at : at + TAKES]) for at in range(0, len(rows), TAKES)], axis=0)
    return {
        f"{count} takes": {
            "checking, s": checking,
            "checking and diagnosing, s": both,
            "times checking": both / checking,
            f"times {TAKES} takes": both / few[1],
        }
        for count, (checking, both) in ((TAKES, few), (len(rows), seconds(rows)))
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="folder with learners.jsonl and fluent.jsonl")
    parser.add_argument("--parts", nargs="+", default=PARTS, choices=PARTS)
    args = parser.parse_args()
    corpus = Corpus(args.corpus)
    measures = {
        "words": lambda: top_words(checked_learners(corpus)),
        "planted": lambda: planted(corpus),
        "steps": lambda: steps(checked_learners(corpus)),
        "cost": lambda: cost(corpus),
    }
    with threadpool_limits(1):
        for part in args.parts:
            print(f"### {part}\n")
            print_table(measures[part]())


if __name__ == "__main__":
    main()
