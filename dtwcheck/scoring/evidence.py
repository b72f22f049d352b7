"""Evidence for each sound from one path or both, in the one form that the scorer reads."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from dtwcheck.acoustic.decoder import DecodedTake, decode_text
from dtwcheck.acoustic.network import Network
from dtwcheck.acoustic.take import Take
from dtwcheck.acoustic.unit_sets import WIDE, UnitSet, unit_set_for
from dtwcheck.result import Method
from dtwcheck.scoring.columns import Columns, Measures, identity_columns, place_columns, squash
from dtwcheck.scoring.gop_columns import gop_columns, gop_fit
from dtwcheck.scoring.template_columns import (
    named_sound_columns,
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
    unit_set: UnitSet
    pronunciations: tuple[Pronunciation, ...]
    words: Ints
    spans: Ints  # frames of the take
    skipped: tuple[bool, ...]  # for each word
    columns: Columns
    fit: Measures  # of whether the take is this text at all

    @cached_property
    def sounds(self) -> list[Sound]:
        return [sound for word in self.pronunciations for sound in word]

    @cached_property
    def units(self) -> Ints:
        return np.array(self.unit_set.of(self.sounds))

    @property
    def named(self) -> bool:
        """Whether the text's sounds are known, and so have `units`."""
        return self.unit_set != WIDE

    @property
    def english(self) -> bool:
        """Whether the models of English apply, which have learnt from experts' marks."""
        return self.unit_set.language == "en"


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
    """Evidence from the trellis on phonetic frames, where each sound has a name."""


class UnnamedEvidence(TrellisEvidence):
    """Evidence from the trellis on phonetic frames, where only the reference shows the sounds."""

    models = "unnamed"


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
    unit_set = unit_set_for(transcript)
    decoded = decode_text(take.frames.over(unit_set).emissions, transcript, unit_set)
    if decoded is None:
        return None
    pronunciations = transcript.pronounced(decoded.variants)
    columns = gop_columns(decoded, take, unit_set, network)
    return GopEvidence(
        transcript=transcript,
        take=take,
        unit_set=unit_set,
        pronunciations=pronunciations,
        words=decoded.words,
        spans=decoded.spans,
        skipped=decoded.skipped,
        columns=columns | place_columns(decoded.words) | identity_columns(pronunciations, unit_set),
        fit=gop_fit(decoded, columns),
        decoded=decoded,
    )


def from_template(reference: Reference, take: Take, features: str = "phonetic") -> TrellisEvidence:
    """Compare the take with a reference in the trellis."""
    comparison = compare(reference, take, FRAME_KINDS[features])
    kind: type[TrellisEvidence]
    kind, columns, fit = CepstralEvidence, {}, {}
    if features == "phonetic":
        columns = template_columns(comparison, reference, take)
        fit = template_fit(comparison, reference, take, columns)
        kind = TemplateEvidence if reference.named else UnnamedEvidence
        if reference.named:
            columns |= named_sound_columns(comparison, reference, take)
            columns |= identity_columns(reference.pronunciations, reference.unit_set)
        columns |= place_columns(reference.words)
    return kind(
        transcript=reference.transcript,
        take=take,
        unit_set=reference.unit_set,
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
    counterparts, first = [], 0
    for said, model in zip(gop.pronunciations, template.pronunciations, strict=True):
        pairs = match_phones([sound.ipa for sound in said], [sound.ipa for sound in model])
        at = 0
        for index in range(len(said)):
            at = pairs.get(index, at)
            counterparts.append(first + at)
        first += len(model)
    paired = np.array(counterparts, np.int32)
    borrowed = {
        name: values.take(paired, axis=0)
        for name, values in template.columns.items()
        if name not in gop.columns
    }
    learnt = isinstance(template, TemplateEvidence)  # no model has learnt from cepstra
    borrowed |= _against_reference(gop.decoded, template.reference, paired) if learnt else {}
    return (CombinedEvidence if learnt else GopWithCepstraEvidence)(
        transcript=gop.transcript,
        take=gop.take,
        unit_set=gop.unit_set,
        pronunciations=gop.pronunciations,
        words=gop.words,
        spans=gop.spans,
        skipped=gop.skipped,
        columns=gop.columns | borrowed,
        fit=gop.fit | template.fit,
        decoded=gop.decoded,
        reference=template.reference,
        comparison=template.comparison,
        counterparts=paired,
    )


def _against_reference(decoded: DecodedTake, reference: Reference, paired: Ints) -> Columns:
    """A rival that the HMMs also hear in the reference counts for less in the take."""
    ours = np.where(decoded.accepted, -200, decoded.rivals)
    theirs = np.where(reference.accepted, -200, reference.rivals)[paired]
    return {
        "same sound": decoded.units == reference.units[paired],
        "model rival": squash(theirs.max(axis=1)),
        "model has the rival": squash(theirs[np.arange(len(ours)), decoded.heard]),
        "rival past the model": squash((ours - theirs.clip(min=0)).max(axis=1)),
    }
