import io
import re
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from made_up import SUGAR, result

from dtwcheck.display.labels import printable
from dtwcheck.display.terminal import Painter, wants_colour
from dtwcheck.errors import OptionError
from dtwcheck.result import AddedSound, Fluency, Result

PLAIN = Painter(colour=False)


def test_a_whole_report_without_colour():
    take = result(
        SUGAR,
        "i:IH- s:Z-",
        "f:F? i:AY n:N e !",
        warnings=("Too loud.",),
        completeness=67,
        fluency=Fluency(80, 3.25, 1, 0.4),
    )
    last = replace(take.words[2], added=(AddedSound("AH", 2, 1.1, 1.2, "Extra vowel."),))
    assert PLAIN.report(replace(take, words=(*take.words[:2], last))).splitlines() == [
        "sugar is fine!",
        "!++~~ !! ?++.",
        "",
        "Key: + good  ~ fair  ! bad  . silent",
        "Score: 71 of 100",
        "Completeness: 67%",
        "Fluency: 80 of 100 (3.2 syllables a second, 1 pause)",
        "",
        '! "s" in "sugar" is bad. Tip for SH.',
        '~ "ar" in "sugar" is fair. Tip for ER.',
        '! "is" was skipped.',
        '? "f" in "fine!" cannot be judged from this recording.',
        '! After "n" in "fine!": Extra vowel.',
        "",
        "Note: Too loud.",
    ]


@pytest.mark.parametrize(
    ("palette", "codes"), [("plaser", "196 33 33 34"), ("traffic", "196 34 34 172")]
)
def test_palettes_add_only_colour(palette, codes):
    painted = Painter(palette).report(result(SUGAR))
    assert re.findall(r"38;5;(\d+)m", painted.splitlines()[0]) == codes.split()
    assert re.sub(r"\x1b\[[\d;]*m", "", painted) == PLAIN.report(result(SUGAR))


def test_an_unknown_palette():
    with pytest.raises(OptionError, match="plaser, traffic"):
        Painter("neon").legend()


def test_marks_line_up_under_wide_and_accented_letters():
    assert PLAIN.letters(result("猫:M! e\u0301:EY~ t:T")).splitlines()[1] == "!!~+"


def test_right_to_left_marks_are_in_reading_order():
    assert PLAIN.letters(result("ص:S! ف:F ر:R")) == "صفر\nIn reading order: !++"


def test_long_text_wraps_with_its_marks():
    lines = Painter(colour=False, width=12).letters(result(*[SUGAR] * 3)).splitlines()
    assert lines == ["sugar sugar", "!++~~ !++~~", "sugar", "!++~~"]


def test_users_text_cannot_command_the_terminal():
    take = result("\x1b[2Ja:AA! \x9b\u202e\x07", warnings=("\x1b]0;title\x07",))
    for report in (PLAIN.report(take), PLAIN.report(Result("error", "No \x1b[2J\udcff file."))):
        assert report.replace("\n", "").isprintable()


@given(st.text())
def test_printable_text_is_one_line(text):
    assert len(printable(text).splitlines()) <= 1
    assert not re.search("[\x00-\x1f\x7f-\x9f]", printable(text))


@pytest.mark.parametrize(
    ("terminal", "environment", "expected"),
    [
        (True, {}, True),
        (False, {}, False),
        (True, {"NO_COLOR": "1"}, False),
        (True, {"NO_COLOR": ""}, True),
        (True, {"TERM": "dumb"}, False),
        (False, {"FORCE_COLOR": "1"}, True),
    ],
)
def test_when_colour_is_used(monkeypatch, terminal, environment, expected):
    for name in ("NO_COLOR", "FORCE_COLOR", "TERM"):
        monkeypatch.delenv(name, raising=False)
    for name, value in environment.items():
        monkeypatch.setenv(name, value)
    stream = io.StringIO()
    stream.isatty = lambda: terminal
    assert wants_colour(stream) is expected
