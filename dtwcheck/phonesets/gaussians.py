"""One Gaussian and an occupation count for each sound, gathered from learners' takes."""

from collections.abc import Iterable

import numpy as np

from dtwcheck.acoustic.english_units import UNIT_COUNT, UNIT_INDEX
from dtwcheck.acoustic.network import shipped_network
from dtwcheck.acoustic.outputs import STATES_PER_UNIT
from dtwcheck.acoustic.take import Heard, Take, hear
from dtwcheck.acoustic.viterbi import force_align
from dtwcheck.errors import AudioError, TextError
from dtwcheck.scoring.evidence import from_gop
from dtwcheck.scoring.scorer import shipped_scorer
from dtwcheck.text.transcribe import transcribe
from dtwcheck.text.transcript import Transcript
from dtwcheck.units import AudioSource, Floats, Ints

_VARIANCE_FLOOR = 0.01  # as a share of the variance over all sounds


class Gaussians:
    """A diagonal Gaussian for each sound, kept as sums so that any group pools exactly."""

    def __init__(self) -> None:
        self.takes = 0
        self.counts = np.zeros(UNIT_COUNT, int)
        self._sums = self._squares = np.zeros((UNIT_COUNT, 1))

    def add(self, units: Ints, points: Floats) -> None:
        """Count one take: a row of `points` for each sound said in it."""
        belongs = np.eye(UNIT_COUNT)[units].T
        self.takes += 1
        self.counts += np.bincount(units, minlength=UNIT_COUNT)
        self._sums = self._sums + belongs @ points
        self._squares = self._squares + belongs @ np.square(points, dtype=float)

    def hear(self, text: str, audio: AudioSource | Heard, language: str = "en") -> None:
        """Add the sounds of one take. Raises DtwcheckError if it cannot be used."""
        transcript = transcribe(text, language)
        if not transcript.fits_english_models:
            raise TextError("Sound sets are for English only.")
        take = hear(audio).take
        if take is None:
            raise AudioError("No speech was heard.")
        self.add(*_middles(transcript, take))

    def log_likelihood(self, sounds: Iterable[str]) -> float:
        """The log-likelihood of the sounds' points under the one Gaussian that pools them."""
        units = sorted(UNIT_INDEX[sound] for sound in sounds)
        floor = _VARIANCE_FLOOR * self._variance(list(range(UNIT_COUNT))) + np.finfo(float).tiny
        variance = self._variance(units)
        floored = np.maximum(variance, floor)
        each = -0.5 * (np.log(2 * np.pi * floored) + variance / floored).sum()
        return float(self.counts[units].sum() * each)

    def _variance(self, units: list[int]) -> Floats:
        count = self.counts[units].sum()
        mean = self._sums[units].sum(axis=0) / count
        return np.maximum(self._squares[units].sum(axis=0) / count - mean**2, 0)


def _middles(transcript: Transcript, take: Take) -> tuple[Ints, Floats]:
    """Each sound of the text, however it was said, and the embedding of its middle state."""
    evidence = from_gop(transcript, take, shipped_network())
    if not (evidence and shipped_scorer().judge(evidence, "normal").on_target):
        raise AudioError("The recording did not sound like the text.")
    spelling = zip(evidence.unit_set.spell(transcript), evidence.skipped, strict=True)
    said = [word for word, skipped in spelling if not skipped]
    found = force_align(take.frames.over(evidence.unit_set).emissions, said)
    assert found  # the evidence has aligned these same words
    middle = found.columns % STATES_PER_UNIT == 1
    points = [take.frames.embedding[a:b][middle[a:b]].mean(axis=0) for a, b in found.spans]
    units = found.columns[found.spans[:, 0]] // STATES_PER_UNIT
    return np.where(units < UNIT_COUNT, units, UNIT_INDEX["ER"]), np.array(points)  # British "bird"
