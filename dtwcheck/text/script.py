"""Letters as people see them, in any script."""

import unicodedata

import regex
from anyascii import anyascii

_CLUSTER = regex.compile(r"\X")
_LATIN = regex.compile(r"\p{Script=Latin}")


def clusters(text: str) -> tuple[str, ...]:
    return tuple(_CLUSTER.findall(text))


def is_spoken(cluster: str) -> bool:
    """Whether it is a letter or digit, as against punctuation or a picture."""
    return any(character.isalnum() for character in cluster)


def is_latin(cluster: str) -> bool:
    return bool(_LATIN.search(unicodedata.normalize("NFKC", cluster)))


def romanised(cluster: str) -> str:
    """In lower-case ASCII letters and digits; "" only for what is not spoken."""
    if not is_spoken(cluster):
        return ""
    plain = anyascii(unicodedata.normalize("NFKC", cluster)).lower()
    return "".join(filter(str.isalnum, plain)) or "'"
