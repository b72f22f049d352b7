"""The figures of docs/prosody.md: how often right and wrong prosody is flagged.

python -m benchmarks.prosody SPEECH [stress tone ...] [--every 3]
"""

import argparse
import random
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache, partial
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch
from zlib import crc32

import numpy as np

from benchmarks.corpus import Corpus, Row, mean, print_table
from dtwcheck.acoustic.take import hear
from dtwcheck.audio.decode import decode
from dtwcheck.audio.encode import wav_bytes
from dtwcheck.audio.retuning import retune
from dtwcheck.checker import Checker
from dtwcheck.prosody import judging, stress
from dtwcheck.prosody.contour_tones import judge_contours
from dtwcheck.units import Floats

_LONG_KANA = re.compile("っ|(?<=[おこそとのほもよろごぞどぼぽょくすつゆゅ])う")


class Trial(NamedTuple):
    is_right: bool
    text: str
    audio: Path | bytes
    language: str = "en"
    reference: Path | bytes | None = None


def contrasts(dev: Corpus, name: str, kind: str, language: str | None = None) -> Iterator[Trial]:
    """A set's right rows, and those that ask for another stress, tone or tune."""
    rows = [row for row in dev.whole(name) if row["kind"] in ("right", kind)]
    for row in rows[:: dev.every | 1]:  # an odd step, as right and wrong rows alternate
        if language in (None, row.get("language")):
            model = dev.audio(row, "reference") if "reference" in row else None
            spoken = row.get("language", "en")
            yield Trial(row["kind"] == "right", row["text"], dev.audio(row), spoken, model)


def _japanese_words(train: Corpus) -> list[Row]:
    """Those that training/train_prosody.py holds out."""
    words = [row for row in train.whole("world") if row["speaker"].startswith("tofugu")]
    return [row for row in words if crc32(row["audio"].encode()) % 6 == 0][:: train.every]


def lengths(train: Corpus, longer: bool) -> Iterator[Trial]:
    """Japanese words against their own kana, and with one sound made long or short."""
    rng = random.Random(0)
    for row in _japanese_words(train):
        text = row["text"]
        places = [
            m.start() for m in re.finditer("(?<=[^っんあいうえおー])[か-ろ](?![ゃゅょ])", text)
        ]
        places = [at for at in places if at and text[at] != "っ"]
        if longer and places and not _LONG_KANA.search(text):
            at = rng.choice(places)
            mark = rng.choice("ーっ") if text[at] in "かきくけこたちてとさしすせそ" else "ー"
            asked = text[:at] + mark + text[at:]
        elif not longer and _LONG_KANA.search(text):
            asked = _LONG_KANA.sub("", text, count=1)
        else:
            continue
        yield Trial(True, text, train.audio(row), "ja")
        yield Trial(False, asked, train.audio(row), "ja")


def arabic(dev: Corpus) -> Iterator[Trial]:
    """Right words against the speaker before, for the false alarms of length."""
    last: dict[str, Row] = {}
    for number, row in enumerate(dev.whole("arabic")):
        if row["text"] in last and number % (3 * dev.every) == 0:
            yield Trial(True, row["text"], dev.audio(row), "ar", dev.audio(last[row["text"]]))
        last[row["text"]] = row


def accents(train: Corpus) -> Iterator[Trial]:
    """Japanese words retuned to another range: with their own melody, and upside down."""
    rng = np.random.default_rng(0)
    for row in _japanese_words(train)[::2]:
        samples, shift = decode(train.audio(row)).samples, rng.uniform(-4, 6)
        for sign in (1, -1):
            scale = sign * rng.uniform(0.6, 1.5)

            def melody(pitch: Floats, scale: float = scale, shift: float = shift) -> np.ndarray:
                return pitch.mean() + shift + scale * (pitch - pitch.mean())

            take = wav_bytes(retune(samples, melody))
            yield Trial(sign > 0, row["text"], take, "ja", train.audio(row))


def measure(trials: Iterable[Trial], kind: str) -> dict[str, float]:
    """Shares of takes, by the worst grade of that kind. One that is not judged is not flagged."""
    checker, heard = Checker(), lru_cache(2)(hear)
    seen = defaultdict(list)
    for is_right, text, audio, language, reference in trials:
        result = checker.check(text, heard(audio), language=language, reference=reference)
        seen[is_right].append({one.grade for one in result.prosody if one.kind == kind})
    figures = {"judged": mean(map(bool, seen[True] + seen[False]))}
    for name, takes in (("right", seen[True]), ("wrong", seen[False])):
        if takes:
            figures[f"{name} flagged"] = mean(bool(grades - {"good"}) for grades in takes)
            figures[f"{name} bad"] = mean("bad" in grades for grades in takes)
    return figures


def by_curve(dev: Corpus) -> dict[str, float]:
    """Mandarin as if it had no model of its own: the one test of the method on real voices."""
    with patch.object(judging, "judge_mandarin", partial(judge_contours, language="")):
        return measure(contrasts(dev, "mandarin", "tone"), "tone")


def in_sentences(dev: Corpus) -> dict[str, float]:
    """Stress in learners' sentences, were it judged, against the experts' marks."""
    checker, seen = Checker(method="gop"), []
    with patch.object(stress, "MOST_WORDS", 1000):
        for row in dev.rows("learners"):
            result = checker.check(row["text"], dev.audio(row))
            if len(result.words) == len(row["words"]):
                own = (one for one in result.prosody if one.kind == "stress")
                seen += [(one.grade, row["words"][one.word]["stress"] <= 7.5) for one in own]
    return {
        f"{name} {label}": mean(grade in grades for grade, objected in seen if objected == side)
        for name, side in (("right", False), ("wrong", True))
        for label, grades in (("flagged", ("fair", "bad")), ("bad", ("bad",)))
    } | {"flags borne out": mean(objected for grade, objected in seen if grade != "good")}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("speech", type=Path, help="holds dev/ and train/")
    parser.add_argument("wanted", nargs="*", help="only the rows whose name holds one of these")
    parser.add_argument("--every", type=int, default=1, help="take every so many, to be quick")
    args = parser.parse_args()
    dev, train = (Corpus(args.speech / part, args.every) for part in ("dev", "train"))
    studies: dict[str, Callable[[], dict[str, float]]] = {
        "stress, English words": lambda: measure(contrasts(dev, "stress", "stress"), "stress"),
        "stress, Spanish words": lambda: measure(contrasts(dev, "typed", "stress", "es"), "stress"),
        "stress, learners' sentences": lambda: in_sentences(dev),
        "tone, Mandarin model": lambda: measure(contrasts(dev, "mandarin", "tone"), "tone"),
        "tone, Mandarin by the curve": lambda: by_curve(dev),
        "pitch accent, retuned": lambda: measure(accents(train), "tone"),
        "length, short for long": lambda: measure(lengths(train, longer=True), "length"),
        "length, long for short": lambda: measure(lengths(train, longer=False), "length"),
        "length, Arabic words": lambda: measure(arabic(dev), "length"),
        "intonation": lambda: measure(contrasts(dev, "intonation", "intonation"), "intonation"),
    }
    chosen = [name for name in studies if any(one in name for one in args.wanted or [""])]
    print_table({name: studies[name]() for name in chosen})


if __name__ == "__main__":
    main()
