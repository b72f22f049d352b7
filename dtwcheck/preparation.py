"""Prepare a reference once, from a teacher's recording or a synthetic voice."""

from dataclasses import replace
from functools import cache
from hashlib import sha256
from importlib.metadata import version

from dtwcheck.acoustic.network import Network
from dtwcheck.acoustic.take import Take, listen
from dtwcheck.audio.decode import Recording, decode
from dtwcheck.errors import AudioError, UnusableReferenceError
from dtwcheck.phrases import phrase
from dtwcheck.scoring.evidence import from_gop
from dtwcheck.scoring.scorer import Scorer
from dtwcheck.scoring.teacher_variants import follow_teacher
from dtwcheck.synthesis.speak import speak
from dtwcheck.synthesis.voices import Voice
from dtwcheck.template.cache import ReferenceCache
from dtwcheck.template.reference import Reference, locate_sounds
from dtwcheck.text.transcript import Transcript

# Raise it when a change to the code would prepare the same recording differently.
_RECIPE = 4

SPREAD = phrase(
    "There is no voice for this language, so the letters were spread evenly over the speech. "
    "A colour may fall on a letter next to the right one."
)
OTHER_WORDS = phrase(
    "The reference does not match the text. Record it again, "
    "or write how the word is said, like read /rɛd/."
)


class Preparer:
    """Makes references, and caches them."""

    def __init__(self, network: Network, scorer: Scorer) -> None:
        self._network, self._scorer = network, scorer
        self._cache = ReferenceCache(network.heads)

    def from_recording(self, transcript: Transcript, recording: bytes) -> Reference:
        key = self._key(transcript, sha256(recording).hexdigest())
        return self._cache.get(key, transcript, lambda: self._learn_from(transcript, recording))

    def from_voice(self, transcript: Transcript, voice: Voice) -> Reference:
        def prepare() -> Reference:
            take = listen(Recording(speak(transcript, voice), 0.0), self._network)
            if take is None:
                raise voice.failure("said nothing that could be heard as speech")
            return replace(self._locate(transcript, take), robotic=voice.engine == "espeak")

        return self._cache.get(self._key(transcript, voice.fingerprint), transcript, prepare)

    def _key(self, transcript: Transcript, source: str) -> str:
        models = (_RECIPE, _release(), self._network.fingerprint, self._scorer.fingerprint)
        return sha256(repr((models, source, transcript.fingerprint)).encode()).hexdigest()

    def _learn_from(self, transcript: Transcript, recording: bytes) -> Reference:
        try:
            take = listen(decode(recording), self._network)
        except AudioError as cause:
            message = f"{phrase('The reference cannot be used.')} {cause}"
            raise UnusableReferenceError(message) from None
        if take is None:
            raise UnusableReferenceError(phrase("The reference holds no speech. Record it again."))
        warnings = [
            phrase("In the reference: {warning_phrase}", warning_phrase=one)
            for one in take.quality.warnings
        ]
        followed = False
        if transcript.has_phones:
            evidence = from_gop(transcript, take, self._network)
            verdict = evidence and self._scorer.judge(evidence, "normal")
            if evidence and verdict and verdict.on_target:
                transcript, differences = follow_teacher(evidence, verdict)
                warnings += differences
                followed = True
            else:
                warnings.append(OTHER_WORDS)
        reference = self._locate(transcript, replace(take, kept_pitch=take.fine_pitch), followed)
        # Outside English it may be the reading that is wrong, so the recording stays the standard.
        named = followed or transcript.fits_english_models
        return replace(reference, warnings=(*warnings, *reference.warnings), named=named)

    def _locate(self, transcript: Transcript, take: Take, followed: bool = False) -> Reference:
        if reference := locate_sounds(transcript, take, first_variants=followed):
            return replace(reference, warnings=() if transcript.has_phones else (SPREAD,))
        raise UnusableReferenceError(
            phrase("The reference is too short to hold the text. Record all of it.")
        )


@cache
def _release() -> str:
    return version("dtwcheck")
