"""A learner's main path, in Firefox at phone size."""

import pytest
from browsing import PHONE, serving
from firefox import firefox
from school import Visitor
from speakers import clearly


@pytest.mark.one_lane
def test_a_word_is_recorded_painted_played_and_finished(alone, tmp_path_factory):
    owner = Visitor(alone)
    entry = owner.do("/my-words", text="ship")
    with serving(alone) as address, firefox(tmp_path_factory.mktemp("ff")) as tab:
        tab.open(f"{address}{entry['lesson']}/words", PHONE)
        tab.say(clearly("sip"))
        assert tab.text(".painted .bad") == "sh", tab.text(".status, .verdict")
        assert tab.text(".dock .primary") == "Try again"
        assert tab.value("document.documentElement.scrollWidth <= innerWidth")
        tab.press("[data-rows] button")
        tab.wait_for(".painted .bad.lit")
        tab.wait_for("[data-cursor][data-voice]")
        tab.say(clearly("ship"))
        assert tab.text(".painted .bad") == ""
        tab.press(".dock .primary")
        tab.wait_for(".summary .done.large")
        assert "ship" in tab.text("[data-improved]")
        assert tab.faults == []
