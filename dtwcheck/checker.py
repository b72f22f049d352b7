"""One check, from a text and a recording to coloured letters."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from dtwcheck.acoustic.network import shipped_network
from dtwcheck.acoustic.take import Take, listen
from dtwcheck.audio.decode import decode, read_bytes
from dtwcheck.errors import OptionError, UnusableReferenceError, VoiceError
from dtwcheck.options import Options
from dtwcheck.preparation import OTHER_WORDS, Preparer
from dtwcheck.result import Choice, Result
from dtwcheck.scoring.choice import choose_among
from dtwcheck.scoring.evidence import Evidence, combine, from_gop, from_template
from dtwcheck.scoring.report import method_of, report
from dtwcheck.scoring.scorer import shipped_scorer
from dtwcheck.synthesis.voices import find_voice
from dtwcheck.template.reference import Reference
from dtwcheck.text.transcribe import transcribe
from dtwcheck.text.transcript import Transcript
from dtwcheck.units import AudioSource

References = AudioSource | list[Any] | tuple[AudioSource, ...] | None

NO_SPEECH = "No speech was heard. Check the microphone, move closer and try again."
OFF_TARGET = "That did not sound like the text. Listen to it once more, then say just that."
NARROW_BAND = (
    "The recording has no high frequencies, as on a telephone, so sounds like s and f "
    "cannot be judged. Use a better microphone, or one that is not wireless."
)
CEPSTRA = (
    "Plain cepstra compare voices as well as sounds. "
    "Unless both recordings are of one voice, use the phonetic features."
)


@dataclass(frozen=True)
class _Plan:
    references: Sequence[Reference | None]  # None for the GOP path alone
    message: str = ""  # why it is not the method that was hoped for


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
        audio: AudioSource,
        *,
        reference: References = None,
        method: str | None = None,
        features: str | None = None,
        language: str | None = None,
        voice: str | None = None,
        strictness: str | None = None,
    ) -> Result:
        """Grade each sound of `text` in the recording `audio`.

        `audio` and `reference` are paths, bytes or binary files. With a list of references the
        take may match any of them, and with none the text is synthesised. Options left out are
        the checker's own. Bad input raises DtwcheckError.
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
        recording = decode(audio)
        plan = self._plan(transcript, reference, options)
        take = listen(recording, self._network)
        if take is None:
            return Result("no_speech", NO_SPEECH, transcript.text)

        found = [self._gather(transcript, take, one, options) for one in plan.references]
        judged = [(one, self._scorer.judge(one, options.strictness)) for one in found if one]
        warnings = [*take.quality.warnings, *[NARROW_BAND] * take.quality.narrow_band]
        if not any(verdict.on_target for _, verdict in judged):
            ran = method_of(judged[0][0]) if judged else "gop"
            return Result("off_target", OFF_TARGET, transcript.text, ran, warnings=tuple(warnings))
        evidence, verdict = max(judged, key=lambda pair: (pair[1].on_target, pair[1].score))
        warnings += evidence.reference.warnings if evidence.reference else ()
        warnings += [CEPSTRA] * (evidence.path == "cepstra")
        return report(evidence, verdict, plan.message, warnings)

    def choose(self, words: Sequence[str], audio: AudioSource) -> Choice:
        """Say which of two or more English words was said, or that it was none of them."""
        if isinstance(words, str) or len(set(words)) < 2:
            raise OptionError("Give at least two different words to choose between.")
        transcripts = {word: transcribe(word, self._options.language) for word in words}
        for transcript in transcripts.values():
            _require_english(transcript, "Choosing between words")
        take = listen(decode(audio), self._network)
        if take is None:
            return Choice("no_speech", NO_SPEECH)
        return choose_among(
            transcripts, take, self._network, self._scorer, self._options.strictness
        )

    def review_reference(
        self, text: str, reference: AudioSource, *, language: str | None = None
    ) -> tuple[str, ...]:
        """Prepare a teacher's recording ahead of its first use, and give any warnings about it."""
        transcript = transcribe(text, language or self._options.language)
        return self._preparer.from_recording(transcript, read_bytes(reference)).warnings

    def _plan(self, transcript: Transcript, given: References, options: Options) -> _Plan:
        if options.method == "gop":
            _require_english(transcript, "The gop method")
            return _Plan([None])
        can_fall_back = options.method == "auto" and transcript.fits_english_models
        references, faults = [], []
        for recording in _recordings(given):
            try:
                if recording is None:
                    voice = find_voice(options.voice, transcript.language)
                    reference = self._preparer.from_voice(transcript, voice)
                else:
                    reference = self._preparer.from_recording(transcript, recording)
                if can_fall_back and OTHER_WORDS in reference.warnings:
                    raise UnusableReferenceError(OTHER_WORDS)
                references.append(reference)
            except (VoiceError, UnusableReferenceError) as fault:
                faults.append(fault)
        if references:
            return _Plan(references)
        if not can_fall_back:
            raise faults[0]
        return _Plan([None], f"Checked against the dictionary alone. {faults[0]}")

    def _gather(
        self, transcript: Transcript, take: Take, reference: Reference | None, options: Options
    ) -> Evidence | None:
        if reference is None:
            return from_gop(transcript, take, self._network)
        english = transcript.fits_english_models
        template = from_template(reference, take, options.features, english=english)
        if options.method == "template" or not english:
            return template
        gop = from_gop(reference.transcript, take, self._network)
        return gop and combine(gop, template)


def _recordings(given: References) -> Sequence[bytes | None]:
    """The bytes of each reference; a single None where the text is to be synthesised."""
    if isinstance(given, list | tuple):
        return list(map(read_bytes, given)) or [None]
    return [None if given is None else read_bytes(given)]


def _require_english(transcript: Transcript, what: str) -> None:
    if not transcript.fits_english_models:
        raise OptionError(
            f"{what} works for English only. "
            "For another language, set it and check against a reference or a voice."
        )
