"""Make the synthetic part of the training data: single words, by several engines."""

import json
from dataclasses import asdict
from pathlib import Path
from random import Random

import soundfile

from dtwcheck.units import SAMPLE_RATE
from training.engines import ENGINES
from training.prompts import dictionary_words, in_lists, spelt_words

# Words by engine and language.
AMOUNTS = {
    "pico": {"en": 700, "en-gb": 1200, "es": 2600, "fr": 2600, "de": 1400, "it": 1000},
    "espeak": {
        **dict.fromkeys(("en", "en-gb", "de", "it", "pt", "ru", "ar", "ja"), 500),
        **dict.fromkeys(("nl", "pl", "tr", "el", "sv", "fi"), 150),
        **{"es": 900, "fr": 900, "zh": 900},
    },
    "hibari": {"en": 3000},
    "kokoro": {"fr": 900, "es": 700, "en": 1100},
    "flite-rms": {"en": 400},
    "flite-slt": {"en": 400},
    "flite-awb": {"en": 200},
    "flite-kal16": {"en": 500},
    "piper": {"en": 900},
}
_READ_SPELLING = ("pico", "espeak")


def synthesise(engine: str, corpus: Path, work: Path) -> None:
    rng = Random(engine)
    rows: list[str] = []
    folder = work / "synthetic" / engine
    folder.mkdir(parents=True, exist_ok=True)
    for language, count in AMOUNTS[engine].items():
        if engine in _READ_SPELLING or language != "en":
            prompts = spelt_words(language, count, corpus, rng)
        else:
            prompts = dictionary_words(count, rng)
        if engine == "kokoro":  # it is slow, and would spend half its time on the silence
            prompts = in_lists(prompts, 4, rng)
        for prompt in prompts:
            name = f"{engine}/{len(rows)}.wav"
            samples = ENGINES[engine](prompt, rng).clip(-1, 1)
            soundfile.write(folder.parent / name, samples, SAMPLE_RATE)
            rows.append(json.dumps(asdict(prompt) | {"audio": name, "speaker": engine}))
    folder.with_suffix(".jsonl").write_text("\n".join(rows) + "\n", "utf-8")
