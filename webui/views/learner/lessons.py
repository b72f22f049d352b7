"""Lessons and their exercises, as a learner sees them."""

import io
import threading
from typing import Any

from flask import Blueprint, Response, abort, g, render_template, send_file, url_for
from flask.typing import ResponseReturnValue

from dtwcheck.classroom.lessons import game, lessons
from dtwcheck.classroom.practice import attempts, bookmarks, sound_sets
from dtwcheck.classroom.practice.exercises import EXERCISES, Answer, Exercise
from dtwcheck.classroom.practice.playback import playable, spoken
from dtwcheck.classroom.reports.progress import latest_scores
from dtwcheck.classroom.store.models import Entry, Lesson
from dtwcheck.display.labels import printable
from dtwcheck.display.mouth import DRAWN, MOUTH_PHONES, mouth_svg
from dtwcheck.text.ruby import with_ruby
from dtwcheck.webui import access
from dtwcheck.webui.check_requests import uploads
from dtwcheck.webui.context import db, field, in_worker, number, store, taking_turns, wav
from dtwcheck.webui.language import if_ours, translated
from dtwcheck.webui.presentation import shown
from dtwcheck.webui.serving import jobs
from dtwcheck.webui.views.learner.progress import recordings_of
from dtwcheck.webui.views.learner.steps import Walk, step_page, summary_page

blueprint = Blueprint("learning", __name__)

_LONGEST_KEY = 64
_SAVING = threading.Lock()  # writers that meet at SQLite's own lock sleep far longer than they need


@blueprint.app_template_filter()
def lesson_title(lesson: Lesson) -> str:
    """A teacher's title is hers; those of the starter course and of My words are the page's."""
    if lesson.starter_key:
        return if_ours(lesson.title)
    return translated(lesson.title) if lesson.learner_id else lesson.title


blueprint.add_app_template_filter(with_ruby)


@blueprint.app_context_processor
def drawings() -> dict[str, object]:
    return {"mouth_phones": MOUTH_PHONES}


@blueprint.get("/lessons")
def lessons_page() -> ResponseReturnValue:
    offered = lessons.for_class(db(), g.learner.school_class)
    return render_template(
        "learn/lessons.html", lessons=offered, sizes=lessons.sizes(db(), offered)
    )


@blueprint.get("/lessons/<int:lesson_id>")
def lesson_page(lesson_id: int) -> ResponseReturnValue:
    lesson = access.lesson(lesson_id)
    return render_template(
        "learn/lesson.html",
        lesson=lesson,
        standings=bookmarks.standings(db(), g.learner.id, lesson),
        scores=latest_scores(db(), g.learner) if lesson.learner_id else {},
    )


@blueprint.get("/lessons/<int:lesson_id>/<name>")
def exercise_page(lesson_id: int, name: str) -> ResponseReturnValue:
    """`?entry=` picks the step that holds that entry. Without, it is the one that was left."""
    walk = _walk(access.lesson(lesson_id), EXERCISES.get(name) or abort(404))
    at = bookmarks.step_with(walk.steps, number("entry"))
    if at is None:
        at = bookmarks.left_at(db(), g.learner.id, name, walk.steps) or 0
    page = step_page(walk, at, name, name)
    bookmarks.mark(db(), g.learner.id, walk.steps[at][0], name)  # last: it makes other writers wait
    return page


@blueprint.get("/lessons/<int:lesson_id>/<name>/summary")
def summary(lesson_id: int, name: str) -> ResponseReturnValue:
    lesson, exercise = access.lesson(lesson_id), EXERCISES.get(name) or abort(404)
    walk = _walk(lesson, exercise)
    standings = bookmarks.standings(db(), g.learner.id, lesson)
    at = [one.exercise for one in standings].index(exercise)
    others = (one.exercise for one in standings[at + 1 :] if not one.is_done)
    page = summary_page(walk, [name], is_marked=bool(exercise.mark), following=next(others, None))
    bookmarks.close(db(), g.learner.id, name, walk.steps[-1])
    return page


def _walk(lesson: Lesson, exercise: Exercise) -> Walk:
    where: dict[str, Any] = {"lesson_id": lesson.id, "name": exercise.name}
    return Walk(
        translated(exercise.title),
        exercise.steps(lesson) or abort(404),
        lambda step: url_for("learning.exercise_page", **where, entry=step[0].id),
        url_for("learning.summary", **where),
        lesson_title(lesson),
        url_for("learning.lesson_page", lesson_id=lesson.id),
    )


@blueprint.post("/entries/<int:entry_id>/answers/<name>")
def answer(entry_id: int, name: str) -> ResponseReturnValue:
    recording = next(iter(uploads("audio")), None)
    exercise, key = EXERCISES.get(name) or abort(404), printable(field("key"))[:_LONGEST_KEY]
    with taking_turns():
        given = _to_mark(access.entry(entry_id), exercise)
    outcome, trellis = in_worker(jobs.mark, name, given, recording, g.strictness)
    result, recordings = outcome.result, None
    if not (result and result.status == "no_speech"):
        with _SAVING, taking_turns():
            attempt = attempts.submit(store(), g.learner.id, name, entry_id, outcome, key)
        recordings = recordings_of(attempt) if outcome.flac else None
    text = outcome.text or given.target.text
    return {
        "result": result and shown(result, text, given.language) | {"trellis": trellis},
        "text": text,
        "correct": outcome.correct,
        "answer": outcome.answer,
        "comment": outcome.comment,
        "recordings": recordings,
    }


def _to_mark(entry: Entry, exercise: Exercise) -> Answer:
    if exercise.mark is None or exercise.of_pairs != bool(entry.pair_id):
        abort(404)
    twin = lessons.twin(entry)
    return Answer(
        lessons.example_of(entry),
        lessons.example_of(twin) if twin else None,
        entry.lesson.language,
        None,
        field("chosen"),
        game.candidates(entry) if game.is_prompt(entry) else (),
        sound_sets.in_use(g.learner.school_class),
        attempts.usual_pitch(g.learner),
    )


@blueprint.get("/entries/<int:entry_id>/audio")
def example(entry_id: int) -> ResponseReturnValue:
    entry = access.entry(entry_id)
    found, language = lessons.example_of(entry), entry.lesson.language
    if found.recordings:
        return wav(playable(found.recordings[0]))
    return wav(in_worker(spoken, found.text, language, found.voice))


@blueprint.get("/files/<int:file_id>")
def file(file_id: int) -> ResponseReturnValue:
    found = access.file(file_id)
    if found.kind == "recording":
        return wav(playable(found.data))
    return send_file(io.BytesIO(found.data), found.media_type)  # in ranges, which Safari needs


@blueprint.get("/mouths/<phone>.svg")
def mouth(phone: str) -> ResponseReturnValue:
    if phone not in DRAWN:
        abort(404)
    return Response(mouth_svg(phone), mimetype="image/svg+xml")
