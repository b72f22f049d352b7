"""A result in a spreadsheet's cell."""

from dtwcheck.result import Result


def sounds_graded(result: Result, grade: str) -> str:
    """The sounds and prosody with that grade, such as "sugar: SH ER stress; make: K"."""
    names = [
        [phone.phone or phone.ipa for phone in word.phones if phone.grade == grade]
        for word in result.words
    ]
    for entry in result.prosody:
        if entry.grade == grade and entry.kind not in names[entry.word]:
            names[entry.word].append(entry.kind)
    listed = zip(result.words, names, strict=True)
    return "; ".join(f"{word.text}: {' '.join(own)}" for word, own in listed if own)
