"""Photograph every page at phone and desktop width.

    python tests/screenshots.py FOLDER [LANGUAGE ...]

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

from browsing import DESKTOP, PHONE, Chromium, serving
from every_page import every_page, in_mid_term, visit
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


def photograph(school, chromium, address, folder, languages):
    learner, entries = practise(school)
    pages = every_page(school, in_mid_term(school))
    pages["words"] = learner, f"/lessons/{school.lesson}/words?entry={entries['sugar']}"
    learner.say(entries["sugar"], saying(SLIPS["sugar"], voice="flite-slt"))
    page = chromium.open("about:blank")
    for language in languages:
        page.set_extra_http_headers({"Accept-Language": language})
        for name, (visitor, path) in pages.items():
            visit(page, address, visitor, path)
            for size, viewport in {"phone": PHONE, "desktop": DESKTOP}.items():
                page.set_viewport_size(viewport)
                page.screenshot(path=folder / f"{language}-{name}-{size}.png", full_page=True)


def main(folder, *languages):
    os.environ.pop("DTWCHECK_DATABASE_URL", None)
    with tempfile.TemporaryDirectory() as home, sync_playwright() as playwright:
        os.environ["DTWCHECK_HOME"] = home
        with closing(create_app()) as app, serving(app) as address:
            chromium = Chromium(playwright, Path(home))
            photograph(School(app), chromium, address, Path(folder), languages or ["en"])


if __name__ == "__main__":
    main(*sys.argv[1:])
