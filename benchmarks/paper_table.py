"""Table 1 of Prahallad, Mamidi and Prahallad (2012), said by Flite's kal16 voice.

python -m benchmarks.paper_table docs/images/paper-table.png
"""

import argparse
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from dtwcheck import Checker, Result
from dtwcheck.text.matching import match_phones
from dtwcheck.text.phones import VOWELS
from dtwcheck.units import Seconds

# Word, right and wrong pronunciation. "honor" and "caught" are the same on both sides: controls.
TABLE = (
    ("sugar", "sh uh g er", "s uh g er"),
    ("gym", "jh ih m", "jh ay m"),
    ("honey", "hh ah n iy", "hh aa n ey"),
    ("though", "dh ow", "dh ao"),
    ("daughter", "d ao t er", "d aa t er"),
    ("zero", "z ih r ow", "jh ih r ao"),
    ("snack", "s n ae k", "s n aa k"),
    ("honor", "aa n er", "aa n er"),
    ("caught", "k aa t", "k aa t"),
    ("eight", "ey t", "ay t ey"),
)


@dataclass(frozen=True)
class Outcome:
    result: Result
    changed: list[tuple[Seconds, Seconds]]  # where the take departs, by Flite's own times

    @property
    def found(self) -> bool:
        """Whether at least half of some weak spot lies on a changed sound."""
        return any(
            min(spot.end, end) - max(spot.start, start)
            >= min(spot.end - spot.start, end - start) / 2
            for spot in self.result.weak_spots
            for start, end in self.changed
        )


def say(phones: str) -> tuple[bytes, list[Seconds]]:
    """A WAV file, and the times between which its phones lie."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "speech.wav")
        command = ["flite", "-voice", "kal16", "-psdur", "-p", f"pau {phones} pau", "-o", str(path)]
        printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        return path.read_bytes(), [float(item.split(":")[1]) for item in printed.split()[:-1]]


def try_pair(checker: Checker, word: str, right: str, wrong: str) -> Outcome:
    (reference, _), (take, times) = say(right), say(wrong)
    sounds = " ".join(phone + "1" * (phone in VOWELS) for phone in right.upper().split())
    result = checker.check(f"[{word}]{{{sounds}}}", take, reference=reference)
    said, asked = wrong.split(), right.split()
    kept = {
        at
        for at, to in match_phones(wrong.upper().split(), right.upper().split()).items()
        if said[at] == asked[to]
    }
    return Outcome(
        result, [(times[at], times[at + 1]) for at in range(len(said)) if at not in kept]
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("figure", type=Path)
    parser.add_argument("--features", default="lpcc")
    args = parser.parse_args()
    checker = Checker(method="template", features=args.features)
    figure = Figure(figsize=(12.5, 5.6), layout="constrained")
    for axes, (word, right, wrong) in zip(figure.subplots(2, 5).ravel(), TABLE, strict=True):
        outcome = try_pair(checker, word, right, wrong)
        spots = len(outcome.result.weak_spots)
        print(f"{word:9} weak spots: {spots}, on a changed sound: {outcome.found}")
        if heatmap := outcome.result.heatmap:
            extent = (*heatmap.take_extent, *heatmap.row_extent)
            axes.imshow(
                heatmap.values,
                "Greys",
                origin="lower",
                extent=extent,
                aspect="auto",
                vmin=0,
                vmax=1,
            )
            axes.plot(*heatmap.path.T, color="tab:orange", linewidth=1)
            for start, end, low, high in heatmap.boxes:
                axes.add_patch(
                    Rectangle((start, low), end - start, high - low, fill=False, color="red", lw=2)
                )
        axes.set(
            title=word + " (control)" * (right == wrong),
            xlabel=f"take, s: {wrong}",
            ylabel=f"reference, s: {right}",
        )
    figure.savefig(args.figure, dpi=80)


if __name__ == "__main__":
    main()
