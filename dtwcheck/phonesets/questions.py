"""What a tree may ask of a sound: how it is made, and what a first language confuses it with."""

from dtwcheck.text.articulation import ARTICULATION

Questions = dict[str, frozenset[str]]  # the sounds for which the answer is yes

# With these, some question parts any two sounds.
_MORE_FEATURES = {
    "weak vowel": "AX",
    "central": "AH AX ER",
    "ending high and front": "AY EY IY OY",
    "ending rounded": "AW OW UW",
}

# Model-written from each language's inventory and its learners' well-known substitutions.
_CONFUSIONS = {
    "mandarin": (
        "IH IY, IH IY Y, UH UW, AE EH, AE EH EY, AE AY EH, EH EY, AA AH, AA AH AO, AA AO AW, "
        "AO OW, AH AX, AX ER, AH AX ER, S TH, F S TH, DH Z, D DH, D DH Z, S Z, S TH Z, V W, F V, "
        "L N, L R, R ZH, L OW, N NG, M N NG, SH ZH, JH ZH, CH JH, CH JH SH ZH, B P, D T, G K"
    ),
    "japanese": (
        "L R, D L R, B V, F HH, S TH, S SH, S SH TH, DH Z, DH JH Z ZH, JH ZH, CH T, N NG, M N NG, "
        "AA AE AH, AA AE AH AX ER, AA ER, AX ER, IH IY, IH IY Y, UH UW, UH UW W, AO OW, AA AO OW, "
        "EH EY"
    ),
    "cantonese": (
        "L N, L R, R W, V W, F V, F TH, D DH, S Z, S SH, S SH Z ZH, CH JH, JH ZH, N NG, L OW UW, "
        "B P, D T, G K, K P T, AE EH, IH IY, UH UW, AA AO, AA AH, AX ER, EH EY, AO OW"
    ),
}
FIRST_LANGUAGES = tuple(_CONFUSIONS)
UNMEASURED = ("japanese", "cantonese")  # no recordings of such learners have been tried


def questions_for(first_language: str | None) -> Questions:
    """The phonetic features, with the first language's confusions if one is named."""
    features = {
        name: sounds | {"AX"} if "AH" in sounds else sounds for name, sounds in ARTICULATION.items()
    }
    features |= {name: frozenset(sounds.split()) for name, sounds in _MORE_FEATURES.items()}
    confusions = _CONFUSIONS[first_language].split(", ") if first_language else []
    return features | {f"one of {sounds}": frozenset(sounds.split()) for sounds in confusions}
