"""What went wrong: the sounds heard and added, and those that a recording cannot show."""

import numpy as np

from dtwcheck.acoustic.decoder import Addition, DecodedTake
from dtwcheck.acoustic.native_accents import accepted_units
from dtwcheck.acoustic.states import OMITTED, phone_of, units_of
from dtwcheck.scoring.columns import span_means
from dtwcheck.scoring.evidence import Evidence, ForeignEvidence, GopEvidence
from dtwcheck.text.phones import VOWELS

# They differ from each other, and from silence, mostly above the telephone band.
_HIGH_SOUNDS = frozenset({"S", "Z", "F", "TH", "SH", "ZH"})
_BLURRED_WITH = _HIGH_SOUNDS | {"", "HH", "V", "DH", "T", "P", "D", "CH", "JH", None}

_CLOSE_RIVAL = -6.0  # nats; a rival further behind the text's own sound was not heard
# For an English word alone, then for the rest, where more evidence is needed.
_ADDED_GAIN = (8.0, 25.0)  # nats
_UNEXPLAINED_FRAMES = (range(7, 35), range(18, 35))  # any more is another word, not a sound
_ADDED_FRAMES = 6


def heard_instead(evidence: Evidence) -> list[str | None]:
    """For each sound, the likeliest other thing said: a phone, "" for nothing, None if unclear."""
    skipped = np.array(evidence.skipped)[evidence.words]
    if isinstance(evidence, GopEvidence):
        decoded = evidence.decoded
        units = decoded.heard
        clear = decoded.rivals[np.arange(len(units)), units] > _CLOSE_RIVAL
    elif evidence.transcript.fits_english_models:
        asked = np.concatenate(list(map(units_of, evidence.pronunciations)))
        pooled = span_means(evidence.take.frames.unit_posteriors, evidence.spans)
        pooled *= ~accepted_units(asked, evidence.words)
        units, clear = pooled.argmax(axis=1), pooled.max(axis=1) > 0.3
        # With a sound left out, the path crosses its rows on a neighbour's frames or on silence.
        beside = np.concatenate([[OMITTED], asked, [OMITTED]])
        units[(units == beside[:-2]) | (units == beside[2:])] = OMITTED
    else:
        return ["" if skip else None for skip in skipped]
    return [
        "" if skip else phone_of(unit) if sure else None
        for unit, sure, skip in zip(units, clear, skipped, strict=True)
    ]


def added_sounds(evidence: Evidence) -> list[Addition]:
    cautious = len(evidence.pronunciations) > 1 or isinstance(evidence, ForeignEvidence)
    if isinstance(evidence, GopEvidence):
        decoded = evidence.decoded
        clear = [
            addition
            for addition in decoded.additions
            if addition.gain >= _ADDED_GAIN[cautious]
            and addition.end - addition.start >= _ADDED_FRAMES
        ]
        return clear if clear or cautious else _trailing_vowel(decoded)
    # The trellis shows only that speech runs on after a word, not what it is.
    added, spoken = [], evidence.take.spoken
    following = np.append(evidence.spans[1:, 0], len(spoken))
    for sound in np.flatnonzero(np.diff(evidence.words, append=-1)).tolist():
        start, word = int(evidence.spans[sound, 1]), int(evidence.words[sound])
        frames = int(np.append(spoken[start : following[sound]], False).argmin())
        if frames in _UNEXPLAINED_FRAMES[cautious] and not evidence.skipped[word]:
            added.append(Addition(sound, word, OMITTED, start, start + frames, 0.0))
    return added


def _trailing_vowel(decoded: DecodedTake) -> list[Addition]:
    """A short vowel after a final consonant, which the forced alignment takes for its release."""
    last, loop = len(decoded.units) - 1, decoded.loop
    if len(loop.units) < 2 or loop.units[-2] != decoded.units[last]:
        return []
    unit, (start, end) = int(loop.units[-1]), loop.spans[-1].tolist()
    follows = start == loop.spans[-2, 1] and phone_of(decoded.units[last]) not in VOWELS
    if follows and phone_of(unit) in VOWELS and end - start >= _ADDED_FRAMES:
        return [Addition(last, 0, unit, start, end, 0.0)]
    return []


def beyond_the_band(evidence: Evidence, heard: list[str | None]) -> np.ndarray:
    """For each sound, whether a narrow-band recording could explain its seeming wrong."""
    hidden = [
        sound.phone in _HIGH_SOUNDS and other in _BLURRED_WITH and not evidence.skipped[word]
        for sound, other, word in zip(evidence.sounds, heard, evidence.words, strict=True)
    ]
    return np.array(hidden) & evidence.take.quality.narrow_band
