"""What English has, in other languages."""

from dataclasses import replace

import numpy as np
import pytest
from spoken import joined, said, samples, sounds

from dtwcheck import Checker
from dtwcheck.acoustic.unit_sets import language_set
from dtwcheck.diagnosis.habit_sentences import habit
from dtwcheck.diagnosis.observation import observe
from dtwcheck.diagnosis.pipeline import diagnose
from dtwcheck.phonesets.answer_recognition import recognise_answer
from dtwcheck.text.transcribe import transcribe

PAIRS = [
    ("fr", "rue", "roue", "y", "u"),
    ("es", "casa", "cama", "s", "m"),
    ("de", "Bühne", "Biene", "yː", "i"),
    ("de", "Tür", "Tier", "yː", "i"),
    ("es", "goma", "coma", "ɡ", "k"),
    ("zh", "shān", "sān", "ʂ", "s"),
]


def marked(result):
    assert result.status == "ok", result.message
    return [sound for sound in sounds(result) if sound.grade != "good"]


@pytest.mark.parametrize("method", ["auto", "gop", "template"])
@pytest.mark.parametrize(("language", "asked", "other", "sound", "heard"), PAIRS)
def test_a_wrong_sound_is_named_and_has_a_tip(method, language, asked, other, sound, heard):
    checker = Checker(method=method, language=language)
    right = checker.check(asked, said(asked, "slow", language))
    assert marked(right) == []
    assert [one.heard_ipa for one in sounds(right)] == [one.ipa for one in sounds(right)]
    (wrong,) = marked(checker.check(asked, said(other, "slow", language)))
    assert (wrong.ipa, wrong.heard_ipa, wrong.phone, wrong.heard) == (sound, heard, None, None)
    assert wrong.tip.startswith("This sounded like")


@pytest.mark.parametrize(("language", "words"), [(one[0], one[1:3]) for one in PAIRS])
def test_choosing_between_two_words(language, words):
    checker = Checker(language=language)
    assert (
        tuple(checker.choose(words, said(one, "slow", language)).choice for one in words) == words
    )


def test_another_sentence_is_refused():
    take = said("el perro come en la cocina", "slow", "es")
    assert Checker().check("mañana vamos a jugar", take, language="es").status == "off_target"


def test_a_teacher_is_warned_and_her_recording_stays_the_standard():
    checker, recording = Checker(language="es"), said("cama", None, "es")
    (warning,) = checker.review_reference("casa", recording)
    assert "m as in mes for s as in sol" in warning
    assert marked(checker.check("casa", said("cama", "slow", "es"), reference=recording)) == []


def test_a_habit_is_found_and_named_by_example_words():
    checker, takes = Checker(language="fr"), []
    for word in ["tu", "vu", "bu", "su", "lune", "mur", "bulle", "jus"]:
        take = checker.hear(said(word.replace("u", "ou"), "slow", "fr"))
        takes.append(observe(checker.check(word, take), take, "fr"))
    first = habit(diagnose(takes).patterns[0].rule)
    assert first.startswith("you say ou (as in roue) for u (as in rue)")


@pytest.mark.parametrize(
    ("spoken", "index"),
    [("tengo un gato", 0), ("tengo un perro", 1), ("no tengo un gato", None), ("hola amigo", None)],
)
def test_the_game_knows_which_answer_was_said(spoken, index):
    answers = [transcribe(text, "es") for text in ("tengo un gato", "tengo un perro")]
    assert recognise_answer(answers, Checker().hear(said(spoken, "slow", "es")).take, None) == index


def test_a_language_parts_its_sounds_in_its_own_way_and_an_unknown_one_by_none():
    frames, french = Checker().hear(said("café", "slow", "fr")).take.frames, language_set("fr")
    shared = frames.logits[:, french.outputs]
    assert np.array_equal(frames.over(replace(french, language="xx")).logits, shared)
    own = frames.over(french).logits
    assert np.abs(own - shared)[:, :-1].mean() > 0.1 and np.array_equal(own[:, -1], shared[:, -1])


@pytest.mark.parametrize("method", ["auto", "gop"])
def test_a_wrong_vowel_is_marked_however_long_it_is_held(method):
    take = samples("sort", "slow", "fr")
    middle = int(np.convolve(take**2, np.ones(800), "same").argmax())
    held = np.concatenate([take[:middle], np.tile(take[middle - 800 : middle], 12), take[middle:]])
    result = Checker(method=method, language="fr").check("sœur", joined(held))
    assert "œ" in [sound.ipa for sound in marked(result)] and result.extra == ()
