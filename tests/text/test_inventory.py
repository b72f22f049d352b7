import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dtwcheck.text.inventory import ENGLISH_UNITS, UNITS, segments, unit_of
from dtwcheck.text.ipa_chart import CHART, distance
from dtwcheck.text.phones import IPA
from dtwcheck.text.pinyin import syllable_sounds
from dtwcheck.text.transcribe import transcribe


def test_english_comes_first_in_the_order_of_arpabet():
    assert [unit_of(ipa, "en") for ipa in IPA.values()] == list(ENGLISH_UNITS[:-1])
    assert sorted(UNITS) == sorted(CHART)


@pytest.mark.parametrize(
    ("ipa", "sounds"),
    [("ˈt͡ʃaɪ.nə", "tʃ aɪ n ə"), ("ʈʂʰwɑŋ", "ʈʂʰ w ɑ ŋ"), ("bɔ̃", "b ɔ̃"), ("kitte", "k i tː e")],
)
def test_ipa_is_split_into_sounds(ipa, sounds):
    assert segments(ipa) == tuple(sounds.split())


@settings(derandomize=True, max_examples=200)
@given(st.text(st.characters(min_codepoint=32, max_codepoint=0x36F), max_size=12))
def test_every_segment_has_a_unit(text):
    assert all(unit_of(sound, "xx") in UNITS for sound in segments(text))


def test_p_is_aspirated_only_in_languages_that_say_it_so():
    assert [unit_of("p", tag) for tag in ("en-gb", "de", "es", "zh")] == ["pʰ", "pʰ", "p", "p"]


@pytest.mark.parametrize(
    ("text", "language", "sounds"),
    [("nonno", "it", "n ɔ nː o"), ("Tür", "de", "t yː ɐ̯"), ("сыр", "ru", "s ɨ r")],
)
def test_espeak_symbols_are_mended(text, language, sounds):
    word = transcribe(text, language).words[0]
    assert [sound.ipa for sound in word.variants[0]] == sounds.split()


@pytest.mark.parametrize(
    ("syllable", "sounds"),
    [
        ("zhuang", "zh:ʈʂ u:w a:ɑ ng:ŋ"),
        ("que", "q:tɕʰ u:ɥ e:ɛ"),
        ("lü", "l:l ü:y"),
        ("si", "s:s i:ɹ̩"),
        ("dun", "d:t u:w u:ə n:n"),
        ("wanr", "w:w a:a nr:ɻ"),
        ("blah", ""),
    ],
)
def test_pinyin_gives_sounds_with_their_letters(syllable, sounds):
    found = syllable_sounds(syllable)
    spelt = [f"{syllable[one.letters.start : one.letters.stop]}:{one.ipa}" for one in found]
    assert spelt == sounds.split()


def test_near_sounds_are_closer_than_far_ones():
    assert distance("s", "z") < distance("s", "m") < distance("s", "a")
    assert distance("y", "u") < distance("y", "a")
