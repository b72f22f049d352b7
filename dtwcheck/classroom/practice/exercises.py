"""The exercises: what each asks of a lesson, and how it marks an answer.

To add one, list it in EXERCISES and give it a template, webui/templates/exercises/NAME.html.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from dtwcheck.acoustic.network import shipped_network
from dtwcheck.acoustic.take import listen
from dtwcheck.audio.decode import decode
from dtwcheck.checker import NO_SPEECH, Checker
from dtwcheck.classroom.inputs import InputError
from dtwcheck.classroom.lessons import game
from dtwcheck.classroom.lessons.examples import Example
from dtwcheck.classroom.practice.attempts import Outcome
from dtwcheck.classroom.store.models import Entry, Lesson
from dtwcheck.phonesets.answer_recognition import recognise_answer
from dtwcheck.phonesets.tree import SoundSet
from dtwcheck.result import Result
from dtwcheck.text.markup import parse
from dtwcheck.text.transcribe import transcribe

NO_ANSWER = "That did not sound like any answer to this prompt. Try again, or look at an answer."


@dataclass(frozen=True)
class Answer:
    """All that marking needs, read beforehand so that it holds no database connection."""

    target: Example
    rival: Example | None  # the other half of a pair
    language: str
    recording: bytes | None
    chosen: str  # the text that was picked
    candidates: Sequence[game.Candidate] = ()  # for a prompt of the translation game
    sound_set: SoundSet | None = None


@dataclass(frozen=True)
class Exercise:
    name: str
    title: str
    summary: str
    steps: Callable[[Lesson], Sequence[Sequence[Entry]]]  # the entries on each screen
    mark: Callable[[Checker, Answer], Outcome] | None = None  # None for no assessment
    of_pairs: bool = False


def _each_entry(lesson: Lesson) -> list[list[Entry]]:
    return [[entry] for entry in lesson.entries]


def _to_hear(lesson: Lesson) -> list[list[Entry]]:
    return [two for pair in lesson.pairs for two in pair.sentences or [pair.words]]


def _to_say(lesson: Lesson) -> list[list[Entry]]:
    return [pair.words for pair in lesson.pairs]


def _to_translate(lesson: Lesson) -> list[list[Entry]]:
    return [[entry] for entry in lesson.entries if game.is_prompt(entry)]


def _recording(answer: Answer) -> bytes:
    if answer.recording is None:
        raise InputError("There is no recording. Press Record, or upload one.")
    return answer.recording


def _check(checker: Checker, answer: Answer, example: Example) -> Result:
    return checker.check(
        example.text, _recording(answer), language=answer.language, **example.options
    )


def _mark_word(checker: Checker, answer: Answer) -> Outcome:
    return Outcome(_check(checker, answer, answer.target), answer.recording)


def _mark_listening(_: Checker, answer: Answer) -> Outcome:
    texts = [parse(one.text)[0] for one in (answer.target, answer.rival) if one]
    if answer.chosen not in texts:
        raise InputError("Choose one of the two words.")
    return Outcome(correct=answer.chosen == texts[0], answer=answer.chosen)


def _mark_speaking(checker: Checker, answer: Answer) -> Outcome:
    result = _check(checker, answer, answer.target)
    assert answer.rival and answer.recording is not None
    both = (answer.target.text, answer.rival.text)
    heard = None
    if all(transcribe(text, answer.language).fits_english_models for text in both):
        heard = checker.choose(both, answer.recording).choice
    if heard is None:  # another language, or the teacher's accent is not the dictionary's
        heard = _better_match(both, result, _check(checker, answer, answer.rival))
    return Outcome(result, answer.recording, heard == both[0], parse(heard or "")[0])


def _better_match(texts: tuple[str, str], *results: Result) -> str | None:
    best = max(range(2), key=lambda at: results[at].score or 0)
    is_tie = results[0].score == results[1].score
    flawed = any(phone.grade == "bad" for word in results[best].words for phone in word.phones)
    return None if flawed or is_tie else texts[best]


def _mark_translation(checker: Checker, answer: Answer) -> Outcome:
    if not answer.candidates:
        raise InputError("This is no longer a prompt in the game. Open the lesson again.")
    transcripts = [game.in_english(one.text) for one in answer.candidates]
    take = listen(decode(_recording(answer)), shipped_network())
    if take is None:
        return Outcome(Result("no_speech", NO_SPEECH))
    if (index := recognise_answer(transcripts, take, answer.sound_set)) is not None:
        text, correct, comment = answer.candidates[index]
        example = answer.target if index == 0 else Example(text, voice=answer.target.voice)
        result = _check(checker, answer, example)
        if result.status == "ok":
            return Outcome(result, answer.recording, correct, result.text, text, comment)
    unmatched = Result("off_target", NO_ANSWER, warnings=tuple(take.quality.warnings))
    return Outcome(unmatched, answer.recording)


EXERCISES = {
    exercise.name: exercise
    for exercise in (
        Exercise("read", "Read along", "Listen and repeat.", _each_entry),
        Exercise(
            "listen",
            "Which word?",
            "Hear the difference.",
            _to_hear,
            _mark_listening,
            of_pairs=True,
        ),
        Exercise(
            "pairs",
            "Say the pair",
            "Keep two close words apart.",
            _to_say,
            _mark_speaking,
            of_pairs=True,
        ),
        Exercise("words", "Say the words", "See each sound in colour.", _each_entry, _mark_word),
        Exercise(
            "translate", "Translation game", "Say it in English.", _to_translate, _mark_translation
        ),
    )
}
