"""`dtwcheck add`, `list` and `remove`: stored words and lessons."""

import argparse
from pathlib import Path

from dtwcheck.cli import console, lesson_lookup, settings
from dtwcheck.errors import OptionError


def register(commands: settings.Commands) -> None:
    parser = lesson_lookup.add_command(
        commands, "add", "store a word or sentence, or add to a stored one"
    )
    parser.add_argument("text", metavar="TEXT", help="the word or sentence, in quotes")
    parser.add_argument("audio", metavar="AUDIO", nargs="*", help="recordings of it, said well")
    lesson_lookup.add_destination(parser)
    parser.add_argument("--voice", help="says it when there is no recording")
    parser.add_argument("--translation", default="")
    parser.add_argument("--picture", metavar="FILE", type=Path)
    parser.add_argument("--video", metavar="FILE", type=Path)
    parser.set_defaults(run=add)

    parser = lesson_lookup.add_command(commands, "list", "list the lessons, or the words of one")
    parser.add_argument("lesson", metavar="LESSON", nargs="?", help="its title or number")
    settings.add_json(parser)
    parser.set_defaults(run=show)

    parser = lesson_lookup.add_command(
        commands, "remove", "remove a stored word, or a whole lesson"
    )
    parser.add_argument("text", metavar="TEXT", nargs="?", help="leave out to remove the lesson")
    parser.add_argument("--lesson", help="its title or number")
    parser.set_defaults(run=remove)


def add(arguments: argparse.Namespace) -> int:
    from dtwcheck.classroom.lessons import lessons
    from dtwcheck.classroom.lessons.packs import PackError
    from dtwcheck.classroom.lessons.packs.media import MAX_BYTES
    from dtwcheck.files import read_limited

    sources = {
        "recording": list(map(settings.audio_source, arguments.audio)),
        "picture": [arguments.picture],
        "video": [arguments.video],
    }
    usual = "My words" if arguments.language in (None, "en") else f"My words ({arguments.language})"
    with lesson_lookup.opened(arguments) as (db, teacher):
        lesson = lesson_lookup.destination(db, teacher, arguments, usual)
        language = lesson.language
        typed = arguments.text, arguments.translation, arguments.voice
        entry = lessons.new_entry(language, *typed, recorded=bool(arguments.audio))
        for kind, limit in MAX_BYTES.items():
            for source in filter(None, sources[kind]):
                data = read_limited(source, limit, kind, PackError)
                lessons.attach(entry, lessons.new_file(kind, data))
        warnings: list[str] = []
        if takes := entry.of_kind("recording"):
            checker = settings.new_checker({"language": language})
            warnings = [
                w for take in takes for w in checker.review_reference(entry.text, take.data)
            ]
        entry = lessons.add(db, lessons.save(db, lesson), entry)
        warnings += lessons.unheard(entry)
    for warning in dict.fromkeys(warnings):
        console.say(warning)
    console.say(f"Stored {entry.plain!r} in {lesson.title!r}.")
    return 0


def show(arguments: argparse.Namespace) -> int:
    from dtwcheck.classroom.lessons import lessons

    with lesson_lookup.opened(arguments, create=False) as (db, teacher):
        rows: list[tuple[object, ...]]
        if arguments.lesson is None:
            offered = lessons.visible_to(db, teacher.id)
            sizes = lessons.sizes(db, offered)
            columns = ("number", "title", "language", "words", "starter")
            rows = [(x.id, x.title, x.language, sizes[x.id], not x.teacher_id) for x in offered]
        else:
            lesson = lesson_lookup.existing(db, teacher, arguments.lesson)
            columns = ("text", "recordings", "voice", "translation", "pair")
            rows = [
                (
                    one.text,
                    len(one.of_kind("recording")),
                    one.voice,
                    one.translation,
                    other and other.text,
                )
                for one in (*lesson.entries, *(w for pair in lesson.pairs for w in pair.words))
                for other in [lessons.twin(one)]
            ]
    console.show_table(columns, rows, json=arguments.json)
    return 0


def remove(arguments: argparse.Namespace) -> int:
    from dtwcheck.classroom.lessons import lessons

    if arguments.text is None and arguments.lesson is None:
        raise OptionError("Say what to remove: a word, or a whole lesson with --lesson.")
    with lesson_lookup.opened(arguments, create=False) as (db, teacher):
        places = [one for one in lessons.visible_to(db, teacher.id) if one.teacher_id]
        if arguments.lesson is not None:
            places = [lesson_lookup.editable(lesson_lookup.existing(db, teacher, arguments.lesson))]
        if arguments.text is None:
            lessons.remove(db, places[0])
            done = f"Removed the lesson {places[0].title!r}."
        else:
            found = {one: lessons.saying(db, one, arguments.text) for one in places}
            holders = [one for one, entries in found.items() if entries]
            if not holders:
                raise OptionError(f"{arguments.text!r} is not stored. See: dtwcheck list LESSON")
            if len(holders) > 1:
                titles = ", ".join(repr(one.title) for one in holders)
                raise OptionError(f"{arguments.text!r} is in {titles}. Choose one with --lesson.")
            entries = found[holders[0]]
            for entry in [one for one in entries if not one.pair_id] or entries[:1]:
                lessons.remove(db, entry)
            done = f"Removed {arguments.text!r} from {holders[0].title!r}."
    console.say(done)
    return 0
