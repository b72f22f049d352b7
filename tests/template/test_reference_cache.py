import pytest
from spoken import said

from dtwcheck import Checker, preparation
from dtwcheck.acoustic import take
from dtwcheck.acoustic.network import shipped_network
from dtwcheck.template import cache


@pytest.fixture
def stored(tmp_path, monkeypatch):
    monkeypatch.setenv("DTWCHECK_HOME", str(tmp_path))
    return lambda: sorted(tmp_path.glob("cache/references/*"))


@pytest.fixture
def spoken_texts(monkeypatch):
    texts, speak = [], preparation.speak
    monkeypatch.setattr(preparation, "speak", lambda t, v: texts.append(t.text) or speak(t, v))
    return texts


def check(text="ship", **options):
    return Checker().check(text, said("ship"), **options)


def test_a_reference_is_prepared_once_and_gives_the_same_result(stored, spoken_texts):
    assert check() == check()
    assert spoken_texts == ["ship"]
    assert len(stored()) == 1


def test_a_stored_reference_keeps_its_pitch(stored, monkeypatch):
    tracked, track = [], take.track_fine_pitch
    monkeypatch.setattr(
        take, "track_fine_pitch", lambda one: tracked.append(len(one)) or track(one)
    )
    options = {"reference": said("a ship or a boat")}
    first = Checker().check("a ship or a boat", said("a sip or a coat"), **options)
    assert len(tracked) == 2
    assert Checker().check("a ship or a boat", said("a sip or a coat"), **options) == first
    assert len(tracked) == 3


def test_text_voice_and_recording_each_have_their_own(stored):
    check()
    check("[ship]{S IH1 P}")
    check(voice="slow")
    check(reference=said("ship"))
    assert len(stored()) == 4


def test_a_new_model_prepares_it_again(stored, spoken_texts, monkeypatch):
    check()
    monkeypatch.setattr(shipped_network(), "fingerprint", "another")
    check()
    assert spoken_texts == ["ship", "ship"]


@pytest.mark.parametrize("damage", [lambda data: b"", lambda data: data[:999], bytes.swapcase])
def test_a_damaged_copy_is_replaced(stored, damage):
    first = check()
    (path,) = stored()
    size = path.stat().st_size
    path.write_bytes(damage(path.read_bytes()))
    assert check() == first
    assert path.stat().st_size == size


def test_a_home_that_cannot_be_written_only_costs_time(tmp_path, monkeypatch):
    expected = check()
    (tmp_path / "file").touch()
    monkeypatch.setenv("DTWCHECK_HOME", str(tmp_path / "file"))
    assert check() == expected


def test_the_oldest_are_dropped_past_the_limit(stored, monkeypatch):
    check("sheep")
    (oldest,) = stored()
    monkeypatch.setattr(cache, "BYTES_ON_DISK", oldest.stat().st_size * 1.5)
    check()
    assert len(stored()) == 1
    assert not oldest.exists()
