"""A teacher's verdict on an attempt, which replaces the machine's, and her comments."""

import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import fmean
from typing import Any

from sqlalchemy import Double, cast, delete, func, select
from sqlalchemy.orm import Session, contains_eager

from dtwcheck.classroom import inputs
from dtwcheck.classroom.homework import marks
from dtwcheck.classroom.inputs import InputError, about
from dtwcheck.classroom.reports import totals
from dtwcheck.classroom.store.blobs import read_result
from dtwcheck.classroom.store.database import wipe_after_commit
from dtwcheck.classroom.store.models import (
    Attempt,
    Correction,
    Learner,
    Review,
    SchoolClass,
    Teacher,
)
from dtwcheck.limits import MAX_TEXT
from dtwcheck.phrases import phrase
from dtwcheck.result import Grade, PhoneResult, ProsodyResult, Result, WordResult
from dtwcheck.scoring.scorer import SENTENCE_BANDS, WORD_BANDS
from dtwcheck.scoring.tips import tip
from dtwcheck.units import Floats

GRADES: tuple[Grade, ...] = ("good", "fair", "bad")
_SCORES = {"good": 100.0, "fair": 65.0, "bad": 25.0}
_COMMENTS_SHOWN = 10


@dataclass(frozen=True)
class Agreement:
    takes: int
    sounds: int
    agreed: int
    harsher: int  # sounds that the machine marked lower than the teacher
    score_gap: float | None  # the mean distance between the two scores

    @property
    def kinder(self) -> int:
        return self.sounds - self.agreed - self.harsher


def judge(
    db: Session, teacher: Teacher, attempt: Attempt, grades: Mapping[str, str], score: str
) -> None:
    """Record the teacher's verdict. With no grades and no score, she agrees with the machine.

    `grades` holds where she differs from it, by "sound.WORD.PHONE", "added.WORD.INDEX" or
    "prosody.INDEX". An empty `score` follows from the colours.
    """
    if not set(grades.values()) <= set(GRADES):
        raise InputError(phrase("This page is out of date. Reload it and try again."))
    with about("score"):
        given = inputs.score(score) if score.strip() else None
    correction = _correction(db, teacher, attempt)
    machine = read_result(correction.machine_result)
    result = regraded(machine, grades)
    if given is not None:
        result = replace(result, score=given)
    pairs = [
        (GRADES.index(before.grade), GRADES.index(after.grade))
        for before, after in zip(_sounds(machine), _sounds(result), strict=True)
        if not before.withheld
    ]
    correction.judged, correction.typed_score, correction.sounds = time.time(), given, len(pairs)
    correction.agreed = sum(before == after for before, after in pairs)
    correction.harsher = sum(before > after for before, after in pairs)
    correction.grades = dict(grades)
    attempt.result, attempt.score = result.to_dict(), result.score
    # A score of her own, or colours that are all good, overrule "that was the other word".
    is_overruled = given is not None or (
        grades and not _worst(_sounds(result), result.prosody, _any_added(result))
    )
    was_wrong = correction.machine_correct is False
    attempt.correct = None if was_wrong and is_overruled else correction.machine_correct
    _count_again(db, attempt)


def withdraw(db: Session, attempt: Attempt) -> None:
    """Put the machine's verdict back. Any comment stays."""
    totals.lock(db, attempt.learner)
    if correction := attempt.correction:
        attempt.result, attempt.score = correction.machine_result, correction.machine_score
        attempt.correct = correction.machine_correct
        correction.judged, correction.typed_score, correction.grades = None, None, {}
        _count_again(db, attempt)


def comment(db: Session, teacher: Teacher, attempt: Attempt, typed: str) -> None:
    with about("comment"):
        text = inputs.line(typed, phrase("comment"), MAX_TEXT, required=False)
    if text or attempt.correction:
        _correction(db, teacher, attempt).comment = text


def comment_aloud(db: Session, teacher: Teacher, attempt: Attempt, flac: bytes | None) -> None:
    """Keep a spoken comment in place of any earlier one. None removes it."""
    correction = _correction(db, teacher, attempt)
    correction.voice, correction.has_voice = flac, flac is not None
    wipe_after_commit(db)


def regraded(result: Result, grades: Mapping[str, str]) -> Result:
    """The result with some grades changed, and its letters and scores moved to match."""
    words = tuple(_regraded_word(word, at, grades) for at, word in enumerate(result.words))
    prosody = tuple(
        replace(one, grade=grade, tip="", heard=one.expected if grade == "good" else "?")
        if (grade := _chosen(grades, f"prosody.{at}")) and grade != one.grade
        else one
        for at, one in enumerate(result.prosody)
    )
    changed = replace(result, words=words, prosody=prosody)
    if changed == result or result.score is None:
        return result
    # Boxes on the heatmap must not contradict her colours.
    flagged = [one for one in _sounds(changed) if one.grade != "good"]
    spots = tuple(
        spot
        for spot in result.weak_spots
        if any(one.start <= spot.end and spot.start <= one.end for one in flagged)
    )
    band = SENTENCE_BANDS[_worst(_sounds(changed), prosody, _any_added(changed))]
    score = _moved(result.score, _points(result), _points(changed), band)
    return replace(changed, score=score, weak_spots=spots)


def for_learner(db: Session, learner_ids: list[int]) -> list[Attempt]:
    """The attempts that a teacher last commented on or changed, the latest first."""
    is_changed = Correction.judged.is_not(None) & (
        (Correction.agreed < Correction.sounds) | Correction.typed_score.is_not(None)
    )
    query = select(Attempt).join(Correction).options(contains_eager(Attempt.correction))
    query = query.where(Attempt.learner_id.in_(learner_ids))
    query = query.where((Correction.comment != "") | Correction.has_voice | is_changed)
    return list(db.scalars(query.order_by(Correction.updated.desc()).limit(_COMMENTS_SHOWN)))


def agreement(db: Session, school_class: SchoolClass) -> Agreement:
    """How often the class's teachers and the machine gave a sound the same colour."""
    counts = (Correction.sounds, Correction.agreed, Correction.harsher)
    query = select(
        func.count(),
        *(func.coalesce(func.sum(column), 0) for column in counts),
        cast(func.avg(func.abs(Attempt.score - Correction.machine_score)), Double),
    )
    query = query.select_from(Correction).join(Attempt).join(Learner)
    query = query.where(Learner.class_id == school_class.id, Correction.judged.is_not(None))
    row: Sequence[Any] = db.execute(query).one()
    return Agreement(*row)


def _correction(db: Session, teacher: Teacher, attempt: Attempt) -> Correction:
    totals.lock(db, attempt.learner)
    db.flush()
    db.refresh(attempt)  # a colleague may have corrected it meanwhile
    if attempt.correction is None:
        attempt.correction = Correction(
            machine_result=attempt.result,
            machine_score=attempt.score,
            machine_correct=attempt.correct,
        )
    attempt.correction.teacher_id, attempt.correction.updated = teacher.id, time.time()
    return attempt.correction


def _count_again(db: Session, attempt: Attempt) -> None:
    totals.rebuild(db, attempt.learner)
    marks.count_again(db, attempt)
    db.execute(delete(Review).filter_by(learner_id=attempt.learner_id))  # it is found afresh


def _chosen(grades: Mapping[str, str], key: str) -> Grade | None:
    return next((grade for grade in GRADES if grade == grades.get(key)), None)


def _regraded_word(word: WordResult, at: int, grades: Mapping[str, str]) -> WordResult:
    phones = tuple(
        _regraded_sound(phone, _chosen(grades, f"sound.{at}.{index}"))
        for index, phone in enumerate(word.phones)
    )
    added = tuple(
        one for index, one in enumerate(word.added) if grades.get(f"added.{at}.{index}") != "good"
    )
    if (phones, added) == (word.phones, word.added):
        return word
    letters = tuple(
        replace(letter, grade=max((phones[i].grade for i in letter.phones), key=GRADES.index))
        if letter.phones
        else letter
        for letter in word.letters
    )
    syllables = tuple(
        replace(one, score=round(fmean(phones[i].score for i in one.phones)))
        if any(phones[i] != word.phones[i] for i in one.phones)
        else one
        for one in word.syllables
    )
    before, after = (fmean(one.score for one in some) for some in (word.phones, phones))
    return replace(
        word,
        phones=phones,
        letters=letters,
        added=added,
        syllables=syllables,
        score=_moved(word.score, before, after, WORD_BANDS[_worst(phones, (), bool(added))]),
        skipped=word.skipped and phones == word.phones,
    )


def _regraded_sound(phone: PhoneResult, grade: Grade | None) -> PhoneResult:
    if grade is None or (grade == phone.grade and not phone.withheld):
        return phone
    phone = replace(phone, grade=grade, score=_SCORES[grade], withheld=False)
    if grade == "good":
        return replace(phone, heard=phone.phone, heard_ipa=phone.ipa, tip="")
    advice = tip(phone.phone, None) if phone.phone else ""
    return replace(phone, heard=None, heard_ipa=None, tip=advice)


def _sounds(result: Result) -> list[PhoneResult]:
    return [phone for word in result.words for phone in word.phones]


def _points(result: Result) -> float:
    """The mean of all that has a colour."""
    scores = [one.score for one in _sounds(result)]
    scores += [_SCORES[one.grade] for one in result.prosody]
    scores += [_SCORES["bad"] for word in result.words for _added in word.added]
    return fmean(scores)


def _any_added(result: Result) -> bool:
    return any(word.added for word in result.words)


def _worst(sounds: Sequence[PhoneResult], prosody: Sequence[ProsodyResult], added: bool) -> int:
    """The worst grade, as an index into GRADES. An added sound makes it at least fair."""
    grades = [one.grade for one in sounds] + [one.grade for one in prosody]
    return max([int(added), *map(GRADES.index, grades)])


def _moved(score: int, before: float, after: float, band: Floats) -> int:
    """A score that has gone the same share of the way to 100, or to 0, as its sounds' mean has."""
    if after > before:
        moved = score + (100 - score) * (after - before) / (100 - before)
    else:
        moved = score * after / before if before else score
    return round(min(max(moved, float(band[0])), float(band[1])))
