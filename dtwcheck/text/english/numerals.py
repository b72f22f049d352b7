"""Numbers as English speakers say them: counts, years, prices, times, dates and fractions."""

import re
import unicodedata
from collections.abc import Callable
from itertools import product
from typing import TypeAlias

from dtwcheck.text.english.abbreviations import MONTHS, UNIT, bare, is_number, month_of, unit_names
from dtwcheck.text.number_words import MAX_DIGITS, spelt_out
from dtwcheck.text.word_parts import Surroundings

# Words to say, bit by bit, and the characters that each bit stands for.
NumberReading: TypeAlias = list[tuple[str, slice]]

FRACTIONS = frozenset("¼½¾⅓⅔⅕⅛⅜⅝⅞")
SCALES = ("hundred", "thousand", "million", "billion", "trillion")

_CURRENCIES = {
    "$": ("dollar", "dollars", "cent", "cents"), "£": ("pound", "pounds", "penny", "pence"),
    "€": ("euro", "euros", "cent", "cents"), "¥": ("yen", "yen", "", ""),
    "₹": ("rupee", "rupees", "", ""),
}  # fmt: skip
_SHORT_SCALES = {"k": "thousand", "m": "million", "bn": "billion", "b": "billion"}
_AMOUNT = r"(?:[0-9]{1,3}(?:,[0-9]{3})+(?![0-9])|[0-9]+)(?:\.[0-9]+)?|(?<![0-9a-z.])\.[0-9]+"
_END = r"(?![a-z0-9])"
_KINDS = {
    "date": r"[0-9]{4}-[01][0-9]-[0-3][0-9]|[0-9]{1,2}([/.-])[0-9]{1,2}\1(?:[0-9]{4}|[0-9]{2})"
    + _END,
    "day": rf"[0-3]?[0-9]-(?:{'|'.join(month[:3] for month in MONTHS)})(?:-[0-9]{{2,4}})?{_END}",
    "height": r"[1-8]'(?:1[01]|[0-9])(?![0-9])",
    "phone": r"\+?[0-9]{1,4}(?:-[0-9]{2,4}){2,4}|[0-9]{3}-[0-9]{4}" + _END,
    "price": rf"[{''.join(_CURRENCIES)}](?:{_AMOUNT})(?:(?:k|m|bn|b){_END})?",
    "time": rf"[012]?[0-9](?::[0-5][0-9]|\.[0-5][0-9](?=[ap]m))(?:[ap]\.?m{_END})?(?![0-9])",
    "fraction": rf"[0-9]{{1,3}}/[0-9]{{1,3}}(?![0-9/])|[0-9]{{0,6}}[{''.join(FRACTIONS)}]",
    "ordinal": rf"[0-9]{{1,9}}(?:st|nd|rd|th){_END}",
    "decade": rf"[0-9]{{0,3}}0'?s{_END}",
    "range": r"[0-9]{1,4}[-–][0-9]{1,4}(?![0-9.,]?[0-9])",
    "amount": rf"(?:(?<![0-9a-z])[-−+#])?(?:{_AMOUNT})(?:(?:{UNIT}){_END})?",
}
PATTERN = re.compile(
    "|".join(f"(?P<{name}>{p})" for name, p in _KINDS.items()).replace(r"\1", r"\2")
)

_DIALLED = re.compile(r"call|dial|phone|telephone|tel|ring|code|pin|extension|ext|number|zip")
_LABELLED = re.compile(r"room|flight|bus|route|gate|platform|highway|apartment|flat|no|page|class")
_TIMED = ("at", "is", "it's", "by", "until", "till", "from", "to", "about", "before", "after")
_ALL = slice(None)


def readings(match: re.Match[str], around: Surroundings) -> list[NumberReading]:
    """The ways to say a match of PATTERN, the usual one first."""
    kind = next(name for name in _KINDS if match[name])
    found = _READERS[kind](match[0], around)
    return [[(one, _ALL)] if isinstance(one, str) else one for one in found]


def currency_after(token: str) -> str:
    """The currency that a scale word takes over from the price before it, as in "$2 million"."""
    priced = token[:1] in _CURRENCIES and is_number("$" + token[1:])
    return _CURRENCIES[token[0]][1] if priced else ""


def _counts(digits: str) -> list[str]:
    """A whole or decimal number, with and without the "and" and the "a" of everyday speech."""
    whole, _, decimals = digits.replace(",", "").partition(".")
    if len(whole) > MAX_DIGITS or (whole[:1] == "0" and whole[1:]):
        return _one_by_one(whole + decimals)
    said = spelt_out(int(whole or 0), "en").replace(",", "").replace("-", " ")
    ways = [
        said,
        re.sub(
            r"(hundred|(?:thousand|million)(?!.*(?:hundred|thousand))) (?!thousand|[mb]illion)",
            r"\1 and ",
            said,
        ),
    ]
    if re.match("one (hundred|thousand|million)", said):
        ways.append("a" + ways[1][3:])
    if said == "zero":
        ways = ["zero", "nought", "" if decimals else "oh"]
    if decimals:
        ways = [
            f"{way} point {rest}"
            for way in ways[not whole and 2 :]
            for rest in _one_by_one(decimals)[::-1]
        ]
    return list(dict.fromkeys(ways))


def _one_by_one(digits: str) -> list[str]:
    names = " ".join(spelt_out(int(digit), "en") for digit in digits if digit.isdigit())
    oh = names.replace("zero", "oh")
    return list(dict.fromkeys([oh, names, re.sub(r"\b(\w+) \1\b(?! \1)", r"double \1", oh)]))[
        : 2 + (len(digits) > 3 or digits[0] == "0")
    ]


def _count(number: int | str) -> str:
    return _counts(str(int(number)))[0]


def _rank(number: int | str) -> str:
    return spelt_out(int(number), "en", "ordinal").replace(",", "").replace("-", " ")


def _pair(digits: str) -> str:
    return f"oh {_count(digits)}" if digits[0] == "0" else _count(digits)


def _in_pairs(digits: str) -> NumberReading:
    """As a year or a room is: "nineteen oh five", "two fifteen"."""
    rest = "hundred" if digits[-2:] == "00" else _pair(digits[-2:])
    return [(_count(digits[:-2]), slice(len(digits) - 2)), (rest, slice(len(digits) - 2, None))]


def _year(digits: str) -> str:
    paired = len(digits) == 4 and digits[1:3] != "00"
    return (
        " ".join(words for words, _ in _in_pairs(digits))
        if paired
        else _pair(digits)
        if len(digits) == 2
        else _count(digits)
    )


def _amount(text: str, around: Surroundings) -> list[NumberReading | str]:
    match = re.fullmatch(rf"([-−+#]?)({_AMOUNT})(.*)", text)
    assert match
    sign, digits, unit = match.groups()
    if not (sign or unit):
        return _plain_number(digits, around)
    signs = {"+": ["plus"], "#": ["number"], "": [""]}.get(sign, ["minus", "negative"])
    counted = bare(around.previous) in ("a", "an", "the") and bool(around.after)
    units = unit_names(unit, digits, before_noun=counted) if unit else [""]
    spans = [slice(*match.span(group)) for group in (1, 2, 3)]
    return [
        [(words, span) for words, span in zip(way, spans, strict=True) if words]
        for way in product(signs, _counts(digits)[:2], units)
    ]


def _plain_number(digits: str, around: Surroundings) -> list[NumberReading | str]:
    previous, following = bare(around.previous), bare(around.following)
    counts: list[NumberReading | str] = [*_counts(digits)]
    measured = bool(re.fullmatch(UNIT, following)) and following not in ("am", "pm")
    if clock := re.fullmatch(r"([012]?[0-9])\.([0-5][0-9])", digits):
        timed = previous in _TIMED or following in ("am", "pm", "a.m", "p.m")
        if measured or following in SCALES or not (timed or clock[2][1] in "05"):
            return counts
        times = _time(digits, around)
        return times + counts[:1] if timed and clock[2][1] in "05" else counts[:2] + times
    if not digits.isdigit() or measured or len(digits) > MAX_DIGITS:
        return counts
    if len(digits) < 3 and 0 < int(digits) < 32:
        if month_of(around.previous) and around.previous[-1] != ",":
            return [_rank(digits), f"the {_rank(digits)}", *counts]
        if month_of(around.following):
            the = "" if previous == "the" else "the "
            return [f"{the}{_rank(digits)} of", f"{_rank(digits)} of", _rank(digits), *counts]
    singly: list[NumberReading | str] = [*_one_by_one(digits)]
    grouped = any(re.fullmatch(r"\+?\(?[0-9]{3,}\)?", one) for one in (around.previous, following))
    if re.fullmatch("0[1-9]00", digits):
        return [f"oh {_count(digits[1])} hundred", *counts]
    if len(digits) < 3 or digits[0] == "0":
        return counts
    if len(digits) > 4:
        dialled = (
            grouped or len(digits) > 6 or any(_DIALLED.fullmatch(bare(t)) for t in around.before)
        )
        return singly + counts if dialled and not digits.endswith("000") else counts + singly
    paired: list[NumberReading | str] = [_in_pairs(digits)] if digits[1:] != "000" else []
    if (
        _DIALLED.fullmatch(previous)
        or digits == "911"
        or (grouped and not 1100 <= int(digits) < 2100 and not digits.endswith("00"))
    ):
        return singly + paired + counts
    if _LABELLED.fullmatch(previous):
        return counts + paired + singly if previous == "page" else paired + singly + counts
    if len(digits) == 4:
        is_year = 1010 <= int(digits) < 2100 and digits[1:3] != "00"
        return paired + counts if is_year else counts + paired
    return counts + (
        singly + paired
        if around.alone or around.following.istitle() or around.previous.istitle()
        else []
    )


def _price(text: str, around: Surroundings) -> list[NumberReading | str]:
    one, many, small_one, small_many = _CURRENCIES[text[0]]
    amount = text[1:].rstrip("kmbn")
    sign, digits = slice(1), slice(1, 1 + len(amount))
    if scale := _SHORT_SCALES.get(text[1 + len(amount) :]):
        rest = (scale, slice(digits.stop, None))
        return [[(count, digits), rest, (many, sign)] for count in _counts(amount)]
    if bare(around.following) in SCALES:
        return [*_counts(amount)]
    whole, _, cents = amount.partition(".")
    if len(cents) != 2 or not small_one:
        whole, cents = amount, ""
    units = [one] if whole == "1" else [many]
    if bare(around.previous) in ("a", "an") and around.after:  # "a $5 bill"
        units = [one, many]
    main = slice(1, 1 + len(whole))
    if not int(cents or 0):
        counts = _counts(whole or "0") + ["a"] * (whole == "1")
        return [[(count, main), (unit, sign)] for count in counts for unit in units]
    small, last = small_one if cents == "01" else small_many, slice(-2, None)
    smalls = [small] + ["P"] * (text[0] == "£")
    if not whole.strip("0,"):
        return [[(_count(cents), last), (name, sign)] for name in smalls]
    count = _counts(whole)[0]
    return [
        [(count, main), (units[0], sign), (_count(cents), last)],
        [(count, main), (units[0], sign), (f"and {_count(cents)} {small}", last)],
        [(count, main), (_pair(cents), last)],
        [(count, main), (units[0], sign), (f"{_count(cents)} {small}", last)],
    ]


def _time(text: str, around: Surroundings) -> list[NumberReading | str]:
    match = re.match(r"([0-9]+)[:.]([0-9]+)(?:([ap])\.?m)?", text)
    assert match
    hour, minutes = int(match[1]), int(match[2])
    first, second = slice(*match.span(1)), slice(*match.span(2))
    on_dial, coming = _count(hour % 12 or 12), _count((hour + 1) % 12 or 12)
    hours = list(dict.fromkeys([_count(hour) if hour else "twelve", on_dial]))
    ways: list[NumberReading]
    if minutes:
        ways = [[(one, first), (_pair(match[2]), second)] for one in hours]
        to, near = (60 - minutes, coming) if minutes > 30 else (minutes, on_dial)
        links = ["to"] if minutes > 30 else ["past", "after"][: 1 + (minutes < 30)]
        amounts = {15: ["quarter", "a quarter"], 30: ["half"]}.get(to, [_count(to)])
        if minutes % 5 == 0:
            ways += [[(f"{a} {link}", second), (near, first)] for link in links for a in amounts]
    else:
        ways = [[(on_dial, first), ("o'clock", second)], [(on_dial, first)]]
        if match[3] or re.match(r"[ap]\.?m$|o.clock", bare(around.following)):
            ways.reverse()
        ways += [[(_count(hour), first), ("hundred", second)]] * (hour > 12)
    ending = [(f"{match[3].upper()} M", slice(match.end(2), None))] if match[3] else []
    return [way + ending for way in ways]


def _date(text: str, around: Surroundings) -> list[NumberReading | str]:
    """3/4/2024 is March in America and April in Britain, so both are right."""
    parts = re.split("[/.-]", text)
    year = parts.pop(0) if len(parts[0]) == 4 else parts.pop() if len(parts) == 3 else ""
    orders = [parts] if text.startswith(year) and len(year) == 4 else [parts, parts[::-1]]
    ending = f" {_year(year)}" if year else ""
    ways: list[NumberReading | str] = []
    for at, (month, day) in enumerate(orders):
        if 0 < int(month) <= 12 and 0 < int(day) <= 31:
            name, rank = MONTHS[int(month) - 1], _rank(day)
            both = [f"{name} {rank}{ending}", f"the {rank} of {name}{ending}"]
            ways += both[::-1] if at else both
    return ways or [" ".join(_count(part) for part in re.split("[/.-]", text))]


def _day(text: str, around: Surroundings) -> list[NumberReading | str]:
    """As a spreadsheet shows a date: "5-May"."""
    day, month, *year = text.split("-")
    name, ending = month_of(month.title()), "".join(f" {_year(digits)}" for digits in year)
    return [f"the {_rank(day)} of {name}{ending}", f"{name} {_rank(day)}{ending}"]


def _height(text: str, around: Surroundings) -> list[NumberReading | str]:
    feet, inches = map(_count, text.split("'"))
    return [f"{feet} foot {inches}", f"{feet} feet {inches} inches", f"{feet} {inches}"]


def _fraction(text: str, around: Surroundings) -> list[NumberReading | str]:
    whole = ""
    if text[-1] in FRACTIONS:
        whole, text = text[:-1], unicodedata.normalize("NFKC", text[-1]).replace("⁄", "/")
    top, bottom = map(int, text.split("/"))
    plain: list[NumberReading | str] = [f"{_count(top)} {_count(bottom)}"]
    scored: list[NumberReading | str] = [
        f"{_count(top)} {link} {_count(bottom)}" for link in ("out of", "over")
    ]
    if not 0 < top < bottom:
        return scored + plain if top == bottom != 50 else plain + scored
    names = {2: ["half"], 4: ["quarter", "fourth"]}.get(
        bottom, [_rank(bottom).removeprefix("one ")]
    )
    if top > 1:
        ways = [f"{_count(top)} {name}s" for name in names]
    else:
        ways = [f"{'an' if names[0][0] == 'e' else 'a'} {names[0]}", *(f"one {n}" for n in names)]
    if whole or around.previous.isdigit():
        return [f"{_count(whole) if whole else ''} and {way}" for way in ways]
    if bottom == 2:
        ways.insert(0 if bare(around.following) in ("a", "an", "the", "of") else 2, "half")
    if top == 1 and bare(around.previous) in ("a", "an"):
        ways.insert(0, names[0])
    if bare(around.previous) == "on":
        return _date(text, around) + plain
    return [*ways, *scored] if bottom < 10 else [*scored[:1], *ways, *_date(text, around), *plain]


def _ordinal(text: str, around: Surroundings) -> list[NumberReading | str]:
    rank, has_article = _rank(text[:-2]), bare(around.previous) == "the"
    if month_of(around.following):
        return [f"{'' if has_article else 'the '}{rank} of", f"{rank} of", rank]
    if bare(around.following) == "of" and not has_article or month_of(around.previous):
        return [rank, f"the {rank}"]
    return [*dict.fromkeys([rank, rank.replace("hundred ", "hundred and ")])]


def _decade(text: str, around: Surroundings) -> list[NumberReading | str]:
    digits = text.rstrip("'s")
    said = _year(digits) if digits.strip("0") else "zero"
    return [(said[:-1] + "ies" if said.endswith("y") else said + "s").removeprefix("one ")]


def _range(text: str, around: Surroundings) -> list[NumberReading | str]:
    first, second = re.split("[-–]", text)
    say = _year if len(first) == 4 else _count
    start, link, end = (
        slice(len(first)),
        slice(len(first), len(first) + 1),
        slice(len(first) + 1, None),
    )
    links = ["minus"] if "=" in around.following else ["to", "", "minus"]
    ends = [say(second)] + ["nil", "nothing"] * (second == "0")
    return [
        [bit for bit in ((say(first), start), (word, link), (last, end)) if bit[0]]
        for word in links
        for last in (ends if not word else ends[:1])
    ]


def _phone(text: str, around: Surroundings) -> list[NumberReading | str]:
    ways: list[NumberReading | str] = [
        "plus " * (text[0] == "+") + way for way in _one_by_one(text)
    ]
    if "-800-" in text:
        ways.append(" eight hundred ".join(_one_by_one(p)[0] for p in text.split("-800-", 1)))
    return ways + (_range(text, around)[:1] if text.count("-") == 1 else [])


_READERS: dict[str, Callable[[str, Surroundings], list[NumberReading | str]]] = {
    "date": _date, "day": _day, "phone": _phone, "price": _price, "time": _time,
    "fraction": _fraction, "ordinal": _ordinal, "decade": _decade, "range": _range,
    "amount": _amount, "height": _height,
}  # fmt: skip
