"""The rise at the end of a yes-or-no question, which the synthetic voices do not make."""

import numpy as np

from dtwcheck.audio.retuning import retune
from dtwcheck.text.sentences import sentences_of
from dtwcheck.text.transcript import Transcript
from dtwcheck.units import Floats, Samples

_LEAD_IN, _RISE = 10, 24  # voiced frames
_LOW, _HIGH = -2.0, 7.0  # semitones about the median


def with_question_tune(transcript: Transcript, samples: Samples) -> Samples:
    """The speech, rising at its end if the text ends in such a question."""
    sentences = list(sentences_of(transcript))
    rises = sentences and sentences[-1].likely_tune == "rise"
    ends_text = sentences and sentences[-1].words.stop == len(transcript.words)
    return retune(samples, _rising) if rises and ends_text else samples


def _rising(pitch: Floats) -> np.ndarray:
    frames, last = np.arange(len(pitch)), len(pitch) - 1
    start = last - min(_RISE, last * 2 // 3 + 1)
    rise = np.median(pitch) + np.interp(frames, [start, last], [_LOW, _HIGH])
    share = np.interp(frames, [start - _LEAD_IN, start], [0, 1])
    return share * rise + (1 - share) * pitch
