"""Evidence for each sound from one path or both, in the one form that the scorer reads."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from dtwcheck.acoustic.decoder import DecodedTake, decode_text
from dtwcheck.acoustic.emissions import emissions_of
from dtwcheck.acoustic.network import Network
from dtwcheck.acoustic.states import spell_in_units
from dtwcheck.acoustic.take import Take
from dtwcheck.result import Method
from dtwcheck.scoring.columns import Columns, Measures, identity_columns, place_columns
from dtwcheck.scoring.gop_columns import gop_columns, gop_fit
from dtwcheck.scoring.template_columns import (
    named_sound_columns,
    smoothed_column,
    template_columns,
    template_fit,
)
from dtwcheck.template.comparison import Comparison, compare
from dtwcheck.template.frame_kinds import FRAME_KINDS
from dtwcheck.template.reference import Reference
from dtwcheck.text.matching import match_phones
from dtwcheck.text.transcript import Pronunciation, Sound, Transcript
from dtwcheck.units import Ints


@dataclass(frozen=True, kw_only=True)
class Evidence:
    """What a take shows about each sound of its text. Arrays have a row for each, in text order."""

    method: ClassVar[Method]
    models: ClassVar[str]  # the family of learned models in scorer.npz that reads it

    transcript: Transcript
    take: Take
    pronunciations: tuple[Pronunciation, ...]
    words: Ints
    spans: Ints  # frames of the take
    skipped: tuple[bool, ...]  # for each word
    columns: Columns
    fit: Measures  # of whether the take is this text at all

    @cached_property
    def sounds(self) -> list[Sound]:
        return [sound for word in self.pronunciations for sound in word]


@dataclass(frozen=True, kw_only=True)
class GopEvidence(Evidence):
    """Evidence from the HMMs."""

    method: ClassVar[Method] = "gop"
    models = "gop"

    decoded: DecodedTake


@dataclass(frozen=True, kw_only=True)
class TrellisEvidence(Evidence):
    """Evidence from a comparison with a reference, of any of the kinds below."""

    method: ClassVar[Method] = "template"
    models = "template"

    reference: Reference
    comparison: Comparison
    counterparts: Ints  # the sound of the reference that each was compared with


class TemplateEvidence(TrellisEvidence):
    """Evidence from the trellis on phonetic frames, in English."""


class ForeignEvidence(TrellisEvidence):
    """Evidence from the trellis on phonetic frames, outside English."""


class CepstralEvidence(TrellisEvidence):
    """Evidence from the trellis on plain cepstra. It has no columns and no measures of fit."""


@dataclass(frozen=True, kw_only=True)
class CombinedEvidence(GopEvidence, TrellisEvidence):
    """Evidence from the HMMs and the trellis together."""

    method: ClassVar[Method] = "combined"
    models = "combined"


class GopWithCepstraEvidence(CombinedEvidence):
    """Evidence from the HMMs, with a trellis on cepstra that is only drawn."""

    models = "gop"


def from_gop(transcript: Transcript, take: Take, network: Network) -> GopEvidence | None:
    """Decode the take with the HMMs. None when no word of the text can be found in it."""
    decoded = decode_text(emissions_of(take.frames, network.log_priors), spell_in_units(transcript))
    if decoded is None:
        return None
    pronunciations = transcript.pronounced(decoded.variants)
    columns = gop_columns(decoded, take, network)
    return GopEvidence(
        transcript=transcript,
        take=take,
        pronunciations=pronunciations,
        words=decoded.words,
        spans=decoded.spans,
        skipped=decoded.skipped,
        columns=columns | place_columns(decoded.words) | identity_columns(pronunciations),
        fit=gop_fit(decoded, columns),
        decoded=decoded,
    )


def from_template(
    reference: Reference, take: Take, features: str = "phonetic", *, english: bool
) -> TrellisEvidence:
    """Compare the take with a reference in the trellis."""
    comparison = compare(reference, take, FRAME_KINDS[features])
    kind: type[TrellisEvidence]
    kind, columns, fit = CepstralEvidence, {}, {}
    if features == "phonetic":
        columns = template_columns(comparison, reference, take)
        fit = template_fit(comparison, reference, take, columns)
        if english:
            kind = TemplateEvidence
            columns |= named_sound_columns(comparison, reference, take)
            columns |= identity_columns(reference.pronunciations)
        else:
            kind, columns = ForeignEvidence, columns | smoothed_column(comparison)
        columns |= place_columns(reference.words)
    return kind(
        transcript=reference.transcript,
        take=take,
        pronunciations=reference.pronunciations,
        words=reference.words,
        spans=comparison.spans,
        skipped=comparison.skipped,
        columns=columns,
        fit=fit,
        reference=reference,
        comparison=comparison,
        counterparts=np.arange(len(reference.words), dtype=np.int32),
    )


def combine(gop: GopEvidence, template: TrellisEvidence) -> CombinedEvidence:
    """Join both paths' evidence, pairing the sounds where the two chose different variants."""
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
    learnt = isinstance(template, TemplateEvidence)  # no model has learnt from cepstra
    return (CombinedEvidence if learnt else GopWithCepstraEvidence)(
        transcript=gop.transcript,
        take=gop.take,
        pronunciations=gop.pronunciations,
        words=gop.words,
        spans=gop.spans,
        skipped=gop.skipped,
        columns=gop.columns | borrowed | {"same sound": np.array(same)} if learnt else gop.columns,
        fit=gop.fit | template.fit,
        decoded=gop.decoded,
        reference=template.reference,
        comparison=template.comparison,
        counterparts=np.array(counterparts, np.int32),
    )
