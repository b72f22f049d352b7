"""The words, pairs and files in a teacher's lesson."""

from flask import Blueprint, abort, render_template, request, url_for
from flask.typing import ResponseReturnValue

from dtwcheck.classroom.lessons import lessons
from dtwcheck.classroom.lessons.examples import usable_voice
from dtwcheck.classroom.lessons.packs.records import MediaKind
from dtwcheck.classroom.lessons.pronunciation import WordSounds, corrected, word_sounds
from dtwcheck.classroom.practice.playback import voices_for
from dtwcheck.classroom.store.models import Entry
from dtwcheck.errors import DtwcheckError
from dtwcheck.phrases import phrase
from dtwcheck.webui import access
from dtwcheck.webui.check_requests import required_upload, uploads
from dtwcheck.webui.context import db, field, go, in_worker, notify, wav
from dtwcheck.webui.serving import jobs
from dtwcheck.webui.serving.process_pool import Busy
from dtwcheck.webui.views.teacher.lessons import lesson_url

blueprint = Blueprint("editing", __name__, url_prefix="/teach")

_WARNINGS_SHOWN = 3
_MOST_WORDS_SHOWN = 400  # a form may have only so many fields


@blueprint.post("/lessons/<int:lesson_id>/entries")
def add(lesson_id: int) -> ResponseReturnValue:
    lesson = access.lesson(lesson_id, to_edit=True)
    recordings = uploads("audio")
    typed = field("text"), field("translation"), field("voice")
    entry = lessons.new_entry(lesson.language, *typed, recorded=bool(recordings))
    warnings: tuple[str, ...] = ()
    if recordings:
        entry.files = [in_worker(lessons.new_file, "recording", recordings[0])]
        warnings = _review(entry.text, lesson.language, entry.files[0].data)
    entry = lessons.add(db(), lesson, entry)
    warnings += lessons.unheard(entry)
    answer = go(lesson_url(lesson), phrase("Added “{word}”.", word=entry.plain[:80]))
    for warning in warnings[:_WARNINGS_SHOWN]:
        notify(warning, "warning")
    return answer


@blueprint.post("/lessons/<int:lesson_id>/pairs")
def add_pair(lesson_id: int) -> ResponseReturnValue:
    lesson = access.lesson(lesson_id, to_edit=True)
    frames = [line for line in field("sentences").splitlines() if line.strip()]
    lessons.add_pair(db(), lesson, field("first"), field("second"), frames)
    return go(lesson_url(lesson), phrase("Added the pair."))


@blueprint.get("/entries/<int:entry_id>")
def page(entry_id: int) -> ResponseReturnValue:
    entry = access.entry(entry_id, to_edit=True)
    language = entry.lesson.language
    return render_template(
        "teach/entry.html",
        entry=entry,
        takes=[(one, _faults(entry, one.data)) for one in entry.of_kind("recording")],
        unheard=lessons.unheard(entry),
        words=_to_show(word_sounds(entry.text, language)),
        voices=voices_for(language),
    )


@blueprint.post("/entries/<int:entry_id>")
def edit(entry_id: int) -> ResponseReturnValue:
    entry = access.entry(entry_id, to_edit=True)
    if entry.pair_id:
        abort(404)
    language = entry.lesson.language
    words, typed = word_sounds(entry.text, language), request.form.getlist("sounds")
    given = dict(zip(_to_show(words), typed, strict=False))
    sounds = [given.get(at, word.chosen) for at, word in enumerate(words)]
    text = corrected(entry.text, field("text"), sounds, language)
    lessons.edit(entry, language, text, field("translation"), field("voice"))
    return go(_entry_url(entry), phrase("Saved."))


@blueprint.post("/entries/<int:entry_id>/listen")
def listen(entry_id: int) -> ResponseReturnValue:
    """One word as its sentence has it read, or with sounds that are not saved yet."""
    entry = access.entry(entry_id, to_edit=True)
    language, at = entry.lesson.language, request.form.get("word", 0, type=int)
    if not 0 <= at < len(word_sounds(entry.text, language)):
        abort(404)
    voice = usable_voice(entry.voice, language)
    return wav(in_worker(jobs.spoken_word, entry.text, at, field("sounds"), language, voice))


@blueprint.post("/entries/<int:entry_id>/<any(up, down):way>")
def move(entry_id: int, way: str) -> ResponseReturnValue:
    entry = access.entry(entry_id, to_edit=True)
    lessons.move(entry, -1 if way == "up" else 1)
    return go(_lesson_page(entry))


@blueprint.post("/entries/<int:entry_id>/delete")
def delete(entry_id: int) -> ResponseReturnValue:
    entry = access.entry(entry_id, to_edit=True)
    location = lesson_url(entry.lesson)
    lessons.remove(db(), entry)
    return go(location, phrase("Removed."))


@blueprint.post("/entries/<int:entry_id>/files/<any(recording, picture, video):kind>")
def attach(entry_id: int, kind: MediaKind) -> ResponseReturnValue:
    entry = access.entry(entry_id, to_edit=True)
    data = required_upload("audio" if kind == "recording" else "file")
    file = in_worker(lessons.new_file, kind, data)
    if kind == "recording":
        _review(entry.text, entry.lesson.language, file.data)  # refuses one with no speech
    lessons.attach(entry, file)
    return go(_entry_url(entry), phrase("Saved."))


@blueprint.post("/files/<int:file_id>/delete")
def detach(file_id: int) -> ResponseReturnValue:
    file = access.file(file_id, to_edit=True)
    lessons.remove(db(), file)
    return go(url_for(".page", entry_id=file.entry_id), phrase("Removed."))


def _to_show(words: list[WordSounds]) -> dict[int, WordSounds]:
    """By place. Of a long passage, only those that may well be misread."""
    doubtful = [
        at for at, one in enumerate(words) if one.chosen or one.guessed or one.reading[0] != "/"
    ]
    places = range(len(words)) if len(words) <= _MOST_WORDS_SHOWN else doubtful[:_MOST_WORDS_SHOWN]
    return {at: words[at] for at in places}


def _review(text: str, language: str, recording: bytes) -> tuple[str, ...]:
    return in_worker(jobs.review_reference, text, recording, language)


def _faults(entry: Entry, recording: bytes) -> tuple[str, ...]:
    try:
        return _review(entry.text, entry.lesson.language, recording)
    except Busy:
        raise
    except DtwcheckError as cause:  # the text may have changed since it was recorded
        return (str(cause),)


def _entry_url(entry: Entry) -> str:
    return url_for(".page", entry_id=entry.id)


def _lesson_page(entry: Entry) -> str:
    page = max(entry.position - 1, 0) // lessons.PAGE
    return url_for("teaching.lesson_page", lesson_id=entry.lesson_id, page=page or None)
