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
    "r": "R / ER", "rr": "R / ER", "rz": "/ ZH", "szcz": "/ SH+CH",
    "s": "S Z / SH ZH", "ss": "S / SH Z", "sc": "S / SH",
    "sh": "SH / ZH", "sch": "SH", "si": "/ SH ZH", "ssi": "SH", "sci": "/ SH", "sz": "SH / S",
    "t": "T / CH SH D", "tt": "T", "th": "TH DH / T", "tth": "TH", "ti": "/ SH CH", "tch": "CH",
    "tsch": "CH", "tsh": "/ CH", "v": "V / F", "vv": "V", "w": "W / V F", "wh": "W / HH+W",
    "x": "K+S G+Z / Z K+SH G+ZH SH", "xx": "K+S", "xc": "/ K+S", "xs": "/ K+S", "xi": "/ K+SH",
    "z": "Z / S ZH T+S", "zz": "Z / T+S", "zh": "ZH",
}  # fmt: skip
_VOWELS = {
    "a": "AE AH AA EY / AO EH IH", "e": "EH IH IY AH / EY Y AA", "i": "IH AY IY AH / Y",
    "o": "AA OW AH AO / UW UH IH W+AH W", "y": "IY IH AY Y / AH",
    "u": "AH UW UH Y+UW W / Y+AH Y+UH IH EH AH+W Y+AH+W",
    "aa": "AA / EH AE AH", "ae": "EH IY EY / AY AE AH", "ah": "AA AH", "ai": "EY EH AY / AH IH AE AA",
    "ao": "AW", "au": "AO AA AW / OW AE AH", "aw": "AO / AA AW", "ay": "EY / AY IY EH",
    "ea": "IY EH / EY IH", "eau": "OW Y+UW", "eux": "/ OW", "ee": "IY / IH EY", "eh": "EH EY",
    "ei": "AY IY EY / EH IH", "eo": "/ IY EH AH", "eu": "UW Y+UW OY / UH Y+UH", "ew": "UW Y+UW",
    "ey": "IY EY / AY EH", "ia": "/ AH IH", "ie": "IY / AY IH EH", "ieu": "UW Y+UW", "iew": "Y+UW",
    "ii": "IY", "io": "/ AH", "oa": "OW AO", "oe": "OW / UW IY EH", "oh": "OW AA",
    "oi": "OY / W+AA", "oo": "UW UH / AO AH OW", "ou": "AW AH UW / AO UH OW AA", "ow": "OW AW / AA",
    "oy": "OY / AY", "ouw": "/ AW", "oj": "/ OY", "aj": "/ AY", "ej": "/ EY",
    "ue": "UW Y+UW", "uh": "AH UW", "ui": "UW / IH", "uy": "/ AY", "iou": "/ AH",
    "ar": "ER", "er": "ER", "ir": "ER", "or": "ER", "ur": "ER Y+ER", "yr": "ER", "arr": "ER",
    "err": "ER", "irr": "ER", "orr": "ER", "urr": "ER", "yrr": "ER", "ear": "ER", "our": "ER",
    "eur": "ER / Y+ER", "oer": "/ ER", "ier": "/ ER", "uer": "/ ER", "aur": "/ ER", "ior": "/ ER",
    "re": "/ ER", "aer": "/ ER", "oar": "/ ER", "ra": "/ ER",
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
    r"(?<=[sxzh])s$": "IH+Z AH+Z",  # boss's
    r"(?<=[td])l(?=l$)|(?<=[td])v(?=e$)": "/ AH+L AH+V",  # it'll, could've
    r"o(?=w?ski)": "/ AW",
    r"(?<=n)s(?=[hiu])": "/ CH",  # mansion
    r"u(?=r)": "/ AO",  # sure
    r"i(?=n$)": "/ AE",  # Chopin
}
# What other languages add, once romanised. "'" stands for a letter with no Latin form, such as alif.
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

# The only places where a letter may have no sound.
_SILENT = re.compile(
    r"""
      (?<=.)e                                           # make, hoped, every
    | (?<=[aeiou])g(?=h) | g(?=[nm]) | (?<=i)g(?=l)     # though, sign, intaglio
    | (?<=^m)c(?=g) | (?<=^ma)c(?=g) | (?<=s)c | c(?=t) # McGee, muscle, indict
    | '                                                 # a Russian soft sign
    | (?<=i)o(?=n|us) | (?<=i)a | (?<=ie)r$ | (?<=u)a(?=l|bl) | (?<=r)n(?=m) | (?<=r)t(?=g) # national, diamond, dossier, actually
    | h                                                 # hour, rhyme, vehicle
    | k(?=n) | ^p(?=[nst]) | ^m(?=n)                    # knee, psalm, mnemonic
    | w(?=r|ho) | (?<=[st])w                            # write, who, two
    | (?<=m)[bnp] | b(?=t) | (?<=i)p(?=t) | p(?=b)      # lamb, hymn, debt, receipt, cupboard
    | (?<=[aou])l(?=[dfkmnv]) | (?<=au)l(?=t$)          # walk, could, Renault
    | (?<=[sfnc])t | t(?=[sz]) | (?<=[nl])d | d(?=[ns]) # listen, twenty, handsome, Wednesday
    | (?<=[gq])u | (?<=[bc])u(?=[ioy])                  # guess, antique, build, biscuit
    | (?<=i)s(?=l) | (?<=st)s$                          # island, tests
    | (?<=[aeiour])[stxz]$ | (?<=aul)t$                 # debris, ballet, Bordeaux
    | (?<=[^aeiou])[aiou](?=(?:ll?|n|r)[aeiouy])        # business, chocolate, basically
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
