"""Lessons and their exercises, as a learner sees them."""

import io
import random

from flask import Blueprint, Response, abort, g, render_template, send_file
from flask.typing import ResponseReturnValue

from dtwcheck.classroom.lessons import game, lessons
from dtwcheck.classroom.practice import attempts, sound_sets
from dtwcheck.classroom.practice.exercises import EXERCISES, Answer
from dtwcheck.classroom.practice.playback import playable, spoken
from dtwcheck.classroom.reports.progress import latest_scores
from dtwcheck.display.mouth import MOUTH_PHONES, mouth_svg
from dtwcheck.webui import access
from dtwcheck.webui.check_requests import uploads
from dtwcheck.webui.context import db, field, number, release, store, wav, workers
from dtwcheck.webui.views.learner.progress import recordings_of

blueprint = Blueprint("learning", __name__)

_NEARBY = 30  # steps listed either side of the present one


@blueprint.context_processor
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
    offered = [exercise for exercise in EXERCISES.values() if exercise.steps(lesson)]
    return render_template("learn/lesson.html", lesson=lesson, exercises=offered)


@blueprint.get("/lessons/<int:lesson_id>/<name>")
def exercise_page(lesson_id: int, name: str) -> ResponseReturnValue:
    """`?entry=` picks the step that holds that entry."""
    lesson, exercise = access.lesson(lesson_id), EXERCISES.get(name) or abort(404)
    steps = exercise.steps(lesson) or abort(404)
    wanted = number("entry")
    at = next((at for at, step in enumerate(steps) if wanted in [one.id for one in step]), 0)
    return render_template(
        f"exercises/{exercise.name}.html",
        lesson=lesson,
        exercise=exercise,
        steps=steps,
        at=at,
        nearby=steps[max(at - _NEARBY, 0) : at + _NEARBY],
        entries=steps[at],
        drawn=random.choice(steps[at]),
        scores=latest_scores(db(), g.learner),
    )


@blueprint.post("/entries/<int:entry_id>/answers/<name>")
def answer(entry_id: int, name: str) -> ResponseReturnValue:
    recording = next(iter(uploads("audio")), None)
    entry, exercise = access.entry(entry_id), EXERCISES.get(name) or abort(404)
    if exercise.mark is None or exercise.of_pairs != bool(entry.pair_id):
        abort(404)
    twin = lessons.twin(entry)
    rival = lessons.example_of(twin) if twin else None
    given = Answer(
        lessons.example_of(entry),
        rival,
        entry.lesson.language,
        recording,
        field("chosen"),
        game.candidates(entry) if game.is_prompt(entry) else (),
        sound_sets.in_use(g.learner.school_class),
    )
    release()
    with workers().checker(g.strictness) as checker:
        outcome = exercise.mark(checker, given)
        result, recordings = outcome.result, None
        # Saved within the turn: a whole class writing at once would sleep on SQLite's lock.
        if not (result and result.status == "no_speech"):
            attempt = attempts.submit(store(), g.learner.id, exercise.name, entry.id, outcome)
            recordings = recordings_of(attempt) if outcome.recording else None
    return {
        "result": result and result.to_dict(),
        "correct": outcome.correct,
        "answer": outcome.answer,
        "comment": outcome.comment,
        "recordings": recordings,
    }


@blueprint.get("/entries/<int:entry_id>/audio")
def example(entry_id: int) -> ResponseReturnValue:
    entry = access.entry(entry_id)
    found, language = lessons.example_of(entry), entry.lesson.language
    release()
    if found.recordings:
        return wav(playable(found.recordings[0]))
    return wav(spoken(found.text, language, found.voice))


@blueprint.get("/files/<int:file_id>")
def file(file_id: int) -> ResponseReturnValue:
    found = access.file(file_id)
    if found.kind == "recording":
        return wav(playable(found.data))
    return send_file(io.BytesIO(found.data), found.media_type)  # in ranges, which Safari needs


@blueprint.get("/mouths/<phone>.svg")
def mouth(phone: str) -> ResponseReturnValue:
    if phone not in MOUTH_PHONES:
        abort(404)
    return Response(mouth_svg(phone), mimetype="image/svg+xml")
