"""Setting and changing homework."""

from datetime import date, timedelta

from flask import Blueprint, abort, g, render_template, request, url_for
from flask.typing import ResponseReturnValue

from dtwcheck.classroom.accounts import classes, rosters
from dtwcheck.classroom.homework import assignments, gradebook
from dtwcheck.classroom.practice.exercises import EXERCISES
from dtwcheck.classroom.store.models import Homework, Lesson, SchoolClass
from dtwcheck.phrases import phrase
from dtwcheck.webui import access
from dtwcheck.webui.context import db, field, go, number

blueprint = Blueprint("homework", __name__, url_prefix="/teach")

_USUAL_TIME = timedelta(weeks=1)


@blueprint.get("/classes/<int:class_id>/homework")
def new(class_id: int) -> ResponseReturnValue:
    """The lessons to choose from, or with `?lesson=` the form for that one."""
    school_class = access.joinable_class(class_id)
    if not number("lesson"):
        lessons = classes.lessons_offered(db(), g.teacher)
        return render_template(
            "teach/homework_lesson.html", school_class=school_class, lessons=lessons
        )
    lesson, today = access.lesson(number("lesson")), date.today()
    draft = Homework(
        title=lesson.title, starts=today, due=today + _USUAL_TIME, for_everyone=True, steps=[]
    )
    return _form("teach/homework_new.html", school_class, lesson, draft)


@blueprint.post("/classes/<int:class_id>/homework")
def create(class_id: int) -> ResponseReturnValue:
    school_class = access.joinable_class(class_id)
    lesson = access.lesson(request.form.get("lesson", type=int) or abort(404))
    assignments.save(db(), Homework(class_id=school_class.id, lesson_id=lesson.id), _plan())
    return go(url_for("gradebook.page", class_id=class_id), phrase("The homework is set."))


@blueprint.get("/homework/<int:homework_id>")
def page(homework_id: int) -> ResponseReturnValue:
    homework, at = access.homework(homework_id), number("page")
    return _form(
        "teach/homework.html",
        homework.school_class,
        homework.lesson,
        homework,
        book=gradebook.gradebook(db(), homework.school_class, at, homework),
        page=at,
        exercises=EXERCISES,
    )


@blueprint.post("/homework/<int:homework_id>")
def change(homework_id: int) -> ResponseReturnValue:
    assignments.save(db(), access.homework(homework_id), _plan())
    return go(url_for(".page", homework_id=homework_id), phrase("Saved."))


@blueprint.post("/homework/<int:homework_id>/delete")
def delete(homework_id: int) -> ResponseReturnValue:
    homework = access.homework(homework_id)
    location = url_for("gradebook.page", class_id=homework.class_id)
    assignments.remove(db(), homework)
    return go(location, phrase("The homework is deleted."))


def _form(
    template: str,
    school_class: SchoolClass,
    lesson: Lesson | None,
    homework: Homework,
    **more: object,
) -> str:
    offered = assignments.settable(lesson) if lesson else []
    return render_template(
        template,
        school_class=school_class,
        lesson=lesson,
        homework=homework,
        offered=[(one, len(one.steps(lesson))) for one in offered] if lesson else [],
        learners=rosters.everyone(db(), school_class),
        named=assignments.named_learners(db(), homework) if homework.id else set(),
        **more,
    )


def _plan() -> assignments.Plan:
    return assignments.Plan(
        field("title"),
        request.form.getlist("exercise"),
        field("starts"),
        field("due"),
        field("pass_score") if field("done") == "score" else None,
        request.form.getlist("learner", type=int) if field("who") == "named" else None,
    )
