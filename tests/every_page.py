"""Every kind of page that a class in mid-term has, found by following links."""

import html
import re
from urllib.parse import urljoin, urlsplit

from school import Visitor, attempt_of
from speakers import saying

PASSAGE = "We went to the sea. We saw a big ship and a little boat, and then we all went home."


def in_mid_term(school):
    """Gives the class homework, takes, a comment and every exercise. Returns its learner."""
    teacher, learner = school.teacher, school.learner()
    teacher.do(f"{school.lesson_path}/entries", text=PASSAGE)
    teacher.do(f"{school.lesson_path}/entries", text="fish", translation="pez")
    teacher.do(f"{school.class_path}/lessons", lesson=[1, school.lesson])
    school.set_homework()
    learner.do("/my-words", text="zebra")
    learner.say(school.word, saying("sip"))
    attempt = attempt_of(learner.say(school.word, saying("sip")))
    teacher.do(f"/teach/attempts/{attempt}", verdict="mine", comment="sh")
    return learner


def every_page(school, learner):
    """By name, who sees each kind of page and one address of it."""
    routes = school.app.url_map.bind("localhost")
    lesson = f"/lessons/{school.lesson}"
    starts = {
        Visitor(school.app): ["/join", "/sign-in", "/sign-up"],
        learner: [lesson, f"{lesson}/words/summary", "/review", "/lessons/99999"],
        school.teacher: [school.class_path, school.lesson_path],
    }
    found, seen = {}, set()
    for visitor, waiting in starts.items():
        while waiting:
            path = waiting.pop(0)
            endpoint, values = routes.match(urlsplit(path).path)
            kind = values["name"] if endpoint == "learning.exercise_page" else ""
            name = "missing" if "99999" in path else f"{endpoint}-{kind}".strip("-")
            if name in seen or "." in urlsplit(path).path:
                continue
            seen.add(name)
            answer = visitor.get(path)
            if answer.mimetype == "text/html" and not answer.location:
                found[name] = visitor, path
                links = re.findall(r'<a [^>]*?href="([/?][^"]*)"', answer.text)
                waiting += [urljoin(path, html.unescape(link)) for link in links]
    return found


def visit(page, address, visitor, path):
    """Open a page in the browser as one of the school's people."""
    page.context.clear_cookies(name="dtwcheck")
    if cookie := visitor.client.get_cookie("dtwcheck"):
        page.context.add_cookies([{"name": "dtwcheck", "value": cookie.value, "url": address}])
    page.goto(address + path)
    page.wait_for_selector("main[data-ready]")
