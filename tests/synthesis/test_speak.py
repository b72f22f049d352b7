import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import needs
import numpy as np
import pytest

from dtwcheck.errors import VoiceError
from dtwcheck.synthesis import engine_input
from dtwcheck.synthesis import speak as speaking
from dtwcheck.synthesis.voices import find_voice, list_voices
from dtwcheck.text import lexicon
from dtwcheck.text.transcribe import transcribe
from dtwcheck.units import SAMPLE_RATE


def say(text, voice=None, language="en"):
    return speaking.speak(transcribe(text, language), find_voice(voice, language))


def command_preset(code, *arguments):
    command = json.dumps([sys.executable, "-c", code, "{output}", *arguments])
    return f'engine = "command"\ncommand = {command}'


def test_every_listed_voice_speaks():
    for voice in list_voices():
        samples = say("1 2 3", voice.name, voice.language)
        assert samples.dtype == np.float32
        assert 0.5 < len(samples) / SAMPLE_RATE < 4, voice.name
        assert np.abs(samples).max() > 0.1, voice.name


def test_slow_is_slower():
    assert len(say("a cup of sugar", "slow")) > 1.25 * len(say("a cup of sugar"))


@pytest.mark.one_lane
def test_500_words_in_a_row_then_from_many_threads():
    words = [word for word in lexicon.words() if word.isalpha() and len(word) == 9][::25][:500]
    said = {word: say(word, "espeak").tobytes() for word in words}
    assert len(set(said.values())) == 500
    assert all(0.3 < len(data) / 4 / SAMPLE_RATE < 2.5 for data in said.values())
    again = words[::-5]
    with ThreadPoolExecutor(16) as pool:
        threaded = pool.map(lambda word: say(word, "espeak").tobytes(), again)
        assert list(threaded) == [said[word] for word in again]


def test_a_long_text_without_punctuation_is_not_broken_inside_a_word():
    # Broken phonemes would be read out as letters and symbols, which takes seconds.
    assert len(say("husband " * 50, "espeak")) < 5 * len(say("husband " * 10, "espeak"))


def test_the_same_samples_whatever_was_said_before():
    first = say("She sells fish.", "espeak")
    for _ in range(40):  # a race in the engine shows only now and then
        say("Здравствуйте", "slow", "ru")
        assert np.array_equal(say("She sells fish.", "espeak"), first)


@pytest.mark.parametrize("voice", ["default", "espeak", "flite-kal16"])
def test_an_override_is_what_is_said(voice):
    if voice == "flite-kal16":
        needs.program("flite")
    assert np.array_equal(say("[cat]{B EH1 D}", voice), say("bed", voice))
    assert np.array_equal(say("[cat]{B EH D}", voice), say("bed", voice))
    assert not np.array_equal(say("cat", voice), say("bed", voice))


@pytest.mark.parametrize(
    "text, language, given",
    [
        ("My husband — WHY?", "en", "my [[h|'V|z|b|%@|n|d]], why?"),  # eSpeak has an s in it
        ("[art]{AA1 R T SH}.", "en", "[['A@|t|S]]."),
        ("cat 😀 * dog’s", "en", "cat [[d|'O:|g|z]]"),
        ("Oui ! [[a]] <b>non</b> \x0150S", "fr", "Oui! a b non b 50S"),
        ("un [chat]{SH AA1} noir", "fr", "un [[S|'a]] noir"),
        ("/ˈpero/", "es", "[[p|'e|R|o]]"),
        ("a lot here", "en-GB", "[[%@]] [[l|'0|t]] [[h|'i@3]]"),
        ("am 3. Mai", "de", "am dritten Mai"),
        ("你好，中国。", "zh", "ni3 hao3, zhong1 guo2."),
    ],
)
def test_what_espeak_is_given(text, language, given):
    assert engine_input.for_espeak(transcribe(text, language)) == given


@pytest.mark.parametrize("text", ["[[cat]]", "<cat>", "--cat", "\x01cat", "$(CAT)😀"])
@pytest.mark.parametrize("voice", ["default", "espeak", "flite-kal16"])
def test_text_stays_text(text, voice):
    if voice == "flite-kal16":
        needs.program("flite")
    assert np.array_equal(say(text, voice), say("cat", voice))


def test_a_script_the_voice_cannot_read_is_refused():
    with pytest.raises(VoiceError, match="'日本' cannot be read"):
        say("日本", None, "es")


def test_a_command_gets_plain_text_as_argument_and_input(add_preset):
    code = """
import sys, wave
assert sys.argv[2] == sys.stdin.read() == "o cat, dog?"
with wave.open(sys.argv[1], "wb") as file:
    file.setparams((1, 2, 8000, 0, "NONE", ""))
    file.writeframes((b"\\0\\x20" * 20 + b"\\0\\xe0" * 20) * 200)
"""
    add_preset("mine", command_preset(code, "{text}"))
    assert len(say("-o cat; `dog`?", "mine")) == SAMPLE_RATE


@pytest.mark.parametrize(
    "code, cause",
    [
        ("import sys; sys.exit('no model')", "no model"),
        ("pass", "wrote no recording"),
        ("import sys; open(sys.argv[1], 'w').write('words')", "no usable recording"),
        (
            "import sys, wave; f = wave.open(sys.argv[1], 'wb');"
            "f.setparams((1, 2, 8000, 0, 'NONE', '')); f.writeframes(bytes(8000)); f.close()",
            "only silence",
        ),
    ],
)
def test_a_failing_command(add_preset, code, cause):
    add_preset("mine", command_preset(code))
    with pytest.raises(VoiceError, match=cause):
        say("cat", "mine")


@pytest.mark.parametrize("voice", ["espeak", "hung"])
def test_an_engine_past_its_time_is_stopped_and_the_next_text_is_right(
    add_preset, monkeypatch, voice
):
    add_preset("hung", command_preset("import time; time.sleep(60)"))
    expected = say("cat", "espeak")
    with monkeypatch.context() as patch, pytest.raises(VoiceError, match="no answer in"):
        patch.setattr(speaking, "SECONDS_ALLOWED", 0.001)
        say("a very long speech " * 40, voice)
    assert np.array_equal(say("cat", "espeak"), expected)


@pytest.mark.parametrize("engine", ["espeak", "flite"])
def test_a_voice_the_engine_lacks_is_not_replaced_by_another(add_preset, engine):
    if engine == "flite":
        needs.program("flite")
    add_preset("mine", f'engine = "{engine}"\nvoice = "nobody"')
    with pytest.raises(VoiceError, match="nobody"):
        say("cat", "mine")


def test_children_end_with_a_parent_that_dies_without_warning():
    needs.require(hasattr(os, "fork"), "only Unix hands a pipe down to grandchildren")
    # Every child inherits the pipe, so it closes only when all of them have gone.
    code = """
import functools, os, subprocess
held = os.dup(1)
subprocess.Popen.__init__ = functools.partialmethod(subprocess.Popen.__init__, pass_fds=[held])
from dtwcheck.synthesis.speak import speak
from dtwcheck.synthesis.voices import find_voice
from dtwcheck.text.transcribe import transcribe
print(len(speak(transcribe("blorp"), find_voice("espeak", "en"))), flush=True)
os._exit(0)
"""
    done = subprocess.run([sys.executable, "-c", code], stdout=subprocess.PIPE, timeout=60)
    assert int(done.stdout) == len(say("blorp", "espeak"))
