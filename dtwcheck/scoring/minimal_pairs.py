"""Minimal pairs: which of several words a take is."""

from collections.abc import Mapping

import numpy as np

from dtwcheck.acoustic.network import Network
from dtwcheck.acoustic.take import Take
from dtwcheck.acoustic.unit_sets import unit_set_for
from dtwcheck.acoustic.viterbi import text_scores
from dtwcheck.result import Choice
from dtwcheck.scoring.bands import BAD
from dtwcheck.scoring.evidence import from_gop
from dtwcheck.scoring.scorer import Scorer
from dtwcheck.text.transcript import Transcript

NEITHER = "That did not sound like any of the words. Listen to them once more, then say one."
_TEMPERATURE = 5.0  # neighbouring frames say much the same, so sums overstate the odds


def choose_among(
    transcripts: Mapping[str, Transcript],
    take: Take,
    network: Network,
    scorer: Scorer,
    strictness: str,
) -> Choice:
    """Pick the likeliest word, or none if a sound of it would be painted bad."""
    unit_set = unit_set_for(*transcripts.values())
    spellings = map(unit_set.spell, transcripts.values())
    fits = text_scores(take.frames.over(unit_set).emissions, spellings)
    odds = np.exp((fits - fits.max()) / _TEMPERATURE)
    probabilities = dict(zip(transcripts, (odds / odds.sum()).round(3).tolist(), strict=True))
    best = list(transcripts)[int(fits.argmax())]
    evidence = from_gop(transcripts[best], take, network)
    verdict = evidence and scorer.judge(evidence, strictness)
    if not verdict or not verdict.on_target or BAD in verdict.grades:
        return Choice("ok", NEITHER, None, probabilities)
    return Choice("ok", "", best, probabilities)
