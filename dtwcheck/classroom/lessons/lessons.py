"""Lessons, and the words, pairs and files in them."""

import re
from collections.abc import Sequence

from sqlalchemy import delete, func, select
from sqlalchemy.orm import Session, selectinload

from dtwcheck.classroom import inputs
from dtwcheck.classroom.homework import marks
from dtwcheck.classroom.inputs import InputError
from dtwcheck.classroom.lessons import game
from dtwcheck.classroom.lessons.examples import MAX_TAKES, Example, text_key, usable_voice
from dtwcheck.classroom.lessons.packs import BLANK, checked_media
from dtwcheck.classroom.lessons.packs.manifest import MAX_ENTRIES, MAX_SENTENCES
from dtwcheck.classroom.lessons.packs.records import MediaKind
from dtwcheck.classroom.store.blobs import flac_bytes
from dtwcheck.classroom.store.models import Entry, File, Lesson, Pair, SchoolClass, Teacher
from dtwcheck.errors import DtwcheckError, TextError, VoiceError
from dtwcheck.limits import MAX_TEXT, MAX_TITLE
from dtwcheck.phrases import phrase
from dtwcheck.prosody.contrasts import differ_in_prosody
from dtwcheck.synthesis.voices import find_voice
from dtwcheck.text import languages
from dtwcheck.text.transcribe import require_readable, transcribe

PAGE = 100


def visible_to(db: Session, teacher_id: int) -> list[Lesson]:
    """The teacher's own, then the starter course."""
    query = select(Lesson).where((Lesson.teacher_id == teacher_id) | Lesson.teacher_id.is_(None))
    query = query.filter_by(learner_id=None)
    return sorted(db.scalars(query), key=lambda lesson: (lesson.starter_key or "", lesson.id))


def for_class(db: Session, school_class: SchoolClass) -> list[Lesson]:
    """The lessons that a class may practise freely. Someone who practises alone gets them all."""
    if school_class.code is None:
        return visible_to(db, school_class.teacher_id)
    return sorted(school_class.lessons, key=lambda lesson: (lesson.starter_key or "", lesson.id))


def sizes(db: Session, lessons: Sequence[Lesson]) -> dict[int, int]:
    """How many words and sentences each has, pairs aside."""
    ids = [lesson.id for lesson in lessons]
    query = select(Entry.lesson_id, func.count()).filter_by(pair_id=None)
    counted = db.execute(query.where(Entry.lesson_id.in_(ids)).group_by(Entry.lesson_id))
    return dict.fromkeys(ids, 0) | {row[0]: row[1] for row in counted}


def page_of_entries(db: Session, lesson: Lesson, page: int) -> list[Entry]:
    query = select(Entry).filter_by(lesson_id=lesson.id, pair_id=None)
    query = query.order_by(Entry.position, Entry.id).offset(page * PAGE).limit(PAGE)
    return list(db.scalars(query.options(selectinload(Entry.files))))


def new_lesson(teacher: Teacher, title: str, language: str) -> Lesson:
    title = inputs.line(title, phrase("lesson's title"), MAX_TITLE)
    return Lesson(teacher_id=teacher.id, title=title, language=languages.normalise(language))


def save(db: Session, lesson: Lesson) -> Lesson:
    db.add(lesson)
    db.flush()
    return lesson


def saying(db: Session, lesson: Lesson, text: str) -> list[Entry]:
    """The lesson's entries with that text, whatever its case or markup."""
    key = text_key(text, lesson.language)
    return list(db.scalars(select(Entry).filter_by(lesson_id=lesson.id, text_key=key)))


def describe(lesson: Lesson, title: str, description: str) -> None:
    lesson.title = inputs.line(title, phrase("lesson's title"), MAX_TITLE)
    lesson.description = inputs.line(description, phrase("description"), MAX_TEXT, required=False)


def remove(db: Session, part: Lesson | Pair | Entry | File) -> None:
    """Learners keep their attempts."""
    if isinstance(part, Entry) and part.pair:
        part = part.pair
    if isinstance(part, Entry | Pair):
        leaving = part.entries if isinstance(part, Pair) else [part]
        marks.drop_steps(db, part.lesson_id, {entry.id for entry in leaving})
    db.execute(delete(type(part)).filter_by(id=part.id))


def new_entry(
    language: str,
    text: str,
    translation: str = "",
    voice: str | None = None,
    *,
    recorded: bool = False,
) -> Entry:
    """Checked, but in no lesson yet. `recorded` says that it will come with a recording."""
    edit(entry := Entry(), language, text, translation, voice, recorded=recorded)
    return entry


def edit(
    entry: Entry,
    language: str,
    text: str,
    translation: str,
    voice: str | None,
    *,
    recorded: bool = False,
) -> None:
    with inputs.about("text"):
        text = inputs.line(text, phrase("word or sentence"), MAX_TEXT)
        _require_checkable(text, language, recorded or bool(entry.of_kind("recording")))
    entry.voice = find_voice(voice, language).name if voice else None
    entry.text, entry.text_key = text, text_key(text, language)
    with inputs.about("translation"):
        entry.translation = inputs.line(
            translation, phrase("translation"), MAX_TEXT, required=False
        )
    game.check_answers(entry, language)


def change_language(db: Session, lesson: Lesson, language: str) -> None:
    """Refused, with nothing changed, if one of its words could not be checked in that language."""
    tag = languages.normalise(language)
    if tag == lesson.language:
        return
    query = select(Entry).filter_by(lesson_id=lesson.id).options(selectinload(Entry.files))
    entries = list(db.scalars(query))
    for entry in entries:
        _require_checkable(entry.text, tag, bool(entry.of_kind("recording")))
        game.check_answers(entry, tag)
    for entry in entries:
        entry.text_key, entry.voice = text_key(entry.text, tag), usable_voice(entry.voice, tag)
    lesson.language = tag


def _require_checkable(text: str, language: str, recorded: bool) -> None:
    """A recording makes any word checkable. In a language with no voice, it has yet to come."""
    transcript = transcribe(text, language)
    if not recorded and languages.espeak_voice(transcript.language):
        require_readable(transcript)


def append(db: Session, lesson: Lesson, entries: Sequence[Entry]) -> None:
    if sizes(db, [lesson])[lesson.id] + len(entries) > MAX_ENTRIES:
        raise InputError(
            phrase(
                "A lesson holds at most {most} words. Start another lesson.",
                most=f"{MAX_ENTRIES:,}",
            )
        )
    last = db.scalar(select(func.max(Entry.position)).filter_by(lesson_id=lesson.id)) or 0
    for position, entry in enumerate(entries, last + 1):
        entry.lesson_id, entry.position = lesson.id, position
    db.add_all(entries)
    db.flush()


def add(db: Session, lesson: Lesson, entry: Entry) -> Entry:
    """A text that the lesson has already gains what is new instead of appearing twice."""
    for old in saying(db, lesson, entry.text):
        if not old.pair_id and entry.text in (old.text, old.plain):
            old.translation = entry.translation or old.translation
            old.voice = entry.voice or old.voice
            for file in entry.files:
                attach(old, File(kind=file.kind, media_type=file.media_type, data=file.data))
            return old
    append(db, lesson, [entry])
    return entry


def add_prompt(
    db: Session, lesson: Lesson, prompt: str, accepted: list[str], wrong: list[tuple[str, str]]
) -> Entry:
    """A text that the lesson has already becomes the model answer, unless it has another prompt."""
    prompt = inputs.line(prompt, phrase("prompt"), MAX_TEXT)
    model, *others = [one for one in accepted if one.strip()] or [""]
    entry = new_entry(lesson.language, inputs.line(model, phrase("accepted answer"), MAX_TEXT))
    game.readable(entry.text, lesson.language)
    same = (one for one in saying(db, lesson, entry.text) if entry.text in (one.text, one.plain))
    old = next((one for one in same if not one.pair_id and one.translation in ("", prompt)), None)
    if old and (old.accepted or old.wrong):
        raise InputError(
            phrase("That prompt is here already. Press its answer under Words to change it.")
        )
    game.set_answers(entry := old or entry, prompt, others, wrong)
    game.check_answers(entry, lesson.language)
    if not old:
        append(db, lesson, [entry])
    return entry


def move(entry: Entry, step: int) -> None:
    order = list(entry.lesson.entries)
    if entry in order:
        at = order.index(entry)
        order.insert(max(at + step, 0), order.pop(at))
        for position, one in enumerate(order, 1):
            one.position = position


def new_file(kind: MediaKind, data: bytes) -> File:
    if kind == "recording":
        checked_media(data, kind)
        return File(kind=kind, media_type="audio/flac", data=flac_bytes(data))
    return File(kind=kind, media_type=checked_media(data, kind).media_type, data=data)


def attach(entry: Entry, file: File) -> None:
    """An entry has one picture and one clip, and one recording if it is part of a pair."""
    earlier = entry.of_kind(file.kind)
    if file.kind != "recording" or entry.pair_id:
        for old in earlier:
            entry.files.remove(old)
    elif len(earlier) >= MAX_TAKES:
        raise InputError(
            phrase("A word can have {most} recordings. Remove one first.", most=MAX_TAKES)
        )
    entry.files.append(file)


def add_pair(db: Session, lesson: Lesson, first: str, second: str, frames: Sequence[str]) -> Pair:
    """Each of `frames` is a sentence with a blank where either word fits."""
    words = [_half(lesson, name, word) for name, word in (("first", first), ("second", second))]
    one, other = (transcribe(word.text, lesson.language) for word in words)
    sounds = [[s.ipa for word in each.words for s in word.variants[0]] for each in (one, other)]
    alike = sounds[0] == sounds[1] or words[0].text.casefold() == words[1].text.casefold()
    if alike and not differ_in_prosody(one, other):
        raise InputError(
            phrase("Those two words sound the same. Choose two that differ in one sound.")
        )
    if len(frames) > MAX_SENTENCES:
        raise InputError(
            phrase("A pair can have {most} sentences. Leave some out.", most=MAX_SENTENCES)
        )
    entries = list(words)
    for sentence in frames:
        frame, blanks = re.subn("_+", BLANK, inputs.line(sentence, phrase("sentence"), MAX_TEXT))
        if blanks != 1:
            raise InputError(
                phrase("Put one {blank} in each sentence, where the word goes.", blank=BLANK),
                field="sentences",
            )
        for word in words:
            entries.append(new_entry(lesson.language, frame.replace(BLANK, word.text)))
            entries[-1].frame = frame
    return put_pair(db, lesson, entries)


def _half(lesson: Lesson, field: str, word: str) -> Entry:
    try:
        return new_entry(lesson.language, word)
    except DtwcheckError as cause:
        raise InputError(str(cause), field=field) from None


def put_pair(db: Session, lesson: Lesson, entries: list[Entry]) -> Pair:
    for position, entry in enumerate(entries):
        entry.lesson, entry.position = lesson, position
    db.add(pair := Pair(lesson=lesson, entries=entries))
    return pair


def twin(entry: Entry) -> Entry | None:
    """The other half, for an entry of a pair."""
    return entry.pair.entries[entry.position ^ 1] if entry.pair else None


def example_of(entry: Entry) -> Example:
    """Half a pair uses its recording only if the other has one, or the voice would tell."""
    other = twin(entry)
    files = [] if other and not other.of_kind("recording") else entry.of_kind("recording")
    voice = usable_voice(entry.voice, entry.lesson.language)
    return Example(entry.text, [file.data for file in files], voice)


def unheard(entry: Entry) -> tuple[str, ...]:
    """A warning if nothing can say the entry to a learner."""
    try:
        if not entry.of_kind("recording"):
            find_voice(usable_voice(entry.voice, entry.lesson.language), entry.lesson.language)
            _require_checkable(entry.text, entry.lesson.language, recorded=False)
    except (TextError, VoiceError) as cause:
        return (str(cause),)
    return ()
