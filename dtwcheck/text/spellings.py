"""How English, with the names and loans in CMUdict, spells its sounds.

In the tables, the sounds of a spelling are separated by blanks, "+" joins sounds that it spells
together, and those after "/" are rare.
"""

import re

_CONSONANTS = {
    "b": "B / P", "bb": "B", "c": "K S / CH SH T+S", "cc": "K / CH S", "ch": "CH K SH / HH JH",
    "cch": "K", "ck": "K", "cq": "K", "ci": "/ SH CH", "ce": "/ SH", "cz": "CH", "cs": "/ CH",
    "d": "D / T JH", "dd": "D", "dg": "JH", "dj": "JH", "dt": "T", "di": "/ JH", "dz": "/ JH",
    "f": "F / V", "ff": "F", "g": "G JH / ZH K HH", "gg": "G / JH", "gh": "G F", "gi": "/ JH",
    "h": "HH", "j": "JH / Y HH ZH IY", "jj": "JH", "k": "K", "kk": "K", "kh": "K / HH",
    "l": "L / AH+L", "ll": "L / Y", "m": "M / AH+M", "mm": "M", "n": "N NG / AH+N N+Y", "nn": "N",
    "ng": "NG", "p": "P", "pp": "P", "ph": "F / V", "pph": "F", "pf": "/ F", "q": "K",
    "r": "R / ER", "rr": "R / ER", "rz": "/ ZH", "s": "S Z / SH ZH", "ss": "S / SH Z", "sc": "S / SH",
    "sh": "SH / ZH", "sch": "SH", "si": "/ SH ZH", "ssi": "SH", "sci": "/ SH", "sz": "SH / S",
    "t": "T / CH SH D", "tt": "T", "th": "TH DH / T", "tth": "TH", "ti": "/ SH CH", "tch": "CH",
    "tsch": "CH", "v": "V / F", "vv": "V", "w": "W / V F", "wh": "W / HH+W",
    "x": "K+S G+Z / Z K+SH G+ZH SH", "xx": "K+S", "xc": "/ K+S", "xi": "/ K+SH",
    "z": "Z / S ZH T+S", "zz": "Z / T+S", "zh": "ZH",
}  # fmt: skip
_VOWELS = {
    "a": "AE AH AA EY / AO EH IH", "e": "EH IH IY AH / EY Y AA", "i": "IH AY IY AH / Y",
    "o": "AA OW AH AO / UW UH IH W+AH W", "y": "IY IH AY Y / AH",
    "u": "AH UW UH Y+UW W / Y+AH Y+UH IH EH AH+W Y+AH+W",
    "aa": "AA", "ae": "EH IY EY / AY AE", "ah": "AA AH", "ai": "EY EH AY / AH IH AE",
    "ao": "AW", "au": "AO AA AW / OW AE AH", "aw": "AO / AA", "ay": "EY / AY IY EH",
    "ea": "IY EH / EY IH", "eau": "OW Y+UW", "ee": "IY / IH EY", "eh": "EH EY",
    "ei": "AY IY EY / EH IH", "eo": "/ IY EH AH", "eu": "UW Y+UW OY / UH Y+UH", "ew": "UW Y+UW",
    "ey": "IY EY / AY EH", "ia": "/ AH", "ie": "IY / AY IH EH", "ieu": "UW Y+UW", "iew": "Y+UW",
    "ii": "IY", "io": "/ AH", "oa": "OW AO", "oe": "OW / UW IY EH", "oh": "OW AA",
    "oi": "OY / W+AA", "oo": "UW UH / AO AH OW", "ou": "AW AH UW / AO UH OW AA", "ow": "OW AW / AA",
    "oy": "OY", "ue": "UW Y+UW", "uh": "AH UW", "ui": "UW / IH", "uy": "/ AY", "iou": "/ AH",
    "ar": "ER", "er": "ER", "ir": "ER", "or": "ER", "ur": "ER Y+ER", "yr": "ER", "arr": "ER",
    "err": "ER", "irr": "ER", "orr": "ER", "urr": "ER", "yrr": "ER", "ear": "ER", "our": "ER",
    "eur": "ER / Y+ER", "oer": "/ ER", "ier": "/ ER", "uer": "/ ER", "aur": "/ ER", "ior": "/ ER",
    "re": "/ ER", "ro": "/ ER", "olo": "/ ER",
}  # fmt: skip
_LETTER_NAMES = {
    "a": "EY", "b": "B+IY", "c": "S+IY", "d": "D+IY", "e": "IY", "f": "EH+F", "g": "JH+IY",
    "h": "EY+CH", "i": "AY", "j": "JH+EY", "k": "K+EY", "l": "EH+L", "m": "EH+M", "n": "EH+N",
    "o": "OW", "p": "P+IY", "q": "K+Y+UW", "r": "AA+R", "s": "EH+S", "t": "T+IY", "u": "Y+UW",
    "v": "V+IY", "w": "D+AH+B+AH+L+Y+UW", "x": "EH+K+S", "y": "W+AY", "z": "Z+IY",
}  # fmt: skip

# The only places where a letter may have no sound.
_SILENT = re.compile(
    r"""
      (?<=.)e                                  # make, hoped, every
    | (?<=[aeiou])g(?=h) | g(?=[nm]) | (?<=i)g(?=l)    # though, sign, intaglio
    | h                                        # hour, rhyme, vehicle
    | k(?=n) | ^p(?=[nst]) | ^m(?=n) | w(?=r|ho) | (?<=[st])w   # knee, psalm, write, two
    | (?<=m)[bnp] | b(?=t) | (?<=i)p(?=t) | p(?=b)     # lamb, hymn, debt, receipt, cupboard
    | (?<=[aou])l(?=[dfkmnv])                  # walk, could
    | (?<=[sfn])t | t(?=[sz]) | (?<=[nl])d | d(?=[ns])   # listen, twenty, handsome, Wednesday
    | (?<=[gq])u | (?<=b)u(?=[ioy])            # guess, antique, build
    | (?<=c)a(?=lly) | (?<=s)c | (?<=i)s(?=l)  # basically, muscle, island
    | (?<=[aeiour])[stxz]$ | (?<=[aeiou]l)t$   # debris, ballet, Bordeaux
    | (?<=[^aeiou])[aiou](?=[lnr][aeiouy])     # business, chocolate
    """,
    re.VERBOSE,
)

Spelled = tuple[tuple[str, ...], bool]  # the sounds, and whether they are rare for the spelling


def _parse(sounds: str) -> tuple[Spelled, ...]:
    usual, _, rare = sounds.partition("/")
    return tuple(
        (tuple(joined.split("+")), is_rare)
        for listed, is_rare in ((usual, False), (rare, True))
        for joined in listed.split()
    )


SPELLINGS = {spelling: _parse(sounds) for spelling, sounds in (_CONSONANTS | _VOWELS).items()}
LETTER_NAMES = {letter: tuple(name.split("+")) for letter, name in _LETTER_NAMES.items()}


def may_be_silent(spelling: str) -> set[int]:
    return {match.start() for match in _SILENT.finditer(spelling)}
