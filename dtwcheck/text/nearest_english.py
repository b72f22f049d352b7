"""The English sounds nearest to a symbol of the International Phonetic Alphabet."""

import re
import unicodedata
from collections.abc import Sequence

from dtwcheck.text.espeak import Phoneme
from dtwcheck.text.phones import VOWELS

_SYMBOLS = {
    "AA": "a ɑ ɒ ɶ", "AE": "æ", "AH": "ʌ ə ɐ ɘ ɤ", "AO": "ɔ", "AW": "aʊ au ɑu ɑʊ", "AY": "aɪ ai ɑi",
    "B": "b β ɓ ʙ", "CH": "tʃ tɕ tʂ ʈʂ ʧ ʨ c", "D": "d ɖ ɗ", "DH": "ð", "EH": "ɛ ε",
    "ER": "ɝ ɚ ɜ ɞ ø œ", "EY": "eɪ ei e", "F": "f ɸ Φ", "G": "ɡ g ɣ ɢ ɠ", "HH": "h ɦ ħ x χ ʕ ʜ",
    "IH": "ɪ ɨ ᵻ", "IY": "i", "JH": "dʒ dʑ dʐ ʤ ʥ ɟ ʄ", "K": "k q ǀ ǃ ǁ ǂ", "L": "l ɫ ɭ ʎ ɬ ɮ ʟ",
    "M": "m ɱ", "N": "n ɲ ɳ", "NG": "ŋ ɴ", "OW": "oʊ əʊ ou o", "OY": "ɔɪ ɔi oɪ oi ɔʏ ɔø", "P": "p",
    "R": "ɹ r ɾ ɽ ɻ ʁ ʀ ɺ", "S": "s ts ʦ", "SH": "ʃ ʂ ɕ ç ɧ", "T": "t ʈ ʔ", "TH": "θ",
    "UH": "ʊ ʏ ɵ ɯ", "UW": "u y ʉ", "V": "v ʋ", "W": "w ɥ ɰ ʍ", "Y": "j ʝ", "Z": "z dz ʣ",
    "ZH": "ʒ ʐ ʑ",
}  # fmt: skip
_PHONE_OF = {symbol: phone for phone, symbols in _SYMBOLS.items() for symbol in symbols.split()}
_SYMBOL = re.compile("|".join(sorted(_PHONE_OF, key=len, reverse=True)))

# Where CMUdict writes an American sound otherwise than symbol by symbol.
_AMERICAN = {
    "ɾ": "T", "n̩": "AH N", "l̩": "AH L", "m̩": "AH M", "oː": "AO", "oːɹ": "AO R", "o": "OW",
    "x": "K", "ɑ̃": "AA N", "ɔ̃": "AO N",
}  # fmt: skip


def nearest_phone(ipa: str) -> str:
    """One sound for a phoneme of any language: its vowel, if it holds several sounds."""
    phones = english_phones(ipa) or english_phones(ipa.lower()) or ("AH",)
    return next((phone for phone in phones if phone in VOWELS), phones[0])


def american_arpabet(word: Sequence[Phoneme]) -> tuple[str, ...]:
    """A word read by eSpeak's American voice, as CMUdict would write it."""
    written: list[str] = []
    for phoneme, after in zip(word, [*(phoneme.ipa for phoneme in word[1:]), ""], strict=False):
        ipa = "ɪ" if (phoneme.ipa, after) == ("iə", "ɹ") else phoneme.ipa  # as in "zero"
        stress = phoneme.stress
        for phone in _AMERICAN[ipa].split() if ipa in _AMERICAN else english_phones(ipa):
            if phone in VOWELS:
                written.append(f"{phone}{stress}")
                stress = 0
            elif not (phone == "R" and written and written[-1].startswith(("R", "ER"))):
                written.append(phone)  # eSpeak repeats an r before a vowel
    return tuple(written)


def english_phones(ipa: str) -> tuple[str, ...]:
    composed = unicodedata.normalize("NFC", ipa)
    bare = "".join(c if c in _PHONE_OF else unicodedata.normalize("NFD", c)[0] for c in composed)
    return tuple(_PHONE_OF[symbol] for symbol in _SYMBOL.findall(bare))
