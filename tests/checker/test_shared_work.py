"""What a check shares with other checks, and what it tells of its references and its models."""

from dataclasses import replace

import numpy as np
import pytest
from spoken import joined, said, samples, silence

import dtwcheck
from dtwcheck.acoustic.network import Network
from dtwcheck.scoring.scorer import shipped_scorer


def test_a_heard_take_gives_the_same_answers_without_the_network(monkeypatch):
    checker, take = dtwcheck.Checker(), said("ship")
    expected = checker.check("ship", take), checker.choose(["ship", "sheep"], take)
    heard = checker.hear(take)
    monkeypatch.delattr(Network, "hear")
    assert (checker.check("ship", heard), checker.choose(["ship", "sheep"], heard)) == expected


def test_a_check_without_its_pitch_curves_still_judges_the_tune():
    text = "You are alone?"
    whole, bare = (dtwcheck.check(text, said(text), pitch=one) for one in (True, False))
    assert whole.pitch and bare.prosody
    assert bare == replace(whole, pitch=None)


def test_a_check_without_its_heatmap_is_the_same_check():
    whole, bare = (dtwcheck.check("ship", said("sip"), heatmap=one) for one in (True, False))
    assert whole == bare and whole.weak_spots
    assert whole.heatmap and bare.heatmap is None


def test_the_result_numbers_the_reference_among_all_those_given():
    take, unusable = said("ship"), joined(silence(1))
    assert dtwcheck.check("ship", take, reference=[unusable, take]).reference == 1
    assert dtwcheck.check("ship", take, reference=take).reference == 0
    assert dtwcheck.check("ship", take).reference is None
    assert dtwcheck.check("ship", take, reference=unusable).reference is None


def test_a_fault_of_the_reference_is_for_the_teacher_and_the_takes_is_not():
    distorted = joined(silence(0.3), np.clip(samples("ship") * 20, -1, 1))
    result = dtwcheck.check("ship", distorted, reference=distorted).to_dict()
    own, *others = result["warnings"]
    assert "distorted" in own
    assert result["teacher_warnings"] == others
    assert f"In the reference: {own}" in others


def test_a_model_takes_its_inputs_by_name_and_refuses_others():
    model = shipped_scorer().models["gop/fluency"]
    measures = {name: at / 10 for at, name in enumerate(model.inputs)}
    assert model.one(dict(reversed(measures.items()))) == model.one(measures)
    with pytest.raises(ValueError, match="loudness"):
        replace(model, inputs=("loudness", *model.inputs[1:])).one(measures)
