"""The language that a request is answered in, and the functions that translate into it."""

from datetime import date, datetime

from babel import Locale
from babel.dates import format_date, format_skeleton
from babel.support import NullTranslations
from flask import Flask, g, has_request_context, request
from flask_babel import Babel, Domain, get_translations
from markupsafe import Markup, escape

from dtwcheck.webui.context import wants_json
from dtwcheck.webui.translations.catalogue import Catalogue, catalogue, fill, languages

COOKIE = "dtwcheck-language"  # a choice made before signing in


class _Sources(Domain):
    """Gives Flask-Babel the `.po` files themselves, in place of compiled copies."""

    def get_translations(self) -> NullTranslations:
        found = _catalogue()
        return found.translations if found else NullTranslations()


def register(app: Flask) -> None:
    babel = Babel(app, configure_jinja=False, locale_selector=chosen)
    babel.domain_instance = _Sources()
    app.jinja_env.globals.update(
        _=_gettext,
        ngettext=_ngettext,
        page_locale=page_locale,
        page_languages=_own_names,
        script_phrases=_script_phrases,
    )
    app.jinja_env.filters.update(
        translated=translated, if_ours=if_ours, when=when, day=day, moment=_moment
    )


def chosen() -> str:
    """The person's own choice, else their class's, else their browser's.

    JSON is for programs, so it stays English unless the request names a language.
    """
    if not has_request_context():
        return "en"
    asked = [request.args.get("lang"), request.headers.get("X-Page-Language")]
    if not wants_json():
        own, of_class = g.get("page_languages", (None, None))
        browser = (tag for tag, quality in request.accept_languages if quality)
        asked += [own, request.cookies.get(COOKIE), of_class, *browser]
    return next(filter(None, map(offered, asked)), "en")


def offered(tag: str | None) -> str | None:
    """The catalogue for a language tag: that of its region or script, else any of its language."""
    wanted = (tag or "").lower().replace("-", "_")
    same = [one for one in languages() if one.partition("_")[0] == wanted.partition("_")[0]]
    return next((one for one in same if wanted.startswith(one.lower())), same[0] if same else None)


def page_locale() -> Locale:
    found = _catalogue()
    return found.locale if found else Locale("en")


def translated(english: str | None) -> str:
    """A message, tip or label from `dtwcheck.phrases`, in the request's language."""
    found = _catalogue()
    return found.translate(english) if found and english else english or ""


def when(seconds: float) -> str:
    moment = datetime.fromtimestamp(seconds)
    if not (found := _catalogue()):
        return f"{moment.day} {moment:%b %Y, %H:%M}"
    return f"{format_date(moment, locale=found.locale)} {moment:%H:%M}"


def day(one: date) -> str:
    """Such as "5 May"."""
    found = _catalogue()
    return format_skeleton("MMMd", one, locale=found.locale) if found else f"{one.day} {one:%b}"


def if_ours(text: str) -> str:
    """A starter lesson's or a voice's own words are translated. A teacher's are left alone."""
    found = _catalogue()
    return found.for_data.get(text, text) if found else text


def _moment(one: date) -> str:
    return f"{one:%H:%M}" if isinstance(one, datetime) else day(one)


def _catalogue() -> Catalogue | None:
    return catalogue(chosen())


def _own_names() -> dict[str, str]:
    names = {one: Locale.parse(one).get_display_name() or one for one in languages()}
    return {one: name[0].upper() + name[1:] for one, name in names.items()}


def _gettext(english: str, /, **values: object) -> Markup:
    return _filled(get_translations().gettext(english), values)


def _ngettext(one: str, many: str, count: int, /, **values: object) -> Markup:
    return _filled(get_translations().ngettext(one, many, count), {"count": count} | values)


def _filled(wording: str, values: dict[str, object]) -> Markup:
    """Neither a translation nor a value can add markup, unless the value is markup already."""
    escaped: dict[str, str] = {name: escape(value) for name, value in values.items()}
    return Markup(fill(escape(wording), escaped, page_locale()))


def _script_phrases() -> object:
    found = _catalogue()
    return found.for_scripts if found else {}
