"""One checked take, in the form that diagnosis works on."""

from dataclasses import dataclass

import numpy as np

from dtwcheck.acoustic.native_accents import accepted_units
from dtwcheck.acoustic.network import PhoneticFrames
from dtwcheck.acoustic.states import OMITTED, STATES_PER_UNIT, UNIT_INDEX, phone_of, unit_of
from dtwcheck.acoustic.take import Heard, hear
from dtwcheck.diagnosis.findings import EDGE
from dtwcheck.errors import DtwcheckError
from dtwcheck.result import Result, WordResult
from dtwcheck.text.phones import SOUND_CLASSES, VOWELS
from dtwcheck.units import AudioSource, Ints

_WEAK_VOWELS = [UNIT_INDEX[name] for name in ("AX", "AH", "IH")]
_AKIN = {
    phone: np.array([phone_of(unit) in members for unit in range(OMITTED + 1)])
    for members in (*SOUND_CLASSES.values(), (EDGE,))
    for phone in members
}


class UnusableTakeError(DtwcheckError):
    """A take says nothing about how English sounds are made."""


@dataclass(frozen=True)
class Observation:
    """A checked take, laid out for diagnosis.

    Arrays have a row for each place where a mistake can be: a sound, or the room beside one.
    """

    frames: PhoneticFrames
    words: tuple[WordResult, ...]
    word: Ints
    sound: Ints  # index into the word's phones; for room, the sound before it, or -1
    unit: Ints  # OMITTED for room
    contexts: tuple[tuple[str, str, str], ...]  # left, own phone or "", right
    accepted: np.ndarray  # (places, units + 1): what is no mistake there
    flagged: np.ndarray  # whether the check marked the sound down, or found one added there


def observe(result: Result, audio: AudioSource | Heard) -> Observation:
    """Lay out `audio` for diagnosis by the sounds of `result`, which is its check."""
    if result.status != "ok":
        raise UnusableTakeError(result.message)
    if not all(phone.phone for word in result.words for phone in word.phones):
        raise UnusableTakeError("Patterns can be found in English only.")
    take = hear(audio).take
    sounds = sum(len(word.phones) for word in result.words if not word.skipped)
    if take is None or len(take.frames) < STATES_PER_UNIT * sounds + 2:  # and a pause at each end
        raise UnusableTakeError("The speech is too short to hold the text. Record all of it.")
    return lay_out(result.words, take.frames)


def lay_out(words: tuple[WordResult, ...], frames: PhoneticFrames) -> Observation:
    rows, contexts, weak, withheld = [], [], [], []
    for index, word in enumerate(words):
        if word.skipped:
            continue
        phones = [EDGE, *(str(sound.phone) for sound in word.phones), EDGE]
        rows.append((index, -1, OMITTED))
        contexts.append((EDGE, "", phones[1]))
        for at, sound in enumerate(word.phones):
            left, phone, right = phones[at : at + 3]
            is_schwa = sound.ipa == "ə"
            if is_schwa or (phone in VOWELS and word.stress not in (None, at)):
                weak.append(len(rows))
            if sound.withheld:
                withheld.append(len(rows))
            rows += [(index, at, unit_of(phone, 0 if is_schwa else 1)), (index, at, OMITTED)]
            contexts += [(left, phone, right), (phone, "", right)]
    word_of, sound_of, units = np.array(rows, np.int32).T
    is_sound = units != OMITTED
    accepted = units[:, None] == np.arange(OMITTED + 1)
    accepted[is_sound] = accepted_units(units[is_sound], word_of[is_sound])
    # Natives reduce a vowel that has no stress.
    accepted[np.ix_([at for at in weak if phone_of(units[at]) != "ER"], _WEAK_VOWELS)] = True
    accepted[withheld] = True
    for place in np.flatnonzero(~is_sound):  # a long z may end as s: that is no second sound
        accepted[place] |= _AKIN[contexts[place][0]] | _AKIN[contexts[place][2]]
    flagged = np.array([_is_flagged(words[index], at, unit) for index, at, unit in rows])
    return Observation(frames, words, word_of, sound_of, units, tuple(contexts), accepted, flagged)


def _is_flagged(word: WordResult, sound: int, unit: int) -> bool:
    if unit == OMITTED:
        return any(added.after == sound for added in word.added)
    return word.phones[sound].grade != "good"
