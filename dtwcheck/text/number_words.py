"""Numbers spelt out in any language, by the Unicode CLDR's rules."""

from functools import cache
from typing import Any

MAX_DIGITS = 15


def spelt_out(number: int, language: str, rules: str = "numbering") -> str:
    """`rules` is a CLDR rule set less its "spellout-", such as "ordinal" or "ordinal-feminine"."""
    name = f"spellout-{rules}"
    text = _engine(language).format_number(number, ruleset_names=[name]).text_by_ruleset[name]
    return str(text).replace("\N{SOFT HYPHEN}", "")


@cache
def _engine(language: str) -> Any:
    from unicode_rbnf import RbnfEngine

    return RbnfEngine.for_language(language)
