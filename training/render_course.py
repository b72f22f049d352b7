"""Render the starter course's recordings with the default voice, and verify each by the GOP path.

    python -m training.render_course

A recording that exists and passes is left alone. The exit status is 1 if any still fails.
"""

import argparse
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from dtwcheck.audio.encode import mp3_bytes
from dtwcheck.checker import Checker
from dtwcheck.classroom.lessons.packs import (
    EARLIER_RECORDINGS,
    STARTER_FOLDER,
    LessonPack,
    recording_digest,
    starter_lessons,
)
from dtwcheck.errors import AudioError, DtwcheckError
from dtwcheck.files import write_whole
from dtwcheck.synthesis.speak import speak
from dtwcheck.synthesis.voices import find_voice
from dtwcheck.text.transcribe import transcribe

SPEEDS = (1.0, 0.93, 1.07, 0.86, 1.14)
PEAK = 0.7

# Each flaw in words, and whether it is a wrong sound rather than an unclear one.
Flaws = list[tuple[str, bool]]


def recordings(lesson: LessonPack) -> dict[str, str]:
    """The text of each of the lesson's recordings, by file name."""

    def each() -> Iterator[tuple[str, str]]:
        for item in lesson.items:
            yield from ((media.name, item.text) for media in item.recordings)
        for pair in lesson.pairs:
            for at, word in enumerate(pair.words):
                yield pair.recordings[at].name, word
                for sentence in pair.sentences:
                    yield sentence.recordings[at].name, sentence.with_word(word)

    return dict(each())


def flaws(checker: Checker, text: str, audio: bytes) -> Flaws:
    try:
        result = checker.check(text, audio, method="gop", language="en-US")
    except AudioError:
        return [("unreadable", True)]
    if result.status != "ok":
        return [(result.status, True)]
    found: Flaws = []
    for word in result.words:
        found += [
            (f"{sound.phone} in {word.text} is {sound.grade}", sound.grade == "bad")
            for sound in word.phones
            if sound.grade != "good"
        ]
        found += [(f"{word.text} has an extra {one.heard or 'sound'}", False) for one in word.added]
    return found


def render(text: str, speed: float) -> bytes:
    samples = speak(transcribe(text, "en"), replace(find_voice(None, "en"), speed=speed))
    return mp3_bytes(samples * (PEAK / np.abs(samples).max()))


def refresh(checker: Checker, text: str, path: Path, *, afresh: bool = False) -> Flaws:
    """Leave the best take at `path`, and give its flaws. A tie keeps the file that is there."""
    best = flaws(checker, text, path.read_bytes()) if path.exists() and not afresh else None
    for speed in SPEEDS:
        if best == []:
            break
        found = flaws(checker, text, audio := render(text, speed))
        if best is None or _badness(found) < _badness(best):
            write_whole(path, audio)
            best = found
    return best or []


def _remember(replaced: bytes) -> None:
    if (digest := recording_digest(replaced)) not in EARLIER_RECORDINGS.read_text("ascii"):
        with EARLIER_RECORDINGS.open("a", encoding="ascii") as file:
            file.write(digest + "\n")


def _badness(found: Flaws) -> tuple[bool, int, int]:
    unusable = any(flaw in ("unreadable", "no_speech", "off_target") for flaw, _ in found)
    return unusable, sum(is_wrong for _, is_wrong in found), len(found)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("lessons", nargs="*", help="folder names in references/ (default: all)")
    parser.add_argument("--afresh", action="store_true", help="also render those that pass")
    arguments = parser.parse_args()
    wanted = arguments.lessons
    lessons = {lesson.key: lesson for lesson in starter_lessons()}
    if unknown := set(wanted) - set(lessons):
        parser.error(f"there is no lesson {min(unknown)}; choose from {', '.join(lessons)}")
    checker = Checker()
    count = failed = size = 0
    for key in wanted or lessons:
        for name, text in recordings(lessons[key]).items():
            path = STARTER_FOLDER / key / name
            before = path.read_bytes() if path.exists() else b""
            found = refresh(checker, text, path, afresh=arguments.afresh)
            if before not in (b"", path.read_bytes()):
                _remember(before)
            if found:
                failed += 1
                print(f"{key}/{name}: {'; '.join(flaw for flaw, _ in found)}", flush=True)
            count += 1
            size += path.stat().st_size
    print(f"{count - failed} of {count} recordings pass; {size / 1e6:.2f} MB in all.")
    return int(failed > 0)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except DtwcheckError as error:
        sys.exit(str(error))
