import re
import sqlite3
import time
from contextlib import closing

import pytest
from school import PASSWORD, School, Visitor, invitation
from speakers import saying

from dtwcheck.classroom.accounts import lockouts
from dtwcheck.cli.main import main
from dtwcheck.tables import read_table
from dtwcheck.webui.app import create_app


def dump(home):
    with closing(sqlite3.connect(home / "dtwcheck.db")) as connection:
        return list(connection.iterdump())


def test_the_starter_course_cannot_be_changed(school):
    assert school.teacher.get("/teach/lessons/1").status_code == 200
    for path in ("lessons/1/delete", "lessons/1/entries", "entries/1/delete", "files/1/delete"):
        assert school.teacher.post(f"/teach/{path}", text="a").status_code == 404


def test_the_printed_code_makes_one_teacher_who_gets_the_stored_words(home, quick_start, capsys):
    main(["add", "ship"])
    with closing(create_app()) as app:
        code = re.search(r"first teacher: (\S+)", capsys.readouterr().err)[1]
        spare, visitor = invitation(app), Visitor(app)
        assert "code is wrong" in visitor.refusal("/sign-up", code="x", name="A", password=PASSWORD)
        assert "8 characters" in visitor.refusal("/sign-up", code=code, name="A", password="a")
        visitor.do("/sign-up", code=code.lower(), name="A", password=PASSWORD)
        assert "My words" in visitor.text("/teach")
        for used in (code, spare):
            assert "used" in Visitor(app).refusal(
                "/sign-up", code=used, name="B", password=PASSWORD
            )
    stored = "\n".join(dump(home))
    assert PASSWORD not in stored and "scrypt:" in stored


def test_a_reset_password_or_pin_signs_the_old_holder_out(school, capsys):
    learner = school.learner()
    page = school.teacher.post(f"/teach/learners/{school.learner_ids()[0]}/pin").text
    assert learner.get("/progress").location == "/join"
    school.learner("  LEARNER 1", re.search(r"<code>(\d+)<", page)[1])

    main(["teacher", "reset-password", "Teacher A"])
    assert school.teacher.get("/teach").location == "/join"
    assert "wrong" in school.teacher.refusal("/sign-in", name="Teacher A", password=PASSWORD)
    new = capsys.readouterr().out.strip()
    school.teacher.do("/sign-in", name="Teacher A", password=new)
    school.teacher.do("/teach/account/password", old=new, new=PASSWORD)
    school.teacher.do("/sign-out")
    assert school.teacher.get("/teach").location == "/join"
    school.teacher.do("/sign-in", name="Teacher A", password=PASSWORD)


def test_guesses_bar_one_account_and_not_the_class(any_school, monkeypatch):
    school, guesser = any_school, Visitor(any_school.app)
    school.learner("Learner 1"), school.learner("Learner 2")
    wrong = {"code": school.code, "name": "Learner 1", "pin": "0000"}
    assert all("not the PIN" in guesser.refusal("/join", **wrong) for _ in range(5))
    assert guesser.post("/join", **wrong | {"pin": "1234"}).status_code == 429
    school.learner("Learner 2", "١٢٣٤")

    monkeypatch.setattr(lockouts, "CODES", lockouts.CODES._replace(free=2))
    statuses = [guesser.post("/join", **wrong | {"code": "X"}).status_code for _ in range(3)]
    assert statuses == [400, 400, 429]
    assert guesser.post("/join", **wrong | {"name": "New"}).status_code == 429
    school.learner("Learner 2")

    later = time.time() + 61
    monkeypatch.setattr(time, "time", lambda: later)
    school.learner("Learner 1")


def test_a_closed_class_takes_only_its_list(school):
    school.configure(is_open="")
    stranger = Visitor(school.app)
    assert "not in this class" in stranger.refusal("/join", code=school.code, name="X", pin="1234")
    path = f"{school.class_path}/learners"
    assert "Row 3" in school.teacher.refusal(path, pasted="One\nTwo\none")
    for last in ("Total", "TOTAL: 2", "Grand total", "Average", "Sum: 2", "2 pupils"):
        assert f'Row 3: "{last}" looks like a total' in school.teacher.refusal(
            path, pasted=f"Sum\nTotaline\n{last}"
        )
    page = school.teacher.post(path, file="Name;Age\nZoë;9\n".encode("utf-16")).text
    school.learner("zoë", re.search(r"<code>(\d+)<", page)[1])
    assert len(school.learner_ids()) == 1


@pytest.mark.parametrize("name", ["=1+<script>$\\x$\"'", "-o x\r\nSet-Cookie: <img src=x>\0"])
def test_names_and_words_stay_text(school, name):
    teacher = school.teacher
    school.configure(name=name)
    teacher.do(school.lesson_path, title=name, description=name)
    teacher.do(f"/teach/entries/{school.word}", text="$ship<img>$", translation=name)
    learner = school.learner(name)
    recordings = learner.say(school.word, saying("ship image"))["recordings"]
    pages = [learner.text(f"/lessons{end}") for end in ("", f"/{school.lesson}/words")]
    pages += [learner.text("/progress"), learner.text(recordings["take"].removesuffix("/take"))]
    paths = ["/teach", school.class_path, school.lesson_path, f"/teach/entries/{school.word}"]
    pages += map(teacher.text, [*paths, f"/teach/learners/{school.learner_ids()[0]}"])
    for page in pages:
        assert not re.search("<script>|<img>|<img src=x", page)
    for path in (f"{school.lesson_path}/export", f"{school.class_path}/summary.csv"):
        download = teacher.get(path)
        assert re.fullmatch(
            r"attachment; filename=[\w.-]+", download.headers["Content-Disposition"]
        )
    assert f"\n\"'{name[0]}" in download.text
    assert next(iter(read_table(download.data, required=["learner"])))["learner"][:3] == name[:3]


def test_a_deleted_learner_leaves_no_trace_in_the_files(school, home):
    def files():
        return b"".join(path.read_bytes() for path in home.glob("dtwcheck.db*"))

    school.learner("Unmistakable").say(school.word, saying("sip"))
    with closing(sqlite3.connect(home / "dtwcheck.db")) as connection:
        middle = "SELECT substr(flac, length(flac) / 2, 24) FROM attempt_audio"
        (piece,) = connection.execute(middle).fetchone()
    assert piece in files() and b"Unmistakable" in files()
    school.teacher.do(f"/teach/learners/{school.learner_ids()[0]}/delete")
    assert piece not in files() and b"Unmistakable" not in files()


def test_behind_a_proxy_the_cookie_is_secure_and_nobody_is_trusted_for_being_local(
    home, quick_start
):
    with closing(create_app(proxies=1)) as app:
        School(app)
        forwarded = {"X-Forwarded-Proto": "https", "X-Forwarded-For": "127.0.0.1"}
        answer = app.test_client().get("/teach", headers=forwarded, follow_redirects=True)
    assert "Join your class" in answer.text
    assert {"Secure", "HttpOnly", "SameSite=Lax"} <= set(answer.headers["Set-Cookie"].split("; "))
