"""Find the marked sentences in the source, and check and update the catalogues against them."""

import ast
import tomllib
from collections.abc import Iterator
from importlib import resources
from pathlib import Path

from babel.messages import Catalog, Message
from babel.messages.extract import extract_from_file
from babel.messages.pofile import read_po, write_po

from dtwcheck.webui.translations.catalogue import FOLDER, PLACE

_PACKAGES = ("dtwcheck", "dtwcheck.references", "dtwcheck.tts_voices", "dtwcheck.webui")
_FORMS = {"phrase": 1, "plural": 2}
_KEYWORDS = {"_": None, "ngettext": (1, 2)}
_METHODS = {".html": "jinja2.ext:babel_extract", ".js": "javascript"}
_OPTIONS = {"silent": "false", "template_string": True, "parse_template_string": True}
_HEADER = "# dtwcheck's pages, machine-translated. docs/translations.md says how to correct them."


def extracted() -> Catalog:
    """Every marked sentence, with the files that use it."""
    found = Catalog()
    roots = {name.rpartition(".")[2]: Path(str(resources.files(name))) for name in _PACKAGES}
    for name, root in roots.items():
        for path in sorted(root.rglob("*")):
            if name == "dtwcheck" and path.relative_to(root).parts[0] in roots:
                continue  # once installed, the other three lie within it
            for forms in _marked(path):
                place = f"{name}/{path.relative_to(root).as_posix()}"
                found.add(forms, locations=[(place, 0)])
    return found


def _marked(path: Path) -> Iterator[str | tuple[str, ...]]:
    if path.suffix in _METHODS:
        for _, forms, *_ in extract_from_file(_METHODS[path.suffix], path, _KEYWORDS, (), _OPTIONS):
            yield forms
    elif path.suffix == ".toml":  # a starter lesson or a voice
        data = tomllib.loads(path.read_text("utf-8"))
        notes = [one.get("note") for one in data.get("sounds", ()) if isinstance(one, dict)]
        title = None if notes else data.get("title")  # that of a lesson on sounds is their examples
        yield from filter(None, [title, data.get("description"), *notes])
    elif path.suffix == ".py":
        for call in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(call, ast.Call) and getattr(call.func, "id", None) in _FORMS:
                given = call.args[: _FORMS[ast.unparse(call.func)]]
                texts = [one.value for one in given if isinstance(one, ast.Constant)]
                if len(texts) < len(given):
                    raise SyntaxError(f"{path}:{call.lineno}: a phrase must be a plain literal")
                yield str(texts[0]) if len(texts) == 1 else tuple(map(str, texts))


def read(language: str) -> Catalog:
    path = FOLDER / f"{language}.po"
    if not path.exists():
        new = Catalog(language, header_comment=_HEADER, project="dtwcheck", fuzzy=False)
        new.version = new.msgid_bugs_address = new.last_translator = new.language_team = "-"
        new.revision_date = new.creation_date
        return new
    with path.open("rb") as file:
        return read_po(file)


def updated(language: str, wanted: Catalog) -> Catalog:
    catalogue = read(language)
    catalogue.update(wanted, no_fuzzy_matching=True, update_creation_date=False)
    return catalogue


def write(language: str, catalogue: Catalog) -> None:
    with (FOLDER / f"{language}.po").open("wb") as file:
        write_po(file, catalogue, width=0, ignore_obsolete=True, include_lineno=False)


def faults(catalogue: Catalog, wanted: Catalog) -> list[str]:
    """Each sentence that would be shown in English or with a hole in it, and why."""
    problems = ((one, _problem(catalogue, one)) for one in wanted if one.id)
    return [f"{problem}: {one.id!r}" for one, problem in problems if problem]


def _problem(catalogue: Catalog, wanted: Message) -> str | None:
    found = catalogue.get(wanted.id)
    if found is None or found.pluralizable != wanted.pluralizable:
        return "not in the catalogue"
    forms = [found.string or ""] if not found.pluralizable else list(found.string or ())
    if found.fuzzy or not all(forms) or (found.pluralizable and len(forms) < catalogue.num_plurals):
        return "not translated"
    if not _kinds_of_file(wanted) <= _kinds_of_file(found):
        return "used in a new kind of file"
    places = set(PLACE.findall(" ".join(wanted.id) if wanted.pluralizable else str(wanted.id)))
    optional = {"count"} if wanted.pluralizable else set()  # "a word", for one
    if not all(places - optional <= set(PLACE.findall(form)) <= places for form in forms):
        return "its places differ"
    return None


def _kinds_of_file(message: Message) -> set[str]:
    """A page is sent only the sentences of scripts, and looks up only those of Python."""
    return {Path(path).suffix for path, _ in message.locations}
