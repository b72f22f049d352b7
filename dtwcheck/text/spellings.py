"""How English, with the names and loans in CMUdict, spells its sounds.

In the tables, the sounds of a spelling are separated by blanks, "+" joins sounds that it spells
together, and those after "/" are rare.
"""

import re

_CONSONANTS = {
    "b": "B / P", "bb": "B", "c": "K S / CH SH T+S", "cc": "K / CH S", "ch": "CH K SH / HH JH",
    "cch": "K", "ck": "K", "cq": "K", "ci": "/ SH CH", "ce": "/ SH", "cz": "CH / Z T+S",
    "cs": "/ CH", "d": "D / T JH", "dd": "D", "dg": "JH", "dj": "JH", "dt": "T", "di": "/ JH",
    "dz": "/ JH", "f": "F / V", "ff": "F", "g": "G JH / ZH K HH", "gg": "G / JH", "gh": "G F",
    "gi": "/ JH", "h": "HH", "j": "JH / Y HH ZH IY", "jj": "JH", "k": "K", "kk": "K",
    "kh": "K / HH", "l": "L / AH+L", "ll": "L / Y AH+L", "m": "M / AH+M", "mm": "M",
    "n": "N NG / AH+N N+Y", "nn": "N", "ng": "NG", "p": "P", "pp": "P", "ph": "F / V", "pph": "F",
    "pf": "/ F", "q": "K", "r": "R / ER", "rr": "R / ER", "rz": "/ ZH SH", "szcz": "/ SH+CH",
    "s": "S Z / SH ZH", "ss": "S / SH Z", "sc": "S / SH", "sh": "SH / ZH", "sch": "SH",
    "si": "/ SH ZH", "ssi": "SH", "sci": "/ SH", "sz": "SH / S Z", "t": "T / CH SH D", "tt": "T",
    "th": "TH DH / T T+TH", "tth": "TH", "ti": "/ SH CH", "tch": "CH", "tsch": "CH", "tsh": "/ CH",
    "v": "V / F", "vv": "V", "w": "W / V F", "wh": "W / HH+W", "x": "K+S G+Z / Z K+SH G+ZH SH",
    "xx": "K+S", "xc": "/ K+S", "xs": "/ K+S", "xi": "/ K+SH", "z": "Z / S ZH T+S", "zz": "Z / T+S",
    "zh": "ZH",
}  # fmt: skip
_VOWELS = {
    "a": "AE AH AA EY / AO EH IH", "e": "EH IH IY AH / EY Y AA", "i": "IH AY IY AH / Y",
    "o": "AA OW AH AO / UW UH IH W+AH W", "y": "IY IH AY Y / AH",
    "u": "AH UW UH Y+UW W / Y+AH Y+UH IH EH AH+W Y+AH+W UW+W Y+UW+W", "aa": "AA / EH AE AH",
    "ae": "EH IY EY / AY AE AH", "ah": "AA AH", "ai": "EY EH AY / AH IH AE AA", "ao": "AW / OW",
    "aeu": "/ OY AW", "au": "AO AA AW / OW AE AH", "aw": "AO / AA AW", "ay": "EY / AY IY EH IH",
    "ea": "IY EH / EY IH AA AE", "eau": "OW Y+UW", "eux": "/ OW", "ee": "IY / IH EY", "eh": "EH EY",
    "ei": "AY IY EY / EH IH", "eo": "/ IY EH AH", "eu": "UW Y+UW OY / UH Y+UH",
    "ew": "UW Y+UW / OW", "awy": "/ OY", "ey": "IY EY / AY EH", "ia": "/ AH IH",
    "ie": "IY / AY IH EH", "ieu": "UW Y+UW", "iew": "Y+UW", "ii": "IY", "ij": "/ IY AY",
    "io": "/ AH", "oa": "OW AO", "oe": "OW / UW IY EH", "oh": "OW AA", "oeu": "/ UW",
    "oeur": "/ ER", "oi": "OY / W+AA", "oo": "UW UH / AO AH OW",
    "ou": "AW AH UW / AO UH OW AA W Y+UW", "ow": "OW AW / AA", "oy": "OY / AY", "ouw": "/ AW",
    "oj": "/ OY", "aj": "/ AY", "ej": "/ EY", "ue": "UW Y+UW", "uh": "AH UW", "ui": "UW / IH Y+UH",
    "uy": "/ AY", "iou": "/ AH", "ar": "ER", "er": "ER", "ir": "ER", "or": "ER", "ur": "ER Y+ER",
    "yr": "ER", "arr": "ER", "err": "ER", "irr": "ER", "orr": "ER", "urr": "ER", "yrr": "ER",
    "ear": "ER", "our": "ER", "eur": "ER / Y+ER", "oer": "/ ER", "ier": "/ ER", "uer": "/ ER",
    "aur": "/ ER", "ior": "/ ER", "re": "/ ER", "aer": "/ ER", "oar": "/ ER", "ra": "/ ER",
    "uor": "/ ER AO+R UH+R", "ro": "/ ER", "olo": "/ ER",
}  # fmt: skip
_LETTER_NAMES = {
    "a": "EY", "b": "B+IY", "c": "S+IY", "d": "D+IY", "e": "IY", "f": "EH+F", "g": "JH+IY",
    "h": "EY+CH", "i": "AY", "j": "JH+EY", "k": "K+EY", "l": "EH+L", "m": "EH+M", "n": "EH+N",
    "o": "OW", "p": "P+IY", "q": "K+Y+UW", "r": "AA+R", "s": "EH+S", "t": "T+IY", "u": "Y+UW",
    "v": "V+IY", "w": "D+AH+B+AH+L+Y+UW", "x": "EH+K+S", "y": "W+AY", "z": "Z+IY",
}  # fmt: skip

# Spellings that hold only in one setting. Each pattern matches one letter.
_IN_CONTEXT = {
    r"^m(?=c)": "M+AH M+AE M+IH",  # McCoy
    r"(?<=[sxzh])s$": "IH+Z AH+Z / IH+S",  # boss's
    r"(?<=[td])v(?=e$)": "/ AH+V",  # could've
    r"(?<=n)s(?=[hiu])": "/ CH",  # mansion
    r"o(?=w?ski)": "/ AW",  # Dombroski
    r"i(?=n$)": "/ AE",  # Chopin
    r"u(?=r)": "/ AO",  # sure
    r"a(?=[ie])": "/ AY",  # naive
    r"[eio](?=r)": "/ ER",  # emerald, where CMUdict writes ER R
}
# What other languages add, once romanised. "'" is a letter with no Latin form, such as alif.
_ELSEWHERE = {
    "'": "AA AE AH T HH", "b": "/ V", "c": "CH TH JH", "d": "DH", "dh": "DH D", "g": "HH Y",
    "gh": "G R", "gl": "/ L", "gli": "L", "gn": "N", "h": "/ G", "j": "Y HH ZH", "kh": "HH",
    "ll": "Y", "nh": "N", "lh": "L", "ph": "P", "bh": "B", "q": "CH", "qu": "K", "r": "/ HH AA AH",
    "shch": "SH", "ts": "S", "tz": "S", "ch": "HH", "v": "B W UW", "w": "V UW OW", "x": "SH HH",
    "y": "EY UW", "z": "S TH", "zh": "CH JH", "zz": "S Z", "e": "EY ER", "i": "Y", "u": "W ER",
    "ya": "AA", "yu": "UW", "ai": "EH", "eu": "ER", "oeu": "ER", "au": "OW", "ou": "W", "o": "ER",
    "an": "/ AA", "am": "/ AA", "en": "/ AA EH", "em": "/ AA", "in": "/ EH", "im": "/ EH",
    "ain": "/ EH", "ein": "/ EH", "on": "/ AO OW", "om": "/ AO OW", "un": "/ ER", "ong": "OW",
}  # fmt: skip
# British spellings, where an r is part of the vowel.
_NON_RHOTIC = {
    "ar": "AA AH AO", "er": "AH / AA", "ir": "AH", "or": "AO AH", "ur": "AH", "r": "AH", "re": "AH",
    "our": "AO AH", "ore": "AO", "oor": "AO", "oar": "AO", "ure": "AH Y+AH AO", "ear": "AA",
    "u": "Y+UH", "yr": "AH",
}  # fmt: skip

# The only places where a letter may have no sound.
_SILENT = re.compile(
    r"""
      (?<=.)e                                            # make, hoped, every
    | (?<=[^aeiou])[aiou](?=(?:ll?|n|r)[aeiouy])         # business, chocolate, basically
    | (?<=i)a | (?<=i)o(?=[ln]|us) | (?<=u)a(?=l|bl)     # diamond, national, actually
    | (?<=[gq])u | (?<=[bc])u(?=[ioy])                   # guess, antique, build, biscuit
    | (?<=[aeiou])g(?=h) | g(?=[nm]) | (?<=i)g(?=l)      # though, sign, intaglio
    | (?<=^m)c(?=g) | (?<=^ma)c(?=g) | (?<=s)c | c(?=h?t)  # McGee, muscle, indict, yacht
    | h                                                  # hour, rhyme, vehicle
    | k(?=n) | ^p(?=[nst]) | ^m(?=n) | ^j(?=ua)          # knee, psalm, mnemonic, Juan
    | w(?=r|ho) | (?<=[st])w | (?<=to)w(?=ar)            # write, who, two, toward
    | (?<=m)[bnp] | b(?=t) | (?<=i)p(?=t) | p(?=b)       # lamb, hymn, debt, receipt, cupboard
    | (?<=[aou])l(?=[dfkmnv]) | (?<=a)l(?=r)             # walk, could, already
    | (?<=[sfnc])t | t(?=[sz]) | (?<=r)t(?=g)            # listen, twenty, mortgage
    | (?<=[nl])d | d(?=[ns]) | (?<=r)n(?=m)              # handsome, Wednesday, government
    | (?<=[aeiou])r(?=[^aeiouy].*r) | (?<=b)r(?=uar)     # surprise, February
    | (?<=i)s(?=l) | (?<=st)s$ | (?<=e)s(?=[nr])         # island, tests, Dufresne
    | (?<=[aeiour])[sxz]$ | (?<=[eour])t$                # debris, ballet
    | (?<=ie)r$ | (?<=or)p(?=s)                          # dossier, corps
    | (?<=au)[ld](?=t?$) | (?<=aul)t$                    # Renault, Arnaud
    | '                                                  # a Russian soft sign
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
ANY_LANGUAGE = SPELLINGS | {
    spelling: _parse(sounds) + SPELLINGS.get(spelling, ())
    for spelling, sounds in _ELSEWHERE.items()
}
BRITISH = SPELLINGS | {
    spelling: _parse(sounds) + SPELLINGS.get(spelling, ())
    for spelling, sounds in _NON_RHOTIC.items()
}
LETTER_NAMES = {letter: tuple(name.split("+")) for letter, name in _LETTER_NAMES.items()}
_CONTEXTS = [(re.compile(pattern), _parse(sounds)) for pattern, sounds in _IN_CONTEXT.items()]


def in_context(spelling: str) -> dict[int, tuple[Spelled, ...]]:
    """What letters of this word may spell besides their usual sounds, by position."""
    return {
        match.start(): sounds
        for pattern, sounds in _CONTEXTS
        for match in pattern.finditer(spelling)
    }


def may_be_silent(spelling: str) -> set[int]:
    return {match.start() for match in _SILENT.finditer(spelling)}
