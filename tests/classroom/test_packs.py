import io
import random
import struct
import unicodedata
import zipfile
from contextlib import suppress

import av
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from dtwcheck.audio.encode import wav_bytes
from dtwcheck.classroom.lessons import packs
from dtwcheck.classroom.lessons.packs import (
    FocusSound,
    Item,
    LessonPack,
    MinimalPair,
    PackError,
    PairSentence,
    checked_media,
    read_pack,
    write_pack,
)

HEAD = 'format = 1\ntitle = "Café"\n'
ITEM = HEAD + '[[items]]\ntext = "tea"\n'
PAIR = HEAD + '[[pairs]]\nwords = ["a", "b"]\n'
TONE = wav_bytes(0.3 * np.sin(np.arange(400) / 3))


def picture(kind="PNG", size=(8, 8)):
    buffer = io.BytesIO()
    Image.new("L", size).save(buffer, kind)
    return buffer.getvalue()


def clip():
    buffer = io.BytesIO()
    with av.open(buffer, "w", format="mp4") as file:
        stream = file.add_stream("mpeg4", rate=5, width=16, height=16)
        frame = av.VideoFrame.from_ndarray(np.zeros((16, 16, 3), np.uint8), "rgb24")
        file.mux([*stream.encode(frame), *stream.encode(None)])
    return buffer.getvalue()


def zipped(files, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data, method)
    return buffer.getvalue()


def naming_recording(name):
    return ITEM + f"recordings = ['{name}']"


@pytest.fixture(scope="module")
def lesson():
    one, two = (checked_media(data, "recording") for data in (TONE, wav_bytes(np.ones(99) / 4)))
    shown = checked_media(picture(), "picture"), checked_media(clip(), "video")
    return LessonPack(
        'Say "茶",\n]',
        "en-gb",
        "Two\nlines",
        (FocusSound("AX", "a as in ago", "Relax."),),
        (Item("I [read]{R EH1 D} it", (one, two), None, "読む", *shown), Item("b", voice="slow")),
        (MinimalPair(("ship", "sheep"), (one, two), (PairSentence("A ___.", (two, one)),)),),
    )


def test_a_lesson_survives_a_zip_and_a_folder(lesson, tmp_path):
    packed = write_pack(lesson)
    zipfile.ZipFile(io.BytesIO(packed)).extractall(tmp_path)
    assert read_pack(packed) == read_pack(tmp_path) == read_pack(tmp_path / "lesson.toml") == lesson
    assert write_pack(read_pack(packed)) == packed


@given(st.text(st.characters(exclude_categories=["Cc", "Cs"]) | st.sampled_from('\n\t"\\[],')))
def test_any_translation_survives(text):
    lesson = LessonPack("x", items=(Item("tea", translation=text.strip()),))
    assert read_pack(write_pack(lesson)) == lesson


def test_a_lesson_that_would_not_open_is_not_written():
    with pytest.raises(PackError, match="no title"):
        write_pack(LessonPack(""))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("wrapper", ["", "./", "My lesson/", "a\\b\\"])
def test_zips_made_again_by_windows_or_macos(encoding, wrapper):
    manifest = naming_recording("Media\\thé.wav").replace("\n", "\r\n").encode(encoding)
    files = {
        "__MACOSX/x/lesson.toml": b"\0",
        wrapper + ".DS_Store": b"\0",
        wrapper + "Lesson.toml": manifest,
        wrapper + "media/": b"",
        wrapper + unicodedata.normalize("NFD", "media/thé.WAV"): TONE,
    }
    lesson = read_pack(zipped(files))
    assert (lesson.title, lesson.items[0].recordings[0].read()) == ("Café", TONE)


def test_a_utf8_name_that_is_not_marked_as_such():
    packed = zipped({"lesson.toml": naming_recording("é.wav"), "QQ.wav": TONE})
    assert read_pack(packed.replace(b"QQ.wav", "é.wav".encode())).items[0].recordings


def test_the_type_comes_from_the_content():
    files = {"lesson.toml": ITEM + 'picture="a.png"\nrecordings="a.mp3"', "a.mp3": TONE}
    [item] = read_pack(zipped({**files, "a.png": picture("JPEG")})).items
    assert (item.picture.media_type, item.recordings[0].media_type) == ("image/jpeg", "audio/wav")


@pytest.mark.parametrize(
    ("manifest", "message"),
    [
        ("", "format = 1"),
        ("format = true", "format = 1"),
        ("format = 2\nfuture = 1", "newer dtwcheck.*Upgrade"),
        ("format = 0x" + "f" * 5000, "format = 1"),
        ("format = " + "9" * 5000, "lesson.toml"),
        ("format = 1\ntitle = “x”", "line 2.*straight quotes"),
        (HEAD.encode("cp1252"), "UTF-8"),
        (HEAD + 'language = "Frenchish"', "not a language code"),
        (HEAD + "items = " + "[" * 5000, "nested too deeply"),
        (HEAD + "a." * 50_000 + "a = 1", "nested too deeply"),
        (HEAD + '[items]\ntext = "a"', r"\[\[items\]\]"),
        (HEAD + '[[items]]\ntext = "a"\n' * 10_001, "over 10,000 items"),
        (HEAD + "[[items]]\ntext = 7", "item 1: Put the text in quotes"),
        (HEAD + '[[items]]\ntext = "?!"', "no word to say"),
        (HEAD + '[[items]]\ntext = "[a]{QQ}"', "item 1.*not a sound"),
        (HEAD + '[[sounds]]\nphone = "ee"', "sound 1: 'EE' is not an English sound"),
        (ITEM + 'translaton = "x"', r"item 1 \('tea'\): 'translaton' has no meaning"),
        (ITEM + 'translation = "\\u0000"', "control character"),
        (ITEM + 'picture = "gone.png"', "item 1.*'gone.png': The lesson has no such file"),
        (ITEM + 'picture = "a.svg"', "'a.svg'.*PNG, JPEG"),
        (ITEM + 'picture = "cut.png"', "'cut.png'.*damaged"),
        (ITEM + 'video = "a.wav"', "'a.wav'.*MP4"),
        (naming_recording("a.svg"), "'a.svg'.*not a recording"),
        (HEAD + '[[pairs]]\nwords = ["a", "A"]', "pair 1: A pair needs two different"),
        (PAIR + 'recordings = ["a.wav"]', "two recordings"),
        (PAIR + '[[pairs.sentences]]\ntext = "No gap"', "pair 1: sentence 1.*needs one ___"),
    ],
    ids=lambda value: ascii(value[-24:]),
)
def test_a_fault_is_named(manifest, message):
    files = {"lesson.toml": manifest, "a.wav": TONE, "a.svg": "<svg/>", "cut.png": picture()[:45]}
    with pytest.raises(PackError, match=message):
        read_pack(zipped(files))


@pytest.mark.parametrize(
    ("packed", "message"),
    [
        (b"", "not a zip"),
        (zipped({"lesson.toml": HEAD})[:-9], "cut short"),
        (zipped({"words.txt": "a"}), "no lesson.toml"),
        (zipped({"a/lesson.toml": HEAD, "b/lesson.toml": HEAD}), "2 lessons"),
        (zipped({"lesson.toml": HEAD}, zipfile.ZIP_BZIP2), "unusual compression"),
        (zipped({"lesson.toml": " " * 5 * 2**20}), "over 4 MB"),
        (b"PK\x01\x02" * 30_001, "30,000 files"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_zip_is_named(packed, message):
    with pytest.raises(PackError, match=message):
        read_pack(packed)


def test_nothing_outside_a_lesson_is_read(tmp_path):
    (outside := tmp_path / "a.wav").write_bytes(TONE)
    (folder := tmp_path / "lesson").mkdir()
    names = ["../a.wav", "..\\a.wav", str(outside), "C:a.wav"]
    with suppress(OSError):  # Windows needs a privilege for links
        (folder / "link.wav").symlink_to(outside)
        names.append("link.wav")
    for name in names:
        (folder / "lesson.toml").write_text(naming_recording(name), "utf-8")
        with pytest.raises(PackError, match="outside the lesson"):
            read_pack(folder)
    with pytest.raises(PackError, match="outside the lesson"):
        read_pack(zipped({"lesson.toml": naming_recording("../a.wav"), "../a.wav": TONE}))


def test_an_entry_cannot_expand_past_its_limit_or_its_stated_size():
    packed = bytearray(zipped({"lesson.toml": ITEM + 'picture = "a"', "a": bytes(11 * 2**20)}))
    with pytest.raises(PackError, match="over 10 MB"):
        read_pack(bytes(packed))
    struct.pack_into("<I", packed, packed.rindex(b"PK\x01\x02") + 24, 100)
    with pytest.raises(PackError, match="zip is damaged"):
        read_pack(bytes(packed))


def test_each_use_of_a_file_counts_towards_the_whole(monkeypatch):
    monkeypatch.setattr(packs, "MAX_PACK_BYTES", 3 * len(TONE))
    with pytest.raises(PackError, match="files come to over"):
        read_pack(zipped({"lesson.toml": ITEM + 'recordings = ["a", "a", "a", "a"]', "a": TONE}))


def test_a_small_file_of_a_vast_picture_is_refused():
    vast = bytearray(picture("GIF"))
    struct.pack_into("<HH", vast, 6, 10_000, 10_000)
    with pytest.raises(PackError, match="megapixels"):
        checked_media(bytes(vast), "picture")


def mutated(data, chance):
    changed = bytearray(data)
    for _ in range(chance.randint(1, 4)):
        at, size = chance.randrange(len(changed)), chance.choice([1, 1, 2, 4])
        fillers = [chance.randbytes(size), b"\xff" * size, bytes(size), b"", b"[", b'"', b"."]
        changed[at : at + size] = chance.choice(fillers)
    return bytes(changed)


def damaged_packs(packed, count):
    chance = random.Random(1)
    archive = zipfile.ZipFile(io.BytesIO(packed))
    files = {name: archive.read(name) for name in archive.namelist()}
    for _ in range(count):
        name = chance.choice(list(files))
        yield mutated(packed, chance)
        yield zipped({**files, name: mutated(files[name], chance)})


def test_damage_gives_a_lesson_or_a_message(lesson):
    outcomes = set()
    for packed in damaged_packs(write_pack(lesson), 150):
        try:
            outcomes.add(type(read_pack(packed)))
        except PackError:
            outcomes.add(PackError)
    assert outcomes == {LessonPack, PackError}
