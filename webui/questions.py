"""Read what a request asks to have checked."""

from dataclasses import dataclass, fields
from typing import Any

from dtwcheck.webui.context import workshop
from flask import request

from dtwcheck.errors import AudioError
from dtwcheck.options import Options
from dtwcheck.result import Result


@dataclass(frozen=True)
class Question:
    text: str
    references: list[bytes]
    options: dict[str, Any]

    @property
    def language(self) -> str:
        return str(self.options.get("language", Options.language))

    def check(self, take: bytes) -> Result:
        with workshop().checker() as checker:
            return checker.check(self.text, take, reference=self.references or None, **self.options)


def question() -> Question:
    given = {field.name: request.form.get(field.name, "").strip() for field in fields(Options)}
    options = {name: value for name, value in given.items() if value}
    return Question(request.form.get("text", ""), uploads("reference"), options)


def uploads(name: str) -> list[bytes]:
    """A file field that was left empty is sent with neither a name nor content."""
    files = [(file.filename, file.read()) for file in request.files.getlist(name)]
    return [data for filename, data in files if filename or data]


def take() -> bytes:
    if found := uploads("audio"):
        return found[0]
    raise AudioError('There is no recording. Send it as a file in the field "audio".')
