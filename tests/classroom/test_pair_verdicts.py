"""A pair's verdict never contradicts the colours."""

import made_up
from hypothesis import given
from hypothesis import strategies as st

from dtwcheck.classroom.practice.pair_verdicts import reconcile
from dtwcheck.result import ProsodyResult, Result
from dtwcheck.text.transcribe import transcribe

MARKS = st.sampled_from(["", "~", "!", "-", "?"])


def sounds(text):
    return transcribe(text).words[0].variants[0]


def looks(result):
    return ["?" if one.withheld else one.grade for one in result.words[0].phones]


@given(
    MARKS,
    MARKS,
    st.sampled_from(["asked", "other", "neither"]),
    st.sampled_from(["sip", "ships", "hip"]),
)
def test_only_the_asked_word_may_be_all_good(first, last, heard, other):
    result, verdict = reconcile(
        made_up.result(f"sh:SH{first} i:IH p:P{last}"), heard, sounds(other)
    )
    parting = looks(result)[2 if other == "ships" else 0]
    if verdict == "asked":
        assert parting in ("good", "fair")
    else:
        assert set(looks(result)) != {"good"}
    assert (verdict is None) == (parting == "?")
    assert [one.grade for one in result.words[0].letters] == [
        one.grade for one in result.words[0].phones
    ]


def test_the_other_word_heard_turns_the_parting_sound_bad_and_costs_points():
    result, verdict = reconcile(made_up.result("sh:SH i:IH p:P"), "other", sounds("sip"))
    assert (verdict, looks(result), result.score) == ("other", ["bad", "good", "good"], 47)
    assert "other word" in result.words[0].phones[0].tip


def test_a_tie_is_not_judged_rather_than_neither_word():
    result, verdict = reconcile(made_up.result("sh:SH i:IH p:P"), "neither", sounds("sip"))
    assert (verdict, looks(result)) == (None, ["?", "good", "good"])


def test_words_with_the_same_sounds_go_by_their_prosody():
    def verdict(grade, heard):
        judged = (ProsodyResult("tone", 0, 0, grade, "3", "4", 0.3, 0.6),) if grade else ()
        return reconcile(
            made_up.result("sh:SH i:IH p:P", prosody=judged), heard, sounds("ship")
        ).heard

    assert [verdict("good", "asked"), verdict("bad", "other")] == ["asked", "other"]
    assert [verdict("bad", "asked"), verdict("good", "other"), verdict("", "asked")] == [
        "neither",
        None,
        None,
    ]


def test_a_take_that_was_refused_is_never_the_asked_word():
    assert reconcile(Result("off_target"), "asked", sounds("sip")).heard == "neither"
