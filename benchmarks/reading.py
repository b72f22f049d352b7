"""Figures for reading aloud: a word left out, a word more, and stopping early."""

from collections import defaultdict
from random import Random

from benchmarks.corpus import mean
from benchmarks.sets import Bench, Figures

_WELL_READ = 7.5  # of the experts' 10
_SMALL_WORDS = ("a", "the", "to", "is", "of")


def reading(bench: Bench) -> Figures:
    """Learners' well-read sentences, against their own texts and against changed ones."""
    every, rng = bench.corpus.whole("learners"), Random(0)
    tally: dict[str, list[bool]] = defaultdict(list)
    for row in bench.corpus.rows("learners"):
        words = row["text"].split()
        if row["total"] < _WELL_READ or len(words) < 4:
            continue
        at = rng.randrange(1, len(words) - 1)
        small = rng.choice([word for word in _SMALL_WORDS if word not in words[at - 1 : at + 1]])
        texts = {
            "own": words,
            "longer": [*words[:at], small, *words[at:]],
            "shorter": [*words[:at], *words[at + 1 :]],
            "passage": [*words, *(other["text"] for other in rng.sample(every, 3))],
        }
        own, longer, shorter, passage = (
            bench.check(row | {"text": " ".join(text)}) for text in texts.values()
        )
        tally["right_clean"].append(own.completeness == 100 and not own.extra)
        inserted = longer.words[at].phones if longer.words else ()
        tally["omitted_flagged"].append(any(sound.grade != "good" for sound in inserted))
        tally["extra_found"].append(any(at - 2 <= one.after <= at for one in shorter.extra))
        read = [not word.skipped for word in passage.words]
        tally["stop_exact"].append(sum(read) == len(words) and all(read[: len(words)]))
    return {figure: mean(values) for figure, values in tally.items()}
