"""What was heard in each sound's place, and the sounds that a recording cannot show."""

import numpy as np

from dtwcheck.scoring.columns import span_means, squash
from dtwcheck.scoring.evidence import CombinedEvidence, Evidence, GopEvidence, TemplateEvidence
from dtwcheck.scoring.unit_features import DISTANCES
from dtwcheck.text.ipa_chart import CHART, Consonant, Place
from dtwcheck.units import Ints

_COST_A_FEATURE = 3.0  # nats
_CLOSE_RIVAL = -6.0  # nats; a rival further behind the text's own sound was not heard
_SURE_RIVAL = 30.0  # nats, beyond what the same rival gains in the reference
_CONSONANTS = {unit: sound for unit, sound in CHART.items() if isinstance(sound, Consonant)}
# They differ from each other, and from silence, mostly above the telephone band.
_HIGH_SOUNDS = {"s", "z", "f", "θ", "ʃ", "ʒ", "ʂ", "ɕ", "ts", "tsʰ"}
_BLURRED_WITH = {"", None, "h"} | {
    unit
    for unit, sound in _CONSONANTS.items()
    if sound.manner in ("stop", "affricate", "fricative") and sound.place <= Place.PALATE
}


def likeliest_rivals(evidence: GopEvidence) -> Ints:
    """The best rival of each sound. Of two that fit alike, the nearer is the likelier mistake."""
    decoded, numbers = evidence.decoded, evidence.unit_set.numbers
    odds = decoded.rivals - _COST_A_FEATURE * DISTANCES[numbers[decoded.units]][:, numbers]
    return np.where(decoded.accepted, -np.inf, odds).argmax(axis=1)


def heard_instead(evidence: Evidence) -> list[str | None]:
    """For each sound, the likeliest other unit said; "" for nothing, and None if it is unclear."""
    skipped, unit_set = np.array(evidence.skipped)[evidence.words], evidence.unit_set
    if isinstance(evidence, GopEvidence):
        units = likeliest_rivals(evidence)
        clear = evidence.decoded.rivals[np.arange(len(units)), units] > _CLOSE_RIVAL
    elif isinstance(evidence, TemplateEvidence):
        pooled = span_means(evidence.take.frames.over(unit_set).units, evidence.spans)
        pooled *= ~evidence.reference.accepted
        units, clear = pooled.argmax(axis=1), pooled.max(axis=1) > 0.3
        # With a sound left out, the path crosses its rows on a neighbour's frames or on silence.
        beside = np.concatenate([[unit_set.omitted], evidence.units, [unit_set.omitted]])
        units[(units == beside[:-2]) | (units == beside[2:])] = unit_set.omitted
    else:
        return ["" if skip else None for skip in skipped]
    return [
        "" if skip else unit_set.names[unit] if sure else None
        for unit, sure, skip in zip(units, clear, skipped, strict=True)
    ]


def another_consonant(evidence: CombinedEvidence) -> np.ndarray:
    """For each sound, whether it is a consonant that the HMMs are sure was another one.

    In the trellis two short or faint consonants lie close, so it would outvote them.
    """
    if "rival past the model" not in evidence.columns:  # a trellis on cepstra has no vote
        return np.zeros(len(evidence.units), bool)
    consonants = np.array([name in _CONSONANTS for name in evidence.unit_set.names])
    sure = evidence.columns["rival past the model"] > squash(np.array(_SURE_RIVAL))
    return sure & consonants[evidence.units] & consonants[evidence.decoded.heard]


def raised_before_nasal(evidence: Evidence, heard: list[str | None]) -> np.ndarray:
    """For each sound, whether it is the a of "man" heard as e. Americans come close to that."""
    if not (evidence.english and evidence.named):
        return np.zeros(len(heard), bool)
    names = [evidence.unit_set.names[unit] for unit in evidence.units]
    places = zip(names, heard, [*names[1:], ""], strict=True)
    return np.array([one in (("æ", "ɛ", "n"), ("æ", "ɛ", "m")) for one in places])


def beyond_the_band(evidence: Evidence, heard: list[str | None]) -> np.ndarray:
    """For each sound, whether a narrow-band recording could explain its seeming wrong."""
    if not (evidence.take.quality.narrow_band and evidence.named):
        return np.zeros(len(heard), bool)
    hidden = [
        evidence.unit_set.names[unit] in _HIGH_SOUNDS and other in _BLURRED_WITH
        for unit, other in zip(evidence.units, heard, strict=True)
    ]
    return np.array(hidden) & ~np.array(evidence.skipped)[evidence.words]
