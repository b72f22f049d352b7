"""What each engine is given, so that it says the transcript's sounds and obeys nothing in it."""

import re
from collections.abc import Iterator

from dtwcheck.synthesis.espeak_phonemes import phonemes_for
from dtwcheck.text import espeak, languages
from dtwcheck.text.english.sounds import GLIDE, LOT
from dtwcheck.text.english.words import espeak_words
from dtwcheck.text.phones import VOWELS
from dtwcheck.text.script import is_han, is_spoken, readable
from dtwcheck.text.transcript import Pronunciation, Transcript, Word

_PAUSES = {
    **dict.fromkeys(",;:—–…،、，；：", ","),
    **dict.fromkeys(".。।", "."),
    **dict.fromkeys("?？؟", "?"),
    **dict.fromkeys("!！", "!"),
}
_TITLES = ("mr", "mrs", "ms", "dr", "st")
_ROMANISED = {"zh": "sit/cmn-Latn-pinyin", "yue": "sit/yue-Latn-jyutping"}
_BRITISH = "gmw/en-GB-x-rp"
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
_ESPEAK_WITH_GLIDE = {"EH": "e@", "IH": "i@3", "IY": "i@3", "UH": "U@"}
_ESPEAK_STRESS = ("%", "'", ",")
_ESPEAK_LONGEST_WORD = 30  # sounds; it cuts a much longer word short
_ESPEAK_LONGEST_CLAUSE = 500  # bytes; it breaks a much longer one itself, even inside [[ ]]


def espeak_file(tag: str) -> str:
    """The voice that reads what `for_espeak` gives."""
    if languages.is_english(tag):
        return _BRITISH if languages.is_british(tag) else espeak.AMERICAN
    voice = languages.espeak_voice(tag)
    return _ROMANISED.get(languages.base(tag)) or (voice.file if voice else espeak.AMERICAN)


def plain_text(transcript: Transcript) -> str:
    """Words and pauses only. It never starts with a hyphen, so it is never taken for an option."""
    romanised = languages.base(transcript.language) in _ROMANISED

    def spelling(word: Word) -> str:
        as_typed = (
            romanised
            and any(map(is_han, word.letters))
            or word.source == "dictionary"
            and transcript.english
        )
        typed = readable(word.letters)
        return typed if not word.said or (as_typed and " " not in typed) else word.said

    return " ".join(spelling(word) + pause for word, pause in with_pauses(transcript))


def for_espeak(transcript: Transcript) -> str:
    """Words that eSpeak would read as the transcript does stay words: they flow better."""
    text, clause_bytes = "", 0
    for word, pause in with_pauses(transcript):
        for piece in _espeak_pieces(word, transcript.language):
            if clause_bytes > _ESPEAK_LONGEST_CLAUSE:
                text, clause_bytes = text + ",", 0
            text += " " + piece
            clause_bytes += len(piece.encode()) + 1
        if pause:
            text, clause_bytes = text + pause, 0
    return text.lstrip()


def for_flite(transcript: Transcript) -> tuple[str, str]:
    """The text, and additions to Flite's lexicon. Unlike its -p, they keep the intonation."""
    said: list[str] = []
    entries: dict[str, str] = {}
    for index, (word, pause) in enumerate(with_pauses(transcript)):
        spelling = _dictionary_spelling(word)
        # Real spellings let Flite leave small words unstressed, but it takes apart those with an
        # apostrophe and expands abbreviations whatever its lexicon says.
        phones = _flite_phones(word.variants[0])
        real = spelling.isalpha() and re.search("[aeiouy]", spelling)
        has_weak_form = any(all(sound.stress != 1 for sound in way) for way in word.variants)
        if not real or entries.get(spelling, phones) != phones:
            spelling = "word" + "".join("bdfgklmnpt"[int(digit)] + "a" for digit in str(index))
        if not (real and has_weak_form):
            entries[spelling] = phones
        said.append(spelling + pause)
    return " ".join(said), "".join(f"{name} : {phones}\n" for name, phones in entries.items())


def with_pauses(transcript: Transcript) -> Iterator[tuple[Word, str]]:
    """Each word with the punctuation after it, which may stand apart, as in French "Oui !"."""
    next_starts = [*(word.start for word in transcript.words[1:]), None]
    for word, stop in zip(transcript.words, next_starts, strict=True):
        last = max((at for at, letter in enumerate(word.letters) if is_spoken(letter)), default=0)
        stem, marks = "".join(word.letters[: last + 1]), "".join(word.letters[last + 1 :])
        # A number may end a sentence, but not a German ordinal.
        ordinal = stem.isdigit() and not transcript.english
        shortened = word.source == "rules" and (ordinal or stem.isalpha() and stem.isascii())
        if stop is not None and ("." in stem or stem.lower() in _TITLES or shortened):
            marks = marks.removeprefix(".")
        between = transcript.text[word.start + len(word.text) : stop].split()
        apart = "".join(token for token in between if not is_spoken(token))
        yield word, next((_PAUSES[mark] for mark in marks + apart if mark in _PAUSES), "")


def _dictionary_spelling(word: Word) -> str:
    """Empty unless it is one plain word of the dictionary."""
    return word.said if word.source == "dictionary" and _PLAIN_WORD.fullmatch(word.said) else ""


def _espeak_pieces(word: Word, tag: str) -> list[str]:
    voice, sounds = espeak_file(tag), word.variants[0]
    if word.source == "letters":
        return [readable(word.letters)]
    if not languages.is_english(tag):
        if word.said:
            return word.said.split()
    elif (spelling := _dictionary_spelling(word)) and voice == espeak.AMERICAN:
        own = [symbol for said in espeak_words(spelling) for symbol in said]
        if [symbol.rstrip("012") for symbol in own] == [sound.phone for sound in sounds] and (
            [at for at, symbol in enumerate(own) if symbol.endswith("1")]
            in ([], [at for at, sound in enumerate(sounds) if sound.stress == 1])
        ):
            return [spelling]
    pieces = [
        sounds[at : at + _ESPEAK_LONGEST_WORD] for at in range(0, len(sounds), _ESPEAK_LONGEST_WORD)
    ]
    if languages.is_english(tag):
        return [f"[[{_espeak_phonemes(piece)}]]" for piece in pieces]
    return [f"[[{phonemes_for(piece, voice, tag)}]]" for piece in pieces]


def _espeak_phonemes(sounds: Pronunciation) -> str:
    phones = [*(sound.phone for sound in sounds), "", ""]
    names, absorbed = [], -1
    for index, (phone, stress) in enumerate(stressed(sounds)):
        name = _ESPEAK[phone] if stress else _ESPEAK_UNSTRESSED.get(phone, _ESPEAK[phone])
        name = "0" if sounds[index].ipa == LOT else name
        if phone in _ESPEAK_WITH_R and phones[index + 1] == "R" and phones[index + 2] not in VOWELS:
            name, absorbed = _ESPEAK_WITH_R[phone], index + 1
        if phone in _ESPEAK_WITH_GLIDE and any(s.ipa == GLIDE.ipa for s in sounds[index + 1 :][:1]):
            name, absorbed = _ESPEAK_WITH_GLIDE[phone], index + 1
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
    """Each phone with its stress. Where none is the main one, the first full vowel takes it."""
    full = [at for at, sound in enumerate(sounds) if sound.stress == 2]
    if not full and sum(sound.stress is not None for sound in sounds) > 1:
        full = [at for at, s in enumerate(sounds) if s.stress == 0 and s.ipa not in ("ə", "ɚ")]
    main = full[0] if full and all(sound.stress != 1 for sound in sounds) else None
    return [(str(s.phone), 1 if at == main else s.stress or 0) for at, s in enumerate(sounds)]
