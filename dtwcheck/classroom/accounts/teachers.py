"""Teachers' accounts, invitations and API tokens."""

import secrets
import time
from hashlib import sha256

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from dtwcheck.classroom import inputs
from dtwcheck.classroom.accounts import lockouts
from dtwcheck.classroom.inputs import InputError, about
from dtwcheck.classroom.store.database import Store, delete_rows
from dtwcheck.classroom.store.models import Invitation, Teacher, new_stamp
from dtwcheck.limits import MAX_NAME, MIN_PASSWORD
from dtwcheck.phrases import phrase

INVITATION_SECONDS = 24 * 3600


def owner(db: Session) -> Teacher:
    """The first teacher, who is also whoever works without an account."""
    return db.scalars(select(Teacher).order_by(Teacher.id).limit(1)).one()


def with_accounts(db: Session) -> list[Teacher]:
    query = select(Teacher).where(Teacher.name_key.is_not(None)).order_by(Teacher.id)
    return list(db.scalars(query))


def named(db: Session, name: str | None) -> Teacher:
    """The teacher of that name; with no name, the first teacher."""
    if name is None:
        return owner(db)
    if teacher := _find(db, name):
        return teacher
    raise InputError(f"There is no teacher {name[:60]!r}. See: dtwcheck teacher list")


def invite(db: Session) -> str:
    """Make a one-time code for a teacher's account."""
    code = inputs.new_code(12)
    db.add(Invitation(code_hash=_digest(code), for_first_teacher=owner(db).name_key is None))
    return inputs.shown_code(code)


def sign_up(store: Store, code: str, name: str, password: str, address: str) -> Teacher:
    with about("name"):
        name = inputs.line(name, phrase("name"), MAX_NAME)
    lockouts.count(store, f"invitations from {address}", lockouts.CODES)
    with about("password"):
        password_hash = _hashed_password(password)
    is_valid = (
        Invitation.code_hash == _digest(inputs.read_code(code)),
        Invitation.created > time.time() - INVITATION_SECONDS,
    )
    with store.transaction() as db:
        is_first = db.scalar(select(Invitation.for_first_teacher).where(*is_valid))
        is_ours = delete_rows(db, delete(Invitation).where(*is_valid))
        teacher = Teacher()
        if is_first:  # every server that started has printed a code of its own
            db.refresh(teacher := owner(db), with_for_update=True)
            db.execute(delete(Invitation).filter_by(for_first_teacher=True))
        if not is_ours or teacher.name_key:
            raise InputError(
                phrase(
                    "That code is wrong, used or over a day old. For a new one, run: "
                    "dtwcheck teacher invite"
                ),
                field="code",
            )
        if _find(db, name):
            raise InputError(
                phrase("Another teacher has that name. Add an initial or a surname."), field="name"
            )
        teacher.name, teacher.name_key = name, inputs.name_key(name)
        teacher.password_hash = password_hash
        db.add(teacher)
    return teacher


def sign_in(store: Store, name: str, password: str) -> Teacher:
    with about("name"), store.transaction() as db:
        name = inputs.line(name, phrase("name"), MAX_NAME)
        teacher = _find(db, name)
    stored = teacher.password_hash if teacher else ""
    if lockouts.verify(store, _subject(name), lockouts.PASSWORD, stored, password) and teacher:
        return teacher
    raise InputError(
        phrase("The name or the password is wrong. Check both and try again."), field="password"
    )


def change_password(store: Store, teacher: Teacher, old: str, new: str) -> Teacher:
    """Returns the teacher as now stored, with the stamp that a session needs."""
    subject = _subject(teacher.name)
    if not lockouts.verify(store, subject, lockouts.PASSWORD, teacher.password_hash, old):
        raise InputError(phrase("The current password is wrong. Type it again."), field="old")
    with about("new"), store.transaction() as db:
        _set_password(changed := db.get_one(Teacher, teacher.id), new)
    return changed


def reset_password(db: Session, teacher: Teacher) -> str:
    """Set a random password and return it. The API token is withdrawn too."""
    password = inputs.shown_code(inputs.new_code(16)).lower()
    _set_password(teacher, password)
    teacher.token_hash = None
    lockouts.forget(db, _subject(teacher.name))
    return password


def new_token(teacher: Teacher) -> str:
    """Make an API token, which replaces the teacher's last one."""
    token = secrets.token_urlsafe(32)
    teacher.token_hash = _digest(token)
    return token


def by_token(db: Session, token: str) -> Teacher | None:
    return db.scalar(select(Teacher).filter_by(token_hash=_digest(token)))


def _set_password(teacher: Teacher, password: str) -> None:
    teacher.password_hash, teacher.stamp = _hashed_password(password), new_stamp()


def _hashed_password(password: str) -> str:
    if len(password) < MIN_PASSWORD:
        raise InputError(
            phrase(
                "The password needs at least {count} characters. Make it longer.",
                count=MIN_PASSWORD,
            )
        )
    return lockouts.hashed(password)


def _find(db: Session, name: str) -> Teacher | None:
    key = inputs.name_key(inputs.line(name, phrase("name"), MAX_NAME))
    return db.scalar(select(Teacher).filter_by(name_key=key))


def _subject(name: str) -> str:
    return f"teacher {inputs.name_key(name)}"


def _digest(random_secret: str) -> str:
    """SHA-256 of a secret. A fast hash will do for what is long and random."""
    return sha256(random_secret.encode(errors="replace")).hexdigest()
