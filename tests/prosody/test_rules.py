"""Syllables, sandhi, sentences, length and tips: the parts that need no recording."""

from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dtwcheck.prosody.contour_tones import Shape, compare_shapes
from dtwcheck.prosody.length import judge_length
from dtwcheck.prosody.sandhi import WrittenTone, spoken_tones
from dtwcheck.prosody.syllables import split_text
from dtwcheck.prosody.tips import fault_name, tip
from dtwcheck.text.sentences import sentences_of
from dtwcheck.text.transcribe import transcribe


def laid_out(text, language):
    words = transcribe(text, language).words
    said = [word.variants[0] for word in words]
    return [sound for word in said for sound in word], split_text(words, said)


@pytest.mark.parametrize(
    ("text", "language", "expected"),
    [
        ("extra singer", "en-US", "ɛks tɹə sɪŋ ɚ"),
        ("hablar bueno", "es", "a βlaɾ bwe no"),
        ("tiān'ān tānán", "zh", "tʰjɛn an tʰa nan"),
        ("天安 guānyú", "zh", "tʰjɛn an kwan y"),
        ("việt", "vi", "viɛt̪"),
        ("น้ำชา", "th", "น้ำชา"),
    ],
)
def test_syllables(text, language, expected):
    sounds, syllables = laid_out(text, language)
    spelt = " ".join("".join(sounds[at].ipa for at in one.sounds) for one in syllables)
    assert spelt.replace("\u032f", "") == expected


@given(st.text("aeiouwyrlnstg -", min_size=1, max_size=14).filter(lambda t: t.strip(" -")))
def test_every_sound_is_in_one_syllable(text):
    sounds, syllables = laid_out(text, "en")
    assert [at for one in syllables for at in one.sounds] == list(range(len(sounds)))
    assert all(one.nucleus in one.sounds for one in syllables)


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("你3 好3", [(2,), (3,)]),
        ("好3, 好3", [(3,), (3,)]),
        ("我3 很3 好3", [(2, 3), (2,), (3,)]),
        ("不4 是4", [(2,), (4,)]),
        ("不4 好3", [(4,), (3,)]),
        ("一1 个4", [(2, 1), (4,)]),
        ("一1 天1", [(4, 1), (1,)]),
        ("第4 一1", [(4,), (1,)]),
        ("看4 一1 看4", [(4,), (2, 1, 5), (4,)]),
        ("哪3 里5", [(3, 2), (5,)]),
    ],
)
def test_sandhi(written, expected):
    syllables = [WrittenTone(int(one[1]), one[0], "," in one) for one in written.split()]
    assert spoken_tones(syllables) == expected


@pytest.mark.parametrize(
    ("text", "language", "expected"),
    [
        ("red apple", "en", []),
        ('Mr. Lee left. "You knew?"', "en", [(2, "fall", None), (4, "rise", "rise")]),
        ("You want tea or milk?", "en", [(4, None, None)]),
        ("It is late, isn't it?", "en", [(4, None, None)]),
        ("Tu viens ? Oui.", "fr", [(1, None, None), (2, "fall", None)]),
    ],
)
def test_sentences_and_their_tunes(text, language, expected):
    found = sentences_of(transcribe(text, language))
    assert [(one.words[-1], one.likely_tune, one.certain_tune) for one in found] == expected


@pytest.mark.parametrize("rate", [1, 1.6])
@pytest.mark.parametrize(
    ("text", "frames", "faults"),
    [
        ("おばあさん", 26, []),
        ("おばさん", 8, []),
        ("おばあさん", 6, [(1, "long", "short")]),
        ("おばさん", 30, [(1, "short", "long")]),
    ],
)
def test_length_is_relative_to_the_speakers_rate(text, frames, faults, rate):
    sounds, syllables = laid_out(text, "ja")
    edges = np.rint(rate * np.cumsum([10, 9, 7, frames, 11, 10, 14])).astype(int)
    spans = np.column_stack([edges[:-1], edges[1:]])
    found = judge_length(
        SimpleNamespace(sounds=sounds, syllables=syllables, spans=spans), None, "ja"
    )
    assert [(one.syllable, one.expected, one.heard) for one in found if one.doubt > 0] == faults


shapes = st.builds(Shape, st.floats(-3, 3), st.floats(-3, 3), st.floats(-9, 9))


@given(shapes, shapes)
def test_any_two_shapes_give_a_tip_and_a_name(model, said):
    expected, (_, heard) = model.name, compare_shapes(model, said, 1.0)
    assert tip("tone", expected, heard).startswith("Your voice")
    assert fault_name("tone", expected, heard).endswith("missed")
