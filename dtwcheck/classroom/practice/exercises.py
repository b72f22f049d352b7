"""The exercises: what each asks of a lesson, and how it marks an answer.

To add one, list it in EXERCISES and give it a template, webui/templates/exercises/NAME.html,
and a script, webui/static/exercises/NAME.js.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass

import regex

from dtwcheck.acoustic.take import Heard as HeardTake
from dtwcheck.checker import NO_SPEECH, Checker
from dtwcheck.classroom.inputs import InputError
from dtwcheck.classroom.lessons import game
from dtwcheck.classroom.lessons.examples import Example
from dtwcheck.classroom.lessons.lessons import unheard
from dtwcheck.classroom.practice.attempts import Outcome
from dtwcheck.classroom.practice.pair_verdicts import Heard, better_match, reconcile
from dtwcheck.classroom.practice.playback import has_voice
from dtwcheck.classroom.store.models import Entry, Lesson
from dtwcheck.errors import OptionError
from dtwcheck.phonesets.answer_recognition import recognise_answer
from dtwcheck.phonesets.tree import SoundSet
from dtwcheck.phrases import phrase
from dtwcheck.result import Result
from dtwcheck.text.markup import parse
from dtwcheck.text.rival_texts import set_apart
from dtwcheck.text.transcribe import transcribe

NO_ANSWER = phrase(
    "That did not sound like any answer to this prompt. Try again, or look at an answer."
)
_PASSAGE = 15  # words: in fewer, words a minute say little
_WORD = regex.compile(r"[\p{Han}\p{Hiragana}\p{Katakana}]{1,2}|\S+")


@dataclass(frozen=True)
class Answer:
    """All that marking needs, read beforehand so that it holds no database connection."""

    target: Example
    rival: Example | None  # the other half of a pair
    language: str
    heard: HeardTake | None  # the take, decoded and heard once for every check of it
    chosen: str  # the text that was picked
    candidates: Sequence[game.Candidate] = ()  # for a prompt of the translation game
    sound_set: SoundSet | None = None
    usual_pitch: float | None = None  # the learner's, which level tones are judged against


@dataclass(frozen=True)
class Exercise:
    name: str
    title: str
    summary: str
    screens: Callable[[Lesson], Sequence[Sequence[Entry]]]  # the entries on each
    mark: Callable[[Checker, Answer], Outcome] | None = None  # None for no assessment
    of_pairs: bool = False

    def steps(self, lesson: Lesson) -> Sequence[Sequence[Entry]]:
        """Its screens, less those that wait for a recording because no voice can say them."""
        screens = self.screens(lesson)
        if has_voice(lesson.language, None):
            return screens
        return [entries for entries in screens if not any(map(unheard, entries))]


def _each_entry(lesson: Lesson) -> list[list[Entry]]:
    return [[entry] for entry in lesson.entries]


def _to_hear(lesson: Lesson) -> list[list[Entry]]:
    return [two for pair in lesson.pairs for two in pair.sentences or [pair.words]]


def _to_say(lesson: Lesson) -> list[list[Entry]]:
    return [pair.words for pair in lesson.pairs]


def _to_read_aloud(lesson: Lesson) -> list[list[Entry]]:
    return [[entry] for entry in lesson.entries if len(_WORD.findall(entry.plain)) >= _PASSAGE]


def _to_translate(lesson: Lesson) -> list[list[Entry]]:
    return [[entry] for entry in lesson.entries if game.is_prompt(entry)]


def _heard(answer: Answer) -> HeardTake:
    if answer.heard is None:
        raise InputError(phrase("There is no recording. Press Record, or upload one."))
    return answer.heard


def _check(checker: Checker, answer: Answer, example: Example) -> Result:
    return checker.check(
        example.text,
        _heard(answer),
        language=answer.language,
        usual_pitch=answer.usual_pitch,
        **example.options,
    )


def _mark_word(checker: Checker, answer: Answer) -> Outcome:
    return Outcome(_check(checker, answer, answer.target), _heard(answer).recording)


def _mark_listening(_: Checker, answer: Answer) -> Outcome:
    texts = [parse(one.text)[0] for one in (answer.target, answer.rival) if one]
    if answer.chosen not in texts:
        raise InputError(phrase("Choose one of the two words."))
    return Outcome(correct=answer.chosen == texts[0], answer=answer.chosen)


def _mark_speaking(checker: Checker, answer: Answer) -> Outcome:
    result = _check(checker, answer, answer.target)
    assert answer.rival
    texts: dict[Heard | None, str] = {"asked": answer.target.text, "other": answer.rival.text}
    other = transcribe(answer.rival.text, answer.language)
    heard = None
    with suppress(OptionError):  # they cannot be weighed directly
        choice = checker.choose(
            list(texts.values()), _heard(answer), language=answer.language
        ).choice
        heard = next((which for which, text in texts.items() if text == choice), None)
    if heard is None:  # unknown sounds, or the teacher's accent is not the dictionary's
        heard = better_match(result, _check(checker, answer, answer.rival))
    other_sounds = [sound for word in other.words for sound in word.variants[0]]
    result, heard = reconcile(result, heard, other_sounds)
    correct = None if heard is None else heard == "asked"
    return Outcome(result, _heard(answer).recording, correct, parse(texts.get(heard, ""))[0])


def _mark_translation(checker: Checker, answer: Answer) -> Outcome:
    if not answer.candidates:
        raise InputError(phrase("This is no longer a prompt in the game. Open the lesson again."))
    read = {one.text: game.readable(one.text, answer.language) for one in answer.candidates}
    apart = set_apart(read)
    transcripts = [apart[one.text] for one in answer.candidates]
    take = _heard(answer).take
    if take is None:
        return Outcome(Result("no_speech", NO_SPEECH))
    if (index := recognise_answer(transcripts, take, answer.sound_set)) is not None:
        text, correct, comment = answer.candidates[index]
        example = answer.target if index == 0 else Example(text, voice=answer.target.voice)
        result = _check(checker, answer, example)
        if result.status == "ok":
            return Outcome(result, _heard(answer).recording, correct, result.text, text, comment)
    unmatched = Result("off_target", NO_ANSWER, warnings=tuple(take.quality.warnings))
    return Outcome(unmatched, _heard(answer).recording)


EXERCISES = {
    exercise.name: exercise
    for exercise in (
        Exercise("read", phrase("Read along"), phrase("Listen and repeat."), _each_entry),
        Exercise(
            "listen",
            phrase("Which word?"),
            phrase("Hear the difference."),
            _to_hear,
            _mark_listening,
            of_pairs=True,
        ),
        Exercise(
            "pairs",
            phrase("Say the pair"),
            phrase("Keep two close words apart."),
            _to_say,
            _mark_speaking,
            of_pairs=True,
        ),
        Exercise(
            "words",
            phrase("Say the words"),
            phrase("See each sound in colour."),
            _each_entry,
            _mark_word,
        ),
        Exercise(
            "passage",
            phrase("Read a passage"),
            phrase("Read it all, at your own pace."),
            _to_read_aloud,
            _mark_word,
        ),
        Exercise(
            "translate",
            phrase("Translation game"),
            phrase("Say it in the language of the lesson."),
            _to_translate,
            _mark_translation,
        ),
    )
}
