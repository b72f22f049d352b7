"""Japanese, as kana, romaji or kanji. Kanji need Janome's dictionary, or a teacher's reading."""

import re
import threading
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache
from importlib.util import find_spec
from itertools import groupby
from typing import Any, NamedTuple

from dtwcheck.text.letters import spread
from dtwcheck.text.rules import han, kana
from dtwcheck.text.rules.japanese_words import GREETINGS, READINGS, counted
from dtwcheck.text.script import is_spoken
from dtwcheck.text.transcript import Ruby
from dtwcheck.text.word_parts import Letters, Part, Surroundings, distinct, in_a_row

_LONG_O = re.compile("(?<=[おこごそぞとどのほぼぽもよょろ])う")
_LONG_E = re.compile("(?<=[えけげせぜてでねへべぺめれ])い")
_LONG_U = re.compile("(?<=ゅ)う")
_SYLLABLE = re.compile(f".[{kana.SMALL}]?[っんーうい]?")
_PARTICLES = {"は": "わ", "へ": "え"}
_MOST_WAYS = 4
_LOCK = threading.Lock()  # Janome's tokenizer has caches of its own


class Morpheme(NamedTuple):
    size: int  # characters of the text
    written: str  # its reading, as furigana
    said: Sequence[str]  # each way to say it, in kana as they sound


def read(letters: Letters, tag: str, around: Surroundings) -> Part | None:
    def native(start: int, end: int) -> Part | None:
        found = han.characters(letters, start, end, lambda digits, _: han.number_in("ja", digits))
        return _read(found, after_word=bool(around.before) or start > 0)

    def latin(start: int, end: int) -> Part | None:
        found = kana.from_romaji([(letters[at], (at,)) for at in range(start, end)])
        text = "".join(letter for letter, _ in found)
        return _part([(found, Morpheme(len(found), text, _lengthened(text)))]) if found else None

    return han.read_runs(letters, native, latin)


def read_as(letters: Letters, reading: str) -> Part | None:
    """The letters with a teacher's reading; None unless that is kana."""
    written = kana.hiragana(unicodedata.normalize("NFKC", reading)).replace(" ", "")
    found: han.Characters = [
        (letter[0], (at,)) for at, letter in enumerate(letters) if is_spoken(letter)
    ]
    if not kana.is_kana(written):
        return None
    said = [way for one in _particles(written, after_word=False) for way in _lengthened(one)]
    return _part([(found, Morpheme(len(found), written, said))])


def _read(found: han.Characters, after_word: bool) -> Part | None:
    text = "".join(character for character, _ in found)
    pieces, position = [], 0
    for morpheme in _morphemes(text, after_word):
        if not kana.is_kana(morpheme.written):
            return None
        pieces.append((found[position : position + morpheme.size], morpheme))
        position += morpheme.size
    return _part(pieces) if pieces else None


def _morphemes(text: str, after_word: bool) -> Iterator[Morpheme]:
    if kana.is_kana(text) or not find_spec("janome"):
        yield _from_kana(text, after_word)
        return
    with _LOCK:
        tokens = list(_tokenizer().tokenize(text))
    at = 0
    while at < len(tokens):
        for size in range(min(len(tokens) - at, 8), 0, -1):
            surface = "".join(token.surface for token in tokens[at : at + size])
            if ways := READINGS.get(surface) or counted(surface):
                yield Morpheme(len(surface), ways[0], [s for w in ways for s in _lengthened(w)])
                break
        else:
            token, size = tokens[at], 1
            written = kana.hiragana(token.surface if token.reading == "*" else token.reading)
            said = written if token.phonetic == "*" else kana.hiragana(token.phonetic)
            ways = list(dict.fromkeys([_LONG_E.sub("ー", said), said]))
            yield Morpheme(len(token.surface), written, ways)
        at += size


def _from_kana(text: str, after_word: bool) -> Morpheme:
    """Unspaced kana mislead the dictionary, so it only says which reading of は comes first."""
    written = kana.hiragana(text)
    ways = _particles(text, after_word)
    if len(ways) > 1 and len(text) > 3 and find_spec("janome"):
        with _LOCK:
            tokens = list(_tokenizer().tokenize(text))
        likeliest = "".join(_PARTICLES.get(token.surface, token.surface) for token in tokens)
        ways.sort(key=lambda way: way != likeliest)
    said = [way for one in ways for way in _lengthened(kana.hiragana(one))]
    return Morpheme(len(text), written, said)


def _particles(text: str, after_word: bool) -> list[str]:
    """The text with は and へ as they may be said, the likelier way first."""
    for spelt, said in GREETINGS.items():
        text = text.replace(spelt, said)
    if text in _PARTICLES:
        return [_PARTICLES[text]] if after_word else [text, _PARTICLES[text]]
    ways = [text]
    for match in list(re.finditer("(?<=.)[はへ]", text))[:2]:
        changed = [way[: match.start()] + _PARTICLES[match[0]] + way[match.end() :] for way in ways]
        ends_phrase = match.end() == len(text) and len(text) > 2
        ways = changed + ways if ends_phrase else ways + changed
    return ways


def _lengthened(text: str) -> list[str]:
    """おう and えい are long vowels, but not where a verb's ending or another word starts."""
    long_o = _LONG_O.sub("ー", _LONG_U.sub("ー", text))
    at_end = (
        long_o[:-1] + "う"
        if text.endswith("う") and len(text) < 5 and text[-2:-1] in "おもよそ"
        else long_o
    )
    return list(dict.fromkeys([_LONG_E.sub("ー", long_o), long_o, at_end]))


def _part(pieces: Sequence[tuple[han.Characters, Morpheme]]) -> Part | None:
    """Morphemes in a row. Sounds change across their joins, so kana are joined first."""
    ways = [[_shared(found, said) for said in one.said[:_MOST_WAYS]] for found, one in pieces]
    usual = [own[0] for own in ways]
    choices = [usual] + [
        [*usual[:at], other, *usual[at + 1 :]] for at, own in enumerate(ways) for other in own[1:]
    ]
    said = [kana.sounds_of([mora for one in choice for mora in one]) for choice in choices[:8]]
    if not all(said):
        return None
    variants = distinct(way for sounds in said for way in (sounds, kana.whispered(sounds)))
    ruby = [one for found, morpheme in pieces for one in _furigana(found, morpheme.written)]
    spelling = "".join(letter for one in usual for letter, _ in one)
    return in_a_row([Part(variants, "dictionary" if ruby else "rules", spelling, han.merged(ruby))])


def _runs(found: han.Characters, reading: str) -> list[tuple[han.Characters, str]]:
    """Each run of kanji or of kana, with its share of the reading."""
    runs = [list(run) for _, run in groupby(found, lambda one: kana.is_kana(one[0]))]
    pattern = "".join(f"(.{{{len(run)}}})" if kana.is_kana(run[0][0]) else "(.+?)" for run in runs)
    anchored = "".join(
        f"({kana.hiragana(''.join(c for c, _ in run))})" if kana.is_kana(run[0][0]) else "(.+?)"
        for run in runs
    )
    match = len(runs) < 8 and (re.fullmatch(anchored, reading) or re.fullmatch(pattern, reading))
    return list(zip(runs, match.groups(), strict=True)) if match else [(found, reading)]


def _shared(found: han.Characters, reading: str) -> han.Characters:
    """Each kana of the reading with the letters that it stands for."""
    shared: han.Characters = []
    for run, own in _runs(found, reading):
        pieces = _SYLLABLE.findall(own)
        if len(run) == len(own) and kana.is_kana(run[0][0]) or len(pieces) < len(run):
            pieces = list(own)
        for piece, share in zip(pieces, spread(range(len(run)), len(pieces)), strict=True):
            letters = tuple(dict.fromkeys(index for at in share for index in run[at][1]))
            shared += [(letter, letters) for letter in piece]
    return shared


def _furigana(found: han.Characters, reading: str) -> list[Ruby]:
    return [
        Ruby(run[0][1][0], run[-1][1][-1] + 1, own)
        for run, own in _runs(found, reading)
        if not kana.is_kana("".join(letter for letter, _ in run))
    ]


@cache
def _tokenizer() -> Any:
    from janome.tokenizer import Tokenizer

    return Tokenizer()
