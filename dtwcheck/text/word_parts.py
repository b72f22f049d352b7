"""The parts of a token, such as the halves of "well-fed", and how they join into one word."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice, product
from typing import Literal, TypeAlias

from dtwcheck.text.inventory import LONG, is_nucleus, unit_of
from dtwcheck.text.nearest_english import nearest_phone
from dtwcheck.text.transcript import Pronunciation, Ruby, Sound, Source

# A token's clusters. Those that are not to be read are "", so that indices stay the token's.
Letters: TypeAlias = tuple[str, ...]
WordClass: TypeAlias = Literal["", "NOUN", "VERB", "ADJ"]

MAX_VARIANTS = 16

_TELLING_FIRST: tuple[Source, ...] = ("letters", "override", "espeak", "rules", "dictionary")


@dataclass(frozen=True)
class Surroundings:
    """The few tokens either side of one, and what a note such as "(v.)" says of it."""

    before: tuple[str, ...] = ()
    after: tuple[str, ...] = ()
    word_class: WordClass = ""

    @property
    def previous(self) -> str:
        return self.before[-1] if self.before else ""

    @property
    def following(self) -> str:
        return self.after[0] if self.after else ""

    @property
    def alone(self) -> bool:
        return not (self.before or self.after)


@dataclass(frozen=True)
class Part:
    variants: tuple[Pronunciation, ...]  # their letters count from the start of the token
    source: Source
    said: str = ""  # as Word.said
    ruby: tuple[Ruby, ...] = ()
    syllable_starts: tuple[int, ...] = ()  # the first letter of each, in pinyin and Jyutping


def in_a_row(parts: Sequence[Part]) -> Part:
    """The parts said one after another."""
    if len(parts) == 1:
        return replace(parts[0], variants=distinct(parts[0].variants))
    choices = islice(_choices([len(part.variants) for part in parts]), 2 * MAX_VARIANTS)
    variants = (
        tuple(chain.from_iterable(p.variants[at] for p, at in zip(parts, choice, strict=True)))
        for choice in choices
    )
    return Part(
        distinct(variants),
        _source(parts),
        " ".join(part.said for part in parts) if all(part.said for part in parts) else "",
        tuple(ruby for part in parts for ruby in part.ruby),
        tuple(start for part in parts for start in part.syllable_starts),
    )


def any_of(parts: Sequence[Part]) -> Part:
    """Each part as another way to say the same letters, the first being the usual one."""
    share = max(MAX_VARIANTS // len(parts), 1)
    own = [part.variants[:share] for part in parts] + [part.variants[share:] for part in parts]
    return replace(parts[0], variants=distinct(chain.from_iterable(own)), source=_source(parts))


def distinct(variants: Iterable[Pronunciation]) -> tuple[Pronunciation, ...]:
    """Less those that nothing could tell from an earlier one."""
    first: dict[tuple[object, ...], Pronunciation] = {}
    for variant in variants:
        key = tuple((s.phone, _heard_as(s), s.stress == 1, s.tone) for s in variant)
        first.setdefault(key, variant)
    return tuple(islice(first.values(), MAX_VARIANTS))


def foreign_sound(
    ipa: str, letters: Iterable[int], stress: int = 0, tone: int | None = None
) -> Sound:
    """A sound of any language but English. Only a nucleus keeps the stress and the tone."""
    if is_nucleus(ipa):
        return Sound(nearest_phone(ipa), ipa, stress, tuple(letters), tone)
    return Sound(nearest_phone(ipa), ipa, None, tuple(letters))


def only(letters: Sequence[str], start: int, end: int) -> Letters:
    """The letters from `start` to `end`, with the others blanked."""
    return ("",) * start + tuple(letters[start:end]) + ("",) * (len(letters) - end)


def _heard_as(sound: Sound) -> str:
    return sound.ipa if sound.phone is None else unit_of(sound.ipa, "") + LONG * (LONG in sound.ipa)


def _source(parts: Sequence[Part]) -> Source:
    return min((part.source for part in parts), key=_TELLING_FIRST.index)


def _choices(sizes: Sequence[int]) -> Iterator[tuple[int, ...]]:
    """Every choice of variants, those that leave the usual one in a single part first."""
    usual = (0,) * len(sizes)
    yield usual
    for at, size in enumerate(sizes):
        yield from ((*usual[:at], other, *usual[at + 1 :]) for other in range(1, size))
    yield from (one for one in product(*map(range, sizes)) if sum(map(bool, one)) > 1)
