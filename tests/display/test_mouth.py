from xml.etree import ElementTree

import pytest

from dtwcheck.display.mouth import DRAWN, MOUTH_PHONES, mouth_svg
from dtwcheck.display.mouth_poses import POSES
from dtwcheck.errors import DtwcheckError
from dtwcheck.text.phones import PHONES, SOUND_CLASSES


def test_every_sound_has_its_own_picture():
    assert {*PHONES, "AX"} == MOUTH_PHONES
    assert len({mouth_svg(phone).partition("</title>")[2] for phone in MOUTH_PHONES}) == 40


@pytest.mark.parametrize("phone", sorted(DRAWN))
def test_a_drawing_is_titled_and_fits_a_strict_content_policy(phone):
    root = ElementTree.fromstring(mouth_svg(phone))
    assert root.get("role") == "img"
    assert root[0].tag.endswith("title") and root[0].text.startswith("The mouth")
    for element in root.iter():
        assert not element.tag.endswith(("style", "script"))
        assert not {"style", "id", "href"} & set(element.attrib)


def phones_with(mark):
    return {phone for phone in MOUTH_PHONES if mark in mouth_svg(phone)}


def test_voicing_nose_and_movement_follow_the_phonetics():
    assert phones_with("voice is off") == {"P", "T", "K", "F", "TH", "S", "SH", "CH", "HH"}
    assert phones_with("<polyline") == phones_with("voice is on")
    assert phones_with("through the nose") == set(SOUND_CLASSES["nasals"])
    assert phones_with("dasharray") == {*SOUND_CLASSES["diphthongs"], *SOUND_CLASSES["affricates"]}


@pytest.mark.parametrize("high_to_low", [("IY", "IH", "EH", "AE"), ("UW", "UH", "AO", "AA")])
def test_the_tongue_follows_the_vowel_chart(high_to_low):
    tops = [min(y for _, y in POSES[phone][0].tongue) for phone in high_to_low]
    assert tops == sorted(set(tops))


def test_other_languages_sounds_differ_in_the_drawing_as_they_do_in_the_mouth():
    (y,), (i,), (u,) = DRAWN["y"], DRAWN["i"], DRAWN["u"]
    assert y.tongue == i.tongue != u.tongue and y.rounding == u.rounding > 0 > i.rounding
    assert DRAWN["ɔ̃"][0].nasal and not DRAWN["ɔ"][0].nasal
    assert [DRAWN[unit][-1].air for unit in ("p", "pʰ", "ts", "tsʰ")] == [
        None,
        "puff",
        "stream",
        "puff",
    ]
    assert len({DRAWN[unit][0].tongue for unit in ("s", "ʃ", "ʂ", "ɕ", "x", "ʁ", "ħ")}) == 7


def test_an_unknown_sound_is_refused():
    with pytest.raises(DtwcheckError, match="no drawing of 'ü'"):
        mouth_svg("ü")
