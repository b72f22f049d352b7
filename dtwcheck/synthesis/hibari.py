"""The natural American voice: hibari's bundled network, given the transcript's own sounds."""

from collections.abc import Iterator
from functools import cache
from importlib.util import find_spec
from typing import Any

import numpy as np
import soxr

from dtwcheck.synthesis.engine_input import stressed, with_pauses
from dtwcheck.text.phones import IPA, VOWELS
from dtwcheck.text.transcribe import transcribe
from dtwcheck.text.transcript import Pronunciation, Transcript, Word
from dtwcheck.units import SAMPLE_RATE, Samples

_PACE = 0.9  # of the network's own, which is a newsreader's
_LONGEST_PHRASE = 300  # symbols; the network was trained on single sentences
_SYMBOLS = IPA | {
    "AW": "W", "AY": "I", "EY": "A", "OW": "O", "OY": "Y", "CH": "ʧ", "JH": "ʤ", "ER": "ɜɹ",
}  # fmt: skip
_UNSTRESSED = {"AH": "ə", "ER": "əɹ"}
_STRESS_MARKS = ("", "ˈ", "ˌ")
# Inside a phrase these take no beat. The dictionary stresses them, as when they are said alone.
_LIGHT_WORDS = frozenset(
    """a am an and are as at be been but by can could for from had has have he her him his i i'm in
    is it it's its me my of on or our shall she should than the their them to us was we were will
    with would you your""".split()  # noqa: SIM905
)


def is_installed() -> bool:
    return bool(find_spec("hibari") and find_spec("onnxruntime"))


def say(transcript: Transcript, speed: float) -> Samples:
    """The same text always gives the same samples. Safe from many threads."""
    network = _network()
    said = [network.from_phonemes(phrase, _PACE * speed, seed=0) for phrase in phrases(transcript)]
    return soxr.resample(np.concatenate(said), network.sample_rate, SAMPLE_RATE).astype(np.float32)


def phrases(transcript: Transcript) -> Iterator[str]:
    """The text in hibari's phoneme alphabet, a sentence at a time."""
    paused = list(with_pauses(transcript))
    phrase = ""
    for index, (word, pause) in enumerate(paused):
        following = paused[index + 1][0] if not pause and index + 1 < len(paused) else None
        phrase += _spelling(word, following) + pause
        if index + 1 == len(paused) or pause in (".", "?", "!"):
            yield phrase + ("" if pause else ".")
            phrase = ""
        elif len(phrase) > _LONGEST_PHRASE * (0.5 if pause else 1):
            yield phrase + ("" if pause else ",")
            phrase = ""
        else:
            phrase += " "


def _spelling(word: Word, following: Word | None) -> str:
    spelt = word.said
    if " " in spelt and (apart := _words_within(word)):
        return " ".join(map(_spelling, apart, [*apart[1:], following]))
    light = following is not None and word.source == "dictionary" and spelt in _LIGHT_WORDS
    sounds = _weak_form(spelt, word, following) if following and light else word.variants[0]
    return "".join(
        _STRESS_MARKS[0 if light else stress]
        + (_SYMBOLS[phone] if stress else _UNSTRESSED.get(phone, _SYMBOLS[phone]))
        for phone, stress in stressed(sounds)
    )


def _words_within(word: Word) -> tuple[Word, ...]:
    """The words that a token such as "$5.50" is said as, so that they are not run together."""
    apart = transcribe(word.said, "en-US").words
    phones = [sound.phone for one in apart for sound in one.variants[0]]
    whole = all(" " not in one.said for one in apart)
    return apart if whole and phones == [sound.phone for sound in word.variants[0]] else ()


def _weak_form(spelt: str, word: Word, following: Word) -> Pronunciation:
    """The accepted variant of "the" or "to" that suits the next sound."""
    before_vowel = following.variants[0][0].phone in VOWELS
    wanted = {"the": "IY" if before_vowel else "AH", "to": "UW" if before_vowel else "AH"}
    suited = (one for one in word.variants if one[-1].phone == wanted.get(spelt))
    return next(suited, word.variants[0])


@cache
def _network() -> Any:
    from hibari import Hibari
    from onnxruntime import InferenceSession

    voice = Hibari()  # the one in the wheel; naming another would download it
    # Its own session would keep the memory of the longest sentence that it ever said.
    options, providers = voice.sess.get_session_options(), voice.sess.get_providers()
    options.enable_cpu_mem_arena = options.enable_mem_pattern = False
    voice.sess = InferenceSession(voice.model_path, options, providers)
    return voice
