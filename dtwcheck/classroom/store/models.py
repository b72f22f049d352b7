"""The tables. Any change here needs a migration; see docs/storage.md."""

import secrets
import time
from datetime import date
from typing import Annotated, Any

from sqlalchemy import JSON, Double, ForeignKey, Index, MetaData, Text, false
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column, relationship

from dtwcheck.classroom.lessons.packs.records import BLANK
from dtwcheck.diagnosis.findings import Rule
from dtwcheck.display.palettes import DEFAULT_PALETTE
from dtwcheck.options import Options
from dtwcheck.text import markup


def new_stamp() -> str:
    return secrets.token_hex(12)


def _within(table: str, **options: Any) -> Any:
    """A foreign key whose row is deleted with the one it belongs to."""
    return mapped_column(ForeignKey(f"{table}.id", ondelete="CASCADE"), **options)


def _about(table: str) -> Any:
    """A foreign key that becomes null when the row it refers to is deleted."""
    return mapped_column(ForeignKey(f"{table}.id", ondelete="SET NULL"), index=True)


Id = Annotated[int, mapped_column(primary_key=True)]
Key = Annotated[str, mapped_column(primary_key=True)]
Count = Annotated[int, mapped_column(default=0)]
Words = Annotated[str, mapped_column(default="")]
Created = Annotated[float, mapped_column(default=lambda: time.time())]  # seconds since 1970
Stamp = Annotated[str, mapped_column(default=new_stamp)]  # a new one signs the account out
Flag = Annotated[bool, mapped_column(default=False, server_default=false())]
Note = Annotated[str, mapped_column(default="", server_default="")]
Blob = Annotated[bytes, mapped_column(deferred=True)]
_OWNED: dict[str, Any] = {"cascade": "all, delete-orphan", "passive_deletes": True}


class Base(DeclarativeBase):
    type_annotation_map = {str: Text, float: Double}
    # SQLite's migrations can change only the constraints that have names.
    metadata = MetaData(
        naming_convention={
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "pk": "pk_%(table_name)s",
        }
    )


class Numbered(Base):
    """A table whose ids are never used twice, so that an old link cannot reach a newer row."""

    __abstract__ = True
    __table_args__: Any = {"sqlite_autoincrement": True}
    id: Mapped[Id] = mapped_column(sort_order=-1)


class Setting(Base):
    __tablename__ = "settings"
    name: Mapped[Key]
    value: Mapped[str]


class Teacher(Numbered):
    __tablename__ = "teachers"
    name: Mapped[Words]
    name_key: Mapped[str | None] = mapped_column(unique=True)  # None until it has an account
    password_hash: Mapped[Words]
    stamp: Mapped[Stamp]
    token_hash: Mapped[str | None] = mapped_column(unique=True)


class Invitation(Base):
    __tablename__ = "invitations"
    code_hash: Mapped[Key]
    for_first_teacher: Mapped[bool]
    created: Mapped[Created]


class Guesses(Base):
    __tablename__ = "guesses"
    subject: Mapped[Key]
    count: Mapped[Count]
    barred_until: Mapped[float]


class SchoolClass(Numbered):
    __tablename__ = "classes"
    teacher_id: Mapped[int] = _within("teachers", index=True)
    name: Mapped[str]
    code: Mapped[str | None] = mapped_column(unique=True)  # None for a teacher's own practice
    is_open: Mapped[bool] = mapped_column(default=True)
    strictness: Mapped[str] = mapped_column(default=Options.strictness)
    palette: Mapped[str] = mapped_column(default=DEFAULT_PALETTE)
    keep_days: Mapped[int | None]  # None keeps audio until it is deleted
    sound_set: Mapped[str] = mapped_column(default="full")  # how the translation game listens
    own_sound_set: Mapped[dict[str, Any] | None] = mapped_column(JSON(none_as_null=True))
    is_archived: Mapped[Flag]
    page_language: Mapped[str | None]  # None until one is chosen
    lessons: Mapped[list["Lesson"]] = relationship(
        secondary="assignments", order_by="Lesson.id", back_populates="classes"
    )
    teacher: Mapped[Teacher] = relationship()
    co_teachers: Mapped[list[Teacher]] = relationship(secondary="co_teachers", order_by=Teacher.id)


class CoTeacher(Base):
    __tablename__ = "co_teachers"
    class_id: Mapped[int] = _within("classes", primary_key=True)
    teacher_id: Mapped[int] = _within("teachers", primary_key=True, index=True)


class ClassLesson(Base):
    """A lesson that a class may practise freely. What it must do is a `Homework`."""

    __tablename__ = "assignments"
    class_id: Mapped[int] = _within("classes", primary_key=True)
    lesson_id: Mapped[int] = _within("lessons", primary_key=True, index=True)


class Learner(Numbered):
    """A learner in one class. Rows with the same `person` share a PIN and a session."""

    __tablename__ = "learners"
    __table_args__ = (Index(None, "class_id", "name_key", unique=True), Numbered.__table_args__)
    class_id: Mapped[int] = _within("classes")
    name: Mapped[str]
    name_key: Mapped[str]
    pin_hash: Mapped[Words]
    stamp: Mapped[Stamp]
    attempts: Mapped[Count]
    last_attempt: Mapped[float | None]
    # Over the texts that were scored more than once.
    repeated: Mapped[Count]
    first_total: Mapped[Count]
    latest_total: Mapped[Count]
    person: Mapped[str] = mapped_column(default=new_stamp, server_default="", index=True)
    school_id: Mapped[Note]  # how the school's own gradebook knows them
    is_archived: Mapped[Flag]
    page_language: Mapped[str | None]  # None until one is chosen
    # The usual pitch of their latest takes, in hertz.
    pitches: Mapped[list[float]] = mapped_column(JSON, default=list, server_default="[]")
    school_class: Mapped[SchoolClass] = relationship()


class Lesson(Numbered):
    __tablename__ = "lessons"
    teacher_id: Mapped[int | None] = _within("teachers", index=True)  # None in the starter course
    starter_key: Mapped[str | None] = mapped_column(unique=True)
    title: Mapped[str]
    language: Mapped[str]
    description: Mapped[Words]
    sounds: Mapped[list[dict[str, str]]] = mapped_column(JSON, default=list)
    learner_id: Mapped[int | None] = _within("learners", index=True)  # whose own words these are
    is_shared: Mapped[Flag]  # with the school's other teachers
    teacher: Mapped[Teacher | None] = relationship()
    entries: Mapped[list["Entry"]] = relationship(
        primaryjoin="and_(Entry.lesson_id == Lesson.id, Entry.pair_id == None)",
        order_by="(Entry.position, Entry.id)",
        viewonly=True,
    )
    pairs: Mapped[list["Pair"]] = relationship(order_by="Pair.id", viewonly=True)
    classes: Mapped[list[SchoolClass]] = relationship(
        secondary="assignments", back_populates="lessons"
    )


class Pair(Numbered):
    """A minimal pair. Its entries come in twos: the words, then each sentence with either."""

    __tablename__ = "pairs"
    lesson_id: Mapped[int] = _within("lessons", index=True)
    entries: Mapped[list["Entry"]] = relationship(
        order_by="Entry.position", back_populates="pair", lazy="selectin", **_OWNED
    )
    lesson: Mapped[Lesson] = relationship()

    @property
    def words(self) -> list["Entry"]:
        return self.entries[:2]

    @property
    def sentences(self) -> list[list["Entry"]]:
        return [self.entries[at : at + 2] for at in range(2, len(self.entries), 2)]


class Entry(Numbered):
    """A word or sentence to say."""

    __tablename__ = "entries"
    lesson_id: Mapped[int] = _within("lessons", index=True)
    pair_id: Mapped[int | None] = _within("pairs", index=True)
    position: Mapped[Count]
    text: Mapped[str]  # may hold override markup
    text_key: Mapped[str] = mapped_column(index=True)
    frame: Mapped[Words]  # of a pair's sentence: the text with a blank for the word
    translation: Mapped[Words]  # also the prompt in the translation game
    accepted: Mapped[list[str]] = mapped_column(JSON, default=list)  # answers besides `text`
    wrong: Mapped[list[dict[str, str]]] = mapped_column(JSON, default=list)  # text and comment
    voice: Mapped[str | None]
    lesson: Mapped[Lesson] = relationship()
    pair: Mapped[Pair | None] = relationship(back_populates="entries")
    files: Mapped[list["File"]] = relationship(order_by="File.id", **_OWNED)

    @property
    def plain(self) -> str:
        return markup.parse(self.text)[0]

    @property
    def around_blank(self) -> list[str]:
        return [markup.parse(part)[0] for part in self.frame.split(BLANK)]

    def of_kind(self, kind: str) -> list["File"]:
        return [file for file in self.files if file.kind == kind]


class File(Numbered):
    __tablename__ = "files"
    entry_id: Mapped[int] = _within("entries", index=True)
    kind: Mapped[str]  # recording, picture or video
    media_type: Mapped[str]
    from_starter: Mapped[bool] = mapped_column(default=False)
    data: Mapped[Blob]


class Attempt(Numbered):
    """One answer. Its score and result are the teacher's once she has made a `Correction`."""

    __tablename__ = "attempts"
    __table_args__ = (
        Index(None, "learner_id", "id"),
        Index(None, "learner_id", "take_key", unique=True),
        Numbered.__table_args__,
    )
    learner_id: Mapped[int] = _within("learners")
    entry_id: Mapped[int | None] = _about("entries")
    exercise: Mapped[str]
    text: Mapped[str]  # as it was checked, with any markup
    language: Mapped[str]
    created: Mapped[Created]
    score: Mapped[int | None]
    correct: Mapped[bool | None]  # in an exercise that has a right answer
    answer: Mapped[Words]  # the word that was chosen or heard
    result: Mapped[dict[str, Any] | None] = mapped_column(JSON(none_as_null=True))
    lesson_title: Mapped[Note]  # as it was then
    take_key: Mapped[str | None]  # from the browser, so that a take sent twice counts once
    words_per_minute: Mapped[int | None]  # words read correctly, in a passage
    learner: Mapped[Learner] = relationship()
    entry: Mapped[Entry | None] = relationship()
    correction: Mapped["Correction | None"] = relationship(back_populates="attempt", **_OWNED)


class AttemptAudio(Base):
    """An attempt's recording and heatmap, which are deleted when the class's time is up."""

    __tablename__ = "attempt_audio"
    __table_args__ = (Index(None, "class_id", "created"),)
    attempt_id: Mapped[int] = _within("attempts", primary_key=True)
    class_id: Mapped[int] = _within("classes")
    created: Mapped[Created]
    heatmap: Mapped[bytes | None] = mapped_column(deferred=True)
    flac: Mapped[Blob]


class Bookmark(Base):
    """Where a learner left an exercise."""

    __tablename__ = "bookmarks"
    learner_id: Mapped[int] = _within("learners", primary_key=True)
    lesson_id: Mapped[int] = _within("lessons", primary_key=True, index=True)
    exercise: Mapped[Key]
    entry_id: Mapped[int | None] = _about("entries")
    updated: Mapped[Created]
    finished: Mapped[Flag]


class Correction(Base):
    """What a teacher made of an attempt, and the machine's verdict that hers replaced."""

    __tablename__ = "corrections"
    attempt_id: Mapped[int] = _within("attempts", primary_key=True)
    teacher_id: Mapped[int | None] = _about("teachers")
    updated: Mapped[Created]
    machine_result: Mapped[dict[str, Any]] = mapped_column(JSON, deferred=True)
    machine_score: Mapped[int | None]
    machine_correct: Mapped[bool | None]
    judged: Mapped[float | None]  # when she confirmed or changed it; None if she only commented
    grades: Mapped[dict[str, str]] = mapped_column(JSON, default=dict)  # where she differs
    typed_score: Mapped[int | None]
    sounds: Mapped[Count]  # that both judged
    agreed: Mapped[Count]
    harsher: Mapped[Count]  # where the machine's colour was worse than hers
    comment: Mapped[Words]
    has_voice: Mapped[Flag]
    voice: Mapped[bytes | None] = mapped_column(deferred=True)  # a spoken comment, as FLAC
    attempt: Mapped[Attempt] = relationship(back_populates="correction")


class Homework(Numbered):
    """Exercises of one lesson, set for a class or for some of its learners."""

    __tablename__ = "homework"
    class_id: Mapped[int] = _within("classes", index=True)
    lesson_id: Mapped[int | None] = _about("lessons")
    title: Mapped[str]
    starts: Mapped[date]
    due: Mapped[date]  # by the end of that day
    pass_score: Mapped[int | None]  # None if it is enough to try each step
    for_everyone: Mapped[bool]
    # Each has an exercise, the ids of the entries that answer it, and a text to show.
    steps: Mapped[list[dict[str, Any]]] = mapped_column(JSON)
    school_class: Mapped[SchoolClass] = relationship()
    lesson: Mapped[Lesson | None] = relationship()

    @property
    def exercises(self) -> list[str]:
        return list(dict.fromkeys(step["exercise"] for step in self.steps))


class HomeworkLearner(Base):
    __tablename__ = "homework_learners"
    homework_id: Mapped[int] = _within("homework", primary_key=True)
    learner_id: Mapped[int] = _within("learners", primary_key=True, index=True)


class HomeworkAttempt(Base):
    """An attempt that answers a step of a homework. The link outlives the lesson."""

    __tablename__ = "homework_attempts"
    homework_id: Mapped[int] = _within("homework", primary_key=True)
    learner_id: Mapped[int] = _within("learners", primary_key=True, index=True)
    attempt_id: Mapped[int] = _within("attempts", primary_key=True, index=True)
    step: Mapped[int]


class Review(Base):
    """The latest search for a learner's error patterns.

    Audio is deleted oldest first, so this goes as soon as any recording that it rests on does.
    """

    __tablename__ = "reviews"
    learner_id: Mapped[int] = _within("learners", primary_key=True)
    oldest_id: Mapped[int | None] = mapped_column(
        ForeignKey("attempt_audio.attempt_id", ondelete="CASCADE"), index=True
    )
    since: Mapped[float | None]  # when that recording was made
    attempts: Mapped[Count]  # the learner's, at the time
    takes: Mapped[Count]
    habits: Mapped[list["Habit"]] = relationship(order_by="Habit.rank", **_OWNED)


class Habit(Base):
    __tablename__ = "habits"
    learner_id: Mapped[int] = mapped_column(
        ForeignKey("reviews.learner_id", ondelete="CASCADE"), primary_key=True
    )
    rank: Mapped[int] = mapped_column(primary_key=True)
    phone: Mapped[str]
    heard: Mapped[str]
    left: Mapped[str | None]
    right: Mapped[str | None]
    language: Mapped[str] = mapped_column(default="en", server_default="en")
    count: Mapped[Count]
    chances: Mapped[Count]
    examples: Mapped[list[dict[str, Any]]] = mapped_column(JSON)  # attempt, word and text

    @property
    def rule(self) -> Rule:
        return Rule(self.phone, self.heard, self.left, self.right, self.language)


# Running totals, written with each attempt, so that no report has to read the attempts.


class SoundTotal:
    language: Mapped[Key]
    sound: Mapped[Key]  # ARPAbet in English, else IPA
    count: Mapped[Count]
    good: Mapped[Count]
    example: Mapped[Note]  # a word that has the sound


class Reviewed:
    """Where a word or sound stands in the daily review."""

    review_step: Mapped[int] = mapped_column(default=0, server_default="0")
    review_due: Mapped[date | None]


class LearnerSound(SoundTotal, Reviewed, Base):
    __tablename__ = "learner_sounds"
    learner_id: Mapped[int] = _within("learners", primary_key=True, sort_order=-1)
    trouble: Mapped[float]  # 0 to 1, weighted towards the latest attempts


class ClassSound(SoundTotal, Base):
    __tablename__ = "class_sounds"
    class_id: Mapped[int] = _within("classes", primary_key=True, sort_order=-1)


class LearnerProsody(Base):
    """How often a learner was asked for one stress, tone, length or tune and gave another."""

    __tablename__ = "learner_prosody"
    learner_id: Mapped[int] = _within("learners", primary_key=True)
    kind: Mapped[Key]
    expected: Mapped[Key]
    heard: Mapped[Key]
    count: Mapped[Count]
    flagged: Mapped[Count]
    words: Mapped[list[str]] = mapped_column(JSON, default=list)  # the latest that were flagged


class Mark(Base):
    """A learner's standing in one homework. There is none until they have made an attempt."""

    __tablename__ = "marks"
    learner_id: Mapped[int] = _within("learners", primary_key=True)
    homework_id: Mapped[int] = _within("homework", primary_key=True, index=True)
    tried: Mapped[Count]  # steps
    passed: Mapped[Count]
    attempts: Mapped[Count]
    score: Mapped[Count]
    is_done: Mapped[bool]
    is_late: Mapped[bool]
    words_per_minute: Mapped[int | None]


class LearnerText(Reviewed, Base):
    __tablename__ = "learner_texts"
    learner_id: Mapped[int] = _within("learners", primary_key=True)
    text_key: Mapped[Key]
    text: Mapped[str]
    entry_id: Mapped[int | None] = _about("entries")
    count: Mapped[Count]
    first_score: Mapped[int]
    latest_score: Mapped[int]
    needs_work: Mapped[bool]  # whether the latest had a sound that was not good
    latest: Mapped[float]
    entry: Mapped[Entry | None] = relationship()


class LearnerDay(Base):
    __tablename__ = "learner_days"
    learner_id: Mapped[int] = _within("learners", primary_key=True)
    day: Mapped[date] = mapped_column(primary_key=True)
    count: Mapped[Count]
    total: Mapped[Count]
