import io
import json
import re
import threading
from contextlib import closing

import pytest
from school import Visitor, new_teacher
from speakers import SILENCE, saying

from dtwcheck.audio.decode import decode
from dtwcheck.cli.main import main
from dtwcheck.display.palettes import PALETTES
from dtwcheck.webui.app import create_app
from dtwcheck.webui.serving.workers import Workers


def ask(app, headers=None, **fields):
    data = {k: (io.BytesIO(v), "f") if isinstance(v, bytes) else v for k, v in fields.items()}
    return app.test_client().post("/api/check", data=data, headers=headers)


@pytest.mark.parametrize("reference", ["synthetic", "given", "stored"])
def test_check_batch_and_the_api_agree(alone, tmp_path, monkeypatch, capsys, reference):
    monkeypatch.chdir(tmp_path)
    example = saying("ship", voice="slow")
    (tmp_path / "a.wav").write_bytes(saying("sip"))
    (tmp_path / "r.wav").write_bytes(example)
    given = reference == "given"
    (tmp_path / "l.csv").write_text(f"text,audio,reference\nship,a.wav,{'r.wav' * given}\n")
    if reference == "stored":
        main(["add", "Ship!", "r.wav"])
    main(
        ["check", "ship", "a.wav", "--json", "--strictness=strict", *["--reference=r.wav"] * given]
    )
    main(["batch", "l.csv", "--json", "--strictness=strict"])
    check, batch = map(json.loads, capsys.readouterr().out.splitlines())
    extra = {"reference": example} if given else {}
    answer = ask(alone, text="ship", audio=saying("sip"), strictness="strict", **extra)
    assert check == batch == answer.json
    assert check["words"][0]["letters"][0]["grade"] == "bad"
    starts_late = check["words"][0]["phones"][0]["reference_start"] > 0.4  # as only r.wav does
    assert starts_late == (reference != "synthetic")


def test_bad_input_is_named(alone):
    take = saying("ship")
    for fields, cause in [
        ({"text": "ship"}, "no recording"),
        ({"audio": take}, "no words"),
        ({"text": "ship", "audio": b""}, "empty file"),
        ({"text": "ship", "audio": take, "method": "x"}, "no method"),
        ({"text": "ship", "audio": take, "language": "?"}, "language code"),
        ({"text": "a" * 5001, "audio": take}, "limit"),
    ]:
        answer = ask(alone, **fields)
        assert (answer.status_code, answer.json["status"]) == (400, "error")
        assert cause in answer.json["message"]
    assert ask(alone, text="ship", audio=SILENCE).json["status"] == "no_speech"
    assert alone.test_client().get("/api/check").status_code == 405


def test_healthz_waits_until_the_checker_is_warm(home, monkeypatch):
    may_warm, warm = threading.Event(), Workers.warm
    monkeypatch.setattr(Workers, "warm", lambda workers: may_warm.wait() and warm(workers))
    with closing(create_app()) as app:
        assert app.test_client().get("/healthz").status_code == 503
        may_warm.set()
        app.extensions["workers"].ready.wait(200)
        assert app.test_client().get("/healthz").json == {"status": "ok"}


def test_alone_it_answers_only_localhost_and_its_own_pages(alone):
    client = alone.test_client()
    for host, status in {"localhost:80": 200, "[::1]:80": 200, "localhost.test": 403}.items():
        assert client.get("/teach", headers={"Host": host}).status_code == status
    for headers in ({"Origin": "http://other.test"}, {"Sec-Fetch-Site": "same-site"}):
        assert ask(alone, headers, text="ship", audio=SILENCE).status_code == 403


def test_a_token_opens_the_api_and_nothing_else(school, capsys):
    def token():
        main(["teacher", "token", "teacher a"])
        return {"Authorization": f"Bearer {capsys.readouterr().out.strip()}"}

    old, new = token(), token()
    statuses = [ask(school.app, h, text="a", audio=SILENCE).status_code for h in (None, old, new)]
    assert statuses == [401, 401, 200]
    assert school.app.test_client().get("/teach", headers=new).status_code == 302


def test_a_stored_reference_is_for_its_own_teacher_and_class(school):
    def hears_teacher(visitor):
        heard = visitor.post("/try/reference", text="ship").data
        return len(decode(heard).samples) == len(decode(saying("ship")).samples)

    learner = school.learner()
    assert hears_teacher(school.teacher) and hears_teacher(learner)
    assert not hears_teacher(new_teacher(school.app, "Teacher B"))
    school.teacher.do(f"{school.class_path}/lessons")
    assert not hears_teacher(learner)


def test_the_pages_use_the_palettes_colours(alone):
    sheet = Visitor(alone).text("/static/site.css")
    usual, traffic = (dict(re.findall(r"--(\w+): (#\w+)", part)) for part in sheet.split("}")[:2])
    for name, shown in {"plaser": usual, "traffic": usual | traffic}.items():
        assert all(shown[grade] == colour.hex for grade, colour in PALETTES[name].items())
