import io
import subprocess
import sys

import av
import needs
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from made_up_audio import RATE, ffmpeg_bytes, forms, silence, sndfile_bytes, syllable
from scipy.signal import correlate

from dtwcheck.audio.decode import decode, read_bytes
from dtwcheck.audio.encode import wav_bytes
from dtwcheck.errors import AudioError
from dtwcheck.limits import MAX_RECORDING_BYTES

TAKE = syllable()
WAV = wav_bytes(TAKE)
FILES = forms(TAKE)


@pytest.mark.parametrize("name", FILES)
def test_every_form_gives_the_same_take(name):
    recording = decode(FILES[name]())
    samples = recording.samples
    assert samples.dtype == np.float32
    assert len(samples) == pytest.approx(len(TAKE), abs=0.06 * RATE)
    assert abs(10 * np.log10((samples @ samples) / (TAKE @ TAKE))) < 0.5  # decibels
    assert correlate(samples, TAKE).max() > 0.95 * np.linalg.norm(samples) * np.linalg.norm(TAKE)
    assert abs(samples.mean()) < 1e-5
    assert recording.clipped == 0


def test_sources_agree_whatever_the_name(tmp_path):
    path = tmp_path / "take.mp3"
    path.write_bytes(WAV)
    for source in (path, str(path), io.BytesIO(WAV), bytearray(WAV)):
        assert np.array_equal(decode(source).samples, decode(WAV).samples)


def test_joined_files_may_change_rate():
    joined = b"".join(ffmpeg_bytes(TAKE, "adts", "aac", rate) for rate in (48_000, 22_050))
    assert len(decode(joined).samples) / RATE == pytest.approx(2.8, abs=0.15)


def test_eight_channels_and_a_tag_that_is_not_unicode():
    with av.open(buffer := io.BytesIO(), "w", "mp4") as file:
        file.metadata["title"] = "Zoxx"
        sound = file.add_stream("aac", rate=RATE, layout="7.1")
        frame = av.AudioFrame.from_ndarray(np.tile(TAKE, (8, 1)), format="fltp", layout="7.1")
        frame.sample_rate, frame.pts = RATE, 0
        file.mux(sound.encode(frame) + sound.encode())
    samples = decode(buffer.getvalue().replace(b"Zoxx", b"Zo\xeb\xff")).samples
    assert correlate(samples, TAKE).max() > 0.9 * np.linalg.norm(samples) * np.linalg.norm(TAKE)


def test_clipped_share():
    assert decode(wav_bytes(np.tile(np.float32([2, 0, 0.5, -2]), 100))).clipped == 0.5


def test_floats_on_the_scale_of_integers_are_scaled_down():
    recording = decode(sndfile_bytes(TAKE * 32768, subtype="FLOAT"))
    assert (np.abs(recording.samples).max(), recording.clipped) == (1, 0)


def test_a_file_with_no_samples_is_not_an_error():
    assert len(decode(wav_bytes(silence(0))).samples) == 0


def half(data):
    return data[: len(data) // 2]


def spoiled(value):
    return sndfile_bytes(np.r_[TAKE, np.float32(value)], subtype="FLOAT")


def with_rate(rate):
    return WAV[:24] + rate.to_bytes(4, "little") + WAV[28:]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: b"", "empty"),
        (lambda: b"not a recording\n" * 50, "not a recording"),
        (lambda: WAV[:30], "cut short"),
        (lambda: half(WAV), "cut short"),
        *[
            (lambda n=n: half(FILES[n]()), "cut short")
            for n in ("aiff", "flac", "mp3", "m4a", "webm")
        ],
        (lambda: spoiled("nan"), "NaN"),
        (lambda: spoiled("inf"), "NaN"),
        (lambda: ffmpeg_bytes(None, "mp4", None, video=True), "no sound track"),
        (lambda: with_rate(1), "longer than 5 minutes"),
        (lambda: with_rate(10**9), "1000000000 Hz"),
        (lambda: sndfile_bytes(silence(305), format="FLAC"), "longer than 5 minutes"),
        (lambda: ffmpeg_bytes(silence(305), "matroska", "flac", 8000, live="1"), "5 minutes"),
        (lambda: "no such file.wav", "no recording at"),
        (lambda: ".", "is a folder"),
        (lambda: "a\0b", "Cannot read"),
        (lambda: io.StringIO("text"), "opened with 'rb'"),
    ],
)
def test_bad_input_names_its_cause(make, message):
    with pytest.raises(AudioError, match=message):
        decode(make())


def test_two_minutes_are_allowed():
    assert len(decode(wav_bytes(silence(120))).samples) == 120 * RATE


def test_a_playlist_opens_no_other_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "secret.wav").write_bytes(WAV)
    hls = "#EXTM3U\n#EXT-X-TARGETDURATION:2\n#EXTINF:2,\nsecret.wav\n#EXT-X-ENDLIST\n"
    for playlist in ("ffconcat version 1.0\nfile secret.wav\n", hls):
        with pytest.raises(AudioError, match="not a recording"):
            decode(playlist.encode())


def test_size_limit(tmp_path):
    class Endless:
        def read(self, size):
            return bytes(size)

    with (tmp_path / "huge.wav").open("wb") as file:
        file.truncate(MAX_RECORDING_BYTES + 1)
    for source in (tmp_path / "huge.wav", Endless()):
        with pytest.raises(AudioError, match="over 100 MB"):
            read_bytes(source)


def test_wav_does_not_load_ffmpeg():
    code = "import sys; from dtwcheck.audio.decode import decode; decode(sys.stdin.buffer)"
    command = [sys.executable, "-c", code + "; print('av' in sys.modules)"]
    assert subprocess.run(command, input=WAV, capture_output=True).stdout.strip() == b"False"


@pytest.mark.parametrize("name", ["wav", "rf64", "flac", "m4a", "webm", "mp3"])
def test_damage_gives_samples_or_a_message(name):
    whole = FILES[name]()

    @given(st.dictionaries(st.integers(-600, 200), st.integers(0, 255), max_size=6))
    def damaged(changes):
        data = bytearray(whole)
        for at, value in changes.items():
            data[at] = value
        try:
            assert np.isfinite(decode(bytes(data)).samples).all()
        except AudioError as error:
            assert str(error).endswith(".")

    damaged()


def test_other_projects_files_are_read():
    refused = []
    for path in needs.shared("formats").glob("*/*"):
        if not path.name.startswith(("LICENSE", "cards")):
            try:
                decode(path)
            except AudioError as error:
                assert "bit depth" in str(error), path.name
                refused.append(path.stem[-5:])
    assert set(refused) <= {"36bit", "45bit", "53bit"}
