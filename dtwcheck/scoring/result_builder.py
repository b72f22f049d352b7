"""Turn a verdict into the result that people see: sounds, letters, tips and weak spots."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from dtwcheck.acoustic.english_units import arpabet_of
from dtwcheck.phrases import phrase
from dtwcheck.result import (
    AddedSound,
    ExtraSpeech,
    Fluency,
    Heatmap,
    LetterResult,
    PhoneResult,
    Result,
    WeakSpot,
    WordResult,
)
from dtwcheck.scoring.bands import BAD, GOOD, GRADES
from dtwcheck.scoring.columns import word_means
from dtwcheck.scoring.evidence import CepstralEvidence, Evidence, GopEvidence, TrellisEvidence
from dtwcheck.scoring.heatmap import gop_heatmap, template_heatmap
from dtwcheck.scoring.scorer import WORDS_FOR_FLUENCY, Verdict
from dtwcheck.scoring.sound_names import Example
from dtwcheck.scoring.timing import timing_of
from dtwcheck.scoring.tips import added_tip, tip
from dtwcheck.template.weak_spots import find_weak_spots
from dtwcheck.text.inventory import written
from dtwcheck.text.script import is_spoken
from dtwcheck.text.transcript import Pronunciation, Sound, Word

COMPARE = phrase("Listen to this part of the reference, and copy it closely.")
_WITHHELD = phrase("This recording cannot show this sound, so it was not judged.")
_SKIPPED = phrase("This word was left out.")
_LONGEST_EXAMPLE = 12  # letters


def build_result(evidence: Evidence, verdict: Verdict, *, with_heatmap: bool = True) -> Result:
    phones = _phone_results(evidence, verdict)
    added = _added_results(evidence, verdict)
    words, first = [], 0
    for index, (word, sounds) in enumerate(
        zip(evidence.transcript.words, evidence.pronunciations, strict=True)
    ):
        own = tuple(phones[first : first + len(sounds)])
        extra = tuple(replace(one, after=one.after - first) for one in added[index])
        vowels = [at for at, sound in enumerate(sounds) if sound.stress is not None]
        stressed = next((at for at in vowels if sounds[at].stress == 1), None)
        words.append(
            WordResult(
                text=word.text,
                score=round(float(verdict.word_scores[index])),
                start=min(one.start for one in own + extra),
                end=max(one.end for one in own + extra),
                phones=own,
                letters=paint_letters(word, sounds, own),
                added=extra,
                skipped=bool(verdict.left_out[index]),
                stress=stressed if len(vowels) > 1 else None,
            )
        )
        first += len(sounds)
    spots = _weak_spots(evidence, verdict, phones)
    timing, clock = timing_of(evidence), evidence.take.seconds
    return Result(
        status="ok",
        text=evidence.transcript.text,
        method=evidence.method,
        score=round(verdict.score),
        words=tuple(words),
        weak_spots=spots,
        completeness=round(100 * (1 - sum(word.skipped for word in words) / len(words))),
        fluency=Fluency(
            None if verdict.fluency is None else round(verdict.fluency),
            round(timing.syllables / timing.seconds, 2),
            len(timing.pauses),
            round(float(timing.pauses.sum()), 2),
            _words_correct_per_minute(evidence, verdict, timing.seconds),
        ),
        extra=tuple(
            ExtraSpeech(one.after, clock(one.start), clock(one.end), one.kind)
            for one in verdict.extra
        ),
        heatmap=_heatmap(evidence, verdict, spots) if with_heatmap else None,
    )


def paint_letters(
    word: Word, sounds: Pronunciation, phones: Sequence[PhoneResult]
) -> tuple[LetterResult, ...]:
    """Grade each letter by its sounds. A letter with two takes the worse grade."""
    letters = []
    for index, text in enumerate(word.letters):
        own = tuple(at for at, sound in enumerate(sounds) if index in sound.letters)
        grades = (phones[at].grade for at in own)
        letters.append(LetterResult(text, max(grades, key=GRADES.index) if own else "silent", own))
    return tuple(letters)


def _words_correct_per_minute(evidence: Evidence, verdict: Verdict, seconds: float) -> int | None:
    """A word is correct if it was read and has no bad sound."""
    if len(evidence.pronunciations) < WORDS_FOR_FLUENCY:
        return None
    correct = word_means(verdict.grades == BAD, evidence.words) == 0
    return round(60 * int(correct.sum()) / seconds)


def _phone_results(evidence: Evidence, verdict: Verdict) -> list[PhoneResult]:
    english, language = evidence.transcript.fits_english_models, evidence.unit_set.language
    times = evidence.take.clock(evidence.spans).tolist()
    model_times = [(None, None)] * len(evidence.sounds)
    if isinstance(evidence, TrellisEvidence):
        spans = evidence.reference.spans[evidence.counterparts]
        model_times = evidence.reference.take.clock(spans).tolist()
    results = []
    for index, sound in enumerate(evidence.sounds):
        phone, unit, advice = sound.phone if english else None, verdict.heard[index], ""
        heard_ipa = unit and written(unit, language)
        heard = arpabet_of(unit) if english or not unit else None
        if verdict.withheld[index]:
            advice = _WITHHELD
        elif verdict.left_out[evidence.words[index]]:
            advice = _SKIPPED
        elif verdict.grades[index] == GOOD:
            heard, heard_ipa = phone, sound.ipa if evidence.named else None
        elif phone:
            advice = tip(phone, heard)
        elif evidence.named:
            word = evidence.transcript.words[evidence.words[index]]
            advice = tip(sound.ipa, heard_ipa, language, _example(word, sound))
        else:
            advice = COMPARE
        results.append(
            PhoneResult(
                phone,
                sound.ipa,
                round(float(verdict.scores[index]), 1),
                GRADES[verdict.grades[index]],
                heard,
                start=times[index][0],
                end=times[index][1],
                reference_start=model_times[index][0],
                reference_end=model_times[index][1],
                tip=advice,
                withheld=bool(verdict.withheld[index]),
                heard_ipa=heard_ipa,
            )
        )
    return results


def _example(word: Word, sound: Sound) -> Example | None:
    """The sound as the word itself spells it, unless that would be a whole unspaced sentence."""
    bare = [letter for letter in word.letters if is_spoken(letter)]
    spelling = "".join(word.letters[at] for at in sound.letters)
    return Example(spelling, "".join(bare)) if 1 < len(bare) <= _LONGEST_EXAMPLE else None


def _added_results(evidence: Evidence, verdict: Verdict) -> list[list[AddedSound]]:
    """The sounds added to each word. `after` still counts through the whole text."""
    results: list[list[AddedSound]] = [[] for _ in evidence.pronunciations]
    language = evidence.unit_set.language
    for addition in verdict.added:
        unit = evidence.unit_set.names[addition.unit] or None
        heard, ipa = (
            arpabet_of(unit) if evidence.english else None,
            unit and written(unit, language),
        )
        start, end = evidence.take.seconds(addition.start), evidence.take.seconds(addition.end)
        advice = added_tip(heard if evidence.english else ipa, language)
        results[addition.word].append(AddedSound(heard, addition.after, start, end, advice, ipa))
    return results


def _weak_spots(
    evidence: Evidence, verdict: Verdict, phones: Sequence[PhoneResult]
) -> tuple[WeakSpot, ...]:
    take = evidence.take
    if isinstance(evidence, CepstralEvidence):
        reference, comparison = evidence.reference, evidence.comparison
        return tuple(
            WeakSpot(
                take.seconds(spot.take[0]),
                take.seconds(spot.take[1]),
                reference.take.seconds(spot.reference[0]),
                reference.take.seconds(spot.reference[1]),
                depth=round(spot.depth, 2),
            )
            for spot in find_weak_spots(comparison, verdict.strictness)
        )
    runs = _flagged_runs(evidence, verdict)
    return tuple(_spot_over(phones[run.start : run.stop]) for run in runs)


def _heatmap(evidence: Evidence, verdict: Verdict, spots: Sequence[WeakSpot]) -> Heatmap:
    take = evidence.take
    if isinstance(evidence, TrellisEvidence):
        return template_heatmap(
            evidence.comparison, evidence.reference, take, evidence.counterparts, spots
        )
    assert isinstance(evidence, GopEvidence)
    return gop_heatmap(evidence.decoded, take, spots, _flagged_runs(evidence, verdict))


def _flagged_runs(evidence: Evidence, verdict: Verdict) -> list[range]:
    """Runs of flagged sounds within a word. Boxes are drawn on these, so they match the colours."""
    flagged = (verdict.grades != GOOD) & ~verdict.withheld
    groups = groupby(range(len(flagged)), lambda at: (flagged[at], evidence.words[at]))
    runs = [list(run) for (is_flagged, _), run in groups if is_flagged]
    return [range(run[0], run[-1] + 1) for run in runs]


def _spot_over(phones: Sequence[PhoneResult]) -> WeakSpot:
    first, last = phones[0], phones[-1]
    margin = 0.0 if last.end > first.start else 0.02  # a sound left out has no length of its own
    return WeakSpot(
        round(max(first.start - margin, 0), 3),
        round(last.end + margin, 3),
        first.reference_start,
        last.reference_end,
        round(1 - min(phone.score for phone in phones) / 100, 2),
    )
