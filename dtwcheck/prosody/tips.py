"""What to tell a learner about stress, tone, length and intonation, from a judgement's fields."""

from dtwcheck.phrases import phrase

_MANDARIN = {"1": "high", "2": "rise", "3": "dip", "4": "fall", "5": "light"}
_DID = {
    "level": phrase("Your voice stayed level."),
    "high": phrase("Your voice stayed high."),
    "low": phrase("Your voice stayed low."),
    "rise": phrase("Your voice rose."),
    "fall": phrase("Your voice fell."),
    "dip": phrase("Your voice dipped low."),
    "peak": phrase("Your voice rose and fell."),
    "too high": phrase("Your voice was too high."),
    "too low": phrase("Your voice was too low."),
    "too little": phrase("Your voice moved too little."),
    "too far": phrase("Your voice moved too far."),
}
_SHOULD = {
    "level": phrase("It should stay more level here."),
    "high": phrase("It should stay high and level."),
    "low": phrase("It should stay low."),
    "rise": phrase("It should rise."),
    "fall": phrase("It should fall."),
    "dip": phrase("It should dip low, and may rise after."),
    "peak": phrase("It should rise, then fall."),
    "light": phrase("This syllable should be short and light."),
}
_TUNES = {
    "rise": phrase("It should rise at the end of the sentence."),
    "fall": phrase("It should fall at the end of the sentence."),
}
_LENGTHS = {
    "long": phrase("A sound here was too short. Hold it about twice as long."),
    "short": phrase("A sound here was too long. Keep it short."),
}
_FAULTS = {
    ("length", "long"): phrase("long sound said short"),
    ("length", "short"): phrase("short sound said long"),
    ("intonation", "rise"): phrase("no rise at the end of a sentence"),
    ("intonation", "fall"): phrase("no fall at the end of a sentence"),
    ("tone", "level"): phrase("level tone missed"),
    ("tone", "high"): phrase("high tone missed"),
    ("tone", "low"): phrase("low tone missed"),
    ("tone", "rise"): phrase("rising tone missed"),
    ("tone", "fall"): phrase("falling tone missed"),
    ("tone", "dip"): phrase("dipping tone missed"),
    ("tone", "peak"): phrase("rising and falling tone missed"),
}


def tip(kind: str, expected: str, heard: str) -> str:
    """Whole sentences; "" if what was heard is what was expected."""
    if expected == heard:
        return ""
    if kind == "stress":
        return phrase(
            "You stressed syllable {heard}. Make syllable {expected} longer and louder.",
            heard=heard,
            expected=expected,
        )
    if kind == "length":
        return _LENGTHS[expected]
    should = (
        _TUNES[expected] if kind == "intonation" else _SHOULD[_MANDARIN.get(expected, expected)]
    )
    return f"{_DID[_MANDARIN.get(heard, heard)]} {should}"


def fault_name(kind: str, expected: str, heard: str) -> str:
    """A short label for reports. Faults with the same label are one habit."""
    if kind == "stress":
        return phrase("stress on the wrong syllable")
    if expected == "5":
        return phrase("neutral tone said as tone {heard}", heard=heard)
    if expected in _MANDARIN:
        return phrase("tone {expected} said as tone {heard}", expected=expected, heard=heard)
    return _FAULTS[kind, expected]
