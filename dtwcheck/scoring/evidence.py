"""Evidence for each sound from one path or both, in the one form that the scorer reads."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dtwcheck.acoustic.emissions import emissions_of
from dtwcheck.acoustic.network import Network
from dtwcheck.acoustic.reading import Reading, read_aloud
from dtwcheck.acoustic.states import spell_in_units
from dtwcheck.acoustic.take import Take
from dtwcheck.scoring.columns import Columns, identity_columns, place_columns
from dtwcheck.scoring.gop_evidence import gop_columns, gop_fit
from dtwcheck.scoring.template_evidence import (
    named_sound_columns,
    smoothed_column,
    template_columns,
    template_fit,
)
from dtwcheck.template.comparison import Comparison, compare
from dtwcheck.template.frames import FRAME_KINDS
from dtwcheck.template.reference import Reference
from dtwcheck.text.matching import match_phones
from dtwcheck.text.transcript import Pronunciation, Sound, Transcript
from dtwcheck.units import Ints


@dataclass(frozen=True)
class Evidence:
    """Arrays have a row for each sound, in text order."""

    path: str  # gop, template or combined in English; foreign or cepstra by the trellis alone
    transcript: Transcript
    take: Take
    pronunciations: tuple[Pronunciation, ...]
    words: Ints
    spans: Ints  # frames of the take
    skipped: tuple[bool, ...]  # for each word
    columns: Columns
    fit: list[float]
    reading: Reading | None = None
    reference: Reference | None = None
    comparison: Comparison | None = None
    counterparts: Ints | None = None  # the sound of the reference that each was compared with

    @cached_property
    def sounds(self) -> list[Sound]:
        return [sound for word in self.pronunciations for sound in word]


def from_gop(transcript: Transcript, take: Take, network: Network) -> Evidence | None:
    """None when no word of the text can be found in the take."""
    reading = read_aloud(emissions_of(take.frames, network.log_priors), spell_in_units(transcript))
    if reading is None:
        return None
    pronunciations = transcript.pronounced(reading.variants)
    columns = gop_columns(reading, take, network)
    return Evidence(
        "gop",
        transcript,
        take,
        pronunciations,
        reading.words,
        reading.spans,
        reading.skipped,
        columns | place_columns(reading.words) | identity_columns(pronunciations),
        gop_fit(reading, columns),
        reading=reading,
    )


def from_template(
    reference: Reference, take: Take, features: str = "phonetic", *, english: bool
) -> Evidence:
    comparison = compare(reference, take, FRAME_KINDS[features])
    path, columns, fit = "cepstra", {}, []
    if features == "phonetic":
        columns = template_columns(comparison, reference, take)
        fit = template_fit(comparison, reference, take, columns)
        if english:
            path = "template"
            columns |= named_sound_columns(comparison, reference, take)
            columns |= identity_columns(reference.pronunciations)
        else:
            path, columns = "foreign", columns | smoothed_column(comparison)
        columns |= place_columns(reference.words)
    return Evidence(
        path,
        reference.transcript,
        take,
        reference.pronunciations,
        reference.words,
        comparison.spans,
        comparison.skipped,
        columns,
        fit,
        reference=reference,
        comparison=comparison,
        counterparts=np.arange(len(reference.words), dtype=np.int32),
    )


def combine(gop: Evidence, template: Evidence) -> Evidence:
    """The learner may have chosen other variants than the reference, so sounds are paired first."""
    counterparts, same, first = [], [], 0
    for said, model in zip(gop.pronunciations, template.pronunciations, strict=True):
        pairs = match_phones([sound.phone for sound in said], [sound.phone for sound in model])
        at = 0
        for index, sound in enumerate(said):
            at = pairs.get(index, at)
            counterparts.append(first + at)
            same.append(sound.phone == model[at].phone)
        first += len(model)
    borrowed = {
        name: values[counterparts]
        for name, values in template.columns.items()
        if name not in gop.columns
    }
    # Cepstra were not among what the scorer learnt from: they only draw the trellis.
    learnt = template.path == "template"
    return Evidence(
        "combined" if learnt else "gop",
        gop.transcript,
        gop.take,
        gop.pronunciations,
        gop.words,
        gop.spans,
        gop.skipped,
        gop.columns | borrowed | {"same sound": np.array(same)} if learnt else gop.columns,
        gop.fit + template.fit if learnt else gop.fit,
        gop.reading,
        template.reference,
        template.comparison,
        np.array(counterparts, np.int32),
    )
