import io
import json
import re
import sqlite3
import zipfile
from contextlib import closing

from speakers import saying

from dtwcheck.audio.decode import decode
from dtwcheck.classroom.lessons import anki, packs
from dtwcheck.units import SAMPLE_RATE


def opened(pack):
    """Each note's fields and key, and the deck's files by name."""
    with zipfile.ZipFile(io.BytesIO(anki.write_deck(pack))) as archive:
        media = {name: archive.read(at) for at, name in json.loads(archive.read("media")).items()}
        with closing(sqlite3.connect(":memory:")) as db:
            db.deserialize(archive.read("collection.anki2"))
            rows = db.execute(
                "SELECT flds, guid FROM notes JOIN cards ON nid = notes.id"
            ).fetchall()
    return [(fields.split("\x1f"), guid) for fields, guid in rows], media


def test_each_word_has_a_card_with_its_audio():
    take = saying("sheep")
    recorded = packs.Item("sheep", (packs.Media("a.wav", "audio/wav", lambda: take),))
    items = (recorded, packs.Item("[read]{/red/} & <b>", translation="leí <i>"))
    pack = packs.LessonPack("Week 1", items=items, pairs=(packs.MinimalPair(("ship", "sheep")),))
    notes, media = opened(pack)
    assert sorted(fields[0] for fields, _ in notes) == ["read &amp; &lt;b&gt;", "sheep", "ship"]
    assert "leí &lt;i&gt;" in [fields[2] for fields, _ in notes]
    seconds = {
        fields[0]: len(decode(media[re.fullmatch(r"\[sound:(.+)\]", fields[3])[1]]).samples)
        / SAMPLE_RATE
        for fields, _ in notes
    }
    assert abs(seconds["sheep"] - len(decode(take).samples) / SAMPLE_RATE) < 0.15
    assert min(seconds.values()) > 0.3
    assert [guid for _, guid in opened(pack)[0]] == [guid for _, guid in notes]


def test_characters_get_their_reading_and_a_word_with_no_voice_no_audio():
    [(fields, _)], _ = opened(packs.LessonPack("汉语", "zh", items=(packs.Item("猫"),)))
    assert fields[1] == "<ruby>猫<rt>māo</rt></ruby>"
    [(fields, _)], media = opened(packs.LessonPack("Yorùbá", "yo", items=(packs.Item("ẹja"),)))
    assert (fields[3], media) == ("", {})
