"""Allowances that hold only in a sentence: a breath after a stop, and a teacher's bent sounds."""

from dataclasses import replace

import numpy as np
import pytest
from spoken import said

from dtwcheck.acoustic.network import shipped_network
from dtwcheck.acoustic.take import hear
from dtwcheck.scoring.bands import FAIR, GOOD
from dtwcheck.scoring.evidence import from_gop
from dtwcheck.scoring.scorer import _left_out, shipped_scorer
from dtwcheck.scoring.teacher_variants import follow_teacher
from dtwcheck.text.transcribe import transcribe


def evidence_of(text, take):
    return from_gop(transcribe(text), hear(said(take, "flite-rms")).take, shipped_network())


@pytest.mark.parametrize(
    ("quieter", "doubted", "read"), [(8, True, 4), (0, True, 5), (8, False, 5)]
)
def test_a_faint_and_doubted_last_word_before_a_stop_is_a_breath(quieter, doubted, read):
    start = "my little brother found frogs"
    evidence = evidence_of(f"{start} under the old stone bridge", start)
    last, frames = evidence.words == 4, evidence.take.frames
    loudness = frames.loudness.copy()
    loudness[evidence.spans[last].min() :] -= quieter
    take = replace(evidence.take, frames=replace(frames, loudness=loudness))
    left_out = _left_out(replace(evidence, take=take), last & doubted, np.zeros_like(last))
    assert left_out.tolist() == [False] * read + [True] * (10 - read)


@pytest.mark.parametrize(
    ("text", "take", "endings"),
    [("we like peas", "we like peace", {"Z", "S"}), ("peas", "peace", {"Z"})],
)
def test_a_teachers_slightly_bent_consonant_is_accepted_only_in_a_sentence(text, take, endings):
    evidence = evidence_of(text, take)
    grades = np.full(len(evidence.sounds), GOOD)
    grades[-1] = FAIR
    verdict = replace(shipped_scorer().judge(evidence, "normal"), grades=grades, added=[])
    transcript, warnings = follow_teacher(evidence, verdict)
    assert {variant[-1].phone for variant in transcript.words[-1].variants} == endings
    assert warnings == []
