from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import numpy as np
import pytest

import dtwcheck
from dtwcheck.audio.encode import wav_bytes
from dtwcheck.synthesis import hibari
from dtwcheck.synthesis.pyttsx3_child import system_voice
from dtwcheck.synthesis.speak import speak
from dtwcheck.synthesis.voices import find_voice
from dtwcheck.text.transcribe import transcribe


def say(text, voice=None):
    return speak(transcribe(text), find_voice(voice, "en"))


@pytest.mark.parametrize(
    "text, given",
    [
        ("sugar", ["ʃˈʊɡəɹ."]),
        ("[record]{R IH0 K AO1 R D}", ["ɹɪkˈɔɹd."]),
        ("[seagull]{S IY2 G AH1 L}", ["sˌiɡˈʌl."]),
        ("Go to the end. Can you?", ["ɡˈO tə ði ˈɛnd.", "kæn jˈu?"]),
    ],
)
def test_it_is_given_the_sounds_and_stress_that_are_checked(text, given):
    assert list(hibari.phrases(transcribe(text))) == given


def test_a_long_text_is_cut_between_words():
    phrases = list(hibari.phrases(transcribe("sugar " * 200)))
    assert max(map(len, phrases)) < 320
    assert [word.strip(",.") for word in " ".join(phrases).split()] == ["ʃˈʊɡəɹ"] * 200


def test_threads_get_the_same_samples():
    words = ["ship", "sheep", "a cup of tea"] * 3
    with ThreadPoolExecutor(4) as pool:
        assert [x.tobytes() for x in pool.map(say, words)] == [say(w).tobytes() for w in words]


def test_espeak_speaks_when_it_cannot(monkeypatch, caplog):
    natural = say("cat")
    monkeypatch.setattr(hibari, "_network", lambda: __import__("no_such_runtime"))
    assert np.array_equal(say("cat"), say("cat", "espeak"))
    assert len(say("cat")) != len(natural)
    assert "no_such_runtime" in caplog.text


@pytest.mark.parametrize("voice", ["default", "espeak"])
def test_a_lone_vowel_makes_a_reference(voice):
    result = dtwcheck.check("ah", wav_bytes(say("ah", "slow")), voice=voice, method="template")
    assert result.status == "ok"


def test_the_system_voice_is_chosen_by_the_language_of_the_text(monkeypatch):
    monkeypatch.setattr("sys.platform", "darwin")
    assert find_voice("system", "fr-CA").language == "fr-ca"
    tags = {"Anna": "de_DE", "Sam": "en_US", "Dan": "en_GB", "Tom": "fr-FR"}
    voices = [SimpleNamespace(id=name, languages=[tag]) for name, tag in tags.items()]
    assert system_voice(voices, "Anna", "en-gb") == "Dan"
    assert system_voice(voices, "Anna", "fr-ca") == "Tom"
    assert system_voice(voices, "Dan", "en") == "Dan"
    with pytest.raises(LookupError, match="no voice for ja"):
        system_voice(voices, "Anna", "ja")
