"""Advice for each sound of American English, in words a child can follow."""

from typing import NamedTuple

from dtwcheck.text.phones import VOWELS


class _Tip(NamedTuple):
    spelling: str
    example: str
    how: str


_SOUNDS = {
    "AA": _Tip("a", "father", "open your mouth wide and keep your tongue low and back"),
    "AE": _Tip("a", "cat", "drop your jaw, spread your lips and keep your tongue forward"),
    "AH": _Tip("u", "cup", "relax your lips and tongue, open a little and keep it short"),
    "AO": _Tip("aw", "saw", "drop your jaw, round your lips a little and pull your tongue back"),
    "AW": _Tip("ow", "cow", "start with your mouth wide open, then close to round lips"),
    "AY": _Tip("y", "my", "start with your mouth wide open, then slide to a smile"),
    "EH": _Tip("e", "bed", "open your mouth halfway and keep your tongue forward and still"),
    "ER": _Tip("ir", "bird", "pull your tongue back and up without letting its tip touch"),
    "EY": _Tip("ay", "day", "start with your mouth half open, then slide to a smile"),
    "IH": _Tip("i", "sit", "relax your lips, open just a little and keep it short"),
    "IY": _Tip("ee", "see", "smile, lift your tongue high at the front and hold it"),
    "OW": _Tip("o", "go", "start half open, then close your lips into a small circle"),
    "OY": _Tip("oy", "boy", "start with round lips, then slide to a smile"),
    "UH": _Tip("oo", "book", "round your lips loosely, pull your tongue back and be quick"),
    "UW": _Tip("oo", "moon", "push your lips into a small, tight circle and hold it"),
    "B": _Tip("b", "boy", "close your lips, then pop them open with your voice on"),
    "CH": _Tip("ch", "chair", "push your lips out and stop the air with your tongue, then let "
                 "it burst out like a sneeze"),
    "D": _Tip("d", "dog", "press your tongue tip behind your top teeth, then let go with your "
                "voice on"),
    "DH": _Tip("th", "this", "put your tongue tip between your teeth and make it buzz"),
    "F": _Tip("f", "fish", "rest your top teeth on your bottom lip and blow"),
    "G": _Tip("g", "go", "stop the air with the back of your tongue, then let go with your voice "
                "on"),
    "HH": _Tip("h", "hat", "breathe out softly, as if you were fogging a mirror"),
    "JH": _Tip("j", "jump", "push your lips out and stop the air with your tongue, then let it "
                 "out with a buzz"),
    "K": _Tip("k", "key", "stop the air with the back of your tongue, then let out a puff"),
    "L": _Tip("l", "leg", "hold your tongue tip behind your top teeth and let your voice flow "
                "round its sides"),
    "M": _Tip("m", "moon", "close your lips and hum"),
    "N": _Tip("n", "no", "hold your tongue tip behind your top teeth and hum through your nose"),
    "NG": _Tip("ng", "sing", "lift the back of your tongue, keep its tip down and hum through "
                 "your nose"),
    "P": _Tip("p", "pen", "close your lips, then pop them open with a puff of air"),
    "R": _Tip("r", "red", "round your lips a little and pull your tongue back without letting "
                "its tip touch"),
    "S": _Tip("s", "see", "keep your tongue just behind your teeth and hiss like a snake"),
    "SH": _Tip("sh", "she", "round your lips, draw your tongue back and blow"),
    "T": _Tip("t", "top", "press your tongue tip behind your top teeth, then let out a puff"),
    "TH": _Tip("th", "think", "put your tongue tip between your teeth and blow gently"),
    "V": _Tip("v", "van", "rest your top teeth on your bottom lip and make it buzz"),
    "W": _Tip("w", "we", "push your lips forward into a small circle, then open it"),
    "Y": _Tip("y", "yes", "lift the middle of your tongue high, then slide into the next sound"),
    "Z": _Tip("z", "zoo", "keep your tongue just behind your teeth and buzz like a bee"),
    "ZH": _Tip("s", "treasure", "round your lips, draw your tongue back and buzz"),
}  # fmt: skip

# Pairs that differ in one thing: (the first, the second, how to get each of them from the other).
_NO_VOICE = "keep the same shape but switch your voice off, so that only air comes out"
_VOICE = "keep the same shape but switch your voice on, so that your throat buzzes"
_PUFF = "keep the same shape but switch your voice off and let out a puff of air"
_NO_PUFF = "keep the same shape but use your voice, with no puff of air"
_PAIRS = (
    ("F", "V", _NO_VOICE, _VOICE),
    ("S", "Z", _NO_VOICE, _VOICE),
    ("SH", "ZH", _NO_VOICE, _VOICE),
    ("TH", "DH", _NO_VOICE, _VOICE),
    ("CH", "JH", _NO_VOICE, _VOICE),
    ("P", "B", _PUFF, _NO_PUFF),
    ("T", "D", _PUFF, _NO_PUFF),
    ("K", "G", _PUFF, _NO_PUFF),
    ("IY", "IH", "make it longer and smile more", "make it shorter and relax your tongue and lips"),
    ("UW", "UH", "make it longer, with tighter lips", "make it shorter, with looser lips"),
    ("AE", "EH", "open your mouth wider and hold it longer", "open less and make it shorter"),
    ("AA", "AH", "open your mouth wider and hold it longer", "open less and make it shorter"),
)
_CONTRASTS = {
    pair: advice
    for first, second, to_first, to_second in _PAIRS
    for pair, advice in (((first, second), to_first), ((second, first), to_second))
}


def sound_name(phone: str) -> str:
    """Such as "sh as in she"."""
    sound = _SOUNDS[phone]
    return f"{sound.spelling} as in {sound.example}"


def how_to_say(phone: str) -> str:
    """A whole sentence on making the sound."""
    return f"For {sound_name(phone)}, {_SOUNDS[phone].how}."


def tip(phone: str, heard: str | None) -> str:
    """Advice for a flagged sound. `heard` is "" if it was left out, None if unknown."""
    if heard == "":
        return f"This sound was missing. {how_to_say(phone)}"
    if heard is None or heard == phone:
        return f"This was not quite clear. {how_to_say(phone)}"
    advice = _CONTRASTS.get((phone, heard), _SOUNDS[phone].how)
    return f"This sounded like {_as_heard(heard)}; for {sound_name(phone)}, {advice}."


def added_tip(heard: str | None) -> str:
    """Advice for a sound that the word does not have."""
    if not heard:
        return "There was an extra sound here. Listen again and leave it out."
    if heard in VOWELS:
        return f"There was an extra vowel here, like {_as_heard(heard)}. Try not to add a beat."
    return f"There was an extra sound here, like {_as_heard(heard)}. Leave it out."


def _as_heard(phone: str) -> str:
    sound = _SOUNDS[phone]
    return f"{sound.spelling} in {sound.example}"
