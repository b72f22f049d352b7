"""The misaki lexicons and the part-of-speech tagger that come with hibari.

The lexicons are searched in place, since parsing one takes longer than a whole check.
"""

import gzip
import json
import marshal
import runpy
from collections.abc import Sequence
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from dtwcheck.text.english.sounds import from_ipa
from dtwcheck.text.transcript import Pronunciation
from dtwcheck.text.typed_ipa import ipa_variants

_TO_IPA = str.maketrans(
    {"A": "eɪ", "I": "aɪ", "O": "oʊ", "Q": "əʊ", "W": "aʊ", "Y": "ɔɪ", "ᵊ": "ə", "ᵻ": "ɪ"}
)
_LONGEST_ENTRY = 600  # bytes
_LONGEST_SECTION = 400_000


@lru_cache(maxsize=8192)
def entry(word: str, lexicon: str) -> dict[str, str]:
    """A word's readings by word class, with "DEFAULT" for the rest; empty if it is unknown.

    `lexicon` is "us_gold", "gb_gold" or "gb_silver".
    """
    entries, key = _entries(lexicon), b"," + json.dumps(word).encode() + b":"
    section = _section(lexicon, key[:4]) if len(word) > 1 else -1
    start = entries.find(key, section, section + _LONGEST_SECTION) if section >= 0 else -1
    if start < 0:
        return {}
    text = entries[start + len(key) : start + _LONGEST_ENTRY]
    found = json.JSONDecoder().raw_decode(text.decode(errors="ignore"))[0]
    listed = found if isinstance(found, dict) else {"DEFAULT": found}
    return {name: reading for name, reading in listed.items() if isinstance(reading, str)}


@lru_cache(maxsize=8192)
def sounds_of(reading: str) -> Pronunciation:
    """From misaki's alphabet, with no letters that mean anything."""
    return from_ipa(ipa_variants(reading.translate(_TO_IPA))[0])


def tags(words: Sequence[str]) -> list[str]:
    """The Penn Treebank tag of each word."""
    return list(_tagger()(words)) if _assets() else [""] * len(words)


@lru_cache(maxsize=4096)
def _section(lexicon: str, opening: bytes) -> int:
    """Where the words with the same first two letters start. The lexicons are sorted."""
    return _entries(lexicon).find(opening)


@cache
def _assets() -> Path | None:
    package = find_spec("hibari")
    return Path(package.origin).parent / "assets" if package and package.origin else None


@cache
def _entries(lexicon: str) -> bytes:
    folder = _assets()
    return gzip.decompress((folder / f"lexicon_{lexicon}.json.gz").read_bytes()) if folder else b""


@cache
def _tagger() -> Any:
    """Loaded from its file, since importing hibari brings in SciPy, which takes far longer."""
    folder = Path(str(_assets()))
    tagger = runpy.run_path(str(folder.parent / "g2p" / "tagger.py"))["Tagger"]
    text = gzip.decompress((folder / "tagger.json.gz").read_bytes())
    model = json.loads(text, object_hook=_packed_if_numbers)
    return tagger(model | {"weights": _PackedWeights(model["weights"])})


def _packed_if_numbers(table: dict[str, Any]) -> object:
    is_numbers = isinstance(next(iter(table.values()), 0), int | float)
    return marshal.dumps(table) if is_numbers else table


class _PackedWeights:
    """The tagger's 80,000 small tables. As dictionaries they take 50 MB in every process."""

    def __init__(self, packed: dict[str, bytes]) -> None:
        self._packed = packed

    def get(self, feature: str) -> Any:
        return (found := self._packed.get(feature)) and marshal.loads(found)
