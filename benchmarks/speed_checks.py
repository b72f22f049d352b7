"""The speed of aligning and checking. Every rival has one thread."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import cycle, islice
from pathlib import Path
from statistics import fmean
from typing import Any, NamedTuple

import numpy as np
import soundfile

from benchmarks.corpus import Corpus, Row
from benchmarks.timing import DTWCHECK, MB, Line, race, run, shown, watch
from dtwcheck import Checker, align
from dtwcheck.audio.decode import decode
from dtwcheck.audio.encode import wav_bytes
from dtwcheck.cores import usable_cores
from dtwcheck.synthesis.speak import speak
from dtwcheck.synthesis.voices import find_voice
from dtwcheck.tables import write_rows
from dtwcheck.text.transcribe import transcribe
from dtwcheck.units import SAMPLE_RATE

SENTENCES = 40
_REPEATS = (5, 50)  # of six seconds


class Spoken(NamedTuple):
    text: str
    wav: Path


def sentences(corpus: Corpus, folder: Path) -> list[Spoken]:
    """Learners' sentences from all over the corpus, as 16 kHz WAV files."""
    rows = corpus.whole("learners")
    return _as_wav(corpus, rows[:: max(len(rows) // SENTENCES, 1)][:SENTENCES], folder)


def _as_wav(corpus: Corpus, rows: list[Row], folder: Path) -> list[Spoken]:
    takes = [Spoken(row["text"], folder / f"take-{at}.wav") for at, row in enumerate(rows)]
    for row, take in zip(rows, takes, strict=True):
        take.wav.write_bytes(wav_bytes(decode(corpus.audio(row)).samples))
    return takes


def typical_sentence(corpus: Corpus, folder: Path) -> Spoken:
    """The one of median length."""
    by_length = sorted(sentences(corpus, folder), key=lambda one: one.wav.stat().st_size)
    return by_length[len(by_length) // 2]


def synthesised(text: str, path: Path) -> Spoken:
    path.write_bytes(wav_bytes(speak(transcribe(text), find_voice(None, "en"))))
    return Spoken(text, path)


def alignment(_: Corpus, __: Path) -> Iterator[Line]:
    import dtw
    import librosa
    from dtaidistance import dtw_ndim

    for size, calls in ((200, 20), (1000, 4)):
        doubles = np.random.default_rng(0).normal(size=(2, size, 17))
        rivals = {
            "ours": partial(align, *doubles),
            "dtaidistance `warping_paths_fast` (symmetric1, no path)": partial(
                dtw_ndim.warping_paths_fast, *doubles
            ),
            "librosa (symmetric1)": partial(librosa.sequence.dtw, *doubles.transpose(0, 2, 1)),
            "dtw-python (asymmetric, as ours)": partial(
                dtw.dtw, *doubles, step_pattern="asymmetric"
            ),
        }
        times = race(rivals, 7, calls)
        ours = times.pop("ours")
        for peer, theirs in times.items():
            work, ratio = f"`align`, {size}×{size}×17", theirs / ours
            line = Line(work, shown(ours), peer, shown(theirs), f"{ratio:.1f}× faster")
            yield line._replace(target="10×", met=ratio >= 10) if "dtai" in peer else line


def warm_check(corpus: Corpus, folder: Path) -> Iterator[Line]:
    from pocketsphinx import Decoder

    checker = Checker()
    # With its lattice pass on, the second pass fails on many sentences.
    decoder = Decoder(samprate=SAMPLE_RATE, lm=None, bestpath=False, loglevel="FATAL")
    times, spoken = [], sentences(corpus, folder)
    for text, wav in spoken:
        rivals: dict[str, Callable[[], object]] = {
            "ours": partial(checker.check, text, wav, heatmap=False, pitch=False),
            "curved": partial(checker.check, text, wav, heatmap=False),
            "theirs": partial(_sphinx_phones, decoder, text, wav),
        }
        try:
            times.append(race(rivals, 3))
        except RuntimeError:  # PocketSphinx lacks a word, or found no alignment
            continue
    ours, curved, theirs = (fmean(one[name] for one in times) for name in rivals)
    peer = "PocketSphinx, words then phones", shown(theirs)
    yield Line(
        f"Warm `auto` check, mean of the {len(times)} of {len(spoken)} sentences that both align",
        shown(ours),
        *peer,
        f"{theirs / ours:.1f}× faster",
        "5×",
        theirs / ours >= 5,
    )
    yield Line("The same with pitch curves", shown(curved), *peer, f"{theirs / curved:.1f}× faster")


def _sphinx_phones(decoder: Any, text: str, wav: Path) -> list[tuple[str, int]]:
    sound = soundfile.read(wav, dtype="int16")[0].tobytes()
    for set_up in (partial(decoder.set_align_text, text), decoder.set_alignment):
        set_up()
        decoder.start_utt()
        decoder.process_raw(sound, full_utt=True)
        decoder.end_utt()
    return [(phone.name, phone.start) for word in decoder.get_alignment() for phone in word]


def whole_process(corpus: Corpus, folder: Path) -> Iterator[Line]:
    text, take = typical_sentence(corpus, folder)
    reference = synthesised(text, folder / "reference.wav").wav
    check = (*DTWCHECK, "check", text, take, "--reference", reference)
    script = (DTWCHECK[0], Path(__file__).with_name("librosa_script.py"), reference, take)
    ours, theirs = race({"ours": partial(run, check), "theirs": partial(run, script)}, 15).values()
    yield Line(
        "Whole `dtwcheck check` process",
        shown(ours),
        "librosa script",
        shown(theirs),
        f"{ours / theirs:.2f} of the time",
        "0.33",
        ours / theirs <= 0.33,
    )
    ours, theirs = (watch(command).peak_bytes / MB for command in (check, script))
    yield Line(
        "Its peak memory",
        f"{ours:.0f} MB",
        "librosa script",
        f"{theirs:.0f} MB",
        "",
        "250 MB",
        ours < 250,
    )


def long_take(corpus: Corpus, folder: Path) -> Iterator[Line]:
    """The long take is the short one ten times over, so it has ten times the sounds."""
    checker = Checker()
    words, sound = _six_seconds(sentences(corpus, folder))
    takes = [Spoken(" ".join([words] * n), folder / f"times-{n}.wav") for n in _REPEATS]
    for take, times in zip(takes, _REPEATS, strict=True):
        take.wav.write_bytes(wav_bytes(np.tile(sound, times)))
        if (result := checker.check(*take)).method != "combined" or result.status != "ok":
            raise RuntimeError(f"The take was not checked in full: {result.message}")
    short, long = race({take.text: partial(checker.check, *take) for take in takes}, 3).values()
    yield Line(
        f"Warm check of a 5-minute passage, {len(takes[1].text.split())} words",
        shown(long),
        "a 30 s one",
        shown(short),
        f"{long / short:.1f}× the time",
        "12×",
        long / short <= 12,
    )
    short, long = (watch((*DTWCHECK, "check", *take)).peak_bytes / MB for take in takes)
    yield Line(
        "Peak memory of its process",
        f"{long:.0f} MB",
        "a 30 s one",
        f"{short:.0f} MB",
        "",
        "1 GB",
        long < 1000,
    )


def _six_seconds(spoken: list[Spoken]) -> tuple[str, np.ndarray]:
    """The two sentences with the most words that fit, and the rest filled with their last pause."""
    size = 6 * SAMPLE_RATE
    sounds = [(one.text, decode(one.wav).samples) for one in spoken]
    pairs = [
        (f"{first} {second}", np.concatenate([start, end]))
        for at, (first, start) in enumerate(sounds)
        for second, end in sounds[:at]
        if len(start) + len(end) <= size
    ]
    text, sound = max(pairs, key=lambda pair: len(pair[0].split()))
    return text, np.append(sound, np.resize(sound[-SAMPLE_RATE // 10 :], size - len(sound)))


def batch(corpus: Corpus, folder: Path) -> Iterator[Line]:
    """Single words, so that 10,000 rows end within a minute or so."""
    rows = _as_wav(corpus, corpus.whole("rhymes")[:20], folder)
    cores, usages = usable_cores(), []
    for count in (1000, 10_000):
        with (folder / "takes.csv").open("w", encoding="utf-8", newline="") as file:
            write_rows(file, [("text", "audio"), *islice(cycle(rows), count)])
        usages.append(watch((*DTWCHECK, "batch", file.name, "--json", "--jobs", cores), 0.1))
    few, many = usages
    growth, busy = many.peak_bytes / few.peak_bytes, many.cpu_seconds / many.seconds
    yield Line(
        "`batch`, peak memory of all processes, 10,000 words",
        f"{many.peak_bytes / MB:.0f} MB",
        "1,000 words",
        f"{few.peak_bytes / MB:.0f} MB",
        f"{growth:.2f}×",
        "1.1×",
        growth <= 1.1,
    )
    yield Line(
        "Its time",
        shown(many.seconds),
        "1,000 words",
        shown(few.seconds),
        f"{busy:.1f} of {cores} cores busy",
        "80% of each",
        busy >= 0.8 * cores,
    )
