"""The translation game. An entry's translation is the prompt, and its text the model answer."""

from collections.abc import Iterable
from itertools import chain, islice, product
from typing import NamedTuple

from dtwcheck.classroom import inputs
from dtwcheck.classroom.inputs import InputError
from dtwcheck.classroom.lessons.packs.manifest import MAX_ANSWERS
from dtwcheck.classroom.store.models import Entry
from dtwcheck.errors import DtwcheckError
from dtwcheck.limits import MAX_TEXT
from dtwcheck.phrases import phrase
from dtwcheck.text.inventory import unit_of
from dtwcheck.text.languages import is_english
from dtwcheck.text.transcribe import transcribe
from dtwcheck.text.transcript import Transcript

_WAYS_COMPARED = 256  # of saying one answer; each word with two ways doubles them


class Candidate(NamedTuple):
    text: str
    correct: bool
    comment: str = ""


def is_prompt(entry: Entry) -> bool:
    """A text whose sounds are unknown cannot be told from the other answers."""
    language = entry.lesson.language
    try:
        return bool(entry.translation and (is_english(language) or readable(entry.text, language)))
    except DtwcheckError:
        return False


def candidates(entry: Entry) -> list[Candidate]:
    """The accepted answers come first, so they win a tie."""
    accepted = [Candidate(text, True) for text in (entry.text, *entry.accepted)]
    return accepted + [Candidate(one["text"], False, one["comment"]) for one in entry.wrong]


def set_answers(
    entry: Entry, prompt: str, accepted: Iterable[str], wrong: Iterable[tuple[str, str]]
) -> None:
    """As typed: blank lines and rows are dropped. Follow it with `check_answers`."""
    entry.translation = inputs.line(prompt, phrase("prompt"), MAX_TEXT, required=False)
    entry.accepted = [
        inputs.line(one, phrase("answer"), MAX_TEXT) for one in accepted if one.strip()
    ]
    entry.wrong = [
        {
            "text": inputs.line(text, phrase("wrong answer that the comment is for"), MAX_TEXT),
            "comment": inputs.line(
                comment, phrase("comment on “{text}”", text=text[:40]), MAX_TEXT
            ),
        }
        for text, comment in wrong
        if text.strip() or comment.strip()
    ]


def check_answers(entry: Entry, language: str) -> None:
    """Refuse answers that the game could never pick."""
    if not (entry.accepted or entry.wrong):
        return
    if not entry.translation:
        raise InputError(
            phrase("The game needs a prompt. Add a translation, or remove the other answers.")
        )
    if max(len(entry.accepted), len(entry.wrong)) > MAX_ANSWERS:
        raise InputError(
            phrase(
                "A prompt can have {most} answers of each kind. Leave some out.", most=MAX_ANSWERS
            )
        )
    taken: dict[tuple[str, ...], str] = {}
    for one in candidates(entry):
        transcript = readable(one.text, language)
        spelling = [
            [[unit_of(sound.ipa, language) for sound in way] for way in word.variants]
            for word in transcript.words
        ]
        every = (tuple(chain(*way)) for way in product(*spelling))
        ways = list(islice(every, _WAYS_COMPARED))
        if not one.correct and all(way in taken for way in ways):
            raise InputError(
                phrase(
                    "“{text}” sounds the same as “{ways}”, so the two cannot be told apart by "
                    "ear. Remove one.",
                    text=one.text[:60],
                    ways=taken[ways[0]][:60],
                )
            )
        taken = dict.fromkeys(ways, one.text) | taken


def readable(text: str, language: str) -> Transcript:
    transcript = transcribe(text, language)
    if not transcript.has_phones:
        raise InputError(
            phrase(
                "“{text}” cannot be read in the lesson's language. Write the answers in it.",
                text=text[:40],
            )
        )
    return transcript
