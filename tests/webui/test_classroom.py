"""Teaching and practising over HTTP."""

import io
import json
import re
import time

import av
import numpy as np
from PIL import Image
from school import Visitor
from speakers import SILENCE, saying
from sqlalchemy import event, func, select

from dtwcheck.audio.decode import decode
from dtwcheck.classroom.lessons.packs import read_pack
from dtwcheck.classroom.store import retention
from dtwcheck.classroom.store.models import AttemptAudio
from dtwcheck.tables import read_table


def picture():
    Image.new("RGB", (8, 8)).save(buffer := io.BytesIO(), "PNG")
    return buffer.getvalue()


def clip():
    with av.open(buffer := io.BytesIO(), "w", "mp4") as file:
        stream = file.add_stream("mpeg4", 10, width=16, height=16)
        frame = av.VideoFrame.from_ndarray(np.zeros((16, 16, 3), np.uint8))
        file.mux([*stream.encode(frame), *stream.encode()])
    return buffer.getvalue()


def table(school, which, *columns):
    data = school.teacher.get(f"{school.class_path}/{which}.csv").data
    return [[row[name] for name in columns] for row in read_table(data, required=columns)]


def test_reports_follow_attempts_and_deletions(any_school):
    school = any_school
    one, two = school.learner("One"), school.learner("Two")
    replies = [one.say(school.word, saying(word)) for word in ("sip", "sip", "ship")]
    first, _, latest = (str(reply["result"]["score"]) for reply in replies)
    assert one.say(school.word, SILENCE)["result"]["status"] == "no_speech"
    two.say(school.word, saying("sip"))
    columns = ("learner", "attempts", "first score", "latest score", "% good: sh as in she")
    rows = [["One", "3", first, latest, "33"], ["Two", "1", "", "", "0"]]
    assert table(school, "summary", *columns) == rows
    assert ["ship: SH" in bad for (bad,) in table(school, "attempts", "bad")] == [1, 1, 0, 1]
    assert 'title="1 of 4">25<' in school.teacher.text(f"{school.class_path}/sounds")
    assert "For sh as in she" in two.text("/progress")
    assert f"words?entry={school.word}" in two.text("/progress")
    assert f"words?entry={school.word}" not in one.text("/progress")

    school.teacher.do(f"{school.lesson_path}/delete")
    for part in replies[0]["recordings"].values():
        assert school.teacher.get(part).status_code == 200
    school.teacher.do(f"/teach/learners/{school.learner_ids()[0]}/delete")
    assert school.teacher.get(replies[0]["recordings"]["take"]).status_code == 404
    assert school.teacher.text(f"{school.class_path}/sounds").count('title="0 of 1">0*<') == 2
    school.teacher.do(f"{school.class_path}/delete")
    assert two.get("/progress").location == "/join"


def test_the_class_report_never_reads_the_attempts(school):
    school.learner().say(school.word, saying("ship"))
    statements = []
    engine = school.app.extensions["store"].engine
    event.listen(engine, "before_cursor_execute", lambda *call: statements.append(call[2]))
    school.teacher.text(f"{school.class_path}/sounds")
    read = set(re.findall(r"(?:FROM|JOIN) (\w+)", " ".join(statements)))
    totals = {"learner_sounds", "class_sounds", "learner_texts", "reviews", "habits"}
    totals.add("learner_prosody")
    assert read == {"teachers", "classes", "learners", *totals}


def test_audio_goes_when_its_time_is_up_and_the_result_stays(any_school, monkeypatch):
    school, now = any_school, time.time()
    school.configure(keep_days="2")
    monkeypatch.setattr(time, "time", lambda: now - 3 * 24 * 3600)
    with monkeypatch.context() as clock:
        clock.setattr("itsdangerous.timed.TimestampSigner.get_timestamp", lambda _: int(now))
        learner = school.learner()
        old = learner.say(school.word, saying("ship"))["recordings"]["take"]
    monkeypatch.setattr(time, "time", lambda: now + 60)
    new = learner.say(school.word, saying("ship"))["recordings"]["take"]
    assert [learner.get(take).status_code for take in (old, new)] == [410, 200]
    assert "no longer kept" in learner.text(old.removesuffix("/take"))
    with school.app.extensions["store"].transaction() as db:
        retention.sweep(db)
        assert db.scalar(select(func.count(AttemptAudio.attempt_id))) == 1


def test_a_learner_may_match_any_take_and_hears_that_one(school):
    path, learner = f"/teach/entries/{school.word}", school.learner()
    takes = [saying(f"[tomato]{{T AH0 M {vowel} T OW2}}") for vowel in ("EY1", "AA1")]
    school.teacher.do(path, text="tomato")
    assert "does not match the text" in school.teacher.text(path)
    assert "no speech" in school.teacher.refusal(f"{path}/files/recording", audio=SILENCE)
    for take in takes:
        school.teacher.do(f"{path}/files/recording", audio=take)
    for take in takes:
        reply = learner.say(school.word, take)
        assert "bad" not in [phone["grade"] for phone in reply["result"]["words"][0]["phones"]]
        heard = decode(learner.get(reply["recordings"]["reference"]).data).samples
        assert np.allclose(heard, decode(take).samples, atol=1e-4)


def test_a_lesson_is_edited_exported_and_imported_whole(any_school):
    school, teacher = any_school, any_school.teacher
    teacher.do(f"{school.lesson_path}/entries", text="I read it", voice="slow")
    path = f"/teach/entries/{school.entries()[1]}"
    edit = {"text": "I read it.", "translation": "Je l’ai lu", "voice": "slow"}
    assert "is not a sound" in teacher.refusal(path, **edit, sounds=["", "R Q D", ""])
    teacher.do(path, **edit, sounds=["", "r eh1 d", ""])
    assert 'value="R EH1 D"' in teacher.text(path)
    assert "PNG" in teacher.refusal(f"{path}/files/picture", file=b"<svg onload='x'/>")
    teacher.do(f"{path}/files/picture", file=picture())
    teacher.do(f"{path}/files/video", file=clip())
    teacher.do(f"{path}/up")
    shown = re.findall(r'src="(/files/\d+)"', teacher.text(f"/lessons/{school.lesson}/words"))
    assert [teacher.get(one).mimetype for one in shown] == ["image/png", "video/mp4"]

    packed = teacher.get(f"{school.lesson_path}/export").data
    pack = read_pack(packed)
    assert [item.text for item in pack.items] == ["I [read]{R EH1 D} it.", "ship"]
    assert (pack.items[0].translation, pack.items[0].voice) == ("Je l’ai lu", "slow")
    assert pack.pairs[0].sentences[0].text == "Take a ___."
    copy = teacher.make("/teach/lessons/import", file=packed)
    assert teacher.get(f"/teach/lessons/{copy}/export").data == packed
    assert "imported" in teacher.text("/teach")
    before = teacher.text("/teach")
    teacher.refusal("/teach/lessons/import", file=packed[:-200])
    assert teacher.text("/teach") == before


def test_a_list_is_previewed_with_progress_and_problems_by_row(school):
    words = [f"word {number}" for number in range(30)]
    pasted = "\n".join(["ship", "[a]{Q7}", *words])

    def lines(**more):
        answer = school.teacher.post(f"{school.lesson_path}/list", pasted=pasted, **more)
        return list(map(json.loads, answer.text.splitlines()))

    progress, preview = lines()
    assert progress == {"done": 25, "total": 32}
    assert (preview["new"], preview["known"], preview["problems"][0][:6]) == (30, 1, "Row 2:")
    assert len(school.entries()) == 5
    lines(save="yes")
    assert len(school.entries()) == 35


def test_a_pair_in_another_language_is_told_apart_by_its_references(alone):
    me = Visitor(alone)
    path = f"/teach/lessons/{me.make('/teach/lessons', title='Mots', language='fr')}"
    assert "sound the same" in me.refusal(f"{path}/pairs", first="sous", second="sou")
    me.do(f"{path}/pairs", first="chou", second="fou")
    entry = re.search(r"/teach/entries/(\d+)", me.text(path))[1]
    replies = [me.say(entry, saying(word, "fr"), "pairs") for word in ("chou", "fou")]
    assert [(one["correct"], one["answer"]) for one in replies] == [(True, "chou"), (False, "fou")]


def test_a_full_disk_is_named_and_loses_nothing(school):
    learner, engine = school.learner(), school.app.extensions["store"].engine
    learner.say(school.word, saying("ship"))
    engine.dispose()
    event.listen(engine, "connect", lambda link, _: link.execute("PRAGMA max_page_count=1"))
    answer = learner.post(f"/entries/{school.word}/answers/words", audio=saying("sip"))
    assert (answer.status_code, "The disk is full" in answer.json["message"]) == (503, True)
    assert table(school, "summary", "attempts", "% good: sh as in she") == [["1", "100"]]
