"""Hash secrets, and slow down whoever guesses at them.

Guesses count against the account, in the database, so that every server sees them and one
learner's mistakes never bar the others behind the same address.
"""

import math
import threading
import time
from typing import NamedTuple

from sqlalchemy import delete, select
from sqlalchemy.orm import Session
from werkzeug.security import check_password_hash, generate_password_hash

from dtwcheck.classroom.store.database import Store, upsert
from dtwcheck.classroom.store.models import Guesses
from dtwcheck.errors import DtwcheckError
from dtwcheck.phrases import phrase, plural

_DAY = 24 * 3600
_HASHING = threading.Semaphore(2)  # each takes 32 MB


class TooManyGuesses(DtwcheckError):
    """The account is barred for a while."""


class Allowance(NamedTuple):
    free: int  # after these the wait is a minute, and doubles with each guess
    longest_wait: int  # seconds
    memory: int  # seconds of quiet after which the count starts again
    cure: str = ""


PIN = Allowance(5, _DAY, 7 * _DAY, phrase("Or ask your teacher for a new PIN."))
PASSWORD = Allowance(5, 15 * 60, _DAY)
CODES = Allowance(100, 15 * 60, 3600)


def hashed(secret: str) -> str:
    with _HASHING:
        return generate_password_hash(secret, "scrypt")


def verify(store: Store, subject: str, allowance: Allowance, stored: str, secret: str) -> bool:
    """Check a secret against its hash.

    The guess is counted first, so that many at once get no more tries than one at a time.
    """
    count(store, subject, allowance)
    if not stored:
        hashed(secret)  # so that an unknown name takes as long
        return False
    with _HASHING:
        if not check_password_hash(stored, secret):
            return False
    with store.transaction() as db:
        forget(db, subject)
    return True


def count(store: Store, subject: str, allowance: Allowance) -> None:
    """Count a guess, in a transaction of its own so that a refusal cannot undo it.

    Raises TooManyGuesses while the subject is barred.
    """
    now = time.time()
    with store.transaction() as db:
        insert = upsert(db, Guesses).values(subject=subject, count=0, barred_until=0)
        lock = {"count": Guesses.count}
        db.execute(insert.on_conflict_do_update(index_elements=["subject"], set_=lock))
        row = db.get_one(Guesses, subject)
        if row.barred_until > now:
            raise _refusal(row.barred_until, allowance)
        row.count = 1 if now - row.barred_until > allowance.memory else row.count + 1
        excess = row.count - allowance.free
        # Dated a little back while free, for a guess that read the clock earlier and still waits.
        wait = min(60 * 2 ** min(excess, 20), allowance.longest_wait) if excess >= 0 else -60
        row.barred_until = now + wait


def refuse_if_barred(db: Session, subject: str, allowance: Allowance) -> None:
    until = db.scalar(select(Guesses.barred_until).filter_by(subject=subject))
    if until and until > time.time():
        raise _refusal(until, allowance)


def forget(db: Session, subject: str) -> None:
    db.execute(delete(Guesses).filter_by(subject=subject))


def forget_old(db: Session) -> None:
    db.execute(delete(Guesses).where(Guesses.barred_until < time.time() - PIN.memory))


def _refusal(until: float, allowance: Allowance) -> TooManyGuesses:
    minutes = max(math.ceil((until - time.time()) / 60), 1)
    wait = plural(
        "Too many wrong tries. Wait {count} minute and try again.",
        "Too many wrong tries. Wait {count} minutes and try again.",
        minutes,
    )
    return TooManyGuesses(f"{wait} {allowance.cure}".strip())
