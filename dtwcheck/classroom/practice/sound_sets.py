"""The sound set through which the translation game hears a class."""

from collections.abc import Iterator

from sqlalchemy import select
from sqlalchemy.orm import Session

from dtwcheck.classroom.inputs import InputError
from dtwcheck.classroom.store.models import Attempt, AttemptAudio, SchoolClass
from dtwcheck.classroom.store.retention import kept_since
from dtwcheck.phonesets.json_format import from_record, mandarin_set, to_record
from dtwcheck.phonesets.tree import SoundSet
from dtwcheck.phrases import phrase

MOST_TAKES = 2000


def choices(school_class: SchoolClass) -> dict[str, str]:
    """The names of the sets that a class may use, by the value of `SchoolClass.sound_set`.

    No set clearly beats the first, which is the default.
    """
    named = {
        "full": phrase("Every English sound (usually best)"),
        "mandarin": phrase("{count} sounds, for Mandarin speakers", count=mandarin_set().size),
    }
    if own := school_class.own_sound_set:
        named["own"] = phrase("{count} sounds, chosen for this class", count=own["size"])
    return named


def choose(school_class: SchoolClass, name: str) -> None:
    if name not in choices(school_class):
        raise InputError(phrase("This class has no such sound set. Choose one from the list."))
    school_class.sound_set = name


def adopt(school_class: SchoolClass, sounds: SoundSet) -> None:
    school_class.sound_set, school_class.own_sound_set = "own", to_record(sounds)


def in_use(school_class: SchoolClass) -> SoundSet | None:
    """The class's reduced sound set, or None if it uses every sound."""
    if school_class.sound_set == "own":
        return from_record(school_class.own_sound_set)
    return mandarin_set() if school_class.sound_set == "mandarin" else None


def kept_takes(db: Session, school_class: SchoolClass) -> list[int]:
    """The newest attempts that were understood and whose audio is still kept."""
    query = select(Attempt.id).join(AttemptAudio).filter_by(class_id=school_class.id)
    query = query.where(
        Attempt.score.is_not(None), AttemptAudio.created >= kept_since(school_class)
    )
    return list(db.scalars(query.order_by(Attempt.id.desc()).limit(MOST_TAKES)))


def read_takes(db: Session, attempt_ids: list[int]) -> Iterator[tuple[str, bytes, str]]:
    """The text, audio and language of each attempt, with one take in memory at a time."""
    query = select(Attempt.text, AttemptAudio.flac, Attempt.language).join(AttemptAudio)
    for attempt_id in attempt_ids:
        if row := db.execute(query.where(Attempt.id == attempt_id)).first():
            yield row.text, row.flac, row.language
