"""Read what a request asks to have checked."""

from dataclasses import dataclass, fields
from typing import Any

from flask import g, request

from dtwcheck.classroom.inputs import InputError
from dtwcheck.classroom.lessons.examples import MAX_TAKES, stored_example
from dtwcheck.errors import AudioError
from dtwcheck.options import Options
from dtwcheck.phrases import phrase
from dtwcheck.result import Result
from dtwcheck.webui.context import db, in_worker, is_shared
from dtwcheck.webui.serving import jobs


@dataclass(frozen=True)
class Question:
    text: str
    references: list[bytes]
    options: dict[str, Any]

    @property
    def language(self) -> str:
        return str(self.options.get("language", Options.language))

    def check(self, take: bytes, *, heatmap: bool = True) -> Result:
        return in_worker(
            jobs.check, self.text, take, self.references, heatmap=heatmap, **self.options
        )


def question() -> Question:
    given = {field.name: request.form.get(field.name, "").strip() for field in fields(Options)}
    options = {name: value for name, value in given.items() if value}
    text = request.form.get("text", "")
    if references := uploads("reference"):
        if len(references) > MAX_TAKES:
            raise AudioError(f"There are over {MAX_TAKES} references. Send fewer.")
        return Question(text, references, options)
    example = stored_example(text, options, db(), **_within_reach())
    return Question(example.text, example.recordings, {"voice": example.voice} | options)


def _within_reach() -> dict[str, int]:
    if not is_shared():
        return {}
    return {"teacher_id": g.teacher.id} if g.teacher else {"class_id": g.learner.class_id}


def uploads(name: str) -> list[bytes]:
    """The files sent in a field. One left empty arrives with neither name nor content."""
    files = [(file.filename, file.read()) for file in request.files.getlist(name)]
    return [data for filename, data in files if filename or data]


def take() -> bytes:
    if found := uploads("audio"):
        return found[0]
    raise AudioError('There is no recording. Send it as a file in the field "audio".')


def required_upload(name: str) -> bytes:
    if found := uploads(name):
        return found[0]
    raise InputError(phrase("Choose a file first."))


def typed_or_uploaded() -> bytes:
    """A list, from the form's file if one was chosen, else from its box."""
    return next(iter(uploads("file")), request.form.get("pasted", "").encode(errors="replace"))
