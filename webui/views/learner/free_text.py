"""The page that checks any text, and keeps nothing."""

import json
from importlib import resources

from flask import Blueprint, Response, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from dtwcheck.classroom.practice.playback import closest, playable, spoken
from dtwcheck.display.palettes import DEFAULT_PALETTE
from dtwcheck.synthesis.voices import list_voices
from dtwcheck.webui.check_requests import question, take, uploads
from dtwcheck.webui.context import is_shared, wav, workers

blueprint = Blueprint("trying", __name__)

_EXAMPLES = resources.files("dtwcheck.references") / "examples"


def _example() -> dict[str, str]:
    return dict(json.loads((_EXAMPLES / "example.json").read_bytes()))


@blueprint.get("/")
def home() -> ResponseReturnValue:
    if not is_shared():
        return page()
    return redirect(url_for("teaching.home" if g.teacher else "learning.lessons_page"))


@blueprint.get("/try")
def page() -> ResponseReturnValue:
    return render_template("try.html", voices=list_voices(), example=_example()["text"])


@blueprint.get("/try/examples/<any(right, wrong):which>")
def example(which: str) -> ResponseReturnValue:
    return wav(playable((_EXAMPLES / _example()[which]).read_bytes()))


@blueprint.post("/try/reference")
def reference() -> ResponseReturnValue:
    """With a take, the reference that its check went by."""
    asked = question()
    if not asked.references:
        return wav(spoken(asked.text, asked.language, asked.options.get("voice")))
    if not uploads("audio"):
        return wav(playable(asked.references[0]))
    with workers().checker() as checker:
        chosen = closest(checker, asked.text, take(), asked.references, **asked.options)
    return wav(playable(chosen))


@blueprint.post("/try/playable")
def own_take() -> ResponseReturnValue:
    return wav(playable(take()))


@blueprint.post("/try/heatmap")
def heatmap() -> ResponseReturnValue:
    """Checks again, which costs less than the drawing and needs no memory shared by servers."""
    palette = request.form.get("palette", DEFAULT_PALETTE)
    return Response(workers().draw(question().check(take()), palette), mimetype="image/png")
