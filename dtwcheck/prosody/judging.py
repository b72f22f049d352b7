"""The way in: judge a take's prosody, and add it to the result of its sounds."""

from collections.abc import Iterator
from dataclasses import replace

from dtwcheck.audio.fine_pitch import HIGHEST_HZ, LOWEST_HZ
from dtwcheck.errors import OptionError
from dtwcheck.prosody import contour_tones, length, pitch_accent, stress
from dtwcheck.prosody.intonation import judge_intonation
from dtwcheck.prosody.judgement import Judgement
from dtwcheck.prosody.mandarin_tones import judge_mandarin
from dtwcheck.prosody.pitch_curves import pitch_of
from dtwcheck.prosody.scores import graded, with_prosody
from dtwcheck.prosody.speech import Speech, learner_of, teacher_of
from dtwcheck.result import Result
from dtwcheck.scoring.evidence import CepstralEvidence, Evidence, TrellisEvidence
from dtwcheck.text.transcript import Transcript

_ALIASES = {"cmn": "zh", "zh-yue": "yue", "zh-hk": "yue", "zh-mo": "yue"}


def add_prosody(
    result: Result, evidence: Evidence, strictness: str, usual_hertz: float | None, *, curves: bool
) -> Result:
    """`result` with syllables, prosody and any `curves`, and its scores lowered for faults."""
    if usual_hertz is not None and not LOWEST_HZ <= usual_hertz <= HIGHEST_HZ:
        raise OptionError(f"Give the usual pitch in Hz, from {LOWEST_HZ} to {HIGHEST_HZ}.")
    learner, teacher = learner_of(evidence, usual_hertz), None
    # A synthetic voice is no model of melody or timing.
    if isinstance(evidence, TrellisEvidence) and result.reference is not None:
        teacher = teacher_of(evidence, learner)
    # Plain cepstra do not place the sounds well enough across voices.
    found = [] if isinstance(evidence, CepstralEvidence) else list(judge(learner, teacher))
    if curves:
        by_pitch = any(one.kind in ("tone", "intonation") for one in found)
        result = replace(result, pitch=pitch_of(evidence, learner, judged=by_pitch))
    return with_prosody(result, learner, [graded(one, learner, strictness) for one in found])


def judge(
    learner: Speech, teacher: Speech | None, *, any_length: bool = False
) -> Iterator[Judgement]:
    """Whatever the language contrasts. Stress in a sentence needs `any_length`."""
    language, has_sounds = language_of(learner.transcript), learner.transcript.has_phones
    if language == "zh" and any(sound.tone for sound in learner.sounds):
        yield from judge_mandarin(learner, teacher)
    elif language == "zh" or language in contour_tones.LANGUAGES:
        yield from contour_tones.judge_contours(learner, teacher, language)
    else:  # in a tone language the last syllable's tone would pass for the sentence's tune
        yield from judge_intonation(learner, teacher)
    if not has_sounds:
        return
    if language in pitch_accent.LANGUAGES and teacher:
        yield from pitch_accent.judge_pitch_accent(learner, teacher)
    if language in stress.LANGUAGES and (any_length or len(learner.words) <= stress.MOST_WORDS):
        yield from stress.judge_stress(learner, teacher, language)
    if language in length.LONG_VOWELS | length.LONG_CONSONANTS:
        yield from length.judge_length(learner, teacher, language)


def language_of(transcript: Transcript) -> str:
    parts = transcript.language.split("-")
    base = "en" if transcript.english else _ALIASES.get(parts[0], parts[0])
    return _ALIASES.get("-".join(parts[:2]), base)
