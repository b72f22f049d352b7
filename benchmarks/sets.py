"""The accuracy figures of each evaluation set. docs/accuracy.md defines them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from random import Random

from benchmarks.corpus import Corpus, Row, area_under_curve, correlation, mean
from dtwcheck import Checker, Result
from dtwcheck.result import PhoneResult
from dtwcheck.text.matching import match_phones
from dtwcheck.text.phones import VOWELS

Figures = dict[str, float]
RIGHT_FROM, WRONG_BELOW = 1.8, 1.0  # on the experts' scale of 0 to 2
LOW_SCORE = 40


@dataclass(frozen=True)
class Slip:
    """The one place where the word asked for departs from the word said."""

    place: int
    said: str  # "" when the word said has no sound there
    kind: str


@dataclass(frozen=True)
class Bench:
    corpus: Corpus
    checker: Checker
    recorded: bool = True  # whether another talker's recording is given as the reference

    def check(self, row: Row) -> Result:
        """The row's text against its audio, in its language and with its reference if any."""
        given = self.recorded and "reference" in row
        return self.checker.check(
            row["text"],
            self.corpus.audio(row),
            reference=self.corpus.audio(row, "reference") if given else None,
            language=row.get("language"),
        )

    def learner_results(self) -> list[tuple[Row, Result]]:
        rows = self.corpus.rows("learners")
        return [(row, self.check(row)) for row in rows]

    def rhymes(self, column: str = "audio") -> Figures:
        tally: dict[str, list[float]] = defaultdict(list)
        for take, same, rivals in rhyme_trials(self.corpus):
            right, sounds = self._check_rhyme(take, column, same)
            tally["right_clean"].append(_is_clean(right))
            tally["right_good"] += [_grade(sound) == "good" for sound in sounds]
            for rival, slip in rivals:
                wrong, sounds = self._check_rhyme(take, column, rival)
                changed = sounds.pop(slip.place)
                for name in ("wrong_flagged", f"{slip.kind}_flagged"):
                    tally[name].append(_grade(changed) in ("fair", "bad"))
                tally["wrong_bad"].append(_grade(changed) == "bad")
                tally["rest_spared"] += [_grade(sound) in ("good", "fair") for sound in sounds]
                tally["choice"].append((right.score or 0) > (wrong.score or 0))
                if changed and changed.grade != "good":
                    tally["heard"].append(changed.heard == slip.said)
        return {name: mean(values) for name, values in tally.items()}

    def babble(self) -> Figures:
        return self.rhymes("babble")

    def fluent(self) -> Figures:
        rows = self.corpus.rows("fluent")
        results = list(map(self.check, rows))
        grades = [sound.grade for result in results for sound in sounds_of(result)]
        return {
            "good": mean(grade == "good" for grade in grades),
            "bad": mean(grade == "bad" for grade in grades),
            "refused": mean(result.status != "ok" for result in results),
        }

    def offtext(self) -> Figures:
        rows, rng = self.corpus.rows("learners")[::2], Random(0)
        results = []
        for row in rows:
            spoken = set(row["text"].split())
            asked = rng.choice([one for one in rows if spoken.isdisjoint(one["text"].split())])
            results.append(self.checker.check(asked["text"], self.corpus.audio(row)))
        return {
            "rejected": mean((result.score or 0) < LOW_SCORE for result in results),
            "no_score": mean(result.score is None for result in results),
        }

    def arabic(self) -> Figures:
        by_speaker: dict[str, list[Row]] = defaultdict(list)
        for row in self.corpus.whole("arabic"):
            by_speaker[row["speaker"]].append(row)
        order, rng = sorted(by_speaker), Random(0)
        teachers = dict(zip(order, order[-1:] + order, strict=False))
        results: dict[bool, list[Result]] = {True: [], False: []}
        for row in self.corpus.rows("arabic"):
            models = {model["text"]: model for model in by_speaker[teachers[row["speaker"]]]}
            same = models.pop(row["text"])
            for model in (same, rng.choice(list(models.values()))):
                take, reference = self.corpus.audio(row), self.corpus.audio(model)
                result = self.checker.check(model["text"], take, reference=reference, language="ar")
                results[model is same].append(result)
        return {
            "auc": area_under_curve(
                *([one.score or 0 for one in some] for some in results.values())
            ),
            "right_clean": mean(map(_is_clean, results[True])),
            "wrong_clean": mean(map(_is_clean, results[False])),
        }

    def _check_rhyme(
        self, take: Row, column: str, asked: Row
    ) -> tuple[Result, list[PhoneResult | None]]:
        reference = self.corpus.audio(asked) if self.recorded else None
        result = self.checker.check(
            asked["text"], self.corpus.audio(take, column), reference=reference
        )
        return result, counterparts(asked["phones"], sounds_of(result))


def learner_figures(results: Sequence[tuple[Row, Result]]) -> Figures:
    """A refusal scores 0 and counts as every sound painted bad."""
    sounds: list[tuple[float, str, float]] = []
    words, unmatched = [], 0
    by_speaker = defaultdict(list)
    for row, result in results:
        by_speaker[row["speaker"]].append((result.score or 0, row["total"]))
        for index, marked in enumerate(row["words"]):
            if result.status != "ok":
                words.append((0, marked["accuracy"]))
                sounds += [(0, "bad", mark) for mark in marked["marks"]]
                continue
            words.append((result.words[index].score, marked["accuracy"]))
            given = counterparts(marked["phones"], result.words[index].phones)
            unmatched += given.count(None)
            pairs = zip(given, marked["marks"], strict=True)
            sounds += [(sound.score, sound.grade, mark) for sound, mark in pairs if sound]
    right = [grade for _, grade, mark in sounds if mark >= RIGHT_FROM]
    wrong = [grade for _, grade, mark in sounds if mark < WRONG_BELOW]
    means = [(mean(s for s, _ in one), mean(t for _, t in one)) for one in by_speaker.values()]
    return {
        "phone_pcc": correlation((score, mark) for score, _, mark in sounds),
        "word_pcc": correlation(words),
        "sentence_pcc": correlation(pair for pairs in by_speaker.values() for pair in pairs),
        "speaker_pcc": correlation(means),
        "right_good": mean(grade == "good" for grade in right),
        "right_bad": mean(grade == "bad" for grade in right),
        "wrong_flagged": mean(grade != "good" for grade in wrong),
        "wrong_bad": mean(grade == "bad" for grade in wrong),
        "fair": mean(grade == "fair" for _, grade, _ in sounds),
        "refused": mean(result.status != "ok" for _, result in results),
        "unmatched": unmatched / (unmatched + len(sounds)),
    }


def rhyme_trials(corpus: Corpus) -> Iterator[tuple[Row, Row, list[tuple[Row, Slip]]]]:
    """Each take, the other talker's take of that word, and one near miss of each kind."""
    everything, rng = corpus.whole("rhymes"), Random(0)
    for take in corpus.rows("rhymes"):
        others = {row["text"]: row for row in everything if row["speaker"] != take["speaker"]}
        by_kind = defaultdict(list)
        for row in others.values():
            if slip := _slip(take["phones"], row["phones"]):
                by_kind[slip.kind].append((row, slip))
        yield take, others[take["text"]], [rng.choice(some) for some in by_kind.values()]


def _slip(said: list[str], asked: list[str]) -> Slip | None:
    for place, phone in enumerate(asked):
        before, after = asked[:place], asked[place + 1 :]
        if said == before + after:
            return Slip(place, "", "omission")
        instead = said[place] if place < len(said) else phone
        merged = {phone, instead} == {"AA", "AO"}  # one vowel for many Americans
        if instead != phone and not merged and said == [*before, instead, *after]:
            return Slip(place, instead, "vowel" if phone in VOWELS else "consonant")
    return None


def sounds_of(result: Result) -> list[PhoneResult]:
    return [sound for word in result.words for sound in word.phones]


def counterparts(phones: list[str], given: Sequence[PhoneResult]) -> list[PhoneResult | None]:
    pairs = match_phones(phones, [sound.phone or sound.ipa for sound in given])
    return [given[pairs[index]] if index in pairs else None for index in range(len(phones))]


def _grade(sound: PhoneResult | None) -> str | None:
    return sound.grade if sound else None


def _is_clean(result: Result) -> bool:
    return result.status == "ok" and all(sound.grade != "bad" for sound in sounds_of(result))
