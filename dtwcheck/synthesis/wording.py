"""What each engine is given, so that it says the transcript's sounds and obeys nothing in it."""

import re
from collections.abc import Iterator, Sequence

from dtwcheck.text import english
from dtwcheck.text.phones import VOWELS
from dtwcheck.text.script import is_spoken, readable
from dtwcheck.text.transcript import Pronunciation, Transcript, Word

_PAUSES = {
    **dict.fromkeys(",;:—–…،、，；：", ","),
    **dict.fromkeys(".。।", "."),
    **dict.fromkeys("?？؟", "?"),
    **dict.fromkeys("!！", "!"),
}
_TITLES = ("mr", "mrs", "ms", "dr", "st")
_PLAIN_WORD = re.compile(r"[a-z]+('[a-z]+)?")

_ESPEAK = {
    "AA": "A:", "AE": "a", "AH": "V", "AO": "O:", "AW": "aU", "AY": "aI", "B": "b", "CH": "tS",
    "D": "d", "DH": "D", "EH": "E", "ER": "3:", "EY": "eI", "F": "f", "G": "g", "HH": "h",
    "IH": "I", "IY": "i:", "JH": "dZ", "K": "k", "L": "l", "M": "m", "N": "n", "NG": "N",
    "OW": "oU", "OY": "OI", "P": "p", "R": "r", "S": "s", "SH": "S", "T": "t", "TH": "T",
    "UH": "U", "UW": "u:", "V": "v", "W": "w", "Y": "j", "Z": "z", "ZH": "Z",
}  # fmt: skip
_ESPEAK_UNSTRESSED = {"AH": "@", "ER": "3", "IY": "i"}
_ESPEAK_WITH_R = {"AA": "A@", "AO": "O@", "EH": "e@", "IH": "i@3", "UH": "U@"}
_ESPEAK_STRESS = ("%", "'", ",")
_ESPEAK_LONGEST_WORD = 30  # sounds; it cuts a much longer word short
_ESPEAK_LONGEST_CLAUSE = 500  # bytes; it breaks a much longer one itself, even inside [[ ]]


def plain_text(transcript: Transcript) -> str:
    """Words and pauses only. It never starts with a hyphen, so it is never taken for an option."""
    return " ".join(readable(word.letters) + pause for word, pause in with_pauses(transcript))


def for_espeak(transcript: Transcript) -> str:
    """Words that eSpeak would read as the transcript does stay words: they flow better."""
    text, clause_bytes = "", 0
    for word, pause in with_pauses(transcript):
        for piece in _espeak_pieces(word, transcript.english):
            if clause_bytes > _ESPEAK_LONGEST_CLAUSE:
                text, clause_bytes = text + ",", 0
            text += " " + piece
            clause_bytes += len(piece.encode()) + 1
        if word.source == "override" and not transcript.english:
            pause = pause or ","  # the end of a clause takes eSpeak back to the text's language
        if pause:
            text, clause_bytes = text + pause, 0
    return text.lstrip()


def for_flite(transcript: Transcript) -> tuple[str, str]:
    """The text, and additions to Flite's lexicon. Unlike its -p, they keep the intonation."""
    said, entries = [], {}
    for index, (word, pause) in enumerate(with_pauses(transcript)):
        spelling = _dictionary_spelling(word)
        # Real spellings let Flite tell "read" from "read" and leave small words unstressed, but it
        # takes apart those with an apostrophe and expands abbreviations whatever its lexicon says.
        real = spelling.isalpha() and re.search("[aeiouy]", spelling)
        if not real:
            spelling = "word" + "".join("bdfgklmnpt"[int(digit)] + "a" for digit in str(index))
        if not real or len(word.variants) == 1:
            entries[spelling] = _flite_phones(word.variants[0])
        said.append(spelling + pause)
    return " ".join(said), "".join(f"{name} : {phones}\n" for name, phones in entries.items())


def with_pauses(transcript: Transcript) -> Iterator[tuple[Word, str]]:
    """Each word with the punctuation after it, which may stand apart, as in French "Oui !"."""
    position, ends = 0, []
    for word in transcript.words:
        start = transcript.text.index(word.text, position)
        position = start + len(word.text)
        ends.append((start, position))
    next_starts = [*(start for start, _ in ends[1:]), None]
    for word, (_, end), stop in zip(transcript.words, ends, next_starts, strict=True):
        last = max(index for index, letter in enumerate(word.letters) if is_spoken(letter))
        stem, marks = "".join(word.letters[: last + 1]), "".join(word.letters[last + 1 :])
        if stop is not None and ("." in stem or stem.lower() in _TITLES):
            marks = marks.removeprefix(".")
        pauses = (_PAUSES[mark] for mark in marks + transcript.text[end:stop] if mark in _PAUSES)
        yield word, next(pauses, "")


def _dictionary_spelling(word: Word) -> str:
    """Empty unless it is one plain word of the dictionary."""
    spelling = readable(word.letters).lower()
    return spelling if word.source == "dictionary" and _PLAIN_WORD.fullmatch(spelling) else ""


def _espeak_pieces(word: Word, is_english: bool) -> list[str]:
    if word.source == "letters" or not (is_english or word.source == "override"):
        return [readable(word.letters)]
    if spelling := _dictionary_spelling(word):
        own = [symbol.rstrip("012") for said in english.espeak_words(spelling) for symbol in said]
        if any(own == [sound.phone for sound in variant] for variant in word.variants):
            return [spelling]
    sounds = stressed(word.variants[0])
    to_english = "" if is_english else "_^_en-us "  # ARPAbet has only English sounds
    return [
        f"[[{to_english}{_espeak_phonemes(sounds[start : start + _ESPEAK_LONGEST_WORD])}]]"
        for start in range(0, len(sounds), _ESPEAK_LONGEST_WORD)
    ]


def _espeak_phonemes(sounds: Sequence[tuple[str, int]]) -> str:
    phones = [*(phone for phone, _ in sounds), "", ""]
    names, absorbed = [], -1
    for index, (phone, stress) in enumerate(sounds):
        name = _ESPEAK[phone] if stress else _ESPEAK_UNSTRESSED.get(phone, _ESPEAK[phone])
        if phone in _ESPEAK_WITH_R and phones[index + 1] == "R" and phones[index + 2] not in VOWELS:
            name, absorbed = _ESPEAK_WITH_R[phone], index + 1
        if index != absorbed:
            names.append(_ESPEAK_STRESS[stress] + name if phone in VOWELS else name)
    return "|".join(names)  # or T SH would be read as CH


def _flite_phones(sounds: Pronunciation) -> str:
    return " ".join(
        "ax0"
        if (phone, stress) == ("AH", 0)
        else phone.lower() + (str(min(stress, 1)) if phone in VOWELS else "")
        for phone, stress in stressed(sounds)
    )


def stressed(sounds: Pronunciation) -> list[tuple[str, int]]:
    """Where an override gives no main stress, its first unmarked vowel takes it."""
    unmarked = [i for i, s in enumerate(sounds) if s.phone in VOWELS and s.stress is None]
    main = unmarked[0] if unmarked and all(s.stress != 1 for s in sounds) else None
    return [(s.phone, 1 if i == main else s.stress or 0) for i, s in enumerate(sounds) if s.phone]
