"""Sounds that a word was given and does not have."""

from collections.abc import Callable, Sequence
from itertools import compress

import numpy as np

from dtwcheck.acoustic.decoder import DecodedTake
from dtwcheck.acoustic.repairs import Addition
from dtwcheck.scoring.columns import Columns, span_means
from dtwcheck.scoring.evidence import Evidence, GopEvidence
from dtwcheck.scoring.unit_features import DISTANCES, FEATURES, KINDS
from dtwcheck.spans import lasts_of

# For a word alone, then for the rest, where more evidence is needed. Any more is another word.
_UNEXPLAINED_FRAMES = (range(7, 35), range(18, 35))
_TRAILING_FRAMES, _SILENT_LETTER_FRAMES = 6, 4
_OBSTRUENTS = slice(2, 5)  # among the features
_SOUND_OF_LETTER = {"p": "pʰ", "k": "kʰ", "g": "ɡ", "b": "b", "t": "tʰ", "h": "h", "w": "w"}


def added_sounds(evidence: Evidence, is_added: Callable[[Columns], np.ndarray]) -> list[Addition]:
    cautious = len(evidence.pronunciations) > 1 or not evidence.english
    if isinstance(evidence, GopEvidence):
        offered = evidence.decoded.additions
        sure = compress(offered, is_added(addition_columns(evidence, offered)) if offered else ())
        found = [one for one in sure if not _is_french_release(evidence, one)]
        if found or cautious:
            return found
        return _trailing_vowel(evidence, evidence.decoded) or _silent_letter(evidence)
    # The trellis shows only that speech runs on after a word, not what it is.
    added, spoken = [], evidence.take.spoken
    following = np.append(evidence.spans[1:, 0], len(spoken))
    for sound in lasts_of(evidence.words).tolist():
        start, word = int(evidence.spans[sound, 1]), int(evidence.words[sound])
        if not cautious:
            start -= _vowel_frames_at_end(evidence)
        frames = int(np.append(spoken[start : following[sound]], False).argmin())
        if frames in _UNEXPLAINED_FRAMES[cautious] and not evidence.skipped[word]:
            added.append(Addition(sound, word, evidence.unit_set.omitted, start, start + frames, 0))
    return added


def _vowel_frames_at_end(evidence: Evidence) -> int:
    """How much of a vowel the path took into a word's final stop or fricative."""
    features = FEATURES[evidence.unit_set.numbers]
    if not (evidence.named and features[evidence.units[-1], _OBSTRUENTS].any()):
        return 0
    posteriors = evidence.take.frames.over(evidence.unit_set).units[slice(*evidence.spans[-1])]
    is_vowel = posteriors @ features[:, 0] > 0.5
    return int(is_vowel[::-1].argmin()) if len(is_vowel) else 0


def addition_columns(evidence: GopEvidence, additions: Sequence[Addition]) -> Columns:
    after, word, unit, start, end = np.array([one[:5] for one in additions]).T
    spans, count = np.stack([start, end], axis=1), len(additions)
    beside = np.stack([after, after + 1], axis=1)
    inside = np.append(evidence.words, -1)[beside] == word[:, None]
    numbers, frames = evidence.unit_set.numbers, evidence.take.frames
    around = numbers[np.append(evidence.units, -1)[beside]]
    pooled = span_means(frames.over(evidence.unit_set).units, spans)
    return {
        "gain": np.log1p([one.gain for one in additions]),
        "length": np.log(end - start),
        "share": pooled[np.arange(count), unit],
        "loudness": span_means(frames.loudness, spans).clip(min=-10),
        "kind": FEATURES[numbers[unit], : KINDS + 3],
        "inside": inside,
        "unlike its neighbours": DISTANCES[numbers[unit][:, None], around],
        "neighbours' kinds": FEATURES[around, :KINDS].reshape(count, -1),
        "neighbours' rivals": np.append(evidence.columns["rival"], -3)[beside],
        "neighbours' length": np.append(evidence.columns["length"], 2)[beside],
        "text fit": np.full(count, evidence.fit["mean gop"]),
        "alone": np.full(count, len(evidence.pronunciations) == 1),
        "foreign": np.full(count, not evidence.english),
    }


def _is_french_release(evidence: Evidence, addition: Addition) -> bool:
    """Careful French sounds the e that quick speech drops. A nasal vowel hums into a stop."""
    names = evidence.unit_set.names
    before, after = np.append(evidence.units, -1)[[addition.after, addition.after + 1]]
    hums = names[before].endswith("\N{COMBINING TILDE}") and names[after] in tuple("pbtdkɡ")
    allowed = ("ə", "ø", "œ", *(("m", "n", "ɲ") if hums else ()))
    return evidence.unit_set.language == "fr" and names[addition.unit] in allowed


def _trailing_vowel(evidence: Evidence, decoded: DecodedTake) -> list[Addition]:
    """A short vowel after a final consonant, which the forced alignment takes for its release."""
    last, loop = len(decoded.units) - 1, decoded.loop
    if len(loop.units) < 2 or loop.units[-2] != decoded.units[last]:
        return []
    unit, (start, end) = int(loop.units[-1]), loop.spans[-1].tolist()
    is_vowel = FEATURES[evidence.unit_set.numbers, 0] > 0
    follows = start == loop.spans[-2, 1] and not is_vowel[decoded.units[last]]
    if follows and is_vowel[unit] and end - start >= _TRAILING_FRAMES:
        return [Addition(last, 0, unit, start, end, 0.0)]
    return []


def _silent_letter(evidence: GopEvidence) -> list[Addition]:
    """A silent first or last letter that was sounded, as in "knee" or "lamb".

    So short a sound at a word's edge could be a click, unless the spelling invites it.
    """
    letters, loop = evidence.transcript.words[0].letters, evidence.decoded.loop
    spelt = [at for at, letter in enumerate(letters) if letter.isalpha()]
    sounded = {at for sound in evidence.sounds for at in sound.letters}
    last = len(evidence.sounds) - 1
    for at, sound, after in zip(spelt[:1] + spelt[-1:], (0, last), (-1, last), strict=False):
        unit = evidence.unit_set.index.get(_SOUND_OF_LETTER.get(letters[at].lower(), "?"))
        if unit is None or at in sounded:
            continue
        edge = evidence.spans[sound, int(after >= 0)]
        for start, end in loop.spans[loop.units == unit].tolist():
            if end - start >= _SILENT_LETTER_FRAMES and start - 3 <= edge <= end + 3:
                return [Addition(after, 0, unit, start, end, 0.0)]
    return []
