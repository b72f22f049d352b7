"""Sound sets as JSON: the shipped one, those people save, and those a class keeps."""

import json
import math
from functools import cache
from pathlib import Path
from typing import Any

from dtwcheck.acoustic.english_units import UNITS
from dtwcheck.files import Source, read_limited, write_whole
from dtwcheck.phonesets.questions import FIRST_LANGUAGES
from dtwcheck.phonesets.tree import MOST_RARE, SoundSet, SoundSetError, Split

FORMAT = 1
MANDARIN = Path(__file__).with_name("mandarin.json")
_MAX_BYTES = 2**20
_DAMAGED = "This is not a sound set, or it is damaged. Write it again with dtwcheck phoneset."


@cache
def mandarin_set() -> SoundSet:
    return read_set(MANDARIN)


def to_record(sounds: SoundSet) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "size": sounds.size,
        "first_language": sounds.first_language,
        "takes": sounds.takes,
        "rare": " ".join(sounds.rare),
        "splits": [
            {
                "question": split.question,
                "yes": " ".join(sorted(split.yes)),
                "no": " ".join(sorted(split.no)),
                "gain": round(split.gain, 1),
            }
            for split in sounds.splits
        ],
    }


def from_record(record: Any) -> SoundSet:
    try:
        if record["format"] > FORMAT:
            raise SoundSetError("This sound set is from a newer dtwcheck. Upgrade to open it.")
        splits = tuple(
            Split(
                one["question"].strip(),
                frozenset(one["yes"].split()),
                frozenset(one["no"].split()),
                float(one["gain"]),
            )
            for one in record["splits"]
        )
        rare, language = tuple(record["rare"].split()), record["first_language"]
        sounds = SoundSet(record["size"], splits, rare, language, int(record["takes"]))
        if _is_whole(sounds):
            return sounds
    except (AttributeError, KeyError, OverflowError, TypeError, ValueError):
        pass
    raise SoundSetError(_DAMAGED)


def read_set(source: Source) -> SoundSet:
    data = read_limited(source, _MAX_BYTES, "sound set", SoundSetError)
    try:
        return from_record(json.loads(data))
    except (RecursionError, ValueError):
        raise SoundSetError(_DAMAGED) from None


def write_set(sounds: SoundSet, path: Path) -> None:
    write_whole(path, json.dumps(to_record(sounds), indent=1).encode() + b"\n")


def _is_whole(sounds: SoundSet) -> bool:
    """Whether the splits part one leaf each down to single sounds, so any size can be cut."""
    leaves = [sounds.root, *(frozenset([sound]) for sound in sounds.rare)]
    for split in sounds.splits:
        leaves.remove(split.yes | split.no)
        leaves += [split.yes, split.no]
    return (
        sorted(map(sorted, leaves)) == [[sound] for sound in sorted(UNITS)]
        and type(sounds.size) is int
        and len(sounds.rare) <= MOST_RARE
        and sounds.first_language in (None, *FIRST_LANGUAGES)
        and all(one.question.isprintable() and math.isfinite(one.gain) for one in sounds.splits)
    )
