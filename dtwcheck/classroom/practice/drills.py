"""A drill against one error pattern, from the lessons that a learner has."""

from collections.abc import Sequence
from contextlib import suppress

from sqlalchemy import case, select
from sqlalchemy.orm import Session

from dtwcheck.classroom.store.models import Entry, Lesson
from dtwcheck.diagnosis.findings import EDGE, Rule
from dtwcheck.errors import DtwcheckError
from dtwcheck.text.inventory import unit_of, written
from dtwcheck.text.language_sounds import base_language
from dtwcheck.text.transcribe import transcribe

_PAIRS, _STEPS = 3, 6
_MOST_ENTRIES = 800  # looked at, so that a long word list cannot slow the page


def drill_for(db: Session, rule: Rule, offered: Sequence[Lesson]) -> list[list[Entry]]:
    """The steps of a drill: pairs that a pattern makes sound alike, then words that tempt it."""
    lessons = [lesson for lesson in offered if base_language(lesson.language) == rule.language]
    if not lessons:
        return []
    sounds = {rule.phone, rule.heard} if rule.phone else {rule.left, rule.right}
    bearing = {
        lesson.id: sum(
            1 + (one["phone"] == rule.phone) for one in lesson.sounds if one["phone"] in sounds
        )
        for lesson in lessons
    }
    query = select(Entry).where(Entry.lesson_id.in_(bearing), Entry.frame == "")
    query = query.order_by(case(bearing, value=Entry.lesson_id).desc(), Entry.id)
    pairs: list[list[Entry]] = []
    texts: dict[str, Entry] = {}
    for entry in db.scalars(query.limit(_MOST_ENTRIES)):
        if len(texts) >= _STEPS and not bearing[entry.lesson_id]:
            break
        if not (slips := _slips(entry, rule)):
            continue
        if entry.pair is None:
            texts.setdefault(entry.text_key, entry)
        elif any(_phones(other) in slips for other in entry.pair.words):
            pairs.append([entry, *(other for other in entry.pair.words if other != entry)])
    shortest = sorted(texts.values(), key=lambda entry: len(entry.plain.split()))
    return [*pairs[:_PAIRS], *([entry] for entry in shortest)][:_STEPS]


def _slips(entry: Entry, rule: Rule) -> list[list[str]]:
    """What the text would become, for each place where the rule could apply."""
    phones, slips = _phones(entry), []
    width = 1 if rule.phone else 0
    for at in range(1, len(phones) - width):
        if rule.covers(phones[at - 1], "".join(phones[at : at + width]), phones[at + width]):
            slips.append(phones[:at] + [rule.heard] * bool(rule.heard) + phones[at + width :])
    return slips


def _phones(entry: Entry) -> list[str]:
    """As rules name them."""
    phones, language = [EDGE], entry.lesson.language
    with suppress(DtwcheckError):
        transcript = transcribe(entry.text, language)
        for word in transcript.words:
            for sound in word.variants[0]:
                own = written(unit_of(sound.ipa, language), language)
                phones.append(str(sound.phone) if transcript.english else own)
            phones.append(EDGE)
    return phones
