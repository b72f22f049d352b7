"""Which letters spell which sound: the cheapest path through a table of spellings."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from dtwcheck.text.phones import VOWELS
from dtwcheck.text.spellings import LETTER_NAMES, SPELLINGS, Spelled, in_context, may_be_silent

_LONGEST_SPELLING = 4
_REACH = 24  # sounds either side of an even pace; it keeps a page of Chinese, one token, quick
_USUAL, _RARE, _SILENT, _GUESS = 10, 21, 12, 100

_Step = tuple[int, int, int]  # letters taken, sounds taken, cost


@dataclass(frozen=True)
class LetterMap:
    letters: tuple[tuple[int, ...], ...]  # for each sound; never empty
    guessed: bool  # the table alone could not explain the word


def map_letters(
    letters: Sequence[str],
    phones: Sequence[str],
    spellings: Mapping[str, tuple[Spelled, ...]] = SPELLINGS,
) -> LetterMap:
    """Share `letters` among `phones`, which are ARPAbet without stress.

    Each letter is given in lower-case ASCII: "" for punctuation, "ae" for æ. One must not be "".
    """
    spelling = "".join(letters)
    owners = [index for index, letter in enumerate(letters) for _ in letter]
    sounds = tuple(phones)
    special = in_context(spelling)
    # A letter that stands alone, as in "x-ray", may be said by its name.
    padded = ["", *letters, ""]
    for at, index in enumerate(owners):
        if not (padded[index] or padded[index + 2]) and letters[index] in LETTER_NAMES:
            special[at] = (*special.get(at, ()), (LETTER_NAMES[letters[index]], False))
    cheapest = partial(_cheapest, spelling, sounds, spellings, special)
    spans = cheapest(guess=False) or _by_name(spelling, sounds)
    guessed = not spans
    spans = spans or cheapest(guess=True)
    return LetterMap(tuple(tuple(dict.fromkeys(owners[a:b])) for a, b in spans), guessed)


def spread(letters: Sequence[int], shares: int) -> list[tuple[int, ...]]:
    """Even shares in order, for symbols that say nothing of their sound. None is empty."""
    starts = [share * len(letters) // shares for share in range(shares)]
    ends = [*starts[1:], len(letters)]
    return [tuple(letters[a : max(b, a + 1)]) for a, b in zip(starts, ends, strict=False)]


def _by_name(spelling: str, phones: tuple[str, ...]) -> list[tuple[int, int]]:
    """An abbreviation said letter by letter, perhaps with a plural s."""
    names = [LETTER_NAMES.get(letter, ()) for letter in spelling]
    endings = [names[-1], ("S",), ("Z",), ("IH", "Z")] if spelling[-1] == "s" else [names[-1]]
    for ending in endings:
        said = [*names[:-1], ending]
        if tuple(phone for name in said for phone in name) == phones:
            return [(index, index + 1) for index, name in enumerate(said) for _ in name]
    return []


def _cheapest(
    spelling: str,
    phones: tuple[str, ...],
    spellings: Mapping[str, tuple[Spelled, ...]],
    special: Mapping[int, tuple[Spelled, ...]],
    *,
    guess: bool,
) -> list[tuple[int, int]]:
    """The span of `spelling` for each phone; empty if there is no path."""
    silent = may_be_silent(spelling)

    def steps(at: int, said: int) -> Iterator[_Step]:
        for length in range(1, min(_LONGEST_SPELLING, len(spelling) - at) + 1):
            listed = spellings.get(spelling[at : at + length], ())
            for sounds, rare in listed + special.get(at, ()) if length == 1 else listed:
                if phones[said : said + len(sounds)] == sounds:
                    yield length, len(sounds), _RARE if rare else _USUAL
        if at in silent:
            yield 1, 0, _SILENT
        if guess:
            yield from _guesses(spelling[at : at + 1], phones[said] if said < len(phones) else "")

    # best[letters taken][sounds taken] = cost, and the letters and sounds taken a step earlier
    best: list[dict[int, tuple[int, int, int]]] = [{} for _ in range(len(spelling) + 1)]
    best[0][0] = (0, 0, 0)
    pace = len(phones) / len(spelling)
    reach = _REACH + int(pace)
    for at, row in enumerate(best):
        even = round(at * pace)
        for said in range(max(even - reach, 0), min(even + reach, len(phones)) + 1):
            if said in row:
                for letters, sounds, cost in steps(at, said):
                    total, target = row[said][0] + cost, best[at + letters]
                    if said + sounds not in target or total < target[said + sounds][0]:
                        target[said + sounds] = (total, at, said)

    spans: list[tuple[int, int]] = []
    at, said = len(spelling), len(phones)
    while said in best[at] and said:
        _, start, before = best[at][said]
        # A sound with no letter of its own shares the one before it, as Arabic's short vowels do.
        span = (start, at) if start < at else (max(at - 1, 0), max(at, 1))
        spans += [span] * (said - before)
        at, said = start, before
    return spans[::-1]


def _guesses(letter: str, phone: str) -> Iterator[_Step]:
    if letter and phone:
        yield 1, 1, _GUESS if (letter in "aeiouy") == (phone in VOWELS) else _GUESS * 3 // 2
    if letter:
        yield 1, 0, _GUESS
    if phone:
        yield 0, 1, _GUESS if phone in VOWELS else _GUESS * 3 // 2
