"""One language's catalogue, and how a finished English sentence is found in it."""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

from babel import Locale
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from babel.support import Translations

from dtwcheck.text.language_names import name_of, tag_named

FOLDER = Path(__file__).parent
PLACE = re.compile(r"\{(\w+)\}")
_SENTENCE_GAP = re.compile(r"(?<=[.!?])\s+")
_MOST_SENTENCES = 6  # in one phrase
_DEEPEST = 4  # phrases within phrases
_TELLING = 9  # characters of its own, by which a phrase is known for certain
_UNSPACED = ("zh", "ja")


@dataclass(frozen=True)
class _Pattern:
    """An English phrase with places: `literals` holds the text around them."""

    literals: tuple[str, ...]
    names: tuple[str, ...]
    message: str | tuple[str, str]

    @cached_property
    def size(self) -> int:
        return sum(map(len, self.literals))

    def values(self, english: str) -> dict[str, str] | None:
        """What fills each place, or None if this is another sentence. Takes linear time."""
        first, *between, last = self.literals
        if not (english.startswith(first) and english.endswith(last)):
            return None
        at, end, found = len(first), len(english) - len(last), {}
        for name, literal in zip(self.names, between, strict=False):
            stop = english.find(literal, at, end)
            if stop < 0:
                return None
            found[name], at = english[at:stop], stop + len(literal)
        if at > end:
            return None
        found[self.names[-1]] = english[at:end]
        if not isinstance(self.message, str) and not found.get("count", "1").isdecimal():
            return None
        return found


class Catalogue:
    """The translations of one `.po` file, compiled as it is read so that none can be stale."""

    def __init__(self, language: str) -> None:
        self.locale = Locale.parse(language)
        with (FOLDER / f"{language}.po").open("rb") as file:
            self._messages = read_po(file)
        compiled = io.BytesIO()
        write_mo(compiled, self._messages)
        compiled.seek(0)
        self.translations = Translations(compiled)
        self._gap = "" if self.locale.language in _UNSPACED else " "

    def translate(self, english: str) -> str:
        """Translate what `dtwcheck.phrases` wrote. A sentence that is not known stays English."""
        return self._explained(english, 0)[1]

    def _explained(self, english: str, depth: int) -> tuple[int, str]:
        """How many characters phrases explain, and the translation."""
        if english in self._fixed:
            return len(english), self._fixed[english]
        gaps = list(_SENTENCE_GAP.finditer(english))
        starts = [0, *(gap.end() for gap in gaps)]
        ends = [*(gap.start() for gap in gaps), len(english)]
        # For the text from each sentence on: how much of it phrases explain, and its translation.
        best: list[tuple[int, list[str]]] = [(0, [])] * (len(starts) + 1)
        for first in reversed(range(len(starts))):
            known, rest = best[first + 1]
            best[first] = known, [english[starts[first] : ends[first]], *rest]
            for last in reversed(range(first, min(first + _MOST_SENTENCES, len(ends)))):
                size, translated = self._whole(english[starts[first] : ends[last]], depth)
                known, rest = best[last + 1]
                if size and known + size > best[first][0]:
                    best[first] = known + size, [translated, *rest]
        known, parts = best[0]
        return known, self._gap.join(parts) if known else english

    @cached_property
    def for_scripts(self) -> dict[str, str | dict[str, str]]:
        """The phrases that scripts use. A plural's forms are named as `Intl.PluralRules` does."""
        counts = {self.locale.plural_form(count): count for count in range(111, -1, -1)}
        found: dict[str, str | dict[str, str]] = {}
        for message in self._used_in(".js"):
            if isinstance(message, str):
                found[message] = self.translations.gettext(message)
            else:
                found[message[0]] = {
                    form: self.translations.ngettext(*message, count)
                    for form, count in counts.items()
                }
        return found

    @cached_property
    def for_data(self) -> dict[str, str]:
        """The sentences of the starter lessons and the voices."""
        return {str(one): self.translations.gettext(str(one)) for one in self._used_in(".toml")}

    def _used_in(self, suffix: str) -> Iterator[str | tuple[str, str]]:
        for message in self._messages:
            if any(path.endswith(suffix) for path, _ in message.locations):
                yield message.id if isinstance(message.id, str) else (message.id[0], message.id[1])

    @cached_property
    def _fixed(self) -> dict[str, str]:
        found = {}
        for message in self._used_in(".py"):
            if isinstance(message, str):
                found[message] = self.translations.gettext(message)
            elif not PLACE.search(message[0]):
                found[message[0]] = fill(
                    self.translations.ngettext(*message, 1), {"count": "1"}, self.locale
                )
        return found

    @cached_property
    def _patterns(self) -> list[_Pattern]:
        patterns = [
            _Pattern(tuple(parts[::2]), tuple(parts[1::2]), message)
            for message in self._used_in(".py")
            for form in ([message] if isinstance(message, str) else message)
            if len(parts := PLACE.split(form)) > 1
        ]
        return sorted(patterns, key=lambda pattern: -pattern.size)

    def _whole(self, english: str, depth: int) -> tuple[int, str]:
        """How many characters the likeliest single phrase explains, and its translation."""
        if english in self._fixed:
            return len(english), self._fixed[english]
        best = 0, english
        for pattern in self._patterns:
            if (values := pattern.values(english)) is None:
                continue
            inner = {
                name: self._explained(value, depth + 1)
                for name, value in values.items()
                if name.endswith("_phrase") and depth < _DEEPEST
            }
            # "{spelling} in {word}" fits any sentence with that word, so it needs more to go on.
            within = sum(known for known, _ in inner.values())
            is_label = (pattern.literals[0] or not inner) and not english.endswith((".", "!", "?"))
            if pattern.size < _TELLING and not (within or is_label):
                continue
            # In "Row 3: x cannot be read", the first place of the inner phrase could take the row.
            if pattern.size + within <= best[0]:
                continue
            values |= {name: translated for name, (_, translated) in inner.items()}
            if tag := "language" in values and tag_named(values["language"]):
                values["language"] = name_of(tag, str(self.locale))
            if isinstance(pattern.message, str):
                wording = self.translations.gettext(pattern.message)
            else:
                count = int(values.setdefault("count", "1")[-9:])
                wording = self.translations.ngettext(*pattern.message, count)
            best = pattern.size + within, fill(wording, values, self.locale)
        return best


def fill(wording: str, values: dict[str, str], locale: Locale) -> str:
    """Fill a translation's places. A stray brace in it is text, not an error."""
    if locale.text_direction == "rtl":  # a word of another script must keep its own order
        values = {
            name: value if value.isdecimal() else f"\u2068{value}\u2069"
            for name, value in values.items()
        }
    return PLACE.sub(lambda place: values.get(place[1], place[0]), wording)


@cache
def languages() -> tuple[str, ...]:
    """English, and each language that has a file here."""
    return ("en", *sorted(path.stem for path in FOLDER.glob("*.po")))


@cache
def catalogue(language: str) -> Catalogue | None:
    return None if language == "en" else Catalogue(language)
