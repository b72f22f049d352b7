"""Languages by name, from the Unicode CLDR data in Babel, which is loaded only when asked."""

import re
from collections.abc import Iterable
from functools import cache

from anyascii import anyascii

# Languages in which a teacher may name another.
_NAMING = ("en", "es", "fr", "de", "pt", "it", "zh", "ja", "ko", "ru", "ar")
# These are also understood by their own names. Each one listed takes time to load.
_SELF_NAMING = "nl pl tr sv da fi cs hu ro el uk he fa hi ur bn th vi id sw ca cy ga"
_EVERYDAY = {
    "mandarin": "zh", "mandarin chinese": "zh", "putonghua": "zh", "普通话": "zh", "汉语": "zh",
    "english uk": "en-gb", "uk english": "en-gb", "british": "en-gb", "english british": "en-gb",
    "english us": "en-us", "us english": "en-us", "american": "en-us", "english american": "en-us",
    "farsi": "fa", "castellano": "es", "bengali": "bn", "tagalog": "tl", "廣東話": "yue",
}  # fmt: skip


def tag_named(name: str) -> str | None:
    """The tag for a name such as "French", "français" or "Portuguese (Brazil)"."""
    key = _key(name)
    if not key or len(name) > 80:
        return None
    everyday = {_key(known): tag for known, tag in _EVERYDAY.items()}
    for naming in _NAMING:
        if tag := everyday.get(key) or _names_in(naming).get(key):
            return tag
    if region := re.fullmatch(r"(.+?)\s*\((.+)\)", name.strip()):
        from babel import Locale

        places = {_key(place): code for code, place in Locale("en").territories.items()}
        language, place = tag_named(region[1]), places.get(_key(region[2]))
        return f"{language}-{place.lower()}" if language and place else None
    return _own_names().get(key)


def name_of(tag: str, shown_in: str = "en") -> str:
    """The name to show for a tag; the tag itself if it has none."""
    from babel import Locale

    locale = Locale.parse(shown_in.replace("-", "_"))
    first, _, rest = tag.partition("-")
    code = {"cmn": "zh", "eng": "en"}.get(first, first)
    name = locale.languages.get(code) or Locale("en").languages.get(code)
    if not name:
        return tag
    name = name[0].upper() + name[1:]
    return f"{name} ({locale.territories.get(rest.upper(), rest)})" if rest else name


def named(codes: Iterable[str]) -> set[str]:
    """Those of `codes` that have a name, and every language that has a locale."""
    from babel import Locale, localedata

    located = (name.partition("_")[0] for name in localedata.locale_identifiers())
    return {*codes, *located} & set(Locale("en").languages)


def usual_script(tag: str) -> str:
    from babel.core import get_global

    likely = str(get_global("likely_subtags").get(tag.partition("-")[0], "und_Latn"))
    return likely.split("_")[1]


def short_code(code: str) -> str:
    """The two-letter code for a three-letter one, if there is one: "fra" and "fre" give "fr"."""
    from babel.core import get_global

    short = str(get_global("language_aliases").get(code, code))
    return short if len(short) == 2 else code


def _key(name: str) -> str:
    plain = name if re.search("[^\0-\u024f]", name) else anyascii(name)
    return " ".join(re.sub(r"[(),_-]", " ", plain).casefold().split())


@cache
def _names_in(naming: str) -> dict[str, str]:
    from babel import Locale

    listed = sorted(Locale(naming).languages.items(), key=lambda item: -len(item[0]))
    return {_key(name): code.lower().replace("_", "-") for code, name in listed}


@cache
def _own_names() -> dict[str, str]:
    from babel import Locale

    return {_key(Locale(code).languages[code]): code for code in _SELF_NAMING.split()}
