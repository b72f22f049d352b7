"""Setting, marking and correcting homework, over HTTP."""

import io
import json
import re
import zipfile
from dataclasses import replace

import openpyxl
from school import homework_fields
from speakers import saying
from sqlalchemy import event

from benchmarks.accuracy import measure
from benchmarks.corpus import Corpus
from dtwcheck.acoustic.network import Network
from dtwcheck.audio import decode
from dtwcheck.result import Fluency, ProsodyResult
from dtwcheck.tables import read_table

SLIP = "sh:SH! i:IH p:P"


def enrol(school, *names):
    visitors = [school.learner(name) for name in names]
    return *visitors, *school.learner_ids()


def grades(school, title="Week 1"):
    rows = school.gradebook().items()
    return {name: (row[title], row[f"{title}: status"]) for name, row in rows}


def column(school, which, *names):
    data = school.teacher.get(f"{school.class_path}/{which}.csv").data
    return [tuple(row[name] for name in names) for row in read_table(data, required=names)]


def test_named_learners_a_score_to_reach_and_late_work(any_school):
    school, teacher = any_school, any_school.teacher
    teacher.do(f"{school.class_path}/lessons")  # so that only the homework opens the lesson
    ana, _, cy, ana_id, ben_id, _ = enrol(school, "Ana", "Ben", "Cy")
    plan = {"done": "score", "pass_score": "80", "who": "named", "learner": [ana_id, ben_id]}
    number = school.set_homework(**plan, due=-1)
    words = f"/lessons/{school.lesson}/words"
    assert [one.get(words).status_code for one in (ana, cy)] == [200, 404]
    assert [one.get("/").location for one in (ana, cy)] == ["/homework", "/lessons"]
    assert "Late: it was due" in ana.text("/homework")
    school.record(ana_id, 90)
    school.record(ben_id, 79)
    assert grades(school) == {
        "Ana": ("90", "Done late"),
        "Ben": ("79", "Partly, late"),
        "Cy": ("", "Not set"),
    }
    assert "1 of 2 done" in teacher.text(school.class_path)

    teacher.do(f"/teach/homework/{number}", **homework_fields())
    assert list(grades(school).values()) == [("90", "Done"), ("79", "Done"), ("", "Not started")]
    teacher.do(f"/teach/homework/{number}", **homework_fields(starts=1))
    assert set(grades(school).values()) == {("", "Not started")}
    assert [ana.get(path).status_code for path in (words, f"/homework/{number}")] == [404, 404]


def test_each_refusal_names_its_field(school):
    for field, wrong in {
        "title": {"title": " "},
        "due": {"due": -8},
        "exercise": {"exercise": "read"},
        "pass_score": {"done": "score", "pass_score": "101"},
        "who": {"who": "named"},
    }.items():
        plan = {"lesson": school.lesson, **homework_fields(**wrong)}
        assert school.teacher.post(f"{school.class_path}/homework", **plan).json["field"] == field
    assert "No homework" in school.teacher.text(school.class_path)


def test_marks_survive_changes_to_the_lesson(any_school):
    school, teacher = any_school, any_school.teacher
    _, ana = enrol(school, "Ana")
    school.set_homework(exercise=["words", "pairs"])
    attempt = school.record(ana, 90)
    teacher.do(f"{school.lesson_path}/entries", text="fish")
    assert grades(school) == {"Ana": ("45", "Partly")}
    teacher.do(f"/teach/entries/{school.pair[0]}/delete")
    assert grades(school) == {"Ana": ("90", "Done")}
    teacher.do(f"{school.lesson_path}/delete")
    teacher.do(f"/teach/attempts/{attempt}", verdict="mine", score="60")
    assert grades(school) == {"Ana": ("60", "Done")}
    assert column(school, "attempts", "lesson", "exercise") == [("Boats", "words")]


def test_the_teachers_verdict_wins_everywhere_and_can_be_withdrawn(any_school):
    school, teacher = any_school, any_school.teacher
    learner, ana = enrol(school, "Ana")
    school.set_homework()
    path = f"/teach/attempts/{school.record(ana, 40, SLIP)}"
    summary = ("summary", "score", "% good: sh as in she")
    before = column(school, *summary), grades(school)
    assert before == ([("40", "0")], {"Ana": ("40", "Done")})

    teacher.do(
        path, verdict="mine", score="95", comment="<b>Good</b>", **{"grade.sound.0.0": "good"}
    )
    assert (column(school, *summary), grades(school)) == ([("95", "100")], {"Ana": ("95", "Done")})
    kept = column(school, "attempts", "score", "machine score", "bad", "comment")
    assert kept == [("95", "40", "", "<b>Good</b>")]
    assert "letter bad" not in learner.text("/progress")
    assert "&lt;b&gt;Good" in learner.text("/homework")
    assert teacher.text(f"{school.class_path}/sounds").count(">100*<") == 6
    overview = teacher.text(f"{school.class_path}/listening")
    assert "2 of 3 sounds" in overview and "From 1 take that" in overview
    assert re.search(r">1</strong> where it was harsher", overview)

    assert teacher.post(path, verdict="mine", score="x").json["field"] == "score"
    teacher.do(path, verdict="machine", comment="Again, please.")
    assert (column(school, *summary), grades(school)) == before
    assert "Again, please." in learner.text("/homework")


def test_no_figure_hides_how_little_it_rests_on(school):
    *_, ana, ben = enrol(school, "Ana", "Ben")
    school.record(ana, 82, SLIP)
    page = school.teacher.text(f"{school.class_path}/sounds")
    assert "data-hardest" not in page and "<strong>82</strong>" in page and "1 word<" in page
    for _ in range(4):
        school.record(ben, 69, SLIP)
    page = school.teacher.text(f"{school.class_path}/sounds")
    assert re.search("data-hardest.*good 0 times in 5 · 2 learners", page)
    assert re.search("data-change.*1 word · 1 learner<", page)


def test_a_passage_gives_words_correct_per_minute_over_time(school):
    learner, ana = enrol(school, "Ana")
    text = "The ship is in the port. We can see it from the hill. It will sail away in the morning."
    school.teacher.do(f"/teach/entries/{school.word}", text=text)
    school.set_homework(exercise="passage")
    for score, speed in ((60, 48), (80, 71)):
        school.record(ana, score, exercise="passage", fluency=Fluency(80, 3.0, 0, 0.0, speed))
    assert re.search(r"data-reading-speed.*>48<.*>71<", learner.text("/progress"), re.DOTALL)
    assert "71 words correct a minute" in school.teacher.text(school.class_path)


def test_tones_and_other_languages_sounds_are_counted(any_school):
    school = any_school
    learner, ana = enrol(school, "Ana")
    third = ProsodyResult("tone", 0, 0, "bad", "3", "4", 0.3, 0.5)
    for markup in ("m:M ǎ:AA", "n:N ǐ:IY", "n:N ǐ:IY"):
        assert "data-prosody-faults" not in learner.text("/progress")
        school.record(ana, 60, markup, prosody=(third,))
    school.record(ana, 90, "m:M ǎ:AA", prosody=(replace(third, grade="good", heard="3"),))
    assert re.search("tone 3 said as tone 4.*3 of 4.*nǐ, mǎ", learner.text("/progress"), re.DOTALL)
    report = school.teacher.text(f"{school.class_path}/sounds")
    assert re.search(r"tone 3 said as tone 4.*3 of 4 times ·\s+1 learner<", report, re.DOTALL)

    lesson = school.teacher.make("/teach/lessons", title="Mots", language="fr")
    school.teacher.do(f"/teach/lessons/{lesson}/entries", text="tu")
    school.teacher.do(f"{school.class_path}/lessons", lesson=lesson)
    entry = re.search(r"/entries/(\d+)", learner.text(f"/lessons/{lesson}/words"))[1]
    learner.say(entry, saying("tu", "fr"))
    assert column(school, "summary", "times said: u as in rue") == [("1",)]


def test_downloads_keep_ids_and_names_as_text_and_read_no_attempt(school):
    school.teacher.post(f"{school.class_path}/learners", pasted="Name,ID\n=1+1,007")
    for _ in range(2):
        school.set_homework()
    school.record(school.learner_ids()[0], 64)
    statements = []
    engine = school.app.extensions["store"].engine
    event.listen(engine, "before_cursor_execute", lambda *call: statements.append(call[2]))
    school.teacher.text(school.class_path)
    data = school.teacher.get(f"{school.class_path}/gradebook.xlsx").data
    heading, row = openpyxl.load_workbook(io.BytesIO(data)).active.iter_rows(max_col=4)
    assert [cell.value for cell in heading] == ["Learner", "School ID", "Week 1", "Week 1 (2)"]
    assert [(c.value, c.data_type) for c in row] == [("=1+1", "s"), ("007", "s"), *[(64, "n")] * 2]
    assert column(school, "canvas", "sis user id", "week 1") == [("", "100"), ("007", "64")]
    assert not re.search(r"(FROM|JOIN) \w*attempt", " ".join(statements))


def test_corrected_takes_are_a_corpus_without_names(school, tmp_path):
    for name, word, grade in (("Unmistakable", "sip", "bad"), ("Other", "ship", "good")):
        reply = school.learner(name).say(school.word, saying(word))
        path = "/teach" + reply["recordings"]["take"].removesuffix("/take")
        school.teacher.do(path, verdict="mine", comment=name, **{"grade.sound.0.0": grade})
    school.record(school.learner_ids()[0], 50)  # which nobody has checked
    data = school.teacher.get(f"{school.class_path}/corpus.zip").data
    assert b"Unmistakable" not in data and b"Class 1" not in data
    zipfile.ZipFile(io.BytesIO(data)).extractall(tmp_path)
    rows = list(map(json.loads, (tmp_path / "learners.jsonl").read_text().splitlines()))
    assert sorted(row["words"][0]["marks"][0] for row in rows) == [0, 2]
    assert measure(Corpus(tmp_path), "learners", "auto", "normal")["auto"]["wrong_flagged"] == 1


def test_an_answer_is_decoded_and_heard_once(school, monkeypatch):
    learner, take, calls = school.learner(), saying("sip"), []
    learner.say(school.pair[0], take, "pairs")  # prepares the references
    hear, read = Network.hear, decode.read_blocks
    monkeypatch.setattr(Network, "hear", lambda *given: calls.append("hear") or hear(*given))
    monkeypatch.setattr(decode, "read_blocks", lambda data: calls.append("decode") or read(data))
    learner.say(school.pair[0], take, "pairs")
    assert calls == ["decode", "hear"]
