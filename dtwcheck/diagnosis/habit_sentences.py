"""Patterns in plain words."""

from dtwcheck.diagnosis.findings import CONSONANT, EDGE, FEWEST_TAKES, VOWEL, Rule
from dtwcheck.scoring.tips import sound_name

# Sounds that their spelling alone makes clear. "th" is not one: "think" and "this" differ.
_PLAIN = frozenset("B CH D F HH JH K L M N NG P R S SH T V W Z".split())  # noqa: SIM905


def habit(rule: Rule, subject: str = "you") -> str:
    """A rule as a clause, such as "you say s for z". `subject` takes a plural verb."""
    if rule.kind == "insertion":
        action = f"add {'a short vowel' if rule.heard == 'AH' else _name(rule.heard)}"
    elif rule.kind == "deletion":
        action = f"leave out {_name(rule.phone)}"
    else:
        action = f"say {_name(rule.heard)} for {_name(rule.phone)}"
    return " ".join(filter(None, (subject, action, _where(rule.left, rule.right))))


def too_few(takes: int) -> str:
    return (
        f"Too few takes to tell a habit from a slip: {takes} usable, and at least {FEWEST_TAKES} "
        "are needed. About 20 sentences work well."
    )


def _name(neighbour: str) -> str:
    if neighbour in (VOWEL, CONSONANT):
        return f"a {neighbour}"
    letters, _, example = sound_name(neighbour).partition(" as in ")
    return letters if neighbour in _PLAIN else f"{letters} (as in {example})"


def _where(left: str | None, right: str | None) -> str:
    if left == right == EDGE:
        return "when it is the whole word"
    if left and right and EDGE not in (left, right):
        return f"between {_name(left)} and {_name(right)}"
    sides = ((left, "after", "start"), (right, "before", "end"))
    beside = [f"{word} {_name(one)}" for one, word, _ in sides if one and one != EDGE]
    return " ".join(beside + [f"at the {end} of words" for one, _, end in sides if one == EDGE])
