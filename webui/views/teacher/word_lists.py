"""Adding a list of words to a lesson: the preview, the teacher's corrections, and saving."""

import json
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from flask import Blueprint, Response, request
from flask.typing import ResponseReturnValue

from dtwcheck.classroom import inputs
from dtwcheck.classroom.lessons import lessons, wordlists
from dtwcheck.classroom.lessons.pronunciation import read_as
from dtwcheck.classroom.lessons.wordlists import ListChoices, Listed, WordList
from dtwcheck.classroom.practice.playback import has_voice, spoken
from dtwcheck.errors import DtwcheckError
from dtwcheck.tables.text_files import CODE_PAGES, likely_code_pages
from dtwcheck.text.language_names import name_of
from dtwcheck.webui import access, language
from dtwcheck.webui.check_requests import typed_or_uploaded
from dtwcheck.webui.context import db, field, in_worker, release, store, wav
from dtwcheck.webui.translations.catalogue import catalogue

blueprint = Blueprint("word_lists", __name__, url_prefix="/teach")

_ROWS_BETWEEN_REPORTS = 25
_ROWS_IN_A_PREVIEW = 500
_CORRECTION = "sounds "  # starts the name of a field; the row's key follows


@blueprint.post("/lessons/<int:lesson_id>/list")
def import_list(lesson_id: int) -> ResponseReturnValue:
    """Lines of JSON: progress, then the preview. With `save`, the good rows are then added."""
    lesson = access.lesson(lesson_id, to_edit=True)
    present, own_store, save = wordlists.texts_in(db(), lesson), store(), bool(field("save"))
    release()
    data = typed_or_uploaded()
    code_pages = likely_code_pages(data)
    # A guess at the encoding is for a preview: nothing is saved in one that was not shown.
    encoding = field("encoding") or (code_pages[0] if code_pages and not save else None)
    with inputs.about("pasted"):
        words = wordlists.read_list(data, lesson.language, _choices(encoding))
    corrections = {
        name.removeprefix(_CORRECTION): typed
        for name, typed in request.form.items()
        if name.startswith(_CORRECTION)
    }
    guess = _guess(words) | {"encoding": encoding, "encodings": list(map(_named, code_pages))}
    own = catalogue(language.chosen())  # the request has ended when the rows are read
    translated: Callable[[str], str] = own.translate if own else str

    def lines() -> Iterator[object]:
        rows = []
        for row in wordlists.review(words, lesson.language, present, corrections):
            rows.append(row)
            if len(rows) % _ROWS_BETWEEN_REPORTS == 0:
                yield {"done": len(rows), "total": len(words)}
        try:
            if save:
                with own_store.transaction() as saving:
                    lessons.append(saving, lesson, [row.entry for row in rows if row.entry])
            notes = {"notes": list(map(translated, words.notes))}
            yield _preview(rows, lesson.language, translated) | guess | notes
        except DtwcheckError as cause:
            yield {"message": translated(str(cause))}

    return Response((json.dumps(line) + "\n" for line in lines()), mimetype="application/x-ndjson")


@blueprint.post("/lessons/<int:lesson_id>/list/listen")
def listen_to_row(lesson_id: int) -> ResponseReturnValue:
    tag = access.lesson(lesson_id, to_edit=True).language
    text, sounds = field("text"), field("sounds").strip()
    return wav(
        in_worker(spoken, wordlists.pronounced(text, sounds, tag) if sounds else text, tag, None)
    )


def _choices(encoding: str | None) -> ListChoices:
    has_header = {"yes": True, "no": False}.get(field("header"))
    roles = request.form.getlist("column")
    return ListChoices(encoding, field("sheet"), field("separator"), roles, has_header)


def _named(code_page: str) -> tuple[str, str]:
    return code_page, f"{code_page} ({name_of(CODE_PAGES[code_page], language.chosen())}, …)"


def _guess(words: WordList) -> dict[str, Any]:
    """How the list was read, with the first cells of each column for the teacher to know it by."""
    layout = words.layout
    rows = [cells for number, cells in words.first_rows if number >= layout.header][:3]
    columns = [
        {"role": role, "cells": [row[at][:40] for row in rows if at < len(row) and row[at]]}
        for at, role in enumerate(layout.roles)
    ]
    return {
        "separator": layout.separator,
        "header": bool(layout.header),
        "columns": columns,
        "sheets": words.sheets,
    }


def _preview(rows: Sequence[Listed], tag: str, translated: Callable[[str], str]) -> dict[str, Any]:
    entries = [row.entry for row in rows if row.entry]
    shown = [row for row in rows if row.entry or row.text][:_ROWS_IN_A_PREVIEW]
    return {
        "new": len(entries),
        "known": sum(not (row.entry or row.problem) for row in rows),
        "problems": [translated(row.complaint) for row in rows if row.problem],
        "rows": [(one.plain, one.translation) for one in entries[:_ROWS_IN_A_PREVIEW]],
        "voiced": has_voice(tag, None),
        "readings": [
            {
                "key": row.key,
                "text": row.entry.text if row.entry else row.text,
                "plain": row.entry.plain if row.entry else row.text,
                "translation": row.entry.translation if row.entry else "",
                "reading": read_as(row.entry.text, tag) if row.entry else None,
            }
            for row in shown
        ],
    }
