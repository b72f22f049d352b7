"""The phonetic decision tree: split the sounds top down, by likelihood gained, to a chosen size."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from dtwcheck.acoustic.english_units import UNIT_COUNT, UNITS
from dtwcheck.errors import DtwcheckError
from dtwcheck.phonesets.gaussians import Gaussians
from dtwcheck.phonesets.questions import questions_for

USUAL_SIZE = 28  # the paper's best
FEWEST_SOUNDS = 12
LEAST_COUNT = 5  # a sound heard less often stays by itself: nothing shows what it is like
MOST_RARE = 10

Group = frozenset[str]


class SoundSetError(DtwcheckError):
    """A sound set cannot be built or read."""


@dataclass(frozen=True)
class Split:
    question: str
    yes: Group
    no: Group
    gain: float  # in nats


@dataclass(frozen=True)
class SoundSet:
    """The whole tree, of which the first splits give a set of `size` sounds."""

    size: int
    splits: tuple[Split, ...]  # in the order they were made
    rare: tuple[str, ...]  # outside the tree
    first_language: str | None
    takes: int

    def __post_init__(self) -> None:
        check_size(self.size)

    @property
    def used_splits(self) -> tuple[Split, ...]:
        return self.splits[: self.size - len(self.rare) - 1]

    @property
    def root(self) -> Group:
        return frozenset(UNITS) - set(self.rare)

    @property
    def groups(self) -> list[list[str]]:
        """The sounds that each sound of the set stands for."""
        leaves = {self.root, *(frozenset([sound]) for sound in self.rare)}
        for split in self.used_splits:
            leaves.remove(split.yes | split.no)
            leaves |= {split.yes, split.no}
        return sorted(map(sorted, leaves))

    def drawn(self) -> str:
        """A line for each question, with its gain, and for each leaf."""
        by_group = {split.yes | split.no: split for split in self.used_splits}

        def lines(group: Group, label: str, indent: str) -> Iterator[str]:
            if split := by_group.get(group):
                yield f"{label}{split.question}? (+{split.gain:,.0f})"
                yield from lines(split.yes, f"{indent}+- yes: ", f"{indent}|  ")
                yield from lines(split.no, f"{indent}`- no: ", f"{indent}   ")
            else:
                yield f"{label}[{' '.join(sorted(group))}]"

        return "\n".join(lines(self.root, "", ""))


def check_size(size: int) -> None:
    if not FEWEST_SOUNDS <= size <= UNIT_COUNT:
        raise SoundSetError(f"Give a size from {FEWEST_SOUNDS} to {UNIT_COUNT} sounds.")


def grow(gaussians: Gaussians, size: int, first_language: str | None) -> SoundSet:
    counted = zip(UNITS, gaussians.counts, strict=True)
    rare = tuple(sound for sound, count in counted if count < LEAST_COUNT)
    if len(rare) > MOST_RARE:
        raise SoundSetError(
            f"There is too little speech for a sound set: {len(rare)} of the {UNIT_COUNT} sounds "
            f"were heard under {LEAST_COUNT} times (usable takes: {gaussians.takes}). "
            "Use about 50 takes of varied sentences, or more."
        )
    questions, likelihood = questions_for(first_language), cache(gaussians.log_likelihood)
    leaves, splits = [frozenset(UNITS) - set(rare)], []
    while candidates := [
        Split(question, yes, no, likelihood(yes) + likelihood(no) - likelihood(leaf))
        for leaf in leaves
        for question, sounds in questions.items()
        if (yes := leaf & sounds) and (no := leaf - sounds)
    ]:
        splits.append(best := max(candidates, key=lambda split: split.gain))
        leaves.remove(best.yes | best.no)
        leaves += [best.yes, best.no]
    return SoundSet(size, tuple(splits), rare, first_language, gaussians.takes)
