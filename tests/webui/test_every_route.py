"""Every route as every role. A new route is held to these rules without being listed."""

import re

from flask import url_for
from school import Visitor, attempt_of, new_teacher
from speakers import saying
from sqlalchemy import select
from werkzeug.routing import AnyConverter

from dtwcheck.classroom.store.models import Base, Teacher

OPEN = {
    "static",
    "api.health",
    "signing.join",
    "signing.sign_in",
    "signing.sign_up",
    "language.choose",
}
ONLY_THE_MAKER_OF_THE_CLASS = {
    f"classes.{name}" for name in ("co_teachers", "archive", "start_next", "delete")
}


def every_row(app):
    with app.extensions["store"].transaction() as db:
        # Habits are found on a thread of the server's own.
        tables = [
            one for one in Base.metadata.sorted_tables if one.name not in ("reviews", "habits")
        ]
        return {one.name: sorted(map(repr, map(tuple, db.execute(one.select())))) for one in tables}


def every_route(school):
    """The endpoint, method, address and ids of each route, aimed at the school's own rows."""
    learner, teacher = school.learner(), school.teacher
    homework = school.set_homework(who="named", learner=school.learner_ids())
    attempt = attempt_of(learner.say(school.word, saying("ship")))
    teacher.do(f"/teach/attempts/{attempt}", verdict="mine")
    teacher.do(f"/teach/attempts/{attempt}/comment", audio=saying("ship"))
    values = {
        "lesson_id": school.lesson,
        "entry_id": school.word,
        "class_id": school.class_id,
        "learner_id": school.learner_ids()[0],
        "attempt_id": attempt,
        "homework_id": homework,
        "file_id": re.search(r"/files/(\d+)", teacher.text(f"/teach/entries/{school.word}"))[1],
        "name": "words", "phone": "SH", "filename": "site.css", "step": 0,
    }  # fmt: skip
    routes = []
    with school.app.test_request_context():
        for rule in school.app.url_map.iter_rules():
            choices = {
                name: min(converter.items)
                for name, converter in rule._converters.items()
                if isinstance(converter, AnyConverter)
            }
            path = url_for(rule.endpoint, **{n: (values | choices)[n] for n in rule.arguments})
            ids = {name for name in rule.arguments if name.endswith("_id")}
            methods = rule.methods - {"HEAD", "OPTIONS"}
            assert methods <= {"GET", "POST"}, path
            routes += [(rule.endpoint, method, path, ids) for method in methods]
    return learner, routes


def status(visitor, method, path):
    return (visitor.get(path) if method == "GET" else visitor.post(path)).status_code


def test_every_route_as_every_role(any_school):
    school, app = any_school, any_school.app
    learner, routes = every_route(school)
    stranger, program = Visitor(app), Visitor(app)
    token = re.search(r"<code>(.*?)<", school.teacher.post("/teach/account/token").text)[1]
    program.client.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {token}"
    classmate, archived = school.learner("Learner 2"), school.learner("Learner 3")
    school.teacher.do(f"/teach/learners/{school.learner_ids()[-1]}/archive")
    colleague, co_teacher = new_teacher(app, "Teacher B"), new_teacher(app, "Teacher C")
    with app.extensions["store"].transaction() as db:
        number = db.scalar(select(Teacher.id).filter_by(name="Teacher C"))
    school.teacher.do(f"{school.class_path}/teachers", teacher=number)
    settings = colleague.do("/teach/classes", name="Class 2")["location"]
    code = re.search(r"data-code>(.*?)<", colleague.text(settings))[1]
    (outsider := Visitor(app)).do("/join", code=code, name="Learner 1", pin="1234")
    co_teacher.text("/teach")
    for _, method, path, ids in routes:
        if method == "GET":  # so that a refusal below is not just a wrong address
            entitled = school.teacher if path.startswith("/teach") else learner
            page = entitled.get(path, follow_redirects=True)
            assert page.status_code == 200 or (not ids and page.status_code in (400, 404)), path
            assert "default-src 'none'" in page.headers["Content-Security-Policy"]
    before = every_row(app)
    for endpoint, method, path, ids in routes:
        where, is_for_teachers = f"{method} {path}", path.startswith("/teach")
        if endpoint in OPEN:
            continue
        for nobody in (stranger, archived, *([] if endpoint.startswith("api.") else [program])):
            if method == "GET":
                assert nobody.get(path).location == "/join", where
            else:
                assert nobody.post(path).status_code == 401, where
        if method == "POST":
            assert school.teacher.client.post(path).status_code == 403, f"no CSRF token: {where}"
        if is_for_teachers:
            assert status(learner, method, path) == 403, where
        elif ids:
            assert status(outsider, method, path) == 404, where
            if ids & {"attempt_id", "homework_id", "learner_id"}:
                assert status(classmate, method, path) == 404, where
        if ids:
            assert status(colleague, method, path) == 404, where
        if endpoint in ONLY_THE_MAKER_OF_THE_CLASS:
            assert status(co_teacher, method, path) == 403, where
        elif is_for_teachers and ids and ids <= {"lesson_id", "entry_id", "file_id"}:
            if method == "POST" and endpoint not in ("teaching.copy", "teaching.assign"):
                assert status(co_teacher, method, path) == 404, where
        elif is_for_teachers and method == "GET":
            assert status(co_teacher, method, path) == 200, where
    other_class = settings.removesuffix("/settings")
    colleague.do(f"{other_class}/lessons", lesson=school.lesson)
    assert colleague.post(f"{other_class}/homework", lesson=school.lesson).status_code == 404
    away = {"class": other_class.rpartition("/")[2]}
    moving = school.teacher.post(f"/teach/learners/{school.learner_ids()[0]}/class", **away)
    assert moving.status_code == 404
    assert colleague.post("/teach/account/invitation").status_code == 403
    assert every_row(app) == before
    assert len(routes) > 80
