"""Faults of stress, tone, length and intonation, from the running totals."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from dtwcheck.classroom.accounts.rosters import is_present
from dtwcheck.classroom.store.models import Learner, LearnerProsody, SchoolClass
from dtwcheck.prosody.tips import fault_name

_LEAST_TIMES, _LEAST_WORDS = 3, 2  # for a fault to be a habit
_SHOWN = 8

Contrast = tuple[str, str, str]  # kind, expected and heard


@dataclass
class Fault:
    name: str
    times: int = 0
    chances: int = 0  # how often what it gets wrong was asked for
    learners: int = 0
    words: list[str] = field(default_factory=list)


def of_class(db: Session, school_class: SchoolClass) -> list[Fault]:
    """The class's commonest faults."""
    contrast = (LearnerProsody.kind, LearnerProsody.expected, LearnerProsody.heard)
    rows = select(*contrast).select_from(LearnerProsody).join(Learner)
    rows = rows.where(*is_present(school_class))
    sums = rows.add_columns(func.sum(LearnerProsody.count), func.sum(LearnerProsody.flagged))
    faults = _faults((row[:3], row[3], row[4]) for row in db.execute(sums.group_by(*contrast)))
    learners = defaultdict(set)
    for row in db.execute(rows.add_columns(Learner.id).where(LearnerProsody.flagged > 0)):
        learners[fault_name(*row[:3])].add(row.id)
    for fault in faults:
        fault.learners = len(learners[fault.name])
    return faults[:_SHOWN]


def habits_of(db: Session, learner: Learner) -> list[Fault]:
    """The faults that one learner has made several times, in more than one word."""
    rows = db.scalars(select(LearnerProsody).filter_by(learner_id=learner.id)).all()
    faults = _faults(((one.kind, one.expected, one.heard), one.count, one.flagged) for one in rows)
    for fault in faults:
        own = (one for one in rows if one.flagged)
        own = (one for one in own if fault_name(one.kind, one.expected, one.heard) == fault.name)
        fault.words = list(dict.fromkeys(word for one in own for word in one.words))
    return [one for one in faults if one.times >= _LEAST_TIMES and len(one.words) >= _LEAST_WORDS]


def _faults(totals: Iterable[tuple[Contrast, int, int]]) -> list[Fault]:
    """Group the times said and flagged of each contrast by its fault's name, commonest first."""
    asked: Counter[tuple[str, str]] = Counter()
    targets = defaultdict(set)
    times: Counter[str] = Counter()
    for (kind, expected, heard), count, flagged in totals:
        target = (kind, "" if kind == "stress" else expected)  # any syllable's stress is one skill
        asked[target] += count
        if flagged:
            times[name := fault_name(kind, expected, heard)] += flagged
            targets[name].add(target)
    return [
        Fault(name, count, sum(asked[target] for target in targets[name]))
        for name, count in times.most_common()
    ]
