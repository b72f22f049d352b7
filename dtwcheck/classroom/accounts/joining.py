"""How a learner joins a class, or signs in to it."""

import unicodedata

from sqlalchemy import select
from sqlalchemy.orm import Session

from dtwcheck.classroom import inputs
from dtwcheck.classroom.accounts import lockouts, rosters
from dtwcheck.classroom.inputs import InputError, about
from dtwcheck.classroom.store.database import Store
from dtwcheck.classroom.store.models import Learner, SchoolClass
from dtwcheck.limits import MAX_NAME
from dtwcheck.phrases import phrase


class IsThatYou(InputError):
    """The name is new, but very like one in the class. The learner has to say which they are."""

    def __init__(self, name: str) -> None:
        super().__init__(phrase("Are you {name}?", name=name), field="name")
        self.name = name


def class_with(db: Session, code: str) -> SchoolClass | None:
    query = select(SchoolClass).filter_by(code=inputs.read_code(code), is_archived=False)
    return db.scalar(query)


def join(
    store: Store, code: str, name: str, pin: str, address: str, *, is_new: bool = False
) -> Learner:
    """Sign a learner in, or add them to the class if the name is new.

    Raises IsThatYou for a name like a classmate's, unless `is_new`. An address that guesses many
    codes can add no more learners, but those in a class still get in.
    """
    with about("name"):
        name = inputs.line(name, phrase("name"), MAX_NAME)
    pin, school_class = _digits(pin), _find_class(store, code, address)
    with store.transaction() as db:
        own = {"class_id": school_class.id, "name_key": inputs.name_key(name)}
        if not (learner := db.scalar(select(Learner).filter_by(**own))):
            lockouts.refuse_if_barred(db, _guessing_at(address), lockouts.CODES)
            if not is_new and (alike := _alike(db, school_class, name)):
                raise IsThatYou(alike)
    if learner:
        return _signed_in(store, learner, pin)
    _require_open(school_class, "name")
    pin_hash = lockouts.hashed(pin)
    with store.transaction() as db:
        return rosters.enrol(db, school_class, {name: pin_hash})[0]


def join_another(store: Store, learner: Learner, code: str, pin: str, address: str) -> Learner:
    """Put a signed-in learner in one more class.

    If their name is there already, `pin` must be that learner's, and the two get one sign-in.
    """
    school_class = _find_class(store, code, address)
    with store.transaction() as db:
        query = select(Learner).filter_by(class_id=school_class.id)
        there = db.scalar(query.filter_by(person=learner.person))
        if there and not there.is_archived:
            return there
        lockouts.refuse_if_barred(db, _guessing_at(address), lockouts.CODES)
        there = there or db.scalar(query.filter_by(name_key=learner.name_key))
        there = there or db.scalar(query.filter_by(name=_alike(db, school_class, learner.name)))
        if there is None:
            _require_open(school_class, "code")
            return rosters.enrol_again(db, learner, school_class)
    if not pin.strip():
        raise InputError(
            phrase(
                "That class has {name} already. If that is you, type your PIN for it. "
                "If not, ask its teacher.",
                name=there.name,
            ),
            field="pin",
        )
    _signed_in(store, there, _digits(pin))
    with store.transaction() as db:
        linked = db.get_one(Learner, there.id)
        linked.person, linked.pin_hash = learner.person, learner.pin_hash
        linked.stamp = learner.stamp
    return linked


def _signed_in(store: Store, learner: Learner, pin: str) -> Learner:
    if not lockouts.verify(store, rosters.subject(learner), lockouts.PIN, learner.pin_hash, pin):
        raise InputError(
            phrase(
                "That is not the PIN for this name. If you are new, somebody has your name "
                "already: add the first letter of your surname."
            ),
            field="pin",
        )
    if learner.is_archived:
        raise InputError(phrase("You are no longer in this class. Ask your teacher."), field="code")
    return learner


def _find_class(store: Store, code: str, address: str) -> SchoolClass:
    with store.transaction() as db:
        if school_class := class_with(db, code):
            return school_class
    lockouts.count(store, _guessing_at(address), lockouts.CODES)
    raise InputError(phrase("No class has that code. Check it with your teacher."), field="code")


def _alike(db: Session, school_class: SchoolClass, name: str) -> str | None:
    key = inputs.likeness_key(name)
    names = db.scalars(select(Learner.name).filter_by(class_id=school_class.id)).all()
    return next((one for one in names if inputs.likeness_key(one) == key), None)


def _require_open(school_class: SchoolClass, field: str) -> None:
    if not school_class.is_open:
        raise InputError(
            phrase("That name is not in this class. Check the spelling, or ask your teacher."),
            field=field,
        )


def _guessing_at(address: str) -> str:
    return f"class codes from {address}"


def _digits(pin: str) -> str:
    """The PIN in ASCII: a phone's keyboard may give the digits of its own script."""
    pin = "".join(pin.split())
    if not (pin.isdecimal() and 4 <= len(pin) <= 8):
        raise InputError(phrase("A PIN is 4 to 8 digits. Type it again."), field="pin")
    return "".join(str(unicodedata.decimal(digit)) for digit in pin)
