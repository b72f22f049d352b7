"""A result in a spreadsheet's cell."""

from dtwcheck.result import Result


def sounds_graded(result: Result, grade: str) -> str:
    """Such as "sugar: SH ER; make: K"."""
    sounds = (
        (word.text, [phone.phone or phone.ipa for phone in word.phones if phone.grade == grade])
        for word in result.words
    )
    return "; ".join(f"{text}: {' '.join(names)}" for text, names in sounds if names)
