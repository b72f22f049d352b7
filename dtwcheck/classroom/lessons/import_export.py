"""Move lessons between the database and the format of references/."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict
from functools import cache

from sqlalchemy.orm import Session

from dtwcheck.classroom.lessons import game, lessons, packs
from dtwcheck.classroom.lessons.examples import MAX_TAKES, text_key
from dtwcheck.classroom.lessons.packs.manifest import naming
from dtwcheck.classroom.store.models import Entry, File, Lesson, Teacher
from dtwcheck.errors import TextError
from dtwcheck.phrases import phrase
from dtwcheck.text.transcribe import transcribe


def import_lesson(db: Session, teacher: Teacher, pack: packs.LessonPack) -> Lesson:
    """Always as a new lesson."""
    texts = [item.text for item in pack.items] + [w for pair in pack.pairs for w in pair.words]
    for text in texts:
        try:
            transcribe(text, pack.language)
        except TextError as cause:
            raise packs.PackError(f"{text[:40]!r}: {cause}") from None
    for item in pack.items:
        if len(item.recordings) > MAX_TAKES:
            raise packs.PackError(
                phrase(
                    "{text} has over {most} recordings. Drop some.",
                    text=repr(item.text[:40]),
                    most=MAX_TAKES,
                )
            )
    return put(db, Lesson(teacher_id=teacher.id), pack)


def put(db: Session, lesson: Lesson, pack: packs.LessonPack) -> Lesson:
    lesson.title, lesson.language, lesson.description = pack.title, pack.language, pack.description
    lesson.sounds = [asdict(sound) for sound in pack.sounds]
    lessons.save(db, lesson)
    lessons.append(db, lesson, item_entries(pack))
    for halves in pair_entries(pack):
        lessons.put_pair(db, lesson, halves)
    db.flush()
    return lesson


def item_entries(pack: packs.LessonPack) -> list[Entry]:
    """The lesson's words and sentences, in no lesson yet."""
    entries = []
    for item in pack.items:
        made = _entry(item.text, pack.language, item.recordings)
        made.voice, made.translation = item.voice, item.translation
        made.accepted, made.wrong = list(item.accepted), [asdict(one) for one in item.wrong]
        with naming(repr(item.text[:40])):
            game.check_answers(made, pack.language)
        extras = {"picture": item.picture, "video": item.video}
        made.files += [_file(kind, media) for kind, media in extras.items() if media]
        entries.append(made)
    return entries


def pair_entries(pack: packs.LessonPack) -> Iterator[list[Entry]]:
    """The entries of each pair: its two words, then each sentence with either."""
    for pair in pack.pairs:
        words = list(enumerate(pair.words))
        yield [_entry(word, pack.language, pair.recordings[at : at + 1]) for at, word in words] + [
            _entry(one.with_word(word), pack.language, one.recordings[at : at + 1], one.text)
            for one in pair.sentences
            for at, word in words
        ]


def _entry(text: str, language: str, recordings: Iterable[packs.Media], frame: str = "") -> Entry:
    files = [_file("recording", one) for one in recordings]
    key = text_key(text, language)
    return Entry(
        text=text, text_key=key, files=files, frame=frame, translation="", accepted=[], wrong=[]
    )


def as_pack(lesson: Lesson) -> packs.LessonPack:
    items = tuple(
        packs.Item(
            entry.text,
            _media(entry, "recording"),
            entry.voice,
            entry.translation,
            next(iter(_media(entry, "picture")), None),
            next(iter(_media(entry, "video")), None),
            tuple(entry.accepted),
            tuple(packs.WrongAnswer(**one) for one in entry.wrong),
        )
        for entry in lesson.entries
    )
    pairs = tuple(
        packs.MinimalPair(
            (pair.words[0].text, pair.words[1].text),
            _both(pair.words),
            tuple(packs.PairSentence(two[0].frame, _both(two)) for two in pair.sentences),
        )
        for pair in lesson.pairs
    )
    sounds = tuple(packs.FocusSound(**sound) for sound in lesson.sounds)
    return packs.LessonPack(lesson.title, lesson.language, lesson.description, sounds, items, pairs)


def _both(two: list[Entry]) -> tuple[packs.Media, ...]:
    found = _media(two[0], "recording") + _media(two[1], "recording")
    return found if len(found) == 2 else ()


def _media(entry: Entry, kind: str) -> tuple[packs.Media, ...]:
    def of(file: File) -> packs.Media:
        return packs.Media(entry.plain, file.media_type, lambda: file.data)

    return tuple(map(of, entry.of_kind(kind)))


def _file(kind: str, media: packs.Media) -> File:
    data = media.read()
    is_shipped = packs.recording_digest(data) in _starter_recordings()
    return File(kind=kind, media_type=media.media_type, data=data, from_starter=is_shipped)


@cache
def _starter_recordings() -> frozenset[str]:
    """Known by content, so that they stay out of plain checks when copied or imported too."""
    recordings: list[packs.Media] = []
    for lesson in packs.starter_lessons():
        recordings += [one for item in lesson.items for one in item.recordings]
        for pair in lesson.pairs:
            recordings += pair.recordings
            recordings += [one for sentence in pair.sentences for one in sentence.recordings]
    earlier = packs.EARLIER_RECORDINGS.read_text("ascii").split()
    return frozenset([*earlier, *(packs.recording_digest(one.read()) for one in recordings)])
