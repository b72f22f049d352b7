"""The pages in other languages."""

import io
import json
import re
import sqlite3
from contextlib import closing
from html.parser import HTMLParser
from pathlib import Path

import pytest
from babel.messages import Catalog
from every_page import PASSAGE, every_page, in_mid_term
from hypothesis import given
from hypothesis import strategies as st
from school import Visitor
from speakers import SILENCE, saying

from dtwcheck.checker import NO_SPEECH
from dtwcheck.classroom.store.blobs import read_result
from dtwcheck.errors import DtwcheckError
from dtwcheck.text.transcribe import require_readable, transcribe
from dtwcheck.webui.translations import upkeep
from dtwcheck.webui.translations.catalogue import PLACE, catalogue, languages


@pytest.fixture(scope="module")
def wanted():
    return upkeep.extracted()


@pytest.mark.parametrize("language", ["ar", "es", "fr", "ja", "pt_BR", "zh_Hans"])
def test_every_sentence_is_translated(language, wanted):
    assert language in languages()
    assert upkeep.faults(upkeep.read(language), wanted) == []


def test_a_missing_or_broken_translation_is_found():
    source, french = Catalog(), Catalog("fr")
    for english, translation in {"A {x}": "Un {y}", "B": "", "C": None, "D {x}": "{x} D"}.items():
        source.add(english, locations=[("a.py", 0)])
        if translation is not None:
            french.add(english, translation, locations=[("a.py", 0)])
    assert upkeep.faults(french, source) == [
        "its places differ: 'A {x}'",
        "not translated: 'B'",
        "not in the catalogue: 'C'",
    ]


def filled(text, inner_phrase):
    def value(place):
        return inner_phrase if place[1].endswith("_phrase") else f"Q{place[1].upper()}"

    return PLACE.sub(value, text.replace("{count}", "7"))


def test_every_sentence_of_python_is_found_again_once_it_is_filled(wanted):
    spanish, lost = catalogue("es"), []
    for message in wanted:
        if not any(path.endswith(".py") for path, _ in message.locations):
            continue
        if message.pluralizable:
            english, translation = message.id[1], spanish.translations.ngettext(*message.id, 7)
        else:
            english, translation = message.id, spanish.translations.gettext(message.id)
        english, translation = filled(english, "a vowel"), filled(translation, "una vocal")
        if spanish.translate(english) != translation:
            lost.append(english)
    assert lost == []


@given(st.text(st.sampled_from("ab .!?{}\n"), max_size=30))
def test_unknown_text_is_left_alone_even_beside_a_known_sentence(text):
    spanish = catalogue("es")
    assert spanish.translate(text) == text
    assert spanish.translate(f"{NO_SPEECH} {text}").startswith(spanish.translate(NO_SPEECH))
    assert spanish.translate(NO_SPEECH) != NO_SPEECH


def language_of(visitor, browser="en"):
    page = visitor.get("/sign-in", headers={"Accept-Language": browser})
    return re.search(r'<html lang="(.*?)"', page.text)[1]


def test_the_learner_beats_the_class_which_beats_the_browser(school):
    stranger, learner = Visitor(school.app), school.learner()
    asked = {
        "es-MX,en;q=0.5": "es",
        "de,pt-PT;q=0.8": "pt-BR",
        "zh-CN": "zh-Hans",
        "de,*": "en",
        "ja;q=0": "en",
    }
    assert {browser: language_of(stranger, browser) for browser in asked} == asked
    school.configure(page_language="ar")
    assert language_of(learner, "fr") == "ar"
    learner.post("/language", page_language="ja")
    assert language_of(school.learner(), "fr") == "ja"  # on any device
    assert learner.post("/language", page_language="../x").status_code == 404

    form = {"page_language": "fr", "csrf": stranger.csrf()}
    assert (
        stranger.client.post(
            "/language", data=form, headers={"Referer": "//other.invalid/"}
        ).location
        == "/"
    )
    stranger.do("/join", code=school.code, name="Someone else", pin="1234")
    assert language_of(stranger) == "fr"
    stranger.do("/sign-out")
    assert language_of(stranger) == "en"


def test_json_is_english_unless_a_language_is_asked_for(alone):
    def check(recording, query="", **headers):
        form = {"text": "ship", "audio": (io.BytesIO(recording), "take")}
        return alone.test_client().post(f"/api/check{query}", data=form, headers=headers).json

    assert check(SILENCE, **{"Accept-Language": "es"})["message"] == NO_SPEECH
    assert "micrófono" in check(SILENCE, "?lang=es")["message"]
    assert not check(b"noise", **{"X-Page-Language": "ja"})["message"].isascii()
    english, chinese = (check(saying("sip"), query) for query in ("", "?lang=zh"))
    tips = [one["words"][0]["phones"][0].pop("tip") for one in (english, chinese)]
    assert set(re.findall("[a-z]+", tips[1], re.I)) == {"s", "see", "sh", "she"}
    assert english["score"] == chinese["score"]


class Words(HTMLParser):
    """What a page says, less what is marked as users' text or in a language of its own."""

    def __init__(self, page):
        super().__init__()
        self.found, self.within = [], []
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        if (
            tag in ("script", "code", "kbd", "bdi", "textarea", "optgroup")
            or (tag != "html" and "lang" in attributes)
            or attributes.get("dir") == "auto"
            or tag in self.within
        ):
            self.within.append(tag)
        for name in ("aria-label", "title", "alt", "data-confirm"):
            self.handle_data(attributes.get(name) or "")

    def handle_endtag(self, tag):
        if self.within and tag == self.within[-1]:
            self.within.pop()

    def handle_data(self, data):
        if not self.within:
            self.found += re.findall(r"[A-Za-z]{3,}", data)


def test_no_english_is_left_on_a_chinese_page(school):
    """An unmarked sentence gives itself away by a word that only the English ones use."""

    def words(texts):
        return set(re.findall("[a-z]{3,}", " ".join(map(str, texts)).lower()))

    chinese = upkeep.read("zh_Hans")
    typed = [PASSAGE, "Boats Class Week Learner Teacher fish"]
    english = (
        words(one.id for one in chinese)
        - words(PLACE.sub("", str(one.string)) for one in chinese if one.id)
        - words(typed)
    )
    left = {}
    for name, (visitor, path) in every_page(school, in_mid_term(school)).items():
        page = visitor.get(path, headers={"Accept-Language": "zh"}).text
        if found := words(Words(page).found) & english:
            left[name] = found
    assert left == {}, str(left)


def test_what_the_first_release_stored_is_translated():
    fixture = Path(__file__).parents[1] / "fixtures" / "database-0001.db"
    with closing(sqlite3.connect(f"{fixture.as_uri()}?immutable=1", uri=True)) as database:
        rows = database.execute("SELECT result FROM attempts WHERE result IS NOT NULL").fetchall()
    results = [read_result(json.loads(stored)) for (stored,) in rows]
    tips = {phone.tip for one in results for word in one.words for phone in word.phones} - {""}
    assert tips
    for tip in tips:
        assert not {"this", "for", "your", "in"} & set(
            catalogue("ja").translate(tip).lower().split()
        )


def test_a_rows_label_and_a_languages_name_are_translated_with_the_message():
    with pytest.raises(DtwcheckError) as refusal:
        require_readable(transcribe("学校", "en"))
    shown = catalogue("es").translate(f"Row 3: {refusal.value}")
    assert shown.startswith("Fila 3: ") and "inglés" in shown.lower() and "English" not in shown
