"""Classes, and the learners in them."""

import re
import secrets
import unicodedata
from collections.abc import Collection

from sqlalchemy import delete, func, select
from sqlalchemy.orm import Session

from dtwcheck.classroom import inputs
from dtwcheck.classroom.accounts import lockouts
from dtwcheck.classroom.inputs import InputError
from dtwcheck.classroom.lessons.lessons import visible_to
from dtwcheck.classroom.reports import totals
from dtwcheck.classroom.store import retention
from dtwcheck.classroom.store.database import Store, take_turn, wipe_after_commit
from dtwcheck.classroom.store.models import Learner, SchoolClass, Teacher, new_stamp
from dtwcheck.display.palettes import colours
from dtwcheck.files import Source
from dtwcheck.limits import MAX_KEEP_DAYS
from dtwcheck.options import Options
from dtwcheck.tables import read_table

MAX_LEARNERS = 2000
MAX_NAMES_AT_ONCE = 200
USUAL_KEEP_DAYS = 90

# What a spreadsheet has below its names. Not "Sum" alone, which is also a name.
_SUMMARY = re.compile(
    r"(grand |sub-? ?|class )?(totals?|average)\b.*|(sum|count)\W+\d+|\d+ (learner|student|pupil)s",
    re.IGNORECASE,
)


def create(db: Session, teacher: Teacher, name: str) -> SchoolClass:
    name = inputs.line(name, "class's name", inputs.MAX_NAME)
    made = SchoolClass(teacher_id=teacher.id, name=name, keep_days=USUAL_KEEP_DAYS)
    renew_code(made)
    db.add(made)
    db.flush()
    return made


def renew_code(school_class: SchoolClass) -> None:
    school_class.code = inputs.new_code(8)


def of_teacher(db: Session, teacher: Teacher) -> list[SchoolClass]:
    query = select(SchoolClass).filter_by(teacher_id=teacher.id)
    return list(db.scalars(query.order_by(SchoolClass.code.is_(None), SchoolClass.name)))


def size(db: Session, school_class: SchoolClass) -> int:
    return db.scalar(select(func.count()).where(Learner.class_id == school_class.id)) or 0


def configure(
    db: Session,
    school_class: SchoolClass,
    *,
    name: str,
    strictness: str,
    palette: str,
    keep_days: str,
    is_open: bool,
) -> None:
    """`keep_days` is as typed: empty keeps audio until it is deleted."""
    colours(palette)
    days = keep_days.strip()
    if days and not (days.isdecimal() and len(days) < 9 and int(days) <= MAX_KEEP_DAYS):
        raise InputError(f"Keep recordings for 0 to {MAX_KEEP_DAYS} days, or leave it empty.")
    school_class.name = inputs.line(name, "class's name", inputs.MAX_NAME)
    school_class.strictness = Options(strictness=strictness).strictness
    school_class.palette, school_class.is_open = palette, is_open
    school_class.keep_days = int(days) if days else None
    if retention.drop_expired(db, school_class):
        wipe_after_commit(db)


def assign(db: Session, school_class: SchoolClass, lesson_ids: Collection[int]) -> None:
    offered = visible_to(db, school_class.teacher_id)
    school_class.lessons = [lesson for lesson in offered if lesson.id in lesson_ids]


def delete_class(db: Session, school_class: SchoolClass) -> None:
    db.execute(delete(SchoolClass).filter_by(id=school_class.id))
    wipe_after_commit(db)


def own_learner(db: Session, teacher_id: int) -> Learner | None:
    """The learner as whom a teacher practises, in a class of one that nobody can join."""
    return db.scalar(select(Learner).join(SchoolClass).filter_by(teacher_id=teacher_id, code=None))


def start_own_practice(store: Store, teacher_id: int) -> None:
    with store.transaction() as db:
        take_turn(db.connection())
        if not own_learner(db, teacher_id):
            own = db.scalar(select(SchoolClass).filter_by(teacher_id=teacher_id, code=None))
            own = own or SchoolClass(teacher_id=teacher_id, name="My own practice")
            db.add(Learner(school_class=own, name="Me", name_key="me"))


def join(store: Store, code: str, name: str, pin: str, address: str) -> Learner:
    """Sign a learner in, or add them to the class if the name is new.

    An address that guesses many codes can add no more learners, but those in a class still get in.
    """
    name, pin = inputs.line(name, "name", inputs.MAX_NAME), _digits(pin)
    wrong_codes = f"class codes from {address}"
    with store.transaction() as db:
        school_class = db.scalar(select(SchoolClass).filter_by(code=inputs.read_code(code)))
        own = {"class_id": school_class and school_class.id, "name_key": inputs.name_key(name)}
        learner = db.scalar(select(Learner).filter_by(**own))
    if school_class is None:
        lockouts.count(store, wrong_codes, lockouts.CODES)
        raise InputError("No class has that code. Check it with your teacher.")
    if learner:
        if lockouts.verify(store, _subject(learner), lockouts.PIN, learner.pin_hash, pin):
            return learner
        raise InputError(
            "That is not the PIN for this name. If you are new, somebody has your name already: "
            "add the first letter of your surname."
        )
    with store.transaction() as db:
        lockouts.refuse_if_barred(db, wrong_codes, lockouts.CODES)
        if not school_class.is_open:
            raise InputError(
                "That name is not in this class. Check the spelling, or ask your teacher."
            )
        return _enrol(db, school_class, {name: pin})[0]


def add_listed(db: Session, school_class: SchoolClass, source: Source) -> dict[str, str]:
    """Add the names in a list that are not in the class yet, and give each one's PIN."""
    table = read_table(
        source,
        required=("name",),
        aliases=dict.fromkeys(("names", "learner", "student", "pupil", "full name"), "name"),
        headerless=True,
        max_rows=MAX_NAMES_AT_ONCE,
    )
    if not len(table):
        raise InputError("The list has no names below its header. Add a row for each learner.")
    present = set(db.scalars(select(Learner.name_key).filter_by(class_id=school_class.id)))
    names: dict[str, str] = {}
    for row in table:
        try:
            if row.problem:
                raise InputError(row.problem)
            name = inputs.line(row["name"], "name", inputs.MAX_NAME)
            if _SUMMARY.fullmatch(name):
                raise InputError(f'"{name}" looks like a total, not a name. Delete that row.')
            if inputs.name_key(name) in names:
                raise InputError(f"{name} is in the list twice. Add an initial to one.")
        except InputError as cause:
            raise InputError(f"Row {row.number}: {cause} Nobody was added.") from None
        names[inputs.name_key(name)] = name
    pins = {name: _new_pin() for key, name in names.items() if key not in present}
    _enrol(db, school_class, pins)
    return pins


def reset_pin(db: Session, learner: Learner) -> str:
    pin = _new_pin()
    learner.pin_hash, learner.stamp = lockouts.hashed(pin), new_stamp()
    lockouts.forget(db, _subject(learner))
    return pin


def delete_learner(db: Session, learner: Learner) -> None:
    """With every attempt and recording."""
    totals.withdraw(db, learner)
    db.execute(delete(Learner).filter_by(id=learner.id))
    wipe_after_commit(db)


def _enrol(db: Session, school_class: SchoolClass, pins: dict[str, str]) -> list[Learner]:
    if size(db, school_class) + len(pins) > MAX_LEARNERS:
        raise InputError(f"A class holds at most {MAX_LEARNERS:,} learners. Start another.")
    learners = [
        Learner(
            class_id=school_class.id,
            name=name,
            name_key=inputs.name_key(name),
            pin_hash=lockouts.hashed(pin),
        )
        for name, pin in pins.items()
    ]
    db.add_all(learners)
    db.flush()
    return learners


def _digits(pin: str) -> str:
    """A phone's keyboard may give the digits of its own script."""
    pin = "".join(pin.split())
    if not (pin.isdecimal() and 4 <= len(pin) <= 8):
        raise InputError("A PIN is 4 to 8 digits. Type it again.")
    return "".join(str(unicodedata.decimal(digit)) for digit in pin)


def _new_pin() -> str:
    return f"{secrets.randbelow(10**4):04}"


def _subject(learner: Learner) -> str:
    return f"learner {learner.id}"
