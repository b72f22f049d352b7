"""Marks for sentences that people read, so that the pages can translate them.

Both functions return English. A page finds the sentence in its catalogue when it shows it, so
results and errors are stored, passed between processes and printed with no thought of language.
docs/translations.md gives the rules.
"""


def phrase(english: str, /, **values: object) -> str:
    """A sentence with its `{name}` places filled. With no values it is returned as written."""
    return english.format(**values) if values else english


def plural(one: str, many: str, count: int, /, **values: object) -> str:
    """The sentence that suits a number, which fills `{count}`."""
    return (one if count == 1 else many).format(count=count, **values)
