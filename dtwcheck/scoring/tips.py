"""Tips for sounds that were wrong, missing or added. English is in ARPAbet, the rest in IPA."""

from dtwcheck.phrases import phrase
from dtwcheck.scoring import chart_advice, english_advice
from dtwcheck.scoring.sound_names import Example, heard_name, sound_name
from dtwcheck.text.inventory import is_nucleus, unit_of
from dtwcheck.text.phones import IPA


def how_to_say(sound: str, language: str = "en", met_in: Example | None = None) -> str:
    """A whole sentence on making the sound."""
    advice = english_advice.HOW.get(sound) or chart_advice.making(unit_of(sound, language))
    return phrase(
        "For {sound_phrase}, {advice_phrase}.",
        sound_phrase=sound_name(sound, language, met_in),
        advice_phrase=advice,
    )


def tip(sound: str, heard: str | None, language: str = "en", met_in: Example | None = None) -> str:
    """Advice for a flagged sound. `heard` is "" if it was left out, None if unknown."""
    if heard == "":
        return f"{phrase('This sound was missing.')} {how_to_say(sound, language, met_in)}"
    if heard is None or heard == sound:
        return f"{phrase('This was not quite clear.')} {how_to_say(sound, language, met_in)}"
    if sound in english_advice.HOW:
        advice = english_advice.CONTRASTS.get((sound, heard), english_advice.HOW[sound])
    else:
        advice = chart_advice.changing(unit_of(heard, language), unit_of(sound, language))
    return phrase(
        "This sounded like {heard_phrase}; for {sound_phrase}, {advice_phrase}.",
        heard_phrase=heard_name(heard, language),
        sound_phrase=sound_name(sound, language, met_in),
        advice_phrase=advice,
    )


def added_tip(heard: str | None, language: str = "en") -> str:
    """Advice for a sound that the word does not have."""
    if not heard:
        return phrase("There was an extra sound here. Listen again and leave it out.")
    name = heard_name(heard, language)
    if is_nucleus(IPA.get(heard, heard)):
        return phrase(
            "There was an extra vowel here, like {heard_phrase}. Try not to add a beat.",
            heard_phrase=name,
        )
    return phrase(
        "There was an extra sound here, like {heard_phrase}. Leave it out.", heard_phrase=name
    )
