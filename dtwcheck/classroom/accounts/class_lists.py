"""Add learners to a class from a pasted or saved list."""

import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import islice

from sqlalchemy.orm import Session

from dtwcheck.classroom import inputs
from dtwcheck.classroom.accounts import lockouts, rosters
from dtwcheck.classroom.inputs import InputError
from dtwcheck.classroom.store.models import Learner, SchoolClass
from dtwcheck.limits import MAX_NAME
from dtwcheck.phrases import phrase
from dtwcheck.tables import Row, Table, TableError, read_table

MAX_NAMES_AT_ONCE = 200

_ALIASES = {
    **dict.fromkeys(("names", "learner", "student", "pupil", "full name"), "name"),
    **dict.fromkeys(("surname", "family name"), "last name"),
    **dict.fromkeys(("school id", "student id", "id number", "sis user id"), "school_id"),
}
_FIRST_NAME = dict.fromkeys(("first name", "given name", "forename"), "name")
_HEADINGS = {"id", *_ALIASES, *_FIRST_NAME, "last name"}
# What a spreadsheet has below its names. Not "Sum" alone, which is also a name.
_SUMMARY = re.compile(
    r"(grand |sub-? ?|class )?(totals?|average)\b.*|(sum|count)\W+\d+|\d+ (learner|student|pupil)s",
    re.IGNORECASE,
)


def add_listed(
    db: Session,
    school_class: SchoolClass,
    source: bytes,
    *,
    alike_are_new: bool = False,
    note: Callable[[str], None] = lambda _: None,
) -> dict[str, str]:
    """Add the names that are not in the class yet, and return each one's PIN.

    Those who are there already get the list's school ID. A name that is only like theirs, as Joao
    is like João, is refused unless `alike_are_new`. `note` is told of any sheet left out.
    """
    there = {one.name_key: one for one in rosters.everyone(db, school_class)}
    listed = _read(source, there, alike_are_new, note)
    pins = {name: rosters.new_pin() for name in listed if inputs.name_key(name) not in there}
    hashes = {name: lockouts.hashed(pin) for name, pin in pins.items()}
    there |= {one.name_key: one for one in rosters.enrol(db, school_class, hashes)}
    for name, school_id in listed.items():
        learner = there[inputs.name_key(name)]
        learner.school_id = school_id or learner.school_id
    for school_id, count in Counter(one.school_id for one in there.values()).items():
        if school_id and count > 1:
            raise InputError(
                phrase("Two learners would have the ID {id}. Nobody was added.", id=school_id)
            )
    return pins


def _read(
    source: bytes, there: dict[str, Learner], alike_are_new: bool, note: Callable[[str], None]
) -> dict[str, str]:
    """The school ID, or "", by name."""
    table = _table(source)
    if not len(table):
        raise InputError(
            phrase("The list has no names below its header. Add a row for each learner.")
        )
    for remark in table.notes:
        note(remark)
    alike = {inputs.likeness_key(one.name): one.name for one in there.values()}
    listed: dict[str, str] = {}
    seen = set()
    for row in table:
        try:
            if row.problem:
                raise InputError(row.problem)
            name = _name(row)
            key, like = inputs.name_key(name), alike.setdefault(inputs.likeness_key(name), name)
            if _SUMMARY.fullmatch(name):
                raise InputError(
                    phrase('"{name}" looks like a total, not a name. Delete that row.', name=name)
                )
            if key in seen:
                raise InputError(
                    phrase("{name} is in the list twice. Add an initial to one.", name=name)
                )
            if key not in there and like != name and not alike_are_new:
                raise InputError(
                    phrase(
                        "{name} is very like {other}. Spell them the same if they are one "
                        "learner, or tick the box below.",
                        name=name,
                        other=like,
                    )
                )
            listed[name] = rosters.tidy_school_id(row["school_id"] or row["id"])
        except InputError as cause:
            raise InputError(
                phrase(
                    "Row {row}: {problem_phrase} Nobody was added.",
                    row=row.number,
                    problem_phrase=cause,
                )
            ) from None
        seen.add(key)
    return listed


def _table(source: bytes) -> Table:
    """The list by its column of whole names, or failing that of first names."""
    read = partial(
        read_table,
        source,
        required=("name",),
        optional=("school_id", "id", "last name"),
        headerless=True,
        max_rows=MAX_NAMES_AT_ONCE,
    )
    with suppress(TableError):
        table = read(aliases=_ALIASES)
        if not any(row["name"].casefold() in _FIRST_NAME for row in islice(table, 1)):
            return table
    return read(aliases=_ALIASES | _FIRST_NAME)


def _name(row: Row) -> str:
    name = inputs.line(row["name"], phrase("name"), MAX_NAME)
    if name.casefold() in _HEADINGS:
        raise InputError(phrase("That is a heading. The list needs a column headed “name”."))
    if f" {row['last name']} " in f" {name.replace(',', ' ')} ":
        return name
    return inputs.line(f"{name} {row['last name']}", phrase("name"), MAX_NAME)
