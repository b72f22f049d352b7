"""Practice checks for the scorer, on speakers that a fold's network never heard.

The experts marked few clear mistakes, and none on single words. More are made by changing the
text of a well-spoken word: asking for "bad" where "bed" was said.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from random import Random
from typing import Any

import numpy as np

from dtwcheck.acoustic.states import UNITS
from dtwcheck.audio.decode import decode
from dtwcheck.audio.mel import HOP
from dtwcheck.text.articulation import ARTICULATION
from dtwcheck.text.phones import PHONES, VOWELS
from dtwcheck.units import Samples
from training.corpus import Utterance, manifests, read_manifest
from training.labels import Labels, load_labels
from training.nonspeech import nonspeech

CHANGED = -1.0  # the mark of a sound that the changed text asks for and nobody said
WELL_SAID = 1.8
WORDS_BY_SOURCE = {"libri": 900, "arctic": 500, "an4": 300, "learners": 1100, "synthetic": 900}

Phones = tuple[str, ...]  # unit names


@dataclass(frozen=True)
class Token:
    """One word inside a recording."""

    utterance: Utterance
    phones: Phones
    frames: tuple[int, int]
    weight: float  # how much it is like a word said alone


@dataclass(frozen=True)
class Trial:
    kind: str  # marked, native, changed, partial, or other for a take of something else
    source: str
    markup: str
    samples: Samples = field(repr=False)
    words: list[dict[str, Any]]  # "phones" and their "marks", for each word of the text
    reference: Token | None = None  # None for the default voice
    row: dict[str, Any] | None = None  # the experts' marks for the sentence


@lru_cache(maxsize=6000)
def samples_of(audio: Path) -> Samples:
    return decode(audio).samples


def cut(token: Token) -> Samples:
    start, end = token.frames
    return samples_of(token.utterance.audio)[start * HOP : end * HOP]


class Trials:
    def __init__(self, corpus: Path, work: Path, fold: int, share: float) -> None:
        self.rng, self.noise, self.share = Random(fold), np.random.default_rng(fold), share
        labelled = [
            (utterance, labels)
            for name, manifest in manifests(corpus, work).items()
            for utterance, labels in zip(
                read_manifest(manifest), load_labels(work, name), strict=True
            )
            if labels and utterance.speaker != "espeak"
        ]
        self.unheard = [pair for pair in labelled if pair[0].unheard_by == fold]
        self.tokens = [token for pair in self.unheard for token in _tokens(*pair)]
        self.models: dict[Phones, list[Token]] = defaultdict(list)
        for pair in labelled:
            if pair[0].source != "learners":
                for token in _tokens(*pair):
                    self.models[token.phones].append(token)
        counts = Counter(phone for token in self.tokens for phone in token.phones)
        self.commonness = {phone: (counts[phone] + 20) ** 0.6 for phone in PHONES}

    def __iter__(self) -> Iterator[Trial]:
        yield from self._sentences()
        yield from self._single_words()
        texts = [utterance.text for utterance, _ in self.unheard if utterance.source != "libri"]
        for _ in range(int(300 * self.share)):
            samples = nonspeech(self.noise, self.rng.uniform(0.6, 3))
            yield Trial("other", "nonspeech", self.rng.choice(texts), samples, [])

    def _sentences(self) -> Iterator[Trial]:
        rng = self.rng
        learners = [pair for pair in self.unheard if pair[0].source == "learners"]
        natives = [pair for pair in self.unheard if pair[0].source in ("libri", "arctic")]
        natives = rng.choices(natives, [1 + 4 * (u.source == "libri") for u, _ in natives], k=250)
        for utterance, labels in learners + natives:
            if rng.random() > self.share:
                continue
            samples, source = samples_of(utterance.audio), utterance.source
            texts, words = utterance.text.split()[:20], _words(labels)[:20]
            if source == "learners":
                marked = utterance.row["words"]
                yield Trial("marked", source, utterance.text, samples, marked, row=utterance.row)
            else:
                texts, words = texts[:10], words[:10]
                end = labels.spans[labels.words < len(words)][-1, 1]
                samples = self._disturb(samples[: (end + 2) * HOP])
                yield Trial("native", source, " ".join(texts), samples, words)
            yield Trial("changed", source, *self._change_sentence(texts, words, samples))
            other = rng.choice(learners)[0].text.split()
            if rng.random() < 0.4 and len(set(other) & set(texts)) <= 1:
                yield Trial("other", source, " ".join(other), samples, [])
            elif rng.random() < 0.1:
                unread = other[: rng.randint(1, max(1, len(texts) // 2))]
                yield Trial("partial", source, " ".join(texts + unread), samples, [])
            elif rng.random() < 0.1 and len(texts) > 4:
                yield Trial("other", source, _markup(rng.choice(self.tokens).phones), samples, [])

    def _change_sentence(
        self, texts: list[str], words: list[dict[str, Any]], samples: Samples
    ) -> tuple[str, Samples, list[dict[str, Any]]]:
        texts, words = list(texts), list(words)
        fit = [
            index
            for index, word in enumerate(words)
            if min(word["marks"]) >= WELL_SAID and word["frames"] > 15 and len(word["units"]) > 1
        ]
        for index in self.rng.sample(fit, min(len(fit), self.rng.choice([1, 2, 2, 3]))):
            asked, place = self._change(words[index]["units"])
            texts[index], words[index] = _markup(asked), _truth(asked, place)
        return " ".join(texts), samples, words

    def _single_words(self) -> Iterator[Trial]:
        rng = self.rng
        for source, count in WORDS_BY_SOURCE.items():
            tokens = [token for token in self.tokens if token.utterance.source == source]
            repeats = Counter(token.phones for token in tokens)
            weights = [token.weight / repeats[token.phones] ** 0.6 for token in tokens]
            for token in rng.choices(tokens, weights, k=int(count * self.share)):
                samples = self._disturb(cut(token))
                for changed in (False, True):
                    asked, place = token.phones, None
                    recorded = rng.random() < 0.65
                    for _ in range(12 * changed):  # prefer a change that someone has recorded
                        asked, place = self._change(token.phones)
                        if not recorded or asked in self.models:
                            break
                    model = self._model(asked, token) if recorded else None
                    kind = "changed" if changed else "native"
                    yield Trial(
                        kind, source, _markup(asked), samples, [_truth(asked, place)], model
                    )
                other = rng.choice(self.tokens).phones
                if rng.random() < 0.4 and len(set(other) & set(token.phones)) <= len(other) // 4:
                    truth = _truth(other, None) | {"marks": [CHANGED] * len(other)}
                    yield Trial(
                        "other", source, _markup(other), samples, [truth], self._model(other, token)
                    )

    def _model(self, phones: Phones, take: Token) -> Token | None:
        others = [
            t for t in self.models.get(phones, ()) if t.utterance.speaker != take.utterance.speaker
        ]
        return self.rng.choices(others, [token.weight for token in others])[0] if others else None

    def _change(self, phones: Phones) -> tuple[Phones, int | None]:
        """Another word one sound away, and the place of the sound that was not said."""
        rng, lot = self.rng, self.rng.random()
        places = [at for at, phone in enumerate(phones) if phone != "AX"]
        if lot < 0.06 and len(phones) > 2 and phones[-1] not in (*VOWELS, "AX"):
            return phones[:-1], None
        if lot < 0.22 or not places:
            at = rng.choice([0, len(phones), len(phones), rng.randrange(len(phones))])
            spare = sorted(
                set(PHONES) - VOWELS - {"W", "Y", "HH"} - {*phones[max(at - 1, 0) : at + 1]}
            )
            spare += ["W", "HH"] * (at == 0 and phones[0] in VOWELS)
            new = rng.choices(spare, [self.commonness[phone] ** 2 for phone in spare])[0]
            return (*phones[:at], new, *phones[at:]), at
        at = rng.choice(places)
        beside = set(phones[max(at - 1, 0) : at + 2])
        rivals = [
            phone
            for phone in PHONES
            if (phone in VOWELS) == (phones[at] in VOWELS)
            and phone not in beside
            and {phone, phones[at]} != {"AA", "AO"}  # one sound for many native speakers
        ]
        chances = [self.commonness[phone] * _likeness(phone, phones[at]) for phone in rivals]
        return (*phones[:at], rng.choices(rivals, chances)[0], *phones[at + 1 :]), at

    def _disturb(self, samples: Samples) -> Samples:
        """Add a little silence and, to some takes, other people talking."""
        samples = np.pad(samples, (self.rng.randrange(2400), self.rng.randrange(2400)))
        if self.rng.random() < 0.7:
            return samples
        talk = [samples_of(self.rng.choice(self.unheard[:1500])[0].audio) for _ in range(5)]
        babble = sum(
            np.resize(np.roll(one, self.rng.randrange(len(one))), len(samples)) / one.std()
            for one in talk
        )
        return samples + babble * np.float32(
            samples.std() / 5**0.5 * 10 ** -self.rng.uniform(0.8, 1.5)
        )


def _likeness(one: str, other: str) -> float:
    return 0.55 ** sum((one in members) != (other in members) for members in ARTICULATION.values())


def _markup(phones: Phones) -> str:
    names = ["AH0" if phone == "AX" else phone + "1" * (phone in VOWELS) for phone in phones]
    return f"[{''.join(name[0] for name in names).lower()}]{{{' '.join(names)}}}"


def _truth(phones: Phones, changed: int | None) -> dict[str, Any]:
    marks = [CHANGED if at == changed else 2.0 for at in range(len(phones))]
    return {"phones": ["AH" if phone == "AX" else phone for phone in phones], "marks": marks}


def _words(labels: Labels) -> list[dict[str, Any]]:
    words = []
    for index in range(labels.words[-1] + 1):
        own = labels.words == index
        units = tuple(UNITS[unit] for unit in labels.units[own])
        marks = [mark if mark >= 0 else 1.5 for mark in labels.marks[own].tolist()]
        frames = int(np.ptp(labels.spans[own]))
        words.append(_truth(units, None) | {"marks": marks, "units": units, "frames": frames})
    return words


def _tokens(utterance: Utterance, labels: Labels) -> Iterator[Token]:
    if utterance.source == "synthetic" and " " in utterance.text:
        return
    firsts = np.flatnonzero(np.diff(labels.words, prepend=-1))
    edges = [-100, *labels.spans.ravel().tolist(), len(labels.states) + 100]
    for first, stop in zip(firsts.tolist(), [*firsts[1:].tolist(), len(labels.words)], strict=True):
        before, start, *_, end, after = edges[2 * first : 2 * stop + 2]
        count = stop - first
        if not 2 <= count <= 9 or end - start < max(25, 7 * count):
            continue
        if labels.marks[first:stop].min() < WELL_SAID:
            continue
        frames = max(start - 15, before, 0), min(end + 20, after)
        weight = (1 + 2 * (start - before > 8)) * (1 + 9 * (after - end > 12)) * (1 + (count <= 4))
        phones = tuple(UNITS[unit] for unit in labels.units[first:stop])
        yield Token(
            utterance, phones, frames, weight * (0.2 if utterance.source == "synthetic" else 1)
        )
