"""Language tags, and the eSpeak NG voice for each."""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from dtwcheck.errors import TextError
from dtwcheck.phrases import phrase
from dtwcheck.text import language_names

_TAG = re.compile(r"[a-z]{2,3}(-[a-z0-9]{1,10}){0,4}")
# Countries' codes and short forms that people take for the language's.
_MISTAKEN = {
    "jp": "ja", "jap": "ja", "cn": "zh", "kr": "ko", "gr": "el", "dk": "da", "cz": "cs", "ua": "uk",
    "vn": "vi", "sp": "es", "esp": "es", "en-uk": "en-gb", "gb": "en-gb", "us": "en-us",
}  # fmt: skip
COMMON = (
    "en", "en-us", "en-gb", "ar", "zh", "yue", "fr", "de", "hi", "it", "ja", "ko", "pt-br", "pt-pt",
    "ru", "es", "es-es", "es-419",
)  # fmt: skip
_DEFAULT_PRIORITY = 5
# Their rules are unfinished: Thai น้ำ (nam) comes out as "n s", and Burmese loses its vowels.
_UNUSABLE = ("th", "my")


@dataclass(frozen=True)
class EspeakVoice:
    file: str  # under eSpeak's lang folder, such as "roa/fr"
    name: str
    languages: dict[str, int]  # its own first; the lower the number, the better it suits


def normalise(language: str) -> str:
    """The tag in lower case with hyphens, from a tag or a name: pt_BR, jp, French, Deutsch."""
    typed = language.strip().lower().replace("_", "-")
    if _TAG.fullmatch(typed):
        first, hyphen, rest = _MISTAKEN.get(typed, typed).partition("-")
        if len(first) == 3 and not is_english(first) and not espeak_voice(first):
            first = language_names.short_code(first)
        return _MISTAKEN.get(first, first) + hyphen + rest
    if tag := language_names.tag_named(language):
        return tag
    raise TextError(
        phrase(
            "{language} is not a language code or name. Use one such as French, fr or pt-BR.",
            language=repr(language[:40]),
        )
    )


def base(tag: str) -> str:
    """The language less its region, with one code for each of Mandarin and Cantonese."""
    first = tag.partition("-")[0]
    if tag.startswith("zh-yue"):
        return "yue"
    return {"cmn": "zh", "eng": "en"}.get(first, first)


def is_in_latin_letters(tag: str) -> bool:
    return language_names.usual_script(tag) == "Latn"


def offered() -> list[str]:
    """The tags to pick from: every language that has a voice or a locale, and the main accents."""
    voiced = {next(iter(voice.languages)).partition("-")[0] for voice in espeak_voices()}
    return sorted({*COMMON, *language_names.named(voiced - {"cmn"})})


def is_british(tag: str) -> bool:
    return tag.split("-")[:2] == ["en", "gb"]


def is_english(tag: str) -> bool:
    return tag.partition("-")[0] in ("en", "eng")


def are_alike(one: str, other: str) -> bool:
    """Whether two tags name one language, whatever the accent."""
    if is_english(one) or is_english(other):
        return is_english(one) and is_english(other)
    bases = one.partition("-")[0], other.partition("-")[0]
    voice = espeak_voice(bases[0])
    return bases[0] == bases[1] or (voice is not None and voice is espeak_voice(bases[1]))


def espeak_voice(tag: str) -> EspeakVoice | None:
    """The voice for the tag, else for the tag less its last part, and so on."""
    while tag:
        if suited := [voice for voice in espeak_voices() if tag in voice.languages]:
            return min(suited, key=lambda voice: voice.languages[tag])
        tag = tag.rpartition("-")[0]
    return None


@cache
def espeak_voices() -> tuple[EspeakVoice, ...]:
    """Read from eSpeak's files, which is quicker than starting it."""
    import espeakng_loader

    folder = Path(espeakng_loader.get_data_path()) / "lang"
    voices = []
    for path in sorted(filter(Path.is_file, folder.rglob("*"))):
        settings = path.read_text(encoding="utf-8", errors="replace")
        name = re.search(r"^name\s+(.+?)\s*(//.*)?$", settings, re.MULTILINE)
        listed = re.findall(r"^language\s+(\S+)[ \t]*(\d*)", settings, re.MULTILINE)
        languages = {tag.lower(): int(priority or _DEFAULT_PRIORITY) for tag, priority in listed}
        if name and languages and path.name not in _UNUSABLE:
            voices.append(EspeakVoice(path.relative_to(folder).as_posix(), name[1], languages))
    return tuple(voices)
