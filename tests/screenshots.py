"""Photograph the pages at desktop and phone width: python tests/screenshots.py FOLDER

The class is made up of synthetic voices, which now and then say the other word of a pair.
"""

import os
import random
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import patch

from browsing import DESKTOP, PHONE, Chromium, serving, upload
from playwright.sync_api import sync_playwright
from school import School
from speakers import clearly, saying

from dtwcheck.classroom.practice import attempts
from dtwcheck.webui.app import create_app

SLIPS = {
    "ship": "sip",
    "three": "tree",
    "light": "night",
    "very": "[very]{W EH1 R IY0}",
    "sugar": "[sugar]{S UH1 G ER0}",
}


def practise(school):
    for word in SLIPS:
        school.teacher.do(f"{school.lesson_path}/entries", text=word, audio=clearly(word))
    school.teacher.do(school.lesson_path, title="Week 1")
    school.teacher.do(f"{school.class_path}/lessons", lesson=[school.lesson, *range(1, 21)])
    entries, chance = dict(zip(SLIPS, school.entries(), strict=False)), random.Random(1)
    for number in range(1, 8):
        learner = school.learner(f"Learner {number}")
        odds = {word: chance.choice([0, 0.8, 1.6]) for word in SLIPS}
        for day in range(4):
            clock = SimpleNamespace(time=lambda day=day: time.time() - (3 - day) * 2 * 86400)
            with patch.object(attempts, "time", clock):
                for word, slip in SLIPS.items():
                    said = slip if chance.random() < odds[word] * (1 - day / 5) else word
                    learner.say(entries[word], saying(said, voice="flite-slt"))
    return learner, entries


def photograph(school, chromium, address, folder):
    learner, entries = practise(school)
    teacher, words = school.teacher, f"/lessons/{school.lesson}/words?entry={entries['sugar']}"
    homework = school.set_homework(done="score", pass_score="80")
    pages = {
        "join": (None, "/join", None),
        "try": (learner, "/try", "sugar"),
        "lessons": (learner, "/lessons", None),
        "lesson": (learner, "/lessons/1", None),
        "listen": (learner, "/lessons/1/listen", None),
        "pairs": (learner, "/lessons/1/pairs", None),
        "words": (learner, words, "sugar"),
        "progress": (learner, "/progress", None),
        "teach": (teacher, "/teach", None),
        "editor": (teacher, school.lesson_path, None),
        "entry": (teacher, f"/teach/entries/{entries['sugar']}", None),
        "class": (teacher, f"{school.class_path}/settings", None),
        "report": (teacher, f"{school.class_path}/sounds", None),
        "gradebook": (teacher, school.class_path, None),
        "listening": (teacher, f"/teach/homework/{homework}/steps/0", None),
    }
    for name, (visitor, path, word) in pages.items():
        for size, viewport in {"desktop": DESKTOP, "phone": PHONE}.items():
            page = chromium.open(address + "/healthz", viewport)
            if visitor:
                visitor.get("/nowhere")  # takes any notice that is waiting
                value = visitor.client.get_cookie("dtwcheck").value
                page.context.add_cookies([{"name": "dtwcheck", "value": value, "url": address}])
            page.goto(address + path)
            if word:
                upload(page, saying(SLIPS[word], voice="flite-slt"))
                page.locator("[data-heatmap] canvas").wait_for()
            page.screenshot(path=folder / f"{name}-{size}.png", full_page=True)
            page.context.close()


def main(folder):
    os.environ.pop("DTWCHECK_DATABASE_URL", None)
    with tempfile.TemporaryDirectory() as home, sync_playwright() as playwright:
        os.environ["DTWCHECK_HOME"] = home
        with closing(create_app()) as app, serving(app) as address:
            photograph(School(app), Chromium(playwright, Path(home)), address, folder)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
