"""Build the shipped Mandarin sound set, or measure sound sets as in docs/sound-sets.md.

python -m benchmarks.phonesets build TRAIN_CORPUS
python -m benchmarks.phonesets measure DEV_CORPUS [--every 5]
"""

import argparse
import random
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from benchmarks.corpus import Corpus, Row, mean, print_table
from dtwcheck.acoustic.network import shipped_network
from dtwcheck.acoustic.take import Take, listen
from dtwcheck.audio.decode import decode
from dtwcheck.errors import AudioError
from dtwcheck.phonesets.answer_recognition import likeliest, recognise_answer, was_said
from dtwcheck.phonesets.gaussians import Gaussians
from dtwcheck.phonesets.json_format import MANDARIN, mandarin_set, write_set
from dtwcheck.phonesets.tree import USUAL_SIZE, SoundSet, grow
from dtwcheck.text.transcribe import transcribe

SIZES = (38, 32, 28, 25)
FULL = "full set"
WELL_SAID = 7  # the experts' accuracy for a sentence, out of 10
RIVALS_OF_A_KIND = 2
# What learners most often put in by mistake.
SMALL_WORDS = "a the to is it of in on at for are do be and".split()  # noqa: SIM905


class Editor:
    """Makes sentences that differ from a given one by a word."""

    def __init__(self, vocabulary: Iterable[str]) -> None:
        self._chance = random.Random(0)
        self._words = sorted(set(vocabulary))
        self._by_outline = defaultdict(list)
        for word in self._words:
            for outline in _outlines(word):
                self._by_outline[outline].append(word)

    def rivals(self, text: str) -> dict[str, list[str]]:
        words = text.split()

        def edited(start: int, end: int, *new: str) -> str:
            return " ".join([*words[:start], *new, *words[end:]])

        places = range(len(words))
        possible = {
            "one sound changed": [
                edited(at, at + 1, other) for at in places for other in self._near(words[at])
            ],
            "word changed": [
                edited(at, at + 1, other)
                for at in places
                if _sound_apart(words[at], other := self._chance.choice(self._words))
            ],
            "word dropped": [edited(at, at + 1) for at in places if len(words) > 1],
            "word added": [
                edited(at, at, word) for at in range(len(words) + 1) for word in SMALL_WORDS
            ],
        }
        return {
            kind: self._chance.sample(sorted(set(texts)), min(RIVALS_OF_A_KIND, len(set(texts))))
            for kind, texts in possible.items()
        }

    def _near(self, word: str) -> set[str]:
        near = {other for outline in _outlines(word) for other in self._by_outline[outline]}
        return {other for other in near if _sound_apart(word, other)}


def _ways(word: str) -> list[tuple[str | None, ...]]:
    return [tuple(sound.phone for sound in way) for way in transcribe(word).words[0].variants]


def _sound_apart(word: str, other: str) -> bool:
    return not set(_ways(word)) & set(_ways(other))


def _outlines(word: str) -> set[tuple[str | None, ...]]:
    """Two words share one if a sound is swapped, added or dropped between them."""
    sounds = _ways(word)[0]
    return {
        (*sounds[:at], "?", *sounds[at + covered :])
        for covered in (0, 1)
        for at in range(len(sounds) + 1 - covered)
    }


def build(corpus: Corpus) -> None:
    gaussians = Gaussians()
    for row in corpus.rows("learners"):
        with suppress(AudioError):
            gaussians.hear(row["text"], corpus.audio(row))
    sounds = grow(gaussians, USUAL_SIZE, "mandarin")
    write_set(sounds, MANDARIN)
    print(f"Wrote {MANDARIN.name} from {sounds.takes} takes.\n")
    for size in SIZES:
        groups = replace(sounds, size=size).groups
        print(f"| {size} |", ", ".join(" ".join(one) for one in groups if len(one) > 1), "|")


def measure(corpus: Corpus) -> None:
    whole = corpus.whole("learners")
    editor, chance = Editor(w for row in whole for w in row["text"].split()), random.Random(0)
    sets = {FULL: None} | {f"{size} sounds": replace(mandarin_set(), size=size) for size in SIZES}
    picks: dict[str, list[dict[str, bool]]] = defaultdict(list)
    plays = []
    for row in corpus.rows("learners"):
        take, rivals = (
            listen(decode(corpus.audio(row)), shipped_network()),
            editor.rivals(row["text"]),
        )
        if take is None:
            print(f"No speech in {row['audio']}: left out.")
            continue
        for name, sounds in sets.items():
            picks[name].append(_picks(row["text"], rivals, take, sounds))
        other = chance.choice([one["text"] for one in whole if one["text"] != row["text"]])
        plays.append((row, _play(row["text"], rivals, other, take)))

    print(f"### The sentence said is picked ({len(plays)} takes)\n")
    table = {name: _shares(trials) for name, trials in picks.items()}
    for name, trials in picks.items():
        changes = [
            a["all rivals"] - b["all rivals"] for a, b in zip(trials, picks[FULL], strict=True)
        ]
        if name != FULL:
            table[name] |= {
                "won": mean(c > 0 for c in changes),
                "lost": mean(c < 0 for c in changes),
            }
    print_table(table)
    print("Best:", max(table, key=lambda name: table[name]["all rivals"]), "\n")
    print("### An answer or none, with the full set\n")
    _print_plays(plays)


def _picks(
    text: str, rivals: dict[str, list[str]], take: Take, sounds: SoundSet | None
) -> dict[str, bool]:
    """The true text is listed last, so that a tie counts against it."""
    picked = {
        kind: likeliest([*map(transcribe, [*texts, text])], take, sounds) == len(texts)
        for kind, texts in rivals.items()
        if texts
    }
    return {"all rivals": all(picked.values())} | picked


def _play(text: str, rivals: dict[str, list[str]], other: str, take: Take) -> dict[str, bool]:
    """Among one rival of each kind that a teacher would write; then with the true text unlisted."""
    near = {kind: texts[0] for kind, texts in rivals.items() if texts and kind.startswith("word")}
    picked = recognise_answer([*map(transcribe, [*near.values(), text])], take, None)
    unlisted = near | {"another sentence": other}
    return {
        "listed: picked": picked == len(near),
        "listed: a rival picked": picked not in (None, len(near)),
        "listed: none": picked is None,
    } | {
        f"unlisted, {kind}: none": not was_said(transcribe(answer), take, None)
        for kind, answer in unlisted.items()
    }


def _print_plays(plays: list[tuple[Row, dict[str, bool]]]) -> None:
    columns = {
        "all takes": _shares([play for _, play in plays]),
        f"marked {WELL_SAID} or more": _shares([p for r, p in plays if r["accuracy"] >= WELL_SAID]),
    }
    print_table(
        {
            figure: {name: shares[figure] for name, shares in columns.items() if figure in shares}
            for figure in columns["all takes"]
        }
    )


def _shares(trials: list[dict[str, bool]]) -> dict[str, float]:
    names = dict.fromkeys(name for trial in trials for name in trial)
    return {name: mean(trial[name] for trial in trials if name in trial) for name in names}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task", choices=("build", "measure"))
    parser.add_argument("corpus", type=Path, help="folder with learners.jsonl")
    parser.add_argument("--every", type=int, default=1, help="use only every Nth recording")
    args = parser.parse_args()
    (build if args.task == "build" else measure)(Corpus(args.corpus, args.every))


if __name__ == "__main__":
    main()
