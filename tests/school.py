"""People who use a shared server over HTTP, as the pages' scripts do."""

import csv
import io
import re
from dataclasses import replace
from datetime import date, timedelta

import made_up
import numpy as np
from speakers import saying

from dtwcheck.audio.decode import Recording
from dtwcheck.classroom.accounts import teachers
from dtwcheck.classroom.practice import attempts

PASSWORD = "a long password"


class Visitor:
    def __init__(self, app):
        self.client = app.test_client()

    def get(self, path, **options):
        return self.client.get(path, **options)

    def text(self, path):
        answer = self.get(path)
        assert answer.status_code == 200, answer.text
        return answer.text

    def csrf(self):
        return re.search(r'data-csrf="(.*?)"', self.get("/nowhere").text)[1]

    def post(self, path, **fields):
        def sent(value):
            if isinstance(value, list):
                return list(map(sent, value))
            return (io.BytesIO(value), "file") if isinstance(value, bytes) else value

        headers = {"X-CSRF-Token": self.csrf(), "Accept": "application/json"}
        data = {name: sent(value) for name, value in fields.items()}
        return self.client.post(path, data=data, headers=headers)

    def do(self, path, **fields):
        answer = self.post(path, **fields)
        assert answer.status_code == 200, answer.text
        return answer.json

    def refusal(self, path, **fields):
        answer = self.post(path, **fields)
        assert answer.status_code in (400, 429), answer.text
        return answer.json["message"]

    def make(self, path, **fields):
        """The number of what the form made."""
        return int(re.search(r"\d+", self.do(path, **fields)["location"])[0])

    def say(self, entry, recording, exercise="words"):
        return self.do(f"/entries/{entry}/answers/{exercise}", audio=recording)


def homework_fields(starts=-7, due=1, **changes):
    """The days count from today."""
    starts, due = (str(date.today() + timedelta(days)) for days in (starts, due))
    return {"title": "Week 1", "exercise": "words", "starts": starts, "due": due} | changes


def attempt_of(reply):
    return int(reply["recordings"]["take"].split("/")[2])


def invitation(app):
    with app.extensions["store"].transaction() as db:
        return teachers.invite(db)


def new_teacher(app, name):
    teacher = Visitor(app)
    teacher.do("/sign-up", code=invitation(app), name=name, password=PASSWORD)
    return teacher


class School:
    """A teacher whose class has one lesson, of the word "ship" and the pair ship, sip."""

    def __init__(self, app):
        self.app = app
        self.teacher = teacher = new_teacher(app, "Teacher A")
        self.class_id = teacher.make("/teach/classes", name="Class 1")
        self.class_path = f"/teach/classes/{self.class_id}"
        self.code = re.search(r"data-code>(.*?)<", teacher.text(f"{self.class_path}/settings"))[1]
        self.lesson = teacher.make("/teach/lessons", title="Boats", language="en")
        self.lesson_path = f"/teach/lessons/{self.lesson}"
        teacher.do(f"{self.lesson_path}/entries", text="ship", audio=saying("ship"))
        pair = {"first": "ship", "second": "sip", "sentences": "Take a ___."}
        teacher.do(f"{self.lesson_path}/pairs", **pair)
        teacher.do(f"{self.class_path}/lessons", lesson=self.lesson)
        self.word, *self.pair = self.entries()

    def entries(self):
        page = self.teacher.text(self.lesson_path)
        return [int(one) for one in re.findall(r'href="/teach/entries/(\d+)"', page)]

    def learner(self, name="Learner 1", pin="1234"):
        learner = Visitor(self.app)
        learner.do("/join", code=self.code, name=name, pin=pin)
        return learner

    def learner_ids(self):
        return sorted(
            set(map(int, re.findall(r"/learners/(\d+)", self.teacher.text(self.class_path))))
        )

    def set_homework(self, **changes):
        """Its number. Unless changed: say the lesson's words, from a week ago until tomorrow."""
        plan = {"lesson": self.lesson, **homework_fields(**changes)}
        self.teacher.do(f"{self.class_path}/homework", **plan)
        return max(map(int, re.findall(r"/homework/(\d+)", self.teacher.text(self.class_path))))

    def record(self, learner_id, score, markup="sh:SH i:IH p:P", exercise="words", **fields):
        """Store a made-up result for the word, which is quicker than checking a take."""
        result = replace(made_up.result(markup, **fields), score=score)
        outcome = attempts.Outcome(result, Recording(np.zeros(1600, np.float32), 0))
        store = self.app.extensions["store"]
        return attempts.submit(store, learner_id, exercise, self.word, outcome).id

    def gradebook(self):
        """Each learner's row of the download, by name."""
        data = self.teacher.get(f"{self.class_path}/gradebook.csv").data.decode("utf-8-sig")
        return {row.pop("Learner"): row for row in csv.DictReader(io.StringIO(data))}

    def configure(self, **changes):
        usual = {"name": "Class 1", "strictness": "normal", "palette": "plaser", "is_open": "on"}
        return self.teacher.do(f"{self.class_path}/settings", **usual | changes)
