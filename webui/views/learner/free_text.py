"""The page that checks any text, and keeps nothing."""

import json
from dataclasses import replace
from importlib import resources

from flask import Blueprint, Response, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from dtwcheck.classroom.practice.playback import has_voice, playable, spoken
from dtwcheck.classroom.practice.single_words import word_alone
from dtwcheck.display.palettes import DEFAULT_PALETTE
from dtwcheck.options import Options
from dtwcheck.synthesis.voices import list_voices
from dtwcheck.webui.check_requests import Question, question, take, uploads
from dtwcheck.webui.context import field, in_worker, is_shared, wav, workers
from dtwcheck.webui.presentation import shown
from dtwcheck.webui.serving import jobs
from dtwcheck.webui.views.learner.due import first_page

blueprint = Blueprint("trying", __name__)

_EXAMPLES = resources.files("dtwcheck.references") / "examples"


def _example() -> dict[str, str]:
    return dict(json.loads((_EXAMPLES / "example.json").read_bytes()))


def _in_class(asked: Question) -> Question:
    """Marked as the learner's class is, unless the form says otherwise."""
    return replace(asked, options={"strictness": g.strictness} | asked.options)


@blueprint.get("/")
def home() -> ResponseReturnValue:
    if not is_shared():
        return page()
    return redirect(url_for("teaching.home") if g.teacher else first_page())


@blueprint.get("/try")
def page() -> ResponseReturnValue:
    return render_template("try.html", voices=list_voices(), example=_example()["text"])


@blueprint.get("/try/examples/<any(right, wrong):which>")
def example(which: str) -> ResponseReturnValue:
    return wav(playable((_EXAMPLES / _example()[which]).read_bytes()))


@blueprint.post("/try/check")
def check() -> ResponseReturnValue:
    asked = _in_class(question())
    return shown(asked.check(take()), asked.text, asked.language)


@blueprint.post("/try/word")
def word() -> ResponseReturnValue:
    """One word of a text as a text of its own, and whether a voice can say it."""
    language, index = field("language") or Options.language, request.form.get("word", 0, type=int)
    first, last = (max(request.form.get(name, 0, type=int), 0) for name in ("from", "to"))
    return {
        "text": word_alone(field("text"), language, max(index, 0), range(first, last)),
        "has_voice": has_voice(language, field("voice") or None),
    }


@blueprint.post("/try/reference")
def reference() -> ResponseReturnValue:
    """The reference as WAV: with a take, the one that its check went by."""
    asked = question()
    if not asked.references:
        return wav(in_worker(spoken, asked.text, asked.language, asked.options.get("voice")))
    if not uploads("audio"):
        return wav(in_worker(playable, asked.references[0]))
    return wav(in_worker(jobs.closest, asked.text, take(), asked.references, **asked.options))


@blueprint.post("/try/playable")
def own_take() -> ResponseReturnValue:
    return wav(in_worker(playable, take()))


@blueprint.post("/try/heatmap")
def heatmap() -> ResponseReturnValue:
    """Check again and draw, which costs little more and needs no memory shared by servers."""
    palette = request.form.get("palette", DEFAULT_PALETTE)
    return Response(
        workers().draw(_in_class(question()).check(take()), palette), mimetype="image/png"
    )
