"""One check, from a text and a recording to coloured letters."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from dtwcheck.acoustic.lead_in import without_lead_in
from dtwcheck.acoustic.network import shipped_network
from dtwcheck.acoustic.take import Heard, Take, hear
from dtwcheck.audio.decode import read_bytes
from dtwcheck.errors import OptionError, UnusableReferenceError, VoiceError
from dtwcheck.options import Options
from dtwcheck.phrases import phrase
from dtwcheck.preparation import OTHER_WORDS, SPREAD, Preparer
from dtwcheck.prosody.contrasts import choose_by_prosody, group_by_sounds
from dtwcheck.prosody.judging import add_prosody
from dtwcheck.result import Audience, Choice, Remark, Result
from dtwcheck.scoring.evidence import (
    CepstralEvidence,
    Evidence,
    TrellisEvidence,
    combine,
    from_gop,
    from_template,
)
from dtwcheck.scoring.minimal_pairs import choose_among
from dtwcheck.scoring.result_builder import build_result
from dtwcheck.scoring.scorer import Verdict, shipped_scorer
from dtwcheck.synthesis.voices import find_voice
from dtwcheck.template.reference import Reference
from dtwcheck.text.rival_texts import set_apart
from dtwcheck.text.transcribe import transcribe
from dtwcheck.text.transcript import Transcript
from dtwcheck.units import AudioSource

References = AudioSource | list[Any] | tuple[AudioSource, ...] | None

NO_SPEECH = phrase("No speech was heard. Check the microphone, move closer and try again.")
OFF_TARGET = phrase("That did not sound like the text. Listen to it once more, then say just that.")
NARROW_BAND = phrase(
    "The recording has no high frequencies, as on a telephone, so sounds like s and f "
    "cannot be judged. Use a better microphone, or one that is not wireless."
)
CEPSTRA = phrase(
    "Plain cepstra compare voices as well as sounds. "
    "Unless both recordings are of one voice, use the phonetic features."
)


class _Plan(NamedTuple):
    """The references to check against, by their place among those given."""

    references: dict[int | None, Reference | None]  # a voice has no place; GOP has no reference
    message: str = ""  # why it is not the method that was hoped for


class _Judged(NamedTuple):
    reference: int | None
    evidence: Evidence
    verdict: Verdict


class Checker:
    """Checks takes with the same default options. One instance may serve many threads."""

    def __init__(
        self,
        *,
        method: str = Options.method,
        features: str = Options.features,
        language: str = Options.language,
        voice: str | None = Options.voice,
        strictness: str = Options.strictness,
    ) -> None:
        self._options = Options(method, features, language, voice, strictness)
        self._network, self._scorer = shipped_network(), shipped_scorer()
        self._preparer = Preparer(self._network, self._scorer)

    def check(
        self,
        text: str,
        audio: AudioSource | Heard,
        *,
        reference: References = None,
        method: str | None = None,
        features: str | None = None,
        language: str | None = None,
        voice: str | None = None,
        strictness: str | None = None,
        usual_pitch: float | None = None,
        heatmap: bool = True,
        pitch: bool = True,
    ) -> Result:
        """Grade each sound of `text` in the recording `audio`.

        `audio` and `reference` are paths, bytes or binary files. With a list of references the
        take may match any of them, and with none the text is synthesised. Options left out are
        the checker's own. `usual_pitch` is the speaker's, in Hz, if earlier takes have shown it.
        With `heatmap` or `pitch` off, the result lacks that picture and comes sooner; its grades
        are the same. Bad input raises DtwcheckError.
        """
        given = {
            "method": method,
            "features": features,
            "language": language,
            "voice": voice,
            "strictness": strictness,
        }
        options = replace(self._options, **{name: value for name, value in given.items() if value})
        transcript = transcribe(text, options.language)
        take = hear(audio).take
        plan = self._plan(transcript, reference, options)
        if take is None:
            return Result("no_speech", NO_SPEECH, transcript.text)

        take = without_lead_in(take, transcript)
        judged = [
            _Judged(number, evidence, self._scorer.judge(evidence, options.strictness))
            for number, one in plan.references.items()
            if (evidence := self._gather(transcript, take, one, options))
        ]
        if not any(one.verdict.on_target for one in judged):
            ran = judged[0].evidence.method if judged else "gop"
            refusal = Result("off_target", OFF_TARGET, transcript.text, ran)
            return refusal.with_remarks(_take_remarks(take))
        best = max(judged, key=lambda one: (one.verdict.on_target, one.verdict.score))
        result = build_result(best.evidence, best.verdict, with_heatmap=heatmap)
        result = replace(result, message=plan.message, reference=best.reference)
        result = add_prosody(result, best.evidence, options.strictness, usual_pitch, curves=pitch)
        return result.with_remarks(_take_remarks(take) + _reference_remarks(best.evidence))

    def hear(self, audio: AudioSource | Heard) -> Heard:
        """Decode and hear a recording once, to pass as `audio` to several checks or choices."""
        return hear(audio)

    def choose(
        self, words: Sequence[str], audio: AudioSource | Heard, *, language: str | None = None
    ) -> Choice:
        """Say which of two or more words was said, or that it was none of them."""
        if isinstance(words, str) or len(set(words)) < 2:
            raise OptionError("Give at least two different words to choose between.")
        transcripts = set_apart(
            {word: transcribe(word, language or self._options.language) for word in words}
        )
        for transcript in transcripts.values():
            _require_sounds(transcript)
        take = hear(audio).take
        if take is None:
            return Choice("no_speech", NO_SPEECH)
        take = without_lead_in(take, transcripts[words[0]])
        groups = group_by_sounds(transcripts)
        unlike = {word: transcripts[word] for word in groups}
        choice = choose_among(unlike, take, self._network, self._scorer, self._options.strictness)
        return choose_by_prosody(
            choice, groups, lambda word: from_gop(transcripts[word], take, self._network)
        )

    def review_reference(
        self, text: str, reference: AudioSource, *, language: str | None = None
    ) -> tuple[str, ...]:
        """Prepare a teacher's recording ahead of its first use, and give any warnings about it."""
        transcript = transcribe(text, language or self._options.language)
        return self._preparer.from_recording(transcript, read_bytes(reference)).warnings

    def _plan(self, transcript: Transcript, given: References, options: Options) -> _Plan:
        if options.method == "gop":
            _require_sounds(transcript)
            return _Plan({None: None})
        can_fall_back = options.method == "auto" and transcript.has_phones
        references: dict[int | None, Reference | None] = {}
        faults = []
        for number, recording in enumerate(_recordings(given)):
            try:
                if recording is None:
                    voice = find_voice(options.voice, transcript.language)
                    reference = self._preparer.from_voice(transcript, voice)
                else:
                    reference = self._preparer.from_recording(transcript, recording)
                if can_fall_back and transcript.english and OTHER_WORDS in reference.warnings:
                    raise UnusableReferenceError(OTHER_WORDS)
                references[None if recording is None else number] = reference
            except (VoiceError, UnusableReferenceError) as fault:
                faults.append(fault)
        if references:
            return _Plan(references)
        if not can_fall_back:
            raise faults[0]
        return _Plan({None: None}, f"{phrase('Checked against the dictionary alone.')} {faults[0]}")

    def _gather(
        self, transcript: Transcript, take: Take, reference: Reference | None, options: Options
    ) -> Evidence | None:
        if reference is None:
            return from_gop(transcript, take, self._network)
        template = from_template(reference, take, options.features)
        if options.method == "template" or not reference.named:
            return template
        gop = from_gop(reference.transcript, take, self._network)
        return gop and combine(gop, template)


def _take_remarks(take: Take) -> list[Remark]:
    return list(map(Remark, [*take.quality.warnings, *[NARROW_BAND] * take.quality.narrow_band]))


def _reference_remarks(evidence: Evidence) -> list[Remark]:
    warnings = evidence.reference.warnings if isinstance(evidence, TrellisEvidence) else ()
    warnings += (CEPSTRA,) * isinstance(evidence, CepstralEvidence)
    # Spread letters change how the colours are to be read, so the learner is told.
    return [
        Remark(one, Audience.LEARNER if one == SPREAD else Audience.TEACHER) for one in warnings
    ]


def _recordings(given: References) -> Sequence[bytes | None]:
    """The bytes of each reference; a single None where the text is to be synthesised."""
    if isinstance(given, list | tuple):
        return list(map(read_bytes, given)) or [None]
    return [None if given is None else read_bytes(given)]


def _require_sounds(transcript: Transcript) -> None:
    if not transcript.has_phones:
        raise OptionError(
            phrase(
                'The sounds of "{text}" are not known in this language. '
                "Set the right language, give the sounds in IPA, or check against a recording.",
                text=transcript.text[:40],
            )
        )
