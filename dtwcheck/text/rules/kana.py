"""The sounds of Japanese kana, and the kana for romaji."""

import re
import unicodedata
from dataclasses import replace

from dtwcheck.text.inventory import LONG
from dtwcheck.text.rules.han import Characters
from dtwcheck.text.transcript import Pronunciation, Sound
from dtwcheck.text.word_parts import foreign_sound

SMALL = "ゃゅょぁぃぅぇぉゎ"

_ROWS = {
    "": "あいうえお", "k": "かきくけこ", "g": "がぎぐげご", "s": "さしすせそ", "z": "ざじずぜぞ",
    "t": "たちつてと", "d": "だぢづでど", "n": "なにぬねの", "h": "はひふへほ", "b": "ばびぶべぼ",
    "p": "ぱぴぷぺぽ", "m": "まみむめも", "y": "や.ゆ.よ", "r": "らりるれろ", "w": "わ....",
}  # fmt: skip
_ROMAJI = {
    kana: (consonant, vowel)
    for consonant, row in _ROWS.items()
    for kana, vowel in zip(row, "aiueo", strict=True)
    if kana != "."
} | {
    "し": ("sh", "i"), "ち": ("ch", "i"), "つ": ("ts", "u"), "ふ": ("f", "u"), "じ": ("j", "i"),
    "ぢ": ("j", "i"), "づ": ("z", "u"), "を": ("", "o"), "ゐ": ("", "i"), "ゑ": ("", "e"),
    "ゔ": ("v", "u"), "ゕ": ("k", "a"), "ゖ": ("k", "a"),
}  # fmt: skip
_GLIDES = dict(zip(SMALL, ("ya", "yu", "yo", "a", "i", "u", "e", "o", "a"), strict=True))
_IPA = {
    "g": "ɡ", "sh": "ɕ", "ch": "tɕ", "j": "dʑ", "f": "ɸ", "r": "ɾ", "y": "j", "u": "ɯ", "hy": "ç",
    "ny": "ɲ",
}  # fmt: skip
_VOICELESS = ("k", "s", "ɕ", "t", "ts", "tɕ", "p", "h", "ɸ", "ç")
_NASAL_BEFORE = {
    **dict.fromkeys("pbm", "m"), **dict.fromkeys("tdnɾzɲ", "n"), **dict.fromkeys("kɡ", "ŋ")
}  # fmt: skip
_MACRONS = str.maketrans({"\u0304": "ー", "\u0302": "ー"})


def hiragana(text: str) -> str:
    return "".join(chr(ord(c) - 0x60) if "ァ" <= c <= "ヶ" else c for c in text)


def is_kana(text: str) -> bool:
    return all(c in _ROMAJI or c in SMALL or c in "っんー" for c in hiragana(text))


def sounds_of(kana: Characters) -> Pronunciation:
    """Hiragana as it is said: は is ha here, and only ー or the same vowel again lengthens."""
    sounds: list[Sound] = []
    held: tuple[int, ...] = ()  # the letters of a っ that waits for its consonant
    for mora, own in _morae(kana):
        last = sounds[-1] if sounds else None
        if mora == "っ":
            held += own
        elif mora == "ん":
            sounds.append(foreign_sound("ɴ", own))
        elif mora == "ー" or (last and _spelt(mora) == [last.ipa] and mora != "を"):
            if last:
                longer = last.ipa.removesuffix(LONG) + LONG
                sounds[-1] = replace(last, ipa=longer, letters=_both(last.letters, own))
        else:
            first, *rest = _spelt(mora)
            if last and last.ipa == "ɴ" and (nasal := _NASAL_BEFORE.get(first[0])):
                if first in ("m", "n", "ɲ"):
                    held = sounds.pop().letters
                else:
                    sounds[-1] = foreign_sound(nasal, last.letters)
            sounds.append(foreign_sound(first + LONG * bool(held and rest), _both(held, own)))
            sounds += [foreign_sound(ipa, own) for ipa in rest]
            held = ()
    return tuple(sounds)


def whispered(sounds: Pronunciation) -> Pronunciation:
    """Less each i and u that loses its voice between voiceless sounds, or after a last s."""
    kept: list[Sound] = []
    for at, sound in enumerate(sounds):
        before = kept[-1].ipa if kept else ""
        after = sounds[at + 1].ipa.removesuffix(LONG) if at + 1 < len(sounds) else ""
        between = before in _VOICELESS and after in _VOICELESS
        if not (sound.ipa in ("i", "ɯ") and (between or (before == "s" and not after and at > 1))):
            kept.append(sound)
    return tuple(kept)


def from_romaji(typed: Characters) -> Characters:
    """Empty unless all of it is romaji."""
    spelt = [
        (letter, own)
        for cluster, own in typed
        for letter in unicodedata.normalize("NFKD", cluster).lower().translate(_MACRONS)
    ]
    text = "".join(letter for letter, _ in spelt).replace("’", "'")
    kana_for = {"".join(said): kana for kana, said in reversed(_ROMAJI.items())}
    for kana in "きぎしじちにひびぴみり":
        onset = _ROMAJI[kana][0] + "y" * (kana not in "しじち")
        kana_for |= {
            onset + vowel: kana + small for vowel, small in zip("auo", SMALL, strict=False)
        }
    kana_for |= {"wo": "を", "si": "し", "ti": "ち", "tu": "つ", "hu": "ふ", "zi": "じ", "ー": "ー"}
    syllable = "|".join(sorted(kana_for, key=len, reverse=True))
    found: Characters = []
    position = 0
    for match in re.finditer(rf"({syllable})|(n'?|m(?=[bpm]))|([kstpgdbz])(?=\3|ch)", text):
        if match.start() != position:
            return []
        position = match.end()
        own = tuple(dict.fromkeys(at for _, owners in spelt[slice(*match.span())] for at in owners))
        found += [
            (c, own) for c in (kana_for[match[1]] if match[1] else "ん" if match[2] else "っ")
        ]
    return found if position == len(text) else []


def _morae(kana: Characters) -> Characters:
    morae: Characters = []
    for letter, own in kana:
        if letter in SMALL and morae and morae[-1][0] in _ROMAJI:
            morae[-1] = (morae[-1][0] + letter, _both(morae[-1][1], own))
        else:
            morae.append((chr(ord(letter) + 1) if letter in SMALL else letter, own))
    return morae


def _spelt(mora: str) -> list[str]:
    consonant, vowel = _ROMAJI[mora[0]]
    glide = ""
    if small := _GLIDES.get(mora[1:]):
        consonant = consonant or {"u": "w", "i": "y"}.get(vowel, "")
        palatal = consonant in ("sh", "ch", "j", "y")
        glide, vowel = ("" if palatal else small[:-1]), small[-1]
    if consonant + glide in _IPA or (consonant, vowel) == ("h", "i"):
        consonant, glide = consonant + ("y" if consonant == "h" else glide), ""
    return [_IPA.get(piece, piece) for piece in (consonant, glide, vowel) if piece]


def _both(first: tuple[int, ...], second: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(dict.fromkeys(first + second))
