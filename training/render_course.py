"""Render the starter course's recordings with Flite, and verify each by the GOP path.

    python -m training.render_course

A recording that exists and passes is left alone. The exit status is 1 if any still fails.
"""

import argparse
import io
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import av
import numpy as np

from dtwcheck.checker import Checker
from dtwcheck.classroom.lessons.packs import STARTER_FOLDER, LessonPack, starter_lessons
from dtwcheck.errors import AudioError, DtwcheckError
from dtwcheck.files import write_whole
from dtwcheck.synthesis.speak import speak
from dtwcheck.synthesis.voices import find_voice
from dtwcheck.text.transcribe import transcribe
from dtwcheck.units import SAMPLE_RATE, Samples

VOICE = "flite-rms"
SPEEDS = (1.0, 0.9, 1.1, 0.8, 0.95, 1.05, 0.85, 1.2)
BITS_PER_SECOND = 32_000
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
        result = checker.check(text, audio, method="gop")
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
    samples = speak(transcribe(text, "en"), replace(find_voice(VOICE, "en"), speed=speed))
    return _mp3_bytes(samples * (PEAK / np.abs(samples).max()))


def refresh(checker: Checker, text: str, path: Path) -> Flaws:
    """Leave the best take at `path`, and give its flaws. A tie keeps the file that is there."""
    best = flaws(checker, text, path.read_bytes()) if path.exists() else None
    for speed in SPEEDS:
        if best == []:
            break
        found = flaws(checker, text, audio := render(text, speed))
        if best is None or _badness(found) < _badness(best):
            write_whole(path, audio)
            best = found
    return best or []


def _badness(found: Flaws) -> tuple[bool, int, int]:
    unusable = any(flaw in ("unreadable", "no_speech", "off_target") for flaw, _ in found)
    return unusable, sum(is_wrong for _, is_wrong in found), len(found)


def _mp3_bytes(samples: Samples) -> bytes:
    """MP3 is the one compressed format that every browser plays, Safari and Chromium alike."""
    buffer = io.BytesIO()
    options = {"id3v2_version": "0", "fflags": "+bitexact"}
    with av.open(buffer, "w", format="mp3", options=options) as file:
        stream = file.add_stream("libmp3lame", rate=SAMPLE_RATE, layout="mono")
        assert isinstance(stream, av.AudioStream)
        stream.bit_rate = BITS_PER_SECOND
        stream.options = {"cutoff": str(SAMPLE_RATE // 2)}  # s and f differ near the top
        frame = av.AudioFrame.from_ndarray(samples[None].astype(np.float32), "fltp", "mono")
        frame.sample_rate = SAMPLE_RATE
        file.mux([*stream.encode(frame), *stream.encode(None)])
    return buffer.getvalue()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("lessons", nargs="*", help="folder names in references/ (default: all)")
    wanted = parser.parse_args().lessons
    lessons = {lesson.key: lesson for lesson in starter_lessons()}
    if unknown := set(wanted) - set(lessons):
        parser.error(f"there is no lesson {min(unknown)}; choose from {', '.join(lessons)}")
    checker = Checker()
    count = failed = size = 0
    for key in wanted or lessons:
        for name, text in recordings(lessons[key]).items():
            path = STARTER_FOLDER / key / name
            if found := refresh(checker, text, path):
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
