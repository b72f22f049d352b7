"""Texts one sound away from what was said: "bad" asked, where "bed" was said."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cache
from random import Random

from dtwcheck.errors import TextError
from dtwcheck.text.inventory import ENGLISH_UNITS, unit_of
from dtwcheck.text.ipa_chart import distance, is_vowel
from dtwcheck.text.transcribe import transcribe
from dtwcheck.text.transcript import Word
from training.tokens import Said, Token, Units, english_markup

_SPELLINGS_FROM = 200  # words of each language


class NearMisses:
    def __init__(self, tokens: Iterable[Token], rng: Random) -> None:
        self.rng = rng
        self.counts: dict[str, Counter[str]] = defaultdict(Counter)
        self.spellings: dict[str, dict[str, Counter[str]]] = defaultdict(
            lambda: defaultdict(Counter)
        )
        self.syllables: dict[Units, str] = {}
        seen: Counter[str] = Counter()
        for token in tokens:
            language, said = token.whole.utterance.language, token.words[0]
            self.counts[language].update(said.units)
            seen[language] += 1
            if language == "zh":
                self.syllables[said.units] = said.text[:-1]
            elif language != "en" and seen[language] <= _SPELLINGS_FROM:
                for unit, start, end in _spelt(word := _read(said.text, language), language):
                    self.spellings[language][unit]["".join(word.letters[start:end]).lower()] += 1

    def of(self, said: Said, language: str) -> tuple[str, Units] | None:
        """The text, and its units where they are known without reading it."""
        if language == "en":
            units = self._english(said.units)
            return english_markup(units), units
        return self._mandarin(said) if language == "zh" else self._respelt(said, language)

    def _english(self, units: Units) -> Units:
        rng, lot = self.rng, self.rng.random()
        places = [at for at, unit in enumerate(units) if unit != "ə"]
        if lot < 0.1 and len(units) > 2:  # the learner adds a sound
            at = rng.choice([0, len(units) - 1, len(units) - 1, rng.randrange(len(units))])
            if any(map(is_vowel, rest := units[:at] + units[at + 1 :])):
                return rest
        if lot < 0.24 or not places:  # the learner leaves one out
            at = rng.choice([0, len(units), len(units), rng.randrange(len(units))])
            near = {*units[max(at - 1, 0) : at + 1], "w", "j", "h"}
            spare = [unit for unit in ENGLISH_UNITS if not is_vowel(unit) and unit not in near]
            spare += ["w", "h"] * (at == 0 and is_vowel(units[0]))
            new = rng.choices(spare, [self.counts["en"][unit] + 20 for unit in spare])[0]
            return (*units[:at], new, *units[at:])
        at = rng.choice(places)
        return (*units[:at], self._rival(units, at, "en", ENGLISH_UNITS[:-1]), *units[at + 1 :])

    def _mandarin(self, said: Said) -> tuple[str, Units] | None:
        """Another initial, or a final one step away."""
        initial, final = _halves(said.text[:-1])
        keep_final = self.rng.random() < 0.5
        options, chances = [], []
        for units, spelling in self.syllables.items():
            first, rest = _halves(spelling)
            if not (first and initial) or units == said.units:
                continue
            if keep_final and rest == final:
                chances.append(0.25 ** distance(units[0], said.units[0]))
            elif not keep_final and first == initial:
                chances.append(0.2 ** len(set(units) ^ set(said.units)) ** 0.8)
            else:
                continue
            options.append((spelling + said.text[-1], units))
        return self.rng.choices(options, chances)[0] if options else None

    def _respelt(self, said: Said, language: str) -> tuple[str, Units] | None:
        word, spellings = _read(said.text, language), self.spellings[language]
        if not (sounds := _spelt(word, language)):
            return None
        at = self.rng.randrange(len(sounds))
        rival = self._rival(tuple(unit for unit, _, _ in sounds), at, language, list(spellings))
        if rival not in spellings:
            return None
        _, start, end = sounds[at]
        letters = word.letters[:start], spellings[rival].most_common(1)[0][0], word.letters[end:]
        return "".join(map("".join, letters)), ()

    def _rival(self, units: Units, at: int, language: str, offered: Iterable[str]) -> str:
        """Near sounds are likelier, as they are among learners' mistakes."""
        beside = units[max(at - 1, 0) : at + 2]
        rivals = [u for u in offered if is_vowel(u) == is_vowel(units[at]) and u not in beside]
        chances = [
            (self.counts[language][unit] + 20) ** 0.5 * 0.3 ** distance(unit, units[at])
            for unit in rivals
        ]
        return self.rng.choices(rivals, chances)[0] if rivals else units[at]


@cache
def _halves(syllable: str) -> tuple[str, str]:
    initial = re.match("[zcs]h|[^aeiouvüwy]|", syllable)
    assert initial
    return initial[0], syllable[initial.end() :]


def _read(text: str, language: str) -> Word:
    try:
        return transcribe(text, language).words[0]
    except TextError:
        return Word(text, (), ((),), "letters")


def _spelt(word: Word, language: str) -> list[tuple[str, int, int]]:
    """Each unit with the span of its letters."""
    sounds = word.variants[0] if word.source != "letters" else ()
    return [(unit_of(one.ipa, language), one.letters[0], one.letters[-1] + 1) for one in sounds]
