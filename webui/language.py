"""The language that a request is answered in, and the functions that translate into it."""

from babel.support import NullTranslations
from flask import Flask, g, request
from flask_babel import Babel, Domain, get_translations
from markupsafe import Markup, escape

from dtwcheck.webui.translations.catalogue import Catalogue, catalogue, fill, languages


class _Sources(Domain):
    """Gives Flask-Babel the `.po` files themselves, in place of compiled copies."""

    def get_translations(self) -> NullTranslations:
        found = _catalogue()
        return found.translations if found else NullTranslations()


def register(app: Flask) -> None:
    babel = Babel(app, configure_jinja=False, locale_selector=chosen)
    babel.domain_instance = _Sources()
    app.jinja_env.globals.update(_=_gettext, ngettext=_ngettext, script_phrases=_script_phrases)
    app.jinja_env.filters["translated"] = translated


def chosen() -> str:
    if "language" not in g:
        g.language = request.accept_languages.best_match(languages()) or "en"
    return str(g.language)


def translated(english: str | None) -> str:
    """A message, tip or label from `dtwcheck.phrases`, in the request's language."""
    found = _catalogue()
    return found.translate(english) if found and english else english or ""


def _catalogue() -> Catalogue | None:
    return catalogue(chosen())


def _gettext(english: str, /, **values: object) -> Markup:
    return _filled(get_translations().gettext(english), values)


def _ngettext(one: str, many: str, count: int, /, **values: object) -> Markup:
    return _filled(get_translations().ngettext(one, many, count), {"count": count} | values)


def _filled(wording: str, values: dict[str, object]) -> Markup:
    """Neither a translation nor a value can add markup, unless the value is markup already."""
    return Markup(fill(escape(wording), {name: escape(value) for name, value in values.items()}))


def _script_phrases() -> object:
    found = _catalogue()
    return found.for_scripts if found else {}
