"""Figures for sets in which a take is also checked against a text one sound away."""

from collections import defaultdict
from random import Random

from benchmarks.corpus import area_under_curve, mean
from benchmarks.sets import Bench, Figures, counterparts, sounds_of
from dtwcheck.text.phones import VOWELS

# Asked, then what learners say for it.
DRILLED = {
    "TH": "S T F", "DH": "D", "Z": "S", "V": "W B F", "R": "L", "L": "R N", "NG": "N", "SH": "S",
    "P": "B", "IH": "IY", "IY": "IH", "AE": "EH AH", "UH": "UW",
}  # fmt: skip
_TAKES_A_SWAP, _FEWEST_TAKES = 40, 15
_MERGED = {"AO": "AA", "ZH": "SH"}  # the annotators of the accents did not tell these apart


def contrasts(bench: Bench, name: str) -> Figures:
    """A row of kind "right" asks for what was said; the others, for another sound at `at`."""
    tally: dict[str, list[bool]] = defaultdict(list)
    for row in bench.corpus.rows(name):
        if row["kind"] != "right" and "at" not in row:
            continue  # benchmarks.prosody measures those
        result = bench.check(row)
        grades: list[str] = [
            one.grade for word in result.words for one in word.letters for _ in one.text
        ]
        if len(result.words) > 1:
            grades = _with_blanks(grades, row["text"])
        if row["kind"] == "right":
            marks = {*grades, *(one.grade for one in result.prosody)}
            tally["right_clean"].append(result.status == "ok" and "bad" not in marks)
            tally["right_perfect"].append(result.status == "ok" and marks <= {"good", "silent"})
        else:
            start, end = row["at"]
            tally[f"{row['kind']}_flagged"].append(not {*grades[start:end]} <= {"good", "silent"})
            del grades[start:end]
            tally["rest_spared"].append(result.status == "ok" and "bad" not in grades)
    return {figure: mean(values) for figure, values in tally.items()}


def drilled_swaps(bench: Bench) -> Figures:
    """A rhyme word, asked for with the sound that learners replace by one of its own."""
    rows, rng, shares = bench.corpus.whole("rhymes"), Random(0), {}
    for asked, instead in DRILLED.items():
        for said in instead.split():
            places = [
                (row, at)
                for row in rows
                for at, phone in enumerate(row["phones"])
                if phone == said and not (said in ("L", "R", "W") if at else asked == "NG")
            ]
            if len(places) < _FEWEST_TAKES:
                continue
            caught = []
            for row, at in rng.sample(
                places, min(len(places), _TAKES_A_SWAP // bench.corpus.every)
            ):
                phones = [asked if index == at else one for index, one in enumerate(row["phones"])]
                spelt = " ".join(f"{one}1" if one in VOWELS else one for one in phones)
                sounds = sounds_of(bench.check(row | {"text": f"[{row['text']}]{{{spelt}}}"}))
                caught.append(bool(sounds) and sounds[at].grade != "good")
            shares[f"{said} for {asked}"] = mean(caught)
    weakest = dict(sorted(shares.items(), key=lambda item: item[1])[:3])
    return {"flagged": mean(shares.values()), **weakest}


def accents(bench: Bench) -> Figures:
    """Against what annotators heard, where their dictionary and ours ask for the same sound."""
    right: list[tuple[float, str]] = []
    wrong: list[tuple[float, str]] = []
    named = []
    for row in bench.corpus.rows("accents"):
        result, phones = bench.check(row), row["phones"].split()
        found = counterparts(phones, sounds_of(result))
        for asked, said, sound in zip(phones, row["said"], found, strict=True):
            if result.status != "ok":
                (right if said == asked else wrong).append((0.0, "bad"))
            elif sound and _MERGED.get(str(sound.phone), sound.phone) == asked:
                (right if said == asked else wrong).append((sound.score, sound.grade))
                if said not in (asked, "ERR") and sound.grade != "good":
                    named.append(_MERGED.get(str(sound.heard), sound.heard) == said)
    hits, alarms = (sum(grade != "good" for _, grade in some) for some in (wrong, right))
    return {
        "auc": area_under_curve(*([score for score, _ in some] for some in (right, wrong))),
        "right_good": 1 - alarms / len(right),
        "right_bad": mean(grade == "bad" for _, grade in right),
        "wrong_flagged": hits / len(wrong),
        "heard": mean(named),
        "f1": 2 * hits / (hits + alarms + len(wrong)),
    }


def _with_blanks(grades: list[str], text: str) -> list[str]:
    """A grade for each character of the text."""
    remaining = iter(grades)
    return ["silent" if character.isspace() else next(remaining, "silent") for character in text]
