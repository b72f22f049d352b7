"""Tidy the names and short texts that people type."""

import re
import secrets
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager

from anyascii import anyascii

from dtwcheck.display.labels import printable
from dtwcheck.errors import DtwcheckError
from dtwcheck.phrases import phrase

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
        raise InputError(phrase("Type the {what_phrase}.", what_phrase=what))
    if len(tidy) > limit:
        raise InputError(
            phrase(
                "The {what_phrase} is over {most} characters. Shorten it.",
                what_phrase=what,
                most=f"{limit:,}",
            )
        )
    return tidy


def name_key(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().replace("’", "'").split())


def likeness_key(name: str) -> str:
    """The same for names that differ only in accents, punctuation, spacing or the words' order."""
    plain = "".join(
        anyascii(letter) if unicodedata.name(letter, "").startswith("LATIN") else letter
        for letter in unicodedata.normalize("NFKD", name.casefold())
        if not unicodedata.combining(letter)
    )
    return "".join(sorted(re.findall(r"[^\W_]+", re.sub("['’.]", "", plain)))) or name


def score(typed: str) -> int:
    typed = typed.strip()
    if not (typed.isdecimal() and len(typed) <= 3 and int(typed) <= 100):
        raise InputError(phrase("Type a score from 0 to 100."))
    return int(typed)


def new_code(length: int) -> str:
    return "".join(secrets.choice(_CODE_LETTERS) for _ in range(length))


def read_code(typed: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", typed))).upper()


def shown_code(code: str) -> str:
    return "-".join(code[at : at + 4] for at in range(0, len(code), 4))
