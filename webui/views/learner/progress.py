"""Progress and past attempts, for the learner and for their teacher."""

from typing import Any

from flask import Blueprint, Response, abort, g, render_template, url_for
from flask.typing import ResponseReturnValue

from dtwcheck.classroom.lessons import lessons
from dtwcheck.classroom.lessons.examples import Example, text_key
from dtwcheck.classroom.practice import attempts
from dtwcheck.classroom.practice.exercises import EXERCISES
from dtwcheck.classroom.practice.playback import excerpt, playable, spoken
from dtwcheck.classroom.reports import prosody_report
from dtwcheck.classroom.reports.progress import progress_of, reading_speeds
from dtwcheck.classroom.store.blobs import read_result
from dtwcheck.classroom.store.models import Attempt, AttemptAudio, Learner
from dtwcheck.phrases import phrase
from dtwcheck.webui import access
from dtwcheck.webui.context import db, in_worker, number, release, wav, workers
from dtwcheck.webui.presentation import shown
from dtwcheck.webui.serving import jobs
from dtwcheck.webui.views.learner import habits

blueprint = Blueprint("reviewing", __name__)


def progress_page(template: str, learner: Learner, **more: object) -> str:
    latest = attempts.latest(db(), learner, number("before"))
    return render_template(
        template,
        learner=learner,
        progress=progress_of(db(), learner),
        habits_card=habits.card(learner),
        attempts=latest,
        audio=attempts.audio_of(db(), learner, latest),
        has_older=bool(latest and attempts.latest(db(), learner, latest[-1].id)),
        exercises=EXERCISES,
        speeds=reading_speeds(db(), learner),
        prosody_faults=prosody_report.habits_of(db(), learner),
        **more,
    )


def recordings_of(attempt: Attempt) -> dict[str, str]:
    parts = ("take", "reference", "heatmap")
    return {part: url_for(f"reviewing.{part}", attempt_id=attempt.id) for part in parts}


def as_shown(attempt: Attempt) -> tuple[dict[str, Any], dict[str, str] | None]:
    """A stored result for static/result.js, and the addresses of its recordings while they last."""
    audio = attempts.audio_of(db(), attempt.learner, [attempt]).get(attempt.id)
    result = read_result(attempt.result or abort(404), audio.heatmap if audio else None)
    return shown(result, attempt.text, attempt.language), recordings_of(attempt) if audio else None


@blueprint.get("/progress")
def progress() -> ResponseReturnValue:
    return progress_page("learn/progress.html", g.learner)


@blueprint.post("/progress/habits")
def own_habits() -> ResponseReturnValue:
    return habits.refreshed(g.learner)


@blueprint.get("/attempts/<int:attempt_id>")
def attempt_page(attempt_id: int) -> ResponseReturnValue:
    attempt = access.attempt(attempt_id)
    g.palette = attempt.learner.school_class.palette
    result, recordings = as_shown(attempt)
    return render_template(
        "learn/attempt.html", attempt=attempt, result=result, recordings=recordings
    )


@blueprint.get("/attempts/<int:attempt_id>/take")
def take(attempt_id: int) -> ResponseReturnValue:
    return wav(playable(_audio(access.attempt(attempt_id)).flac))


@blueprint.get("/attempts/<int:attempt_id>/clip")
def clip(attempt_id: int) -> ResponseReturnValue:
    """One word of an attempt's recording. `?word=` counts from 0."""
    attempt = access.attempt(attempt_id)
    words = read_result(attempt.result or abort(404)).words[number("word") :] or abort(404)
    return wav(excerpt(_audio(attempt).flac, words[0].start, words[0].end))


@blueprint.get("/attempts/<int:attempt_id>/reference")
def reference(attempt_id: int) -> ResponseReturnValue:
    attempt = access.attempt(attempt_id)
    found = lessons.example_of(attempt.entry) if attempt.entry else Example(attempt.text)
    if text_key(found.text, attempt.language) != text_key(attempt.text, attempt.language):
        found = Example(attempt.text, voice=found.voice)  # the recordings are of other words
    recording, strictness = _audio(attempt).flac, attempt.learner.school_class.strictness
    if not found.recordings:
        return wav(in_worker(spoken, attempt.text, attempt.language, found.voice))
    used = (attempt.result or {}).get("reference")
    if used is not None and used < len(found.recordings):
        return wav(playable(found.recordings[used]))
    # An old result does not say which it was.
    options = {"language": attempt.language, "strictness": strictness}
    return wav(in_worker(jobs.closest, attempt.text, recording, found.recordings, **options))


@blueprint.get("/attempts/<int:attempt_id>/heatmap")
def heatmap(attempt_id: int) -> ResponseReturnValue:
    attempt = access.attempt(attempt_id)
    result = read_result(attempt.result or abort(404), _audio(attempt).heatmap)
    palette = attempt.learner.school_class.palette
    release()
    return Response(workers().draw(result, palette), mimetype="image/png")


def _audio(attempt: Attempt) -> AttemptAudio:
    kept = attempts.audio_of(db(), attempt.learner, [attempt])
    return kept.get(attempt.id) or abort(410, phrase("The recording is no longer kept."))
