"""One checked take, in the form that diagnosis works on."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from dtwcheck.acoustic.english_units import arpabet_of
from dtwcheck.acoustic.native_accents import accepted_units
from dtwcheck.acoustic.network import PhoneticFrames
from dtwcheck.acoustic.outputs import STATES_PER_UNIT
from dtwcheck.acoustic.take import Heard, hear
from dtwcheck.acoustic.unit_sets import ENGLISH, UnitSet, language_set
from dtwcheck.diagnosis.findings import EDGE
from dtwcheck.errors import DtwcheckError
from dtwcheck.result import PhoneResult, Result, WordResult
from dtwcheck.scoring.unit_features import CLASSES
from dtwcheck.text.inventory import unit_of, written
from dtwcheck.text.ipa_chart import distance, is_vowel
from dtwcheck.text.languages import normalise
from dtwcheck.text.phones import IPA
from dtwcheck.text.transcribe import transcribe
from dtwcheck.units import AudioSource, Ints

_REDUCED = ("ə", "ʌ", "ɪ")  # what an English vowel with no stress may become


class UnusableTakeError(DtwcheckError):
    """A take says nothing about how its sounds are made."""


@dataclass(frozen=True)
class Observation:
    """A checked take, laid out for diagnosis.

    Arrays have a row for each place where a mistake can be: a sound, or the room beside one.
    """

    frames: PhoneticFrames
    unit_set: UnitSet
    words: tuple[WordResult, ...]
    word: Ints
    sound: Ints  # index into the word's phones; for room, the sound before it, or -1
    unit: Ints  # `unit_set.omitted` for room
    contexts: tuple[tuple[str, str, str], ...]  # left, own phone or "", right
    accepted: np.ndarray  # (places, units + 1): what is no mistake there
    flagged: np.ndarray  # whether the check marked the sound down, or found one added there

    @property
    def is_sound(self) -> np.ndarray:
        return self.unit != self.unit_set.omitted

    def trusting_grades(self) -> "Observation":
        """For a take that a teacher has judged: what she let pass is no mistake."""
        return replace(self, accepted=self.accepted | ~self.flagged[:, None])


def observe(result: Result, audio: AudioSource | Heard, language: str = "en") -> Observation:
    """Lay out `audio` for diagnosis by the sounds of `result`, which is its check."""
    if result.status != "ok":
        raise UnusableTakeError(result.message)
    named = all(phone.phone for word in result.words for phone in word.phones)
    unit_set = language_set(normalise(language))
    if not (named if unit_set == ENGLISH else transcribe(result.text, language).has_phones):
        raise UnusableTakeError("The text's sounds are not known. Check its language.")
    take = hear(audio).take
    sounds = sum(len(word.phones) for word in result.words if not word.skipped)
    if take is None or len(take.frames) < STATES_PER_UNIT * sounds + 2:  # and a pause at each end
        raise UnusableTakeError("The speech is too short to hold the text. Record all of it.")
    return lay_out(result.words, take.frames, unit_set)


def lay_out(
    words: tuple[WordResult, ...], frames: PhoneticFrames, unit_set: UnitSet = ENGLISH
) -> Observation:
    rows, contexts, weak, unjudged = [], [], [], []
    room, names = unit_set.omitted, sound_names(unit_set)
    for index, word in enumerate(words):
        if word.skipped:
            continue
        asked = [_unit(sound, unit_set.language) for sound in word.phones]
        units = [_nearest(unit, unit_set) for unit in asked]
        phones = [EDGE, *(names[unit] for unit in units), EDGE]
        rows.append((index, -1, room))
        contexts.append((EDGE, "", phones[1]))
        for at, sound in enumerate(word.phones):
            left, phone, right = phones[at : at + 3]
            if asked[at] == "ə" or (is_vowel(asked[at]) and word.stress not in (None, at)):
                weak.append(len(rows))
            if sound.withheld or asked[at] not in unit_set.units:
                unjudged.append(len(rows))
            rows += [(index, at, units[at]), (index, at, room)]
            contexts += [(left, phone, right), (phone, "", right)]
    word_of, sound_of, unit = np.array(rows, np.int32).T
    is_sound, is_weak = unit != room, np.isin(np.arange(len(unit)), weak)
    accepted = unit[:, None] == np.arange(room + 1)
    accepted[is_sound] = accepted_units(
        unit_set, unit[is_sound], word_of[is_sound], is_weak[is_sound].tolist()
    )
    if unit_set == ENGLISH:
        accepted[is_weak & (unit != ENGLISH.index["ɝ"])] |= np.isin(ENGLISH.names, _REDUCED)
    accepted[unjudged] = True
    # A long z may end as s: that is no second sound.
    classes = np.array([*(CLASSES[number] for number in unit_set.numbers[:-1]), ""])
    beside = np.pad(unit, 1, constant_values=room)
    for neighbours in (beside[:-2], beside[2:]):
        accepted[~is_sound] |= classes[neighbours[~is_sound], None] == classes
    flagged = np.array([_is_flagged(words[index], at, one != room) for index, at, one in rows])
    return Observation(
        frames, unit_set, words, word_of, sound_of, unit, tuple(contexts), accepted, flagged
    )


@cache
def sound_names(unit_set: UnitSet) -> tuple[str, ...]:
    """What rules call each unit, then "" for nothing."""
    if unit_set == ENGLISH:
        return tuple(str(arpabet_of(unit)) for unit in unit_set.names)
    return tuple(written(unit, unit_set.language) for unit in unit_set.names)


def _unit(sound: PhoneResult, language: str) -> str:
    by_name = sound.phone and not (sound.phone == "AH" and sound.ipa.startswith("ə"))
    return unit_of(IPA[str(sound.phone)] if by_name else sound.ipa, language)


def _nearest(unit: str, unit_set: UnitSet) -> int:
    """A loanword may hold a sound that the language lacks."""
    return unit_set.index[min(unit_set.units, key=lambda own: (own != unit, distance(own, unit)))]


def _is_flagged(word: WordResult, sound: int, is_sound: bool) -> bool:
    if is_sound:
        return word.phones[sound].grade != "good"
    return any(added.after == sound for added in word.added)
