"""The languages that a text can be in, by name, for templates."""

from functools import lru_cache

from anyascii import anyascii
from flask import Flask

from dtwcheck.text import languages
from dtwcheck.text.language_names import name_of
from dtwcheck.webui.language import chosen


def register(app: Flask) -> None:
    app.jinja_env.globals["language_options"] = lambda tag, common: _options(tag, common, chosen())
    app.jinja_env.filters["language_name"] = lambda tag: name_of(tag, chosen())


@lru_cache(maxsize=64)
def _options(current: str, common: bool, page_language: str) -> list[tuple[str, str]]:
    """Tags and names, in the order of the names. `current` is among the common ones."""
    first = {*languages.COMMON, current} - {"mis"}
    tags = first if common else set(languages.offered()) - first
    named = ((tag, name_of(tag, page_language)) for tag in tags)
    return sorted(named, key=lambda option: anyascii(option[1]).casefold())
