import subprocess

import needs
import pytest

from dtwcheck.errors import VoiceError
from dtwcheck.synthesis.voices import find_voice, list_voices


@pytest.mark.parametrize(
    "language, name",
    [
        ("en", "default"),
        ("en_GB", "default"),
        ("fr-CA", "french"),
        ("cmn", "mandarin"),
        ("pt-BR", "portuguese"),
        ("pt-PT", "espeak-pt-pt"),
        ("cy", "espeak-cy"),
    ],
)
def test_usual_voice_is_found_again_by_its_name(language, name, monkeypatch):
    monkeypatch.delattr(subprocess, "Popen")
    voice = find_voice(None, language)
    assert voice.name == name
    assert find_voice(name.upper(), language) == voice


def test_slow_follows_the_language():
    voice = find_voice("slow", "de")
    assert (voice.language, voice.speed) == ("de", find_voice("slow", "en").speed)


@pytest.mark.parametrize(
    "name, language, message",
    [
        (None, "yo", "Record a reference"),
        ("nobody", "en", "Use one of: default"),
        ("../default", "en", "no voice"),
        ("french", "en", "speaks fr"),
    ],
)
def test_no_such_voice(name, language, message):
    with pytest.raises(VoiceError, match=message):
        find_voice(name, language)


def test_flite_is_offered_only_where_installed(monkeypatch):
    needs.program("flite")
    assert {"flite-rms", "flite-slt", "flite-kal16"} <= {voice.name for voice in list_voices()}
    monkeypatch.setenv("PATH", "")
    assert {voice.engine for voice in list_voices()} <= {"espeak", "hibari", "system"}
    with pytest.raises(VoiceError, match="not installed"):
        find_voice("flite-rms", "en")


def test_a_users_preset_replaces_a_shipped_one_and_changes_the_fingerprint(add_preset):
    fingerprints = {find_voice(None, "en").fingerprint, find_voice(None, "en").fingerprint}
    for speed in (0.8, 0.85):
        add_preset("default", f"speed = {speed}")
        assert find_voice(None, "en").speed == speed
        fingerprints.add(find_voice(None, "en").fingerprint)
    assert len(fingerprints) == 3


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_presets_as_editors_save_them(add_preset, encoding):
    add_preset("Mine", 'description = "Café"\r\nlanguage = "fr_FR"\r\n', encoding)
    voice = find_voice("mine", "fr")
    assert (voice.description, voice.language) == ("Café", "fr-fr")
    assert find_voice(None, "fr").name == "french"


@pytest.mark.parametrize(
    "settings, cause",
    [
        ("speed = ", "mine.toml"),
        ("rate = 100", "no setting 'rate'"),
        ('speed = "slow"', "must be a number"),
        ("speed = nan", "speed must be from"),
        ('engine = "siri"', "no engine"),
        ('language = "Frenchish"', "not a language code"),
        ('language = "yo"', "no voice for yo"),
        ('engine = "command"\ncommand = ["say"]', "name its output"),
        ('engine = "command"\ncommand = [1]', "list of texts"),
        ('description = "Café"', "Save it as UTF-8"),
    ],
)
def test_a_faulty_preset_names_its_fault_and_spoils_no_other(add_preset, caplog, settings, cause):
    add_preset("mine", settings, "cp1252")
    with pytest.raises(VoiceError, match=cause):
        find_voice("mine", "en")
    assert list_voices()[0] == find_voice(None, "en")
    assert find_voice(None, "cy").name == "espeak-cy"
    assert cause in caplog.text
