"""Practice checks for the scorer, on speech that a fold's network never heard.

The experts marked few clear mistakes, in English only, and none on single words. More are made by
changing the text of what was well said: a sound, or a word more or less.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from random import Random
from typing import Any, Literal

import numpy as np

from dtwcheck.audio.mel import log_mel
from dtwcheck.text.ipa_chart import is_vowel
from dtwcheck.units import Floats
from training.augment import Augmenter
from training.near_misses import NearMisses
from training.nonspeech import nonspeech
from training.tokens import WELL_SAID, Labelled, Said, Token, Units, english_markup, single_words

# marked and native have the true text. In surplus the text lacks something that was said, in
# stopped it goes on, and in other it is something else.
Kind = Literal["marked", "native", "changed", "surplus", "stopped", "other"]

# Single words by source, and whether they are English, Mandarin or neither.
_WORDS = {
    ("libri", "en"): 800, ("an4", "en"): 150, ("commands", "en"): 220, ("learners", "en"): 800,
    ("synthetic", "en"): 300, ("voices", "en"): 60, ("voices", "zh"): 700, ("hsk", "zh"): 400,
    ("voices", ""): 1500, ("tofugu", ""): 100, ("kerstin", ""): 60,
}  # fmt: skip
_SENTENCES = {("libri", "en"): 200, ("voices", "zh"): 60, ("voices", ""): 260}
_SMALL_WORDS = ("a", "a", "the", "the", "to", "is", "of", "an", "in", "it", "and", "at", "for")
_NOT_SAID = Said("", (), (), (0, 0))


@dataclass(frozen=True)
class Trial:
    kind: Kind
    source: str
    language: str
    bands: Floats = field(repr=False)
    texts: tuple[str, ...]  # a word each
    said: tuple[Said, ...]  # what each really was; empty where that is of no use
    reference: Floats | None = field(default=None, repr=False)  # None for the default voice
    compared: bool = True  # False for a check by the HMMs alone, which spares a synthesis
    surplus: tuple[int, int] | None = None  # frames of the take that the text does not hold
    row: dict[str, Any] | None = None  # the experts' marks for the sentence


class Trials:
    def __init__(self, labelled: list[Labelled], fold: int, share: float = 1.0) -> None:
        self.rng, self.noise, self.share = Random(fold), np.random.default_rng(fold), share
        self.unheard: dict[tuple[str, str], list[Labelled]] = defaultdict(list)
        self.models: dict[tuple[str, Units], list[Token]] = defaultdict(list)
        for whole in labelled:
            utterance = whole.utterance
            if utterance.unheard_by == fold and whole.words:
                group = utterance.language if utterance.language in ("en", "zh") else ""
                self.unheard[utterance.source, group].append(whole)
            for token in single_words(whole) if utterance.source != "learners" else ():
                self.models[utterance.language, token.words[0].units].append(token)
        every = [token for tokens in self.models.values() for token in tokens]
        self.rng.shuffle(every)
        self.misses = NearMisses(every, self.rng)
        self.vocabulary: dict[str, list[Token]] = defaultdict(list)
        for token in every:
            self.vocabulary[token.whole.utterance.language].append(token)
        talkers = [whole.power[:400] for whole in self.rng.sample(labelled, 300)]
        self.augmenter = Augmenter(talkers, self.noise)

    def __iter__(self) -> Iterator[Trial]:
        for whole in self.unheard["learners", "en"]:
            if self.rng.random() < self.share:
                yield from self._sentence(Token(whole, 0, len(whole.words)))
        for key, count in _SENTENCES.items():
            for whole in self.rng.choices(self.unheard[key], k=int(count * self.share)):
                if (words := min(len(whole.words), self.rng.randint(4, 10))) > 1:
                    yield from self._sentence(Token(whole, 0, words))
        for key, count in _WORDS.items():
            tokens = [token for whole in self.unheard[key] for token in single_words(whole)]
            repeats = Counter(token.words[0].units for token in tokens)
            weights = [token.weight / repeats[token.words[0].units] ** 0.6 for token in tokens]
            for token in self.rng.choices(tokens, weights, k=int(count * self.share)):
                yield from self._word(token)
        for _ in range(int(250 * self.share)):
            language = self.rng.choice(["en", "en", "es", "zh"])
            bands = log_mel(nonspeech(self.noise, self.rng.uniform(0.6, 3)))
            texts = self._other_words(language, self.rng.choice([1, 1, 3, 6]))
            yield Trial("other", "nonspeech", language, bands, texts, ())

    def _sentence(self, token: Token) -> Iterator[Trial]:
        rng, words, utterance = self.rng, token.words, token.whole.utterance
        learner, language = utterance.source == "learners", utterance.language
        bands = token.bands(1, self.augmenter if not learner and rng.random() < 0.4 else None)
        texts = tuple(word.text for word in words)
        true = Trial("native", utterance.source, language, bands, texts, tuple(words))
        yield replace(true, kind="marked", row=utterance.row) if learner else true
        fluent = not learner or utterance.row["total"] >= 7
        if not learner or rng.random() < 0.7:
            yield replace(self._changed_sentence(true, fluent), compared=rng.random() < 0.7)
        for _ in range(2 * (fluent and len(words) > 2)):
            at = rng.choice([*range(len(words)), *range(1, len(words) - 1)])
            start, end = (frame - token.frames.start for frame in words[at].frames)
            less = {"texts": texts[:at] + texts[at + 1 :], "said": (*words[:at], *words[at + 1 :])}
            yield replace(true, kind="surplus", compared=False, surplus=(start, end), **less)  # type: ignore[arg-type]
        if (lot := rng.random()) < 0.25:
            other = self._other_words(language, rng.choice([1, *range(3, 9)]))
            yield replace(true, kind="other", texts=other, said=(), compared=rng.random() < 0.7)
        elif lot < 0.37:
            more = self._other_words(language, rng.choice([1, 2, 5, 12]))
            yield replace(true, kind="stopped", texts=texts + more, said=())

    def _changed_sentence(self, true: Trial, fluent: bool) -> Trial:
        rng, texts, said = self.rng, list(true.texts), list(true.said)
        fit = [
            at
            for at, word in enumerate(said)
            if min(word.marks) >= WELL_SAID and np.ptp(word.frames) > 15 and len(word.units) > 1
        ]
        for at in rng.sample(fit, min(len(fit), rng.choice([1, 2, 2, 3]))):
            if miss := self.misses.of(said[at], true.language):
                texts[at] = miss[0]
        if fluent and true.language == "en" and rng.random() < 0.7:
            at = rng.randrange(len(texts))
            small = [word for word in _SMALL_WORDS if word not in texts[max(at - 1, 0) : at + 1]]
            texts.insert(at, rng.choice(small))
            said.insert(at, _NOT_SAID)
        return replace(true, kind="changed", texts=tuple(texts), said=tuple(said))

    def _word(self, token: Token) -> Iterator[Trial]:
        rng, said, utterance = self.rng, token.words[0], token.whole.utterance
        language, stretch = utterance.language, self._stretch(token)
        bands = token.bands(stretch, self.augmenter if rng.random() < 0.4 else None)
        text = english_markup(said.units) if language == "en" else said.text
        true = Trial("native", utterance.source, language, bands, (text,), (said,))
        recorded = rng.random() < (0.6 if language == "en" else 0.85)
        yield replace(true, reference=self._model(said.units, token) if recorded else None)
        # A change that someone has recorded is preferred.
        misses = [self.misses.of(said, language) for _ in range(1 + 4 * (language in ("en", "zh")))]
        if found := sorted(
            filter(None, misses), key=lambda miss: not self.models.get((language, miss[1]))
        ):
            text, units = found[0] if recorded else rng.choice(found)
            model = self._model(units, token) if recorded else None
            yield replace(true, kind="changed", texts=(text,), reference=model)
        if (lot := rng.random()) < 0.3:
            other = rng.choice(self.vocabulary[language]).words[0]
            if len(set(other.units) & set(said.units)) <= len(other.units) // 3:
                text = english_markup(other.units) if language == "en" else other.text
                model = self._model(other.units, token)
                yield replace(true, kind="other", texts=(text,), reference=model)
        elif lot < 0.5:
            yield from self._word_and_more(token)

    def _word_and_more(self, token: Token) -> Iterator[Trial]:
        """The word with the one before or after it, as in "unhappy" for "happy"."""
        before, utterance = self.rng.random() < 0.5, token.whole.utterance
        both = Token(token.whole, token.first - before, 2)
        if both.first >= 0 and len(both.words) == 2:
            said, more = both.words[::-1] if before else both.words
            if len(more.units) > 1 and any(map(is_vowel, more.units)):
                start, end = (frame - both.frames.start for frame in more.frames)
                facts = utterance.source, utterance.language, both.bands(), (said.text,), (said,)
                yield Trial("surplus", *facts, compared=False, surplus=(start, end))

    def _stretch(self, token: Token) -> float:
        in_sentence = len(token.whole.words) > 2 and token.whole.utterance.source != "learners"
        longest = 3.0 if token.whole.utterance.language == "zh" else 1.6
        drawn_out = 1.7 if self.rng.random() < 0.1 else 1
        return drawn_out * (self.rng.uniform(1, longest) if in_sentence else 1)

    def _model(self, units: Units, take: Token) -> Floats | None:
        ours = take.whole.utterance
        others = [
            token
            for token in self.models.get((ours.language, units), [])[:200]
            if token.whole.utterance.speaker != ours.speaker
        ]
        if not others:
            return None
        weights = [
            one.weight / (1 + 4 * (one.whole.utterance.source == "synthetic")) for one in others
        ]
        token = self.rng.choices(others, weights)[0]
        return token.bands(self._stretch(token))

    def _other_words(self, language: str, count: int) -> tuple[str, ...]:
        whole = self.rng.choice(self.vocabulary[language]).whole
        if language == "en" and count > 1:
            whole = self.rng.choice(self.unheard["learners", "en"])
        if count == 1:
            return (self.rng.choice(self.vocabulary[language]).words[0].text,)
        texts = tuple(word.text for word in whole.words[:count])
        return texts if len(texts) > count // 2 else texts + self._other_words(language, count - 1)
