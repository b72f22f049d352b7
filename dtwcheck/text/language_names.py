"""Languages by name, from the Unicode CLDR data in Babel, which is loaded only when asked."""

import re
from functools import cache

from anyascii import anyascii

# Languages in which a teacher may name another. Any language may also be named in itself.
_NAMING = ("en", "es", "fr", "de", "pt", "it", "zh", "ja", "ko", "ru", "ar")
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
    name = locale.languages.get({"cmn": "zh", "eng": "en"}.get(first, first))
    if not name:
        return tag
    name = name[0].upper() + name[1:]
    return f"{name} ({locale.territories.get(rest.upper(), rest)})" if rest else name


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
    from babel import Locale, localedata

    codes = [code for code in localedata.locale_identifiers() if len(code) == 2]
    return {_key(Locale(code).languages.get(code, code)): code for code in codes}
