"""A result as a Praat TextGrid, in the long text format."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from dtwcheck.display.labels import printable
from dtwcheck.result import PhoneResult, ProsodyResult, Result
from dtwcheck.units import Seconds

_Interval = tuple[Seconds, Seconds, str]
_Item = dict[str, float | str]


def textgrid(result: Result) -> str:
    """Tiers of words, sounds, grades, added, left out, syllables, prosody, intonation and extra.

    Praat allows no interval of zero length, so sounds and words that were not said are points.
    """
    said = [word for word in result.words if not word.skipped]
    phones = [phone for word in said for phone in word.phones]
    intervals: dict[str, list[_Interval]] = {
        "words": [(word.start, word.end, word.text) for word in said],
        "sounds": [(phone.start, phone.end, _name(phone)) for phone in phones],
        "grades": [
            (phone.start, phone.end, "withheld" if phone.withheld else phone.grade)
            for phone in phones
        ],
        "added": [(a.start, a.end, a.heard or "?") for word in said for a in word.added],
    }
    later = _prosody_tiers(result)  # after the others, so that scripts can go by tier numbers
    left_out = [(word.start, word.text) for word in result.words if word.skipped]
    left_out += [(phone.start, _name(phone)) for phone in phones if phone.end <= phone.start]
    times = [end for tier in (intervals | later).values() for _, end, _ in tier]
    end = _rounded(max([0.01, *times, *(time for time, _ in left_out)]))

    tiers = [("IntervalTier", name, list(_filled(tier, end))) for name, tier in intervals.items()]
    tiers.append(("TextTier", "left out", list(_points(left_out))))
    tiers += [("IntervalTier", name, list(_filled(tier, end))) for name, tier in later.items()]
    lines = ['File type = "ooTextFile"', 'Object class = "TextGrid"', ""]
    lines += [*_fields({"xmin": 0, "xmax": end}, 0), "tiers? <exists>", f"size = {len(tiers)}"]
    lines.append("item []:")
    for number, (kind, name, items) in enumerate(tiers, 1):
        noun = "points" if kind == "TextTier" else "intervals"
        lines.append(f"    item [{number}]:")
        lines += _fields({"class": kind, "name": name, "xmin": 0, "xmax": end}, 2)
        lines.append(f"        {noun}: size = {len(items)}")
        for position, item in enumerate(items, 1):
            lines += [f"        {noun} [{position}]:", *_fields(item, 3)]
    return "\n".join(lines) + "\n"


def _prosody_tiers(result: Result) -> dict[str, list[_Interval]]:
    def of(entries: Iterable[ProsodyResult]) -> list[_Interval]:
        """A syllable may have two verdicts, and a tier has room for one interval."""
        together = groupby(entries, lambda one: (one.start, one.end))
        return [(*times, "; ".join(map(_verdict, own))) for times, own in together]

    return {
        "syllables": [
            (one.start, one.end, f"{''.join(word.phones[at].ipa for at in one.phones)} {one.score}")
            for word in result.words
            for one in word.syllables
        ],
        "prosody": of(one for one in result.prosody if one.syllable is not None),
        "intonation": of(one for one in result.prosody if one.syllable is None),
        "extra": [(one.start, one.end, one.kind) for one in result.extra],
    }


def _verdict(entry: ProsodyResult) -> str:
    heard = "" if entry.grade == "good" else f"{entry.heard} for "
    return f"{entry.kind} {entry.grade}: {heard}{entry.expected}"


def _name(phone: PhoneResult) -> str:
    return phone.phone or phone.ipa


def _rounded(time: Seconds) -> Seconds:
    return round(float(time), 4)


def _filled(intervals: Iterable[_Interval], total: Seconds) -> Iterator[_Item]:
    """Praat wants a tier covered from end to end, with no gap or overlap."""
    reached = 0.0
    for start, end, text in sorted(intervals):
        start, end = max(_rounded(start), reached), _rounded(end)
        if end <= start:
            continue
        if start > reached:
            yield {"xmin": reached, "xmax": start, "text": ""}
        yield {"xmin": start, "xmax": end, "text": text}
        reached = end
    if reached < total:
        yield {"xmin": reached, "xmax": total, "text": ""}


def _points(points: list[tuple[Seconds, str]]) -> Iterator[_Item]:
    in_order = sorted(points, key=lambda point: point[0])
    for time, together in groupby(in_order, lambda point: _rounded(point[0])):
        yield {"number": time, "mark": " ".join(text for _, text in together)}


def _fields(item: _Item, depth: int) -> Iterator[str]:
    for key, value in item.items():
        if isinstance(value, str):
            value = '"' + printable(value).replace('"', '""') + '"'
        yield f"{'    ' * depth}{key} = {value} "
