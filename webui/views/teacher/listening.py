"""Listening to takes, correcting them and commenting on them."""

from functools import partial
from itertools import groupby
from typing import Any

from flask import Blueprint, abort, g, render_template, request, url_for
from flask.typing import ResponseReturnValue

from dtwcheck.classroom.homework import corpus, corrections, listening
from dtwcheck.classroom.store.blobs import flac_bytes
from dtwcheck.classroom.store.models import Attempt, SchoolClass
from dtwcheck.text.markup import parse
from dtwcheck.webui import access
from dtwcheck.webui.check_requests import uploads
from dtwcheck.webui.context import db, field, in_worker, number
from dtwcheck.webui.downloads import download

blueprint = Blueprint("listening", __name__, url_prefix="/teach")


@blueprint.get("/classes/<int:class_id>/listening")
def overview(class_id: int) -> ResponseReturnValue:
    school_class = access.school_class(class_id)
    return render_template(
        "teach/listening_overview.html",
        school_class=school_class,
        words=listening.words_said(db(), school_class),
        agreement=corrections.agreement(db(), school_class),
    )


@blueprint.get("/classes/<int:class_id>/corpus.zip")
def export_corpus(class_id: int) -> ResponseReturnValue:
    school_class = access.school_class(class_id)
    return download("corpus", ".zip", partial(corpus.write, db(), school_class))


@blueprint.get("/classes/<int:class_id>/listening/<int:entry_id>")
def word(class_id: int, entry_id: int) -> ResponseReturnValue:
    school_class = access.school_class(class_id)
    ids = listening.of_entry(db(), school_class, entry_id) if entry_id < 2**31 else []
    title = access.attempt(ids[0]).text if ids else abort(404)
    back = url_for(".overview", class_id=class_id)
    return _page(school_class, ids, parse(title)[0], back, school_class.name)


@blueprint.get("/homework/<int:homework_id>/steps/<int:step>")
def step(homework_id: int, step: int) -> ResponseReturnValue:
    homework = access.homework(homework_id)
    title = homework.steps[step]["text"] if step < len(homework.steps) else abort(404)
    ids = listening.of_step(db(), homework, step)
    back = url_for("homework.page", homework_id=homework_id)
    is_last = step + 1 == len(homework.steps)
    onwards = "" if is_last else url_for(".step", homework_id=homework_id, step=step + 1)
    return _page(homework.school_class, ids, title, back, homework.title, onwards)


@blueprint.get("/homework/<int:homework_id>/learners/<int:learner_id>")
def learner(homework_id: int, learner_id: int) -> ResponseReturnValue:
    homework, whose = access.homework(homework_id), access.learner(learner_id)
    if whose.class_id != homework.class_id:
        abort(404)
    ids = listening.of_learner(db(), homework, whose.id)
    back = url_for("homework.page", homework_id=homework_id)
    return _page(homework.school_class, ids, whose.name, back, homework.title)


@blueprint.get("/attempts/<int:attempt_id>")
def one_take(attempt_id: int) -> ResponseReturnValue:
    attempt = _spoken(attempt_id)
    whose, back = attempt.learner, url_for("learners.page", learner_id=attempt.learner_id)
    return _page(whose.school_class, [attempt.id], parse(attempt.text)[0], back, whose.name)


@blueprint.post("/attempts/<int:attempt_id>")
def correct(attempt_id: int) -> ResponseReturnValue:
    """`verdict` is "mine", with her `grade.*` and `score`; "machine"; or "" for a comment alone."""
    attempt = _spoken(attempt_id)
    if field("verdict") == "mine":
        grades = {
            name.removeprefix("grade."): grade
            for name, grade in request.form.items()
            if name.startswith("grade.")
        }
        corrections.judge(db(), g.teacher, attempt, grades, field("score"))
    elif field("verdict") == "machine":
        corrections.withdraw(db(), attempt)
    corrections.comment(db(), g.teacher, attempt, field("comment"))
    return _state(attempt)


@blueprint.post("/attempts/<int:attempt_id>/comment")
def comment_aloud(attempt_id: int) -> ResponseReturnValue:
    """Keep the recording that is sent, or with none remove the last."""
    attempt = _spoken(attempt_id)
    flac = next((in_worker(flac_bytes, one) for one in uploads("audio")), None)
    corrections.comment_aloud(db(), g.teacher, attempt, flac)
    return _state(attempt)


def _spoken(attempt_id: int) -> Attempt:
    attempt = access.attempt(attempt_id)
    access.learner(attempt.learner_id)
    return attempt if attempt.result else abort(404)


def _page(
    school_class: SchoolClass, ids: list[int], title: str, back: str, origin: str, onwards: str = ""
) -> str:
    g.palette, page = school_class.palette, number("page")
    return render_template(
        "teach/listening.html",
        playlist=listening.playlist(db(), school_class, ids, page),
        page=page,
        title=title,
        back=back,
        origin=origin,
        onwards=onwards,
        machine_result=listening.machine_result,
        letter_groups=_letter_groups,
        state=_state,
    )


def _letter_groups(word: dict[str, Any]) -> list[tuple[str, list[int]]]:
    """Letters that make the same sounds together, then a dot for each sound with no letter."""
    groups = [
        ("".join(letter["text"] for letter in letters), phones)
        for phones, letters in groupby(word["letters"], lambda letter: letter["phones"])
    ]
    spelt = {at for _, phones in groups for at in phones}
    return groups + [("·", [at]) for at in range(len(word["phones"])) if at not in spelt]


def _state(attempt: Attempt) -> dict[str, object]:
    """What the page's script needs to show of a correction."""
    correction = attempt.correction
    return {
        "score": attempt.score,
        "judged": bool(correction and correction.judged),
        "grades": correction.grades if correction else {},
        "typedScore": correction and correction.typed_score,
        "hasVoice": bool(correction and correction.has_voice),
    }
