"""The page that a class opens on, and its downloads."""

from functools import partial

from flask import Blueprint, render_template
from flask.typing import ResponseReturnValue

from dtwcheck.classroom.homework import gradebook
from dtwcheck.webui import access
from dtwcheck.webui.context import db, number
from dtwcheck.webui.downloads import csv_download, download
from dtwcheck.webui.language import translated

blueprint = Blueprint("gradebook", __name__, url_prefix="/teach/classes/<int:class_id>")


@blueprint.get("")
def page(class_id: int) -> ResponseReturnValue:
    school_class, at = access.school_class(class_id), number("page")
    book = gradebook.gradebook(db(), school_class, at)
    return render_template("teach/gradebook.html", school_class=school_class, book=book, page=at)


@blueprint.get("/<any('gradebook.xlsx', 'gradebook.csv', 'canvas.csv'):download_name>")
def export(class_id: int, download_name: str) -> ResponseReturnValue:
    school_class, ending = access.school_class(class_id), f"-{download_name}"
    book = gradebook.gradebook(db(), school_class, None)
    if download_name == "canvas.csv":
        return csv_download(school_class.name, ending, gradebook.canvas_rows(book))
    rows = gradebook.rows(book, translated)
    if download_name == "gradebook.csv":
        return csv_download(school_class.name, ending, rows)
    return download(school_class.name, ending, partial(gradebook.write_workbook, rows))
