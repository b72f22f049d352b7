"""Tidy the names and short texts that people type."""

import secrets
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager

from dtwcheck.display.labels import printable
from dtwcheck.errors import DtwcheckError
from dtwcheck.limits import MAX_NAME, MAX_TEXT, MAX_TITLE  # noqa: F401

_CODE_LETTERS = "ABCDEFGHJKMNPQRSTUVWXYZ23456789"  # without those that look alike


class InputError(DtwcheckError):
    """Something typed or chosen cannot be used."""

    def __init__(self, message: str, *, field: str = "") -> None:
        super().__init__(message)
        self.field = field


@contextmanager
def about(field: str) -> Iterator[None]:
    """Name the form field that an error raised within should be shown beside."""
    try:
        yield
    except DtwcheckError as error:
        error.field = error.field or field
        raise


def line(typed: str, what: str, limit: int, *, required: bool = True) -> str:
    """Typed text on one line and without control characters. Messages call it `what`."""
    tidy = " ".join(printable(typed).split())
    if required and not tidy:
        raise InputError(f"Type the {what}.")
    if len(tidy) > limit:
        raise InputError(f"The {what} is over {limit:,} characters. Shorten it.")
    return tidy


def name_key(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().replace("’", "'").split())


def new_code(length: int) -> str:
    return "".join(secrets.choice(_CODE_LETTERS) for _ in range(length))


def read_code(typed: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", typed))).upper()


def shown_code(code: str) -> str:
    return "-".join(code[at : at + 4] for at in range(0, len(code), 4))
