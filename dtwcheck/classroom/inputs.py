"""Tidy the names and short texts that people type."""

import secrets
import unicodedata

from dtwcheck.display.labels import printable
from dtwcheck.errors import DtwcheckError

MAX_NAME, MAX_TITLE, MAX_TEXT = 60, 200, 2000
_CODE_LETTERS = "ABCDEFGHJKMNPQRSTUVWXYZ23456789"  # without those that look alike


class InputError(DtwcheckError):
    """Something typed or chosen cannot be used."""


def line(typed: str, what: str, limit: int, *, required: bool = True) -> str:
    """On one line, without control characters."""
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
