"""Joining the pieces of a token, such as the halves of "well-fed", into one word."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, islice, product
from typing import Literal, TypeAlias

from dtwcheck.text.markup import MAX_PRONUNCIATIONS
from dtwcheck.text.transcript import Pronunciation, Word

Source: TypeAlias = Literal["dictionary", "espeak", "override", "letters"]

_TELLING_FIRST: tuple[Source, ...] = ("letters", "override", "espeak", "dictionary")


@dataclass(frozen=True)
class Part:
    variants: tuple[Pronunciation, ...]  # their letters count from the start of the token
    source: Source


def joined(letters: tuple[str, ...], parts: Sequence[Part]) -> Word:
    combinations = islice(product(*(_distinct(part) for part in parts)), MAX_PRONUNCIATIONS)
    variants = tuple(tuple(chain.from_iterable(pieces)) for pieces in combinations)
    source = min((part.source for part in parts), key=_TELLING_FIRST.index)
    return Word("".join(letters), letters, variants, source)


def _distinct(part: Part) -> list[Pronunciation]:
    """Less those that differ from an earlier one only in stress."""
    first: dict[tuple[str | None, ...], Pronunciation] = {}
    for variant in part.variants:
        first.setdefault(tuple(sound.phone for sound in variant), variant)
    return list(first.values())
