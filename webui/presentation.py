"""A result as the pages and the API send it: in the reader's language, with what a page draws."""

from typing import Any

from flask import url_for

from dtwcheck.result import PhoneResult, Result
from dtwcheck.scoring.result_builder import COMPARE
from dtwcheck.text.inventory import unit_of
from dtwcheck.text.ruby import readings_of_words
from dtwcheck.webui.language import translated
from dtwcheck.webui.trellis import trellis_of


def in_language(result: Result) -> dict[str, Any]:
    """`Result.to_dict`, with its sentences translated."""
    plain = result.to_dict()
    plain["message"] = translated(plain["message"])
    for name in ("warnings", "teacher_warnings"):
        plain[name] = list(map(translated, plain[name]))
    sounds = [one for word in plain["words"] for one in word["phones"] + word["added"]]
    tips = {tip: translated(tip) for tip in {one["tip"] for one in sounds + plain["prosody"]}}
    for one in sounds + plain["prosody"]:
        one["tip"] = tips[one["tip"]]
    return plain


def shown(result: Result, text: str, language: str) -> dict[str, Any]:
    """What static/result.js shows. `text` is as it was checked, with any markup."""
    plain = in_language(result)
    plain["language"] = language
    plain["trellis"] = result.heatmap and trellis_of(result.heatmap)
    readings = readings_of_words(text, language)
    for word, sent in zip(result.words, plain["words"], strict=True):
        if readings.get(word.text):  # a later release may part a stored text differently
            own = readings[word.text].pop(0)  # one that was typed in brackets is shown there
            sent["ruby"] = [one._asdict() for one in own if one.text not in word.text]
        for phone, sound in zip(word.phones, sent["phones"], strict=True):
            if phone.grade != "good":
                sound["mouths"] = _mouths(phone, language)
    return plain


def _mouths(phone: PhoneResult, language: str) -> dict[str, str]:
    """The drawings of what was asked and, if that is known and looks different, what was heard."""
    if phone.tip == COMPARE:  # only the teacher's recording shows what the sound is
        return {}
    asked, heard = phone.phone, phone.heard
    if asked is None:
        asked = unit_of(phone.ipa, language)
        heard = phone.heard_ipa and unit_of(phone.heard_ipa, language)
    both = {"asked": asked} | ({"heard": heard} if heard and heard != asked else {})
    return {which: url_for("learning.mouth", phone=one) for which, one in both.items()}
