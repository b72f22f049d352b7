"""Homework, marks, corrections, co-teachers, rosters and the daily review."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "co_teachers",
        sa.Column("class_id", sa.Integer(), nullable=False),
        sa.Column("teacher_id", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["class_id"], ["classes.id"], name=op.f("fk_co_teachers_class_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["teacher_id"],
            ["teachers.id"],
            name=op.f("fk_co_teachers_teacher_id"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("class_id", "teacher_id", name=op.f("pk_co_teachers")),
    )
    op.create_index(op.f("ix_co_teachers_teacher_id"), "co_teachers", ["teacher_id"], unique=False)
    op.create_table(
        "learner_prosody",
        sa.Column("learner_id", sa.Integer(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("expected", sa.Text(), nullable=False),
        sa.Column("heard", sa.Text(), nullable=False),
        sa.Column("count", sa.Integer(), nullable=False),
        sa.Column("flagged", sa.Integer(), nullable=False),
        sa.Column("words", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(
            ["learner_id"],
            ["learners.id"],
            name=op.f("fk_learner_prosody_learner_id"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint(
            "learner_id", "kind", "expected", "heard", name=op.f("pk_learner_prosody")
        ),
    )
    op.create_table(
        "homework",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("class_id", sa.Integer(), nullable=False),
        sa.Column("lesson_id", sa.Integer(), nullable=True),
        sa.Column("title", sa.Text(), nullable=False),
        sa.Column("starts", sa.Date(), nullable=False),
        sa.Column("due", sa.Date(), nullable=False),
        sa.Column("pass_score", sa.Integer(), nullable=True),
        sa.Column("for_everyone", sa.Boolean(), nullable=False),
        sa.Column("steps", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(
            ["class_id"], ["classes.id"], name=op.f("fk_homework_class_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["lesson_id"], ["lessons.id"], name=op.f("fk_homework_lesson_id"), ondelete="SET NULL"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_homework")),
        sqlite_autoincrement=True,
    )
    op.create_index(op.f("ix_homework_class_id"), "homework", ["class_id"], unique=False)
    op.create_index(op.f("ix_homework_lesson_id"), "homework", ["lesson_id"], unique=False)
    op.create_table(
        "homework_learners",
        sa.Column("homework_id", sa.Integer(), nullable=False),
        sa.Column("learner_id", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["homework_id"],
            ["homework.id"],
            name=op.f("fk_homework_learners_homework_id"),
            ondelete="CASCADE",
        ),
        sa.ForeignKeyConstraint(
            ["learner_id"],
            ["learners.id"],
            name=op.f("fk_homework_learners_learner_id"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("homework_id", "learner_id", name=op.f("pk_homework_learners")),
    )
    op.create_index(
        op.f("ix_homework_learners_learner_id"), "homework_learners", ["learner_id"], unique=False
    )
    op.create_table(
        "marks",
        sa.Column("learner_id", sa.Integer(), nullable=False),
        sa.Column("homework_id", sa.Integer(), nullable=False),
        sa.Column("tried", sa.Integer(), nullable=False),
        sa.Column("passed", sa.Integer(), nullable=False),
        sa.Column("attempts", sa.Integer(), nullable=False),
        sa.Column("score", sa.Integer(), nullable=False),
        sa.Column("is_done", sa.Boolean(), nullable=False),
        sa.Column("is_late", sa.Boolean(), nullable=False),
        sa.Column("words_per_minute", sa.Integer(), nullable=True),
        sa.ForeignKeyConstraint(
            ["homework_id"], ["homework.id"], name=op.f("fk_marks_homework_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["learner_id"], ["learners.id"], name=op.f("fk_marks_learner_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("learner_id", "homework_id", name=op.f("pk_marks")),
    )
    op.create_index(op.f("ix_marks_homework_id"), "marks", ["homework_id"], unique=False)
    op.create_table(
        "bookmarks",
        sa.Column("learner_id", sa.Integer(), nullable=False),
        sa.Column("lesson_id", sa.Integer(), nullable=False),
        sa.Column("exercise", sa.Text(), nullable=False),
        sa.Column("entry_id", sa.Integer(), nullable=True),
        sa.Column("updated", sa.Double(), nullable=False),
        sa.Column("finished", sa.Boolean(), server_default=sa.false(), nullable=False),
        sa.ForeignKeyConstraint(
            ["entry_id"], ["entries.id"], name=op.f("fk_bookmarks_entry_id"), ondelete="SET NULL"
        ),
        sa.ForeignKeyConstraint(
            ["learner_id"],
            ["learners.id"],
            name=op.f("fk_bookmarks_learner_id"),
            ondelete="CASCADE",
        ),
        sa.ForeignKeyConstraint(
            ["lesson_id"], ["lessons.id"], name=op.f("fk_bookmarks_lesson_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("learner_id", "lesson_id", "exercise", name=op.f("pk_bookmarks")),
    )
    op.create_index(op.f("ix_bookmarks_entry_id"), "bookmarks", ["entry_id"], unique=False)
    op.create_index(op.f("ix_bookmarks_lesson_id"), "bookmarks", ["lesson_id"], unique=False)
    op.create_table(
        "corrections",
        sa.Column("attempt_id", sa.Integer(), nullable=False),
        sa.Column("teacher_id", sa.Integer(), nullable=True),
        sa.Column("updated", sa.Double(), nullable=False),
        sa.Column("machine_result", sa.JSON(), nullable=False),
        sa.Column("machine_score", sa.Integer(), nullable=True),
        sa.Column("machine_correct", sa.Boolean(), nullable=True),
        sa.Column("judged", sa.Double(), nullable=True),
        sa.Column("grades", sa.JSON(), nullable=False),
        sa.Column("typed_score", sa.Integer(), nullable=True),
        sa.Column("sounds", sa.Integer(), nullable=False),
        sa.Column("agreed", sa.Integer(), nullable=False),
        sa.Column("harsher", sa.Integer(), nullable=False),
        sa.Column("comment", sa.Text(), nullable=False),
        sa.Column("has_voice", sa.Boolean(), server_default=sa.false(), nullable=False),
        sa.Column("voice", sa.LargeBinary(), nullable=True),
        sa.ForeignKeyConstraint(
            ["attempt_id"],
            ["attempts.id"],
            name=op.f("fk_corrections_attempt_id"),
            ondelete="CASCADE",
        ),
        sa.ForeignKeyConstraint(
            ["teacher_id"],
            ["teachers.id"],
            name=op.f("fk_corrections_teacher_id"),
            ondelete="SET NULL",
        ),
        sa.PrimaryKeyConstraint("attempt_id", name=op.f("pk_corrections")),
    )
    op.create_index(op.f("ix_corrections_teacher_id"), "corrections", ["teacher_id"], unique=False)
    op.create_table(
        "homework_attempts",
        sa.Column("homework_id", sa.Integer(), nullable=False),
        sa.Column("learner_id", sa.Integer(), nullable=False),
        sa.Column("attempt_id", sa.Integer(), nullable=False),
        sa.Column("step", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["attempt_id"],
            ["attempts.id"],
            name=op.f("fk_homework_attempts_attempt_id"),
            ondelete="CASCADE",
        ),
        sa.ForeignKeyConstraint(
            ["homework_id"],
            ["homework.id"],
            name=op.f("fk_homework_attempts_homework_id"),
            ondelete="CASCADE",
        ),
        sa.ForeignKeyConstraint(
            ["learner_id"],
            ["learners.id"],
            name=op.f("fk_homework_attempts_learner_id"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint(
            "homework_id", "learner_id", "attempt_id", name=op.f("pk_homework_attempts")
        ),
    )
    op.create_index(
        op.f("ix_homework_attempts_attempt_id"), "homework_attempts", ["attempt_id"], unique=False
    )
    op.create_index(
        op.f("ix_homework_attempts_learner_id"), "homework_attempts", ["learner_id"], unique=False
    )
    op.add_column("attempts", sa.Column("take_key", sa.Text(), nullable=True))
    op.add_column("attempts", sa.Column("words_per_minute", sa.Integer(), nullable=True))
    op.create_index(
        op.f("ix_attempts_learner_id_take_key"), "attempts", ["learner_id", "take_key"], unique=True
    )
    op.add_column(
        "class_sounds", sa.Column("example", sa.Text(), server_default="", nullable=False)
    )
    op.add_column(
        "classes", sa.Column("is_archived", sa.Boolean(), server_default=sa.false(), nullable=False)
    )
    op.add_column("habits", sa.Column("language", sa.Text(), server_default="en", nullable=False))
    op.add_column("classes", sa.Column("page_language", sa.Text(), nullable=True))
    op.add_column(
        "learner_sounds", sa.Column("example", sa.Text(), server_default="", nullable=False)
    )
    op.add_column(
        "learner_sounds", sa.Column("review_step", sa.Integer(), server_default="0", nullable=False)
    )
    op.add_column("learner_sounds", sa.Column("review_due", sa.Date(), nullable=True))
    op.add_column(
        "learner_texts", sa.Column("review_step", sa.Integer(), server_default="0", nullable=False)
    )
    op.add_column("learner_texts", sa.Column("review_due", sa.Date(), nullable=True))
    op.add_column("learners", sa.Column("person", sa.Text(), server_default="", nullable=False))
    op.add_column("learners", sa.Column("school_id", sa.Text(), server_default="", nullable=False))
    op.add_column(
        "learners",
        sa.Column("is_archived", sa.Boolean(), server_default=sa.false(), nullable=False),
    )
    op.add_column("learners", sa.Column("page_language", sa.Text(), nullable=True))
    op.add_column("learners", sa.Column("pitches", sa.JSON(), server_default="[]", nullable=False))
    op.create_index(op.f("ix_learners_person"), "learners", ["person"], unique=False)
    op.add_column(
        "lessons", sa.Column("is_shared", sa.Boolean(), server_default=sa.false(), nullable=False)
    )
    op.execute("UPDATE learners SET person = CAST(id AS TEXT)")
    op.add_column(
        "attempts", sa.Column("lesson_title", sa.Text(), server_default="", nullable=False)
    )
    op.execute(
        "UPDATE attempts SET lesson_title = (SELECT lessons.title FROM lessons JOIN entries "
        "ON entries.lesson_id = lessons.id WHERE entries.id = attempts.entry_id) "
        "WHERE entry_id IS NOT NULL"
    )
    _give_lessons_a_learner()


def _give_lessons_a_learner() -> None:
    """SQLite rebuilds the table for this, and must not forget the ids that it has given out."""
    is_sqlite = op.get_bind().dialect.name == "sqlite"
    if is_sqlite:
        op.execute("UPDATE sqlite_sequence SET name = 'old lessons' WHERE name = 'lessons'")
    with op.batch_alter_table("lessons", table_kwargs={"sqlite_autoincrement": True}) as lessons:
        lessons.add_column(sa.Column("learner_id", sa.Integer(), nullable=True))
        lessons.create_foreign_key(
            op.f("fk_lessons_learner_id"), "learners", ["learner_id"], ["id"], ondelete="CASCADE"
        )
        lessons.create_index(op.f("ix_lessons_learner_id"), ["learner_id"])
    if is_sqlite:
        op.execute("DELETE FROM sqlite_sequence WHERE name = 'lessons'")
        op.execute("UPDATE sqlite_sequence SET name = 'lessons' WHERE name = 'old lessons'")
