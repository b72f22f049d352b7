"""Learners and classes as they change through a year, over HTTP."""

import re

from school import Visitor, new_teacher

SLIP = "sh:SH! i:IH p:P"


def code_of(teacher, class_id):
    return re.search(r"data-code>(.*?)<", teacher.text(f"/teach/classes/{class_id}/settings"))[1]


def class_sh(teacher, class_id):
    """How often the whole class said sh well, as "1 of 2"; it is the hardest sound here."""
    found = re.search(r'title="(\d+ of \d+)"', teacher.text(f"/teach/classes/{class_id}/sounds"))
    return found and found[1]


def test_a_like_name_is_asked_about_and_two_can_be_merged(any_school):
    school, teacher, second = any_school, any_school.teacher, Visitor(any_school.app)
    school.learner("João")
    form = {"code": school.code, "name": "Joao", "pin": "9999"}
    assert second.do("/join", **form) == {"alike": "João"}
    assert "very like João" in teacher.refusal(f"{school.class_path}/learners", pasted="JOAO")
    assert len(school.learner_ids()) == 1
    second.do("/join", **form, is_new="yes")
    kept, spare = school.learner_ids()
    school.set_homework(who="named", learner=spare)
    school.record(kept, 40, SLIP)
    attempt = school.record(spare, 90)
    assert teacher.post(f"/teach/learners/{spare}", name="joão").json["field"] == "name"
    teacher.do(f"/teach/learners/{spare}", name="Joao", school_id="17")

    teacher.do(f"/teach/learners/{spare}/merge", into=kept)
    row = {"School ID": "17", "Week 1": "90", "Week 1: status": "Done"}
    assert school.gradebook() == {"João": row}
    assert class_sh(teacher, school.class_id) == "1 of 2"
    assert second.get("/progress").location == "/join"
    teacher.do(f"/teach/learners/{kept}", name="João S")
    assert school.learner("joão s").get(f"/attempts/{attempt}/take").status_code == 200


def test_moving_and_archiving_carry_the_totals(any_school):
    school, teacher = any_school, any_school.teacher
    learner, other = school.learner("Ana"), teacher.make("/teach/classes", name="Class 2")
    path = f"/teach/learners/{school.learner_ids()[0]}"
    attempt = school.record(school.learner_ids()[0], 40, SLIP)
    school.learner("Ben")
    teacher.do(f"{path}/archive")
    assert (class_sh(teacher, school.class_id), list(school.gradebook())) == (None, ["Ben"])
    assert learner.get("/progress").location == "/join"
    assert "no longer" in Visitor(school.app).refusal(
        "/join", code=school.code, name="Ana", pin="1234"
    )
    teacher.do(f"{path}/restore")
    assert class_sh(teacher, school.class_id) == "0 of 1"

    teacher.do(f"{path}/class", how="move", **{"class": other})
    assert [class_sh(teacher, one) for one in (school.class_id, other)] == [None, "0 of 1"]
    teacher.do(f"{school.class_path}/delete")
    assert learner.get(f"/attempts/{attempt}/take").status_code == 200


def test_one_sign_in_opens_two_teachers_classes(any_school):
    school, colleague = any_school, new_teacher(any_school.app, "Teacher B")
    learner, other = school.learner("Ana"), colleague.make("/teach/classes", name="Class 2")
    number, code = school.set_homework(), code_of(colleague, other)
    colleague.do(f"/teach/classes/{other}/lessons", lesson=1)
    learner.do("/classes/join", code=code)
    assert "Boats" not in learner.text("/lessons")

    (again := Visitor(school.app)).do("/join", code=code, name="Ana", pin="1234")
    assert "Week 1" in again.text("/homework")
    again.text(f"/homework/{number}")
    assert "Boats" in again.text("/lessons")
    assert again.get("/lessons/1").status_code == 200
    assert colleague.get(f"/teach/learners/{school.learner_ids()[0]}").status_code == 404

    page = school.teacher.post(f"/teach/learners/{school.learner_ids()[0]}/pin").text
    assert again.get("/progress").location == "/join"
    again.do("/join", code=code, name="Ana", pin=re.search(r"<code>(\d+)<", page)[1])


def test_a_namesake_in_the_other_class_is_linked_only_by_their_pin(school):
    other = school.teacher.make("/teach/classes", name="Class 2")
    learner, code = school.learner("João"), code_of(school.teacher, other)
    Visitor(school.app).do("/join", code=code, name="Joao", pin="5555")
    assert "has Joao already" in learner.refusal("/classes/join", code=code)
    assert "not the PIN" in learner.refusal("/classes/join", code=code, pin="1234")
    learner.do("/classes/join", code=code, pin="5555")
    assert {"Class 1", "Class 2"} <= set(re.findall(r"Class \d", learner.text("/homework")))


def test_next_years_class_has_the_settings_and_none_of_the_results(any_school):
    school, teacher, learner = any_school, any_school.teacher, any_school.learner("Ana")
    school.configure(strictness="strict")
    school.set_homework()
    school.record(school.learner_ids()[0], 90)
    carried = {"with_learners": "on", "with_homework": "on"}
    new = teacher.make(f"{school.class_path}/next", name="Class 2", **carried)
    assert school.gradebook()["Ana"]["Week 1"] == "90"
    assert "No class" in Visitor(school.app).refusal(
        "/join", code=school.code, name="Ana", pin="1234"
    )
    assert '"strict" selected' in teacher.text(f"/teach/classes/{new}/settings")
    assert "Not started" in teacher.text(f"/teach/classes/{new}")
    assert "Boats" in learner.text("/lessons") and "Nothing is due" in learner.text("/homework")


def test_a_shared_lesson_can_be_set_and_copied_but_not_changed(any_school):
    school, colleague = any_school, new_teacher(any_school.app, "Teacher B")
    other = colleague.make("/teach/classes", name="Class 2")
    assert "Boats" not in colleague.text("/teach")
    school.teacher.do(f"{school.lesson_path}/sharing", is_shared="on")
    assert "Boats" in colleague.text("/teach")
    assert "/teach/entries/" not in colleague.text(school.lesson_path)
    assert colleague.post(f"{school.lesson_path}/delete").status_code == 404
    colleague.do(f"/teach/classes/{other}/lessons", lesson=school.lesson)
    assert "ship" in colleague.text(colleague.do(f"{school.lesson_path}/copy")["location"])
    school.teacher.do(f"{school.lesson_path}/sharing")
    (learner := Visitor(school.app)).do(
        "/join", code=code_of(colleague, other), name="A", pin="1234"
    )
    assert "ship" in learner.text(f"/lessons/{school.lesson}/words")


def test_a_class_list_in_the_shapes_that_offices_export(school):
    path = f"{school.class_path}/learners"
    assert 'no "name" column' in school.teacher.refusal(path, pasted="ID\n007\n008")
    for pasted in (
        "First name;Family name;ID number\nAna;Silva;007",
        "Full name,First name,Last name\nAna Silva,Ana,Silva",
        "First name\nBen",
    ):
        assert school.teacher.post(path, pasted=pasted).status_code == 200
    assert school.gradebook() == {"Ana Silva": {"School ID": "007"}, "Ben": {"School ID": ""}}
    assert "the ID 007" in school.teacher.refusal(path, pasted="name,id\nCy,007")
