"""Write the takes that a teacher has judged as a corpus for `benchmarks.accuracy`."""

import json
import random
import zipfile
from typing import IO, Any

from sqlalchemy import select
from sqlalchemy.orm import Session

from dtwcheck.classroom.inputs import InputError
from dtwcheck.classroom.store.blobs import read_result
from dtwcheck.classroom.store.models import Attempt, AttemptAudio, Correction, Learner, SchoolClass
from dtwcheck.classroom.store.retention import kept_since
from dtwcheck.phrases import phrase

_MARKS = {"good": 2, "fair": 1, "bad": 0}


def write(db: Session, school_class: SchoolClass, file: IO[bytes]) -> None:
    """A zip of learners.jsonl and its audio, shuffled, with no name, class, time or comment."""
    query = select(Attempt.id).join(Correction).join(AttemptAudio).join(Learner)
    query = query.where(Learner.class_id == school_class.id, Correction.judged.is_not(None))
    query = query.where(Correction.sounds > 0, AttemptAudio.created >= kept_since(school_class))
    ids = list(db.scalars(query))
    if not ids:
        raise InputError(phrase("No take that you have checked still has its recording."))
    random.shuffle(ids)
    speakers: dict[int, str] = {}
    lines = []
    with zipfile.ZipFile(file, "w") as archive:
        for number, attempt_id in enumerate(ids, 1):
            query_one = select(Attempt, AttemptAudio.flac).join(AttemptAudio)
            if not (found := db.execute(query_one.where(Attempt.id == attempt_id)).first()):
                continue  # deleted meanwhile
            attempt, flac = found
            speaker = speakers.setdefault(attempt.learner_id, f"{len(speakers) + 1:04}")
            name = f"learners/{number:05}.flac"
            archive.writestr(_undated(name), flac)
            lines.append(json.dumps({"audio": name, "speaker": speaker, **_labels(attempt)}) + "\n")
        archive.writestr(_undated("learners.jsonl"), "".join(lines))


def _undated(name: str) -> zipfile.ZipInfo:
    entry = zipfile.ZipInfo(name)
    entry.external_attr = 0o600 << 16
    return entry


def _labels(attempt: Attempt) -> dict[str, Any]:
    """Sounds from 0 to 2; words and the whole from 0 to 10."""
    words = []
    for word in read_result(attempt.result or {}).words:
        judged = [phone for phone in word.phones if not phone.withheld]
        words.append(
            {
                "text": word.text,
                "phones": [phone.phone or phone.ipa for phone in judged],
                "marks": [_MARKS[phone.grade] for phone in judged],
                "accuracy": word.score / 10,
            }
        )
    total = (attempt.score or 0) / 10
    return {"text": attempt.text, "language": attempt.language, "words": words, "total": total}
