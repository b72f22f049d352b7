"""How much of CMUdict maps to its letters with no forced guess, and how much nonsense does.

python -m benchmarks.letters [--every N] [--sample N]
"""

import argparse
import random
from collections.abc import Sequence

from dtwcheck.text import lexicon
from dtwcheck.text.letters import LetterMap, map_letters
from dtwcheck.text.phones import PHONES, VOWELS
from dtwcheck.text.script import romanised

Entry = tuple[str, list[str]]


def mapped(word: str, phones: Sequence[str]) -> LetterMap:
    return map_letters([romanised(letter) for letter in word], phones)


def with_wrong_consonant(phones: list[str], chance: random.Random) -> list[str]:
    places = [index for index, phone in enumerate(phones) if phone not in VOWELS] or [0]
    place = chance.choice(places)
    others = [phone for phone in PHONES if phone not in VOWELS and phone != phones[place]]
    return [*phones[:place], chance.choice(others), *phones[place + 1 :]]


def explained(label: str, entries: list[Entry]) -> None:
    count = sum(not mapped(*entry).guessed for entry in entries)
    print(f"{label}: {count:,} of {len(entries):,} map with no guess ({count / len(entries):.2%})")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--every", type=int, default=1, help="take every Nth word")
    parser.add_argument("--sample", type=int, default=0, help="print N mappings to read")
    options = parser.parse_args()
    chance = random.Random(0)
    entries = [
        (word, [symbol.rstrip("012") for symbol in sounds])
        for word in lexicon.words()[:: options.every]
        for sounds in lexicon.pronunciations(word)
    ]
    explained("CMUdict", entries)

    # Rules loose enough to explain anything would pass these too.
    some = chance.sample(entries, min(len(entries), 5000))
    explained("Another word's sounds", [(word, chance.choice(entries)[1]) for word, _ in some])
    explained("One wrong consonant", [(w, with_wrong_consonant(p, chance)) for w, p in some])

    for word, phones in some[: options.sample]:
        found = mapped(word, phones)
        spelt = ("".join(word[index] for index in letters) for letters in found.letters)
        pairs = " ".join(f"{letters}:{phone}" for letters, phone in zip(spelt, phones, strict=True))
        print(f"{word:18}{pairs}{'  (guessed)' if found.guessed else ''}")


if __name__ == "__main__":
    main()
