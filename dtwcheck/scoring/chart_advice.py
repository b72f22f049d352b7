"""Advice for any unit, or any pair of them, worked out from how they are made."""

from dtwcheck.phrases import phrase
from dtwcheck.scoring.english_advice import NO_VOICE, VOICE
from dtwcheck.text.ipa_chart import CHART, Consonant, Place, Vowel

_PLACES = {
    Place.LIPS: phrase("bring your lips together"),
    Place.LIP_AND_TEETH: phrase("rest your top teeth on your bottom lip"),
    Place.TEETH: phrase("put your tongue tip between your teeth"),
    Place.RIDGE: phrase("put your tongue tip just behind your top teeth"),
    Place.BEHIND_RIDGE: phrase("draw your tongue a little back from your teeth"),
    Place.CURLED: phrase("curl your tongue tip up and back"),
    Place.PALATE: phrase("keep your tongue tip down and lift the middle of your tongue"),
    Place.VELUM: phrase("lift the back of your tongue"),
    Place.UVULA: phrase("lift the very back of your tongue, as if to gargle"),
    Place.THROAT: phrase("tighten your throat"),
    Place.GLOTTIS: phrase("keep your tongue still and make the sound in your throat"),
}
_MANNERS = {
    "stop": phrase("stop the air completely, then let it go at once"),
    "affricate": phrase("stop the air first, then let it out with a hiss"),
    "fricative": phrase("let the air flow through a narrow gap without stopping it"),
    "nasal": phrase("hum through your nose"),
    "lateral": phrase("let your voice flow round the sides of your tongue"),
    "tap": phrase("tap just once, very quickly"),
    "trill": phrase("blow so that your tongue tip flutters several times"),
    "glide": phrase("slide on without letting your tongue touch"),
}
_PUFF = phrase("let out a strong puff of air")
_NO_PUFF = phrase("hold back the puff of air")
_VOICED = phrase("switch your voice on from the start")
_VOICELESS = phrase("keep your voice off")
_ROUND = phrase("round your lips")
_STAY_ROUND = phrase("keep your lips round")
_UNROUND = phrase("do not round your lips")
_THROUGH_NOSE = phrase("let the sound out through your nose as well")
_TOWARDS = {
    "ɪ": phrase("slide to a smile at the end"),
    "ʊ": phrase("close to round lips at the end"),
}


def making(unit: str) -> str:
    """A clause on how to make a sound."""
    sound = CHART[unit]
    if isinstance(sound, Consonant):
        return _joined([_PLACES[sound.place], _PUFF if sound.aspirated else _MANNERS[sound.manner]])
    tongue = [
        phrase("lift your tongue high at the front"),
        phrase("lift your tongue high in the middle"),
        phrase("lift your tongue high at the back"),
        phrase("open halfway with your tongue forward"),
        phrase("open halfway with your tongue relaxed"),
        phrase("open halfway with your tongue back"),
        *[phrase("open your mouth wide")] * 3,
    ][3 * ((sound.height < 2.4) + (sound.height < 0.8)) + round(sound.backness)]
    lips = _ROUND if sound.rounded else _UNROUND
    return _joined([tongue, _THROUGH_NOSE if sound.nasal else _TOWARDS.get(sound.towards, lips)])


def changing(heard: str, asked: str) -> str:
    """A clause on how to get from the sound that was made to the one that was asked for."""
    made, wanted = CHART[heard], CHART[asked]
    steps = []
    if isinstance(made, Consonant) and isinstance(wanted, Consonant):
        steps = _between_consonants(made, wanted)
    elif isinstance(made, Vowel) and isinstance(wanted, Vowel):
        steps = _between_vowels(made, wanted)
    return _joined(steps[:2]) if steps else making(asked)


def _between_consonants(made: Consonant, wanted: Consonant) -> list[str]:
    steps = [
        *[_PLACES[wanted.place]] * (made.place != wanted.place),
        *[_MANNERS[wanted.manner]] * (made.manner != wanted.manner),
        *[_ROUND if wanted.rounded else _UNROUND] * (made.rounded != wanted.rounded),
    ]
    if made.aspirated != wanted.aspirated:
        return [*steps, _PUFF if wanted.aspirated else _NO_PUFF]
    if made.voiced != wanted.voiced and steps:
        return [*steps, _VOICED if wanted.voiced else _VOICELESS]
    return steps or [VOICE if wanted.voiced else NO_VOICE] * (made.voiced != wanted.voiced)


def _between_vowels(made: Vowel, wanted: Vowel) -> list[str]:
    steps = []
    if made.nasal != wanted.nasal:
        steps.append(_THROUGH_NOSE if wanted.nasal else phrase("keep the sound out of your nose"))
    if made.r_coloured != wanted.r_coloured:
        up, down = phrase("lift your tongue tip"), phrase("keep your tongue tip down")
        steps.append(up if wanted.r_coloured else down)
    if made.towards != wanted.towards:
        steps.append(_TOWARDS.get(wanted.towards, phrase("hold your tongue and lips still")))
    if made.rounded != wanted.rounded:
        steps.append(_ROUND if wanted.rounded else _UNROUND)
    back, up_by = wanted.backness - made.backness, wanted.height - made.height
    along = phrase("pull your tongue back") if back > 0 else phrase("move your tongue forward")
    jaw = phrase("close your mouth a little more") if up_by > 0 else phrase("open your mouth wider")
    moves = sorted([(abs(back) * 0.7, along), (abs(up_by), jaw)], reverse=True)
    steps += [move for size, move in moves if size >= 0.3]
    return [_STAY_ROUND, *steps] if len(steps) == 1 and made.rounded and wanted.rounded else steps


def _joined(steps: list[str]) -> str:
    if len(steps) == 1:
        return steps[0]
    return phrase(
        "{first_phrase}, and {second_phrase}", first_phrase=steps[0], second_phrase=steps[1]
    )
