"""Years, clock times and prices, which eSpeak NG would not read as English speakers do."""

import re
from typing import TypeAlias

FRACTIONS = frozenset("¼½¾")
PATTERN = r"[$£€]?[0-9]+(?:[.,:][0-9]+)*(?:(?:st|nd|rd|th|'?s)(?![a-z]))?%?|[¼½¾]"

_CURRENCIES = {"$": "dollar", "£": "pound", "€": "euro"}
_YEAR = re.compile(r"(1[1-9]|20(?!0))(\d\d)('?s)?")
_TIME = re.compile(r"(\d?\d):([0-5]\d)")
_PRICE = re.compile(r"[$£€]([\d,]+)(?:\.(\d\d))?")

# What to give eSpeak, bit by bit, and the characters that each bit stands for.
NumberReading: TypeAlias = list[tuple[str, slice]]


def readings(number: str) -> list[NumberReading]:
    """The ways to say a match of PATTERN, the usual one first."""
    if number.endswith("%"):
        return [[(number[:-1], slice(-1)), ("percent", slice(-1, None))]]
    if year := _YEAR.fullmatch(number):
        rest = "hundred" if year[2] == "00" else _pair(year[2])
        as_year = [(year[1], slice(2)), (rest + ("s" if year[3] else ""), slice(2, None))]
        as_count = [(f"{number[0]} thousand", slice(1)), (str(int(number[1:4])), slice(1, None))]
        return [as_year] if year[3] else [as_year, as_count]
    if time := _TIME.fullmatch(number):
        hour = (str(int(time[1])), slice(time.end(1)))
        if time[2] == "00":
            return [[hour, ("o'clock", slice(-2, None))], [hour]]
        return [[hour, (_pair(time[2]), slice(-2, None))]]
    if number[0] in _CURRENCIES:
        price = _PRICE.fullmatch(number)
        amount = price[1] if price else number[1:]
        unit = _CURRENCIES[number[0]] + ("" if amount == "1" else "s")
        said = [(amount, slice(1, 1 + len(amount))), (unit, slice(1))]
        cents = int(price[2] or 0) if price else 0
        return [[*said, (str(cents), slice(-2, None))] if cents else said]
    return [[(number, slice(None))]]


def _pair(digits: str) -> str:
    return f"oh {digits[1]}" if digits[0] == "0" else digits
