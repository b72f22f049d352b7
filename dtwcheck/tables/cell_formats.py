"""A spreadsheet's number, date or time as its cell shows it, by the cell's format code."""

import re
from calendar import day_name, month_name
from datetime import date, datetime, time, timedelta
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction

_LITERAL = r'"[^"]*"|\\.|_.|\*.|\[[^\]]*\]'
_DATE_PIECE = re.compile(rf"(?i)\[[hms]+\]|{_LITERAL}|am/pm|a/p|y+|m+|d+|h+|s+(?:\.0+)?|.")
_NUMBER_PIECE = re.compile(
    rf"(?i){_LITERAL}|general|(?:[#0?]+ +)?[#0?]+/(?:[#?]+|\d+)|[#0?.,]*[#0?][#0?.,]*(?:e[+-]0+)?|."
)
# The code of the built-in date, which each computer shows in its own country's way.
_LOCAL_DATE = "mm-dd-yy"
_DAY_ZERO = datetime(1899, 12, 30)


def shown(value: object, code: str) -> str:
    sections = re.findall(rf"(?:{_LITERAL}|[^;])+", code) or ["General"]
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, date | time | timedelta):
        return _moment(value, "yyyy-mm-dd" if code == _LOCAL_DATE else sections[0])
    if not isinstance(value, int | float):
        return str(value)
    if value < 0 and len(sections) > 1:
        return _number(-value, sections[1])
    return "-" * (value < 0) + _number(abs(value), sections[0])


def _literal(piece: str) -> str:
    if currency := re.match(r"\[\$([^-\]]*)", piece):
        return currency[1]
    return "" if piece[0] in "[_*" else piece[1:-1] if piece[0] == '"' else piece[-1]


def _number(value: float, code: str) -> str:
    pieces = _NUMBER_PIECE.findall(code)
    exact = Decimal(f"{value:.15g}" if isinstance(value, float) else value) * 100 ** pieces.count(
        "%"
    )
    masks = [at for at, piece in enumerate(pieces) if re.match(r"(?i)[.,]*[#0?]|general$|@", piece)]
    said = [_literal(piece) for piece in pieces]
    if len(masks) == 1:
        said[masks[0]] = _digits(exact, pieces[masks[0]])
    elif masks:  # digits among dashes or brackets, as in a telephone number
        digits = str(round(exact))
        for at in reversed(masks):
            size = len(pieces[at]) if at != masks[0] else max(len(digits), pieces[at].count("0"))
            said[at], digits = digits[-size:].zfill(pieces[at].count("0")), digits[:-size]
    return "".join(said).strip()


def _digits(value: Decimal, mask: str) -> str:
    if mask.lower() in ("general", "@"):
        return f"{value.normalize():f}"
    if "/" in mask:
        bottom = mask.partition("/")[2]
        fixed = int(bottom) if bottom.isdigit() else 0
        near = (
            Fraction(round(value * fixed), fixed)
            if fixed
            else Fraction(value).limit_denominator(10 ** len(bottom) - 1)
        )
        whole, rest = divmod(near, 1) if " " in mask else (0, near)
        return f"{whole or ''} {rest or ''}".strip() or "0"
    mantissa, exponent, _ = mask.upper().partition("E")
    left, _, right = mantissa.rstrip(",").partition(".")
    if exponent:
        return f"{float(value):.{len(right)}E}"
    value /= 1000 ** (len(mantissa) - len(mantissa.rstrip(",")))
    if value.adjusted() + len(right) < 28:  # Decimal's precision
        value = value.quantize(Decimal(1).scaleb(-len(right)), ROUND_HALF_UP)
    whole_part, _, decimals = f"{value:{',' * (',' in left)}f}".partition(".")
    decimals = decimals.rstrip("0").ljust(right.count("0"), "0")
    return whole_part.zfill(left.count("0")) + "." * bool(decimals) + decimals


def _moment(value: date | time | timedelta, code: str) -> str:
    if isinstance(value, timedelta):
        moment = _DAY_ZERO + value
    elif isinstance(value, time):
        moment = datetime.combine(_DAY_ZERO, value)
    else:
        moment = value if isinstance(value, datetime) else datetime.combine(value, time())
    moment += timedelta(milliseconds=500)  # a time is stored as a fraction of a day, inexactly
    pieces = _DATE_PIECE.findall("yyyy-mm-dd" if code.lower() == "general" else code)
    kinds = ["".join(re.findall("^(?:\\[(?=[hms]+\\]))?([ymdhs])", p.lower())) for p in pieces]
    on_dial = any(piece.lower() in ("am/pm", "a/p") for piece in pieces)
    elapsed = int((moment - _DAY_ZERO).total_seconds())
    said = []
    for at, (piece, kind) in enumerate(zip(pieces, kinds, strict=True)):
        before, after = "".join(kinds[:at])[-1:], "".join(kinds[at + 1 :])[:1]
        size = len(piece.strip("[]").partition(".")[0])
        if piece.lower() in ("am/pm", "a/p"):
            said.append(piece.upper().split("/")[moment.hour >= 12])
        elif not kind:
            said.append(_literal(piece))
        elif piece[0] == "[":
            said.append(str(elapsed // {"h": 3600, "m": 60, "s": 1}[kind]))
        elif kind in "md" and size > 2:
            name = month_name[moment.month] if kind == "m" else day_name[moment.weekday()]
            said.append(name[:3] if size == 3 else name)
        else:
            number = {
                "y": moment.year if size > 2 else moment.year % 100,
                "m": moment.minute if before == "h" or after == "s" else moment.month,
                "d": moment.day,
                "h": (moment.hour % 12 or 12) if on_dial else moment.hour,
                "s": moment.second,
            }[kind]
            said.append(str(number).zfill(min(size, 2)))
    return "".join(said).strip()
