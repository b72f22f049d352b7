"""How the sounds are made: each feature with the phones that have it."""

from dtwcheck.text.phones import SOUND_CLASSES, VOWELS

_LISTS = {
    "voiceless": "CH F HH K P S SH T TH",
    "lips": "B F M P V W",
    "teeth": "DH F TH V",
    "ridge": "D L N S T Z",
    "palate": "CH JH R SH Y ZH",
    "velum": "G K NG W",
    "hissing": "CH JH S SH Z ZH",
    "r-coloured": "ER R",
    "high": "IH IY UH UW W Y",
    "low": "AA AE AO AW AY",
    "front": "AE EH EY IH IY Y",
    "rounded": "AO OW OY UH UW W",
    "lax": "AE AH EH IH UH",
}
ARTICULATION = {
    "vowel": VOWELS,
    **{
        name: frozenset(SOUND_CLASSES[name])
        for name in ("stops", "affricates", "fricatives", "nasals", "semi-vowels", "diphthongs")
    },
    **{name: frozenset(phones.split()) for name, phones in _LISTS.items()},
}
