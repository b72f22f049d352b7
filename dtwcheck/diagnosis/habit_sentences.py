"""Patterns in plain words."""

from dtwcheck.diagnosis.findings import CONSONANT, EDGE, FEWEST_TAKES, VOWEL, Rule
from dtwcheck.phrases import phrase
from dtwcheck.scoring.sound_names import example_of

# Sounds that their spelling alone makes clear. "th" is not one: "think" and "this" differ.
_PLAIN = frozenset("B CH D F HH JH K L M N NG P R S SH T V W Z".split())  # noqa: SIM905


def habit(rule: Rule, subject: str = "you") -> str:
    """A rule as a clause, such as "you say s for z". `subject` takes a plural verb."""
    return " ".join([subject, *habit_parts(rule)])


def habit_parts(rule: Rule) -> list[str]:
    """What is done, then where: phrases that can each be translated."""
    if rule.kind == "insertion":
        added = phrase("a short vowel") if rule.heard == "AH" else _name(rule.heard, rule.language)
        action = phrase("add {sound_phrase}", sound_phrase=added)
    elif rule.kind == "deletion":
        action = phrase("leave out {sound_phrase}", sound_phrase=_name(rule.phone, rule.language))
    else:
        action = phrase(
            "say {heard_phrase} for {sound_phrase}",
            heard_phrase=_name(rule.heard, rule.language),
            sound_phrase=_name(rule.phone, rule.language),
        )
    return [action, *_where(rule.left, rule.right, rule.language)]


def too_few(takes: int) -> str:
    return (
        f"Too few takes to tell a habit from a slip: {takes} usable, and at least {FEWEST_TAKES} "
        "are needed. About 20 sentences work well."
    )


def _name(neighbour: str, language: str) -> str:
    if neighbour in (VOWEL, CONSONANT):
        return phrase("a vowel") if neighbour == VOWEL else phrase("a consonant")
    if (listed := example_of(neighbour, language)) is None:
        return f"/{neighbour}/"
    letters, example = listed
    if neighbour in _PLAIN:
        return letters
    return phrase("{spelling} (as in {word})", spelling=letters, word=example)


def _where(left: str | None, right: str | None, language: str) -> list[str]:
    if left == right == EDGE:
        return [phrase("when it is the whole word")]
    if left and right and EDGE not in (left, right):
        sides = {"left_phrase": _name(left, language), "right_phrase": _name(right, language)}
        return [phrase("between {left_phrase} and {right_phrase}", **sides)]
    places = []
    if left and left != EDGE:
        places.append(phrase("after {sound_phrase}", sound_phrase=_name(left, language)))
    if right and right != EDGE:
        places.append(phrase("before {sound_phrase}", sound_phrase=_name(right, language)))
    if left == EDGE:
        places.append(phrase("at the start of words"))
    if right == EDGE:
        places.append(phrase("at the end of words"))
    return places
