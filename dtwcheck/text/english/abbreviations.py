"""English abbreviations, units, signs, letters and Roman numerals, spelt out as they are said.

In what these functions give, a capital on its own stands for the letter's name.
"""

import re

from dtwcheck.text.number_words import spelt_out
from dtwcheck.text.word_parts import Surroundings

MONTHS = (
    "january", "february", "march", "april", "may", "june", "july", "august", "september",
    "october", "november", "december",
)  # fmt: skip

_ALWAYS = {
    "vs": "versus", "etc": "etcetera", "e.g": "for example|E G", "eg": "for example|E G",
    "i.e": "that is|I E", "sth": "something", "smth": "something", "sb": "somebody|someone",
    "smb": "somebody|someone", "sb's": "somebody's|someone's", "s.o": "someone|somebody",
    "s.t": "something", "s/o": "someone", "s/t": "something", "approx": "approximately",
    "dept": "department", "govt": "government", "prof": "professor", "mt": "mount",
    "ave": "avenue", "rd": "road", "blvd": "boulevard", "jr": "junior", "sr": "senior",
    "mrs": "missus", "w/o": "without", "asap": "A S A P", "tel": "telephone", "esp": "especially",
    "feb": "february", "apr": "april", "aug": "august", "sept": "september", "oct": "october",
    "nov": "november", "dec": "december", "tue": "tuesday", "tues": "tuesday", "thu": "thursday",
    "thurs": "thursday", "fri": "friday", "mph": "miles per hour|miles an hour|M P H",
    "km/h": "kilometers per hour|kilometers an hour", "kph": "kilometers per hour",
    "m/s": "meters per second", "a.m": "A M", "p.m": "P M",
}  # fmt: skip
# These are words too, so they need a capital and a full stop, or a number beside them.
_WITH_STOP = {
    "jan": "january", "mar": "march", "jun": "june", "jul": "july", "sep": "september",
    "mon": "monday", "wed": "wednesday", "sat": "saturday", "sun": "sunday", "capt": "captain",
    "gen": "general", "rev": "reverend", "co": "company", "ltd": "limited",
}  # fmt: skip
_BEFORE_NUMBERS = {
    "no": "number", "p": "page", "pp": "pages", "pg": "page", "ch": "chapter", "vol": "volume",
    "fig": "figure", "ex": "exercise", "apt": "apartment",
}  # fmt: skip
# The singular; "/" gives a plural that is not made with s, and "|" another reading.
_UNITS = {
    "km": "kilometer", "m": "meter|million/million", "cm": "centimeter", "mm": "millimeter",
    "kg": "kilogram|kilo", "g": "gram", "mg": "milligram", "l": "liter", "ml": "milliliter",
    "lb": "pound", "lbs": "pound", "oz": "ounce", "ft": "foot/feet", "mi": "mile", "yd": "yard",
    "h": "hour", "hr": "hour", "hrs": "hour", "min": "minute", "mins": "minute", "sec": "second",
    "secs": "second", "yr": "year", "yrs": "year", "tsp": "teaspoon", "tbsp": "tablespoon",
    "kb": "kilobyte", "mb": "megabyte", "gb": "gigabyte", "kw": "kilowatt", "°": "degree",
    "°c": "degree celsius/degrees celsius|degree/degrees|degree C/degrees C",
    "°f": "degree fahrenheit/degrees fahrenheit|degree/degrees", "%": "percent/percent",
    "m2": "square meter", "km2": "square kilometer", "cm2": "square centimeter",
    "m3": "cubic meter", "cm3": "cubic centimeter", "p": "P/P|penny/pence", "¢": "cent",
    "€": "euro", "$": "dollar", "£": "pound", "am": "A M/A M", "pm": "P M/P M",
    "k": "thousand/thousand|K/K", "bn": "billion/billion",
}  # fmt: skip
UNIT = "|".join(map(re.escape, sorted(_UNITS, key=len, reverse=True)))
_SIGNS = {
    "&": "and", "+": "plus|and", "=": "equals|is", "×": "times|by", "÷": "divided by", "@": "at",
    "<": "is less than", ">": "is greater than|is more than", "−": "minus", "%": "percent",
    "€": "euro", "$": "dollar", "£": "pound", "°": "degrees",
}  # fmt: skip
# Initialisms that spell a word.
_INITIALISMS = ("IT", "US", "WHO", "UN", "ID", "AI", "LA", "PE", "ER", "AM", "AD", "EU", "SAT")
_ROMAN = re.compile(r"M{0,3}(CM|CD|D?C{0,3})(XC|XL|L?X{0,3})(IX|IV|V?I{0,3})")
_ROMAN_VALUES = {"I": 1, "V": 5, "X": 10, "L": 50, "C": 100, "D": 500, "M": 1000}
_NUMBERED = re.compile(
    r"war|chapter|part|act|scene|book|volume|unit|lesson|level|grade|class|section|phase|stage|type"
    r"|title|article|episode|bowl|year"
)
_MONARCHS = re.compile(
    r"Elizabeth|Charles|Henry|George|Edward|William|Richard|James|Louis|Napoleon|Philip|Peter|Paul"
    r"|Alexander|Catherine|Nicholas|Francis|Leo|Mary|John"
)


def bare(token: str) -> str:
    """In lower case, less the punctuation around it."""
    return token.lower().strip(".,;:!?()\"“”'‘’")


def is_number(token: str) -> bool:
    return bool(re.fullmatch(r"[-−+$£€(]?[\d.,:/–-]*[\d¼½¾⅓⅔]", token))


def month_of(token: str) -> str:
    """The month that a token names, or "". The verbs "may" and "march" have no capital."""
    word = bare(token)
    named = (month for month in MONTHS if word in (month, month[:3], month[:4]))
    return "" if token[:1].islower() and word[:3] in ("may", "mar") else next(named, "")


def unit_names(unit: str, amount: str, *, before_noun: bool = False) -> list[str]:
    """A unit after its amount. In "a 5 km run" it is singular, so there both are right."""
    names = [(way.partition("/")[0], way.partition("/")[2]) for way in _UNITS[unit].split("|")]
    singular, plural = [one for one, _ in names], [many or one + "s" for one, many in names]
    if amount.lstrip("-−") == "1":
        return singular
    return singular + plural if before_noun else plural


def spelt_out_token(typed: str, around: Surroundings) -> list[str]:
    """The ways to say a whole token that is no ordinary word; empty if it is one."""
    word, core = bare(typed), typed.strip(".,;:!?()\"“”'‘’")
    stopped = typed.rstrip(",;:)").endswith(".")
    after_number, before_number = is_number(around.previous), around.following[:1].isdigit()
    if after_number and word in _UNITS:
        counted = "".join(around.before[-2:-1]).lower() in ("a", "an", "the")
        return unit_names(word, around.previous, before_noun=counted)
    if after_number and word == "in" and stopped and around.after:
        return ["inches", "inch"]
    if word in _ALWAYS:
        return _ALWAYS[word].split("|")
    if word in _SIGNS:
        return _SIGNS[word].split("|")
    if after_number and before_number and word in ("x", "-", "–"):
        sums = any("=" in token for token in around.after)
        return ["times", "by"] if word == "x" else ["minus"] if sums else ["to", "minus"]
    if before_number and (word == "#" or (word in _BEFORE_NUMBERS and stopped)):
        return [_BEFORE_NUMBERS.get(word, "number")] + ["no"] * (word == "no" and not around.before)
    if word in _WITH_STOP and core.istitle():
        dated = month_of(core) and (after_number or before_number)
        if dated or (stopped and (around.after or around.alone)):
            return [_WITH_STOP[word]] + [word] * (not dated and word != "ltd")
    if word in ("dr", "st"):
        title, place = ("doctor", "drive") if word == "dr" else ("saint", "street")
        named = around.following[:1].isupper() and not around.previous[:1].isupper()
        return [title] if named else [place, title] if around.before else [title, place]
    return _roman(core, around) or _letters(core, around)


def _letters(core: str, around: Surroundings) -> list[str]:
    neighbours = [bare(token) for token in (around.previous, around.following) if token]
    if len(core) == 2 and core.isalpha() and core == core[0].upper() + core[0].lower():
        return [core[0], f"{core[0]} {core[0]}"] + ["mmm"] * (core == "Mm")  # an alphabet card
    if core in ("A", "a"):
        among_letters = neighbours and all(len(one) == 1 and one != "i" for one in neighbours)
        named = core == "A" and around.previous[-1:].islower()
        return ["A"] if among_letters else ["A", "a"] if named or around.alone else []
    if core in _INITIALISMS:
        if any(token != token.upper() for token in around.before + around.after):
            return [" ".join(core)] + [core.lower()] * (core in ("WHO", "AM", "SAT"))
        return [" ".join(core), core.lower()] if around.alone else []
    return []


def _roman(core: str, around: Surroundings) -> list[str]:
    numeral = core.removesuffix("'s").removesuffix("’s")
    if not (numeral and _ROMAN.fullmatch(numeral)):
        return []
    values = [_ROMAN_VALUES[letter] for letter in numeral]
    value = sum(-v if v < after else v for v, after in zip(values, [*values[1:], 0], strict=True))
    ending = "'s" * (numeral != core)
    count, rank = (spelt_out(value, "en", rules) + ending for rules in ("numbering", "ordinal"))
    previous, letters = around.previous, " ".join(numeral)
    shouted = previous.isupper() and len(previous) > 1
    small = set(numeral) <= set("IVX")
    if _NUMBERED.fullmatch(previous.lower()) and (small or len(numeral) > 1):
        if (
            numeral != "I"
            or not (around.after or shouted)
            or around.before[-2:] == ("World", "War")
        ):
            return [count] + [letters] * (numeral in ("V", "X"))
        return [count, "I"] if previous.istitle() else []
    if small and previous.istitle() and previous.isalpha():
        if _MONARCHS.fullmatch(previous):
            pronoun = numeral == "I" and not ending
            return [f"the {rank}"] + ["I"] * pronoun
        if len(numeral) > 1:
            return [count, f"the {rank}"]
    return [count, letters] if len(numeral) > (1 if small else 3) else []
