"""Run practice checks through the product's own code, and keep their evidence and the truth."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from dtwcheck.acoustic.english_units import arpabet_of
from dtwcheck.acoustic.network import Network
from dtwcheck.acoustic.outputs import PAD
from dtwcheck.acoustic.take import Take
from dtwcheck.audio.mel import HOP, log_mel
from dtwcheck.audio.quality import Quality
from dtwcheck.audio.speech import find_speech
from dtwcheck.errors import DtwcheckError
from dtwcheck.scoring.added_sounds import addition_columns
from dtwcheck.scoring.columns import Columns, Measures
from dtwcheck.scoring.evidence import Evidence, GopEvidence, combine, from_gop, from_template
from dtwcheck.scoring.scorer import classes_of
from dtwcheck.scoring.stretches import candidate_stretches
from dtwcheck.scoring.timing import timing_of
from dtwcheck.spans import lengths_of
from dtwcheck.synthesis.speak import speak
from dtwcheck.synthesis.voices import find_voice
from dtwcheck.template.reference import locate_sounds
from dtwcheck.text.ipa_chart import is_vowel
from dtwcheck.text.matching import match_phones
from dtwcheck.text.transcribe import transcribe
from dtwcheck.text.transcript import Transcript
from dtwcheck.units import Floats
from training.corpus import carry_marks
from training.saving import load, save
from training.trials import Trial

CHANGED = -1.0  # the mark of a sound that the text asks for and nobody said
_UNNAMED_SHARE = 3  # one take in so many is also checked as if its sounds were unknown


@dataclass(frozen=True)
class Table:
    """Rows from many checks: the models' inputs, and facts about each row that they do not see."""

    columns: Columns
    facts: dict[str, np.ndarray]

    def __getitem__(self, rows: np.ndarray) -> "Table":
        return Table(
            *({k: v[rows] for k, v in part.items()} for part in (self.columns, self.facts))
        )


def joined(tables: Sequence[Table]) -> Table:
    """A column that only English has is zero in the other languages' rows."""

    def join(parts: list[Columns]) -> Columns:
        return {
            name: np.concatenate([_column(part, name) for part in parts])
            for name in max(parts, key=len)
        }

    return Table(join([one.columns for one in tables]), join([one.facts for one in tables]))


def _column(part: Columns, name: str) -> np.ndarray:
    return part[name] if name in part else np.zeros(len(next(iter(part.values()))), np.float16)


def prepare(trials: Iterable[Trial], path: Path) -> None:
    """Keep the trials with their transcripts and synthetic references, which no network changes."""
    spoken: dict[Transcript, Floats] = {}
    prepared = []
    for trial in trials:
        try:
            transcript = transcribe(" ".join(trial.texts), trial.language)
            if not transcript.has_phones or len(transcript.words) != len(trial.texts):
                continue
            robotic = False
            if trial.reference is None and trial.compared:
                voice = find_voice(None, trial.language)
                if transcript not in spoken:
                    samples = speak(transcript, voice)
                    spoken[transcript] = log_mel(samples[slice(*find_speech(samples) or (0, None))])
                trial, robotic = (
                    replace(trial, reference=spoken[transcript]),
                    voice.engine == "espeak",
                )
        except DtwcheckError:
            continue
        prepared.append((trial, transcript, robotic))
    save(prepared, path)


def gather(prepared: Path, network: Network, fold: int, output: Path) -> None:
    """Write a table for each model: "FAMILY/sounds", "FAMILY/takes", "extra" and "added"."""
    tables: dict[str, list[Table]] = defaultdict(list)
    last, take = None, None
    for number, (trial, transcript, robotic) in enumerate(load(prepared)):
        if trial.bands is not last:
            last, take = trial.bands, _take(trial.bands, network)
        if take is None:
            continue
        about = {
            "check": 2 * number + fold,
            "kind": trial.kind,
            "source": trial.source,
            "language": trial.language,
            "alone": len(trial.texts) == 1,
            "recorded": not robotic,
            **{mark: (trial.row or {}).get(mark, np.nan) for mark in ("total", "fluency")},
        }
        for name, columns, facts in _rows(trial, transcript, take, robotic, network, number):
            count = len(next(iter(columns.values())))
            facts |= {key: np.full(count, value) for key, value in about.items()}
            tables[name].append(
                Table({k: np.asarray(v, np.float16) for k, v in columns.items()}, facts)
            )
    save({name: joined(some) for name, some in tables.items()}, output)


def _take(bands: Floats, network: Network) -> Take | None:
    samples = np.broadcast_to(np.float32(0), len(bands) * HOP)  # only their number is read
    take = Take(samples, 0.0, network.hear(bands), Quality((), narrow_band=False))
    return take if take.spoken.sum() >= 6 else None


def _rows(
    trial: Trial, transcript: Transcript, take: Take, robotic: bool, network: Network, number: int
) -> Iterator[tuple[str, Columns, dict[str, Any]]]:
    gop = from_gop(transcript, take, network)
    if gop and trial.said and trial.kind != "other":
        yield from _surplus_rows(trial, gop)
    found: list[Evidence | None] = [gop]
    model = None if trial.reference is None else _take(trial.reference, network)
    if model and (reference := locate_sounds(transcript, model)):
        reference = replace(reference, robotic=robotic)
        template = from_template(reference, take)
        found += [template, gop and combine(gop, template)]
        if trial.source != "learners" and (not robotic or number % _UNNAMED_SHARE == 0):
            yield from _check_rows(
                trial, from_template(replace(reference, named=False), take), template
            )
    for evidence in filter(None, found):
        yield from _check_rows(trial, evidence, evidence)


def _check_rows(
    trial: Trial, evidence: Evidence, named: Evidence
) -> Iterator[tuple[str, Columns, dict[str, Any]]]:
    if all(evidence.skipped):
        return
    timing = {f"timing {name}": value for name, value in timing_of(evidence).measures().items()}
    fit = evidence.fit | {"foreign": not evidence.english}
    yield f"{evidence.models}/takes", _one_row(fit), _one_row(timing)
    if trial.said and trial.kind != "surplus":
        rated = [word["accuracy"] for word in trial.row["words"]] if trial.row else None
        marks, _ = _truth(trial, named)
        facts = {
            "mark": np.where(np.array(evidence.skipped)[evidence.words], np.nan, marks),
            "word": evidence.words,
            "word mark": np.array(rated)[evidence.words] if rated else np.full(len(marks), np.nan),
            "class": np.array(classes_of(evidence)),
            "unit": named.unit_set.numbers[named.units],
        }
        yield f"{evidence.models}/sounds", evidence.columns, facts


def _surplus_rows(trial: Trial, gop: GopEvidence) -> Iterator[tuple[str, Columns, dict[str, Any]]]:
    stretches, columns = candidate_stretches(gop)
    if columns:
        start, end = np.array(trial.surplus or (0, 0)) + PAD
        shared = np.diff(stretches.spans.clip(start, end))[:, 0] / lengths_of(stretches.spans)
        yield "extra", columns, {"true": np.where(shared > 0.4, 1, np.where(shared > 0, np.nan, 0))}
    if gop.decoded.additions and trial.kind != "surplus":
        _, added_after = _truth(trial, gop)
        true = [
            float(any(abs(one.after - at) <= 1 for at in added_after)) or _inserted(trial, one.word)
            for one in gop.decoded.additions
        ]
        yield "added", addition_columns(gop, gop.decoded.additions), {"true": np.array(true)}


def _inserted(trial: Trial, word: int) -> float:
    """Whether two experts heard a sound added to the word; NaN where that is uncertain."""
    if not trial.row:
        return np.nan if trial.source == "learners" and len(trial.texts) > 1 else 0
    count = sum("[" in line for line in trial.row["words"][word]["experts"])
    return np.nan if count == 1 else float(count > 1)


def _truth(trial: Trial, evidence: Evidence) -> tuple[Floats, list[int]]:
    """The mark of each sound that was asked for, and the sounds after which one was added."""
    marks, added_after = np.full(len(evidence.words), CHANGED, np.float32), []
    names, index = evidence.unit_set.names, evidence.unit_set.index
    accepted = evidence.decoded.accepted if isinstance(evidence, GopEvidence) else None
    accepted = evidence.reference.accepted if accepted is None else accepted  # type: ignore[attr-defined]
    for word, said in enumerate(trial.said):
        own = np.flatnonzero(evidence.words == word)
        asked = [names[unit] for unit in evidence.units[own]]
        if trial.row:
            phones = [str(arpabet_of(unit)) for unit in asked]
            marks[own] = np.array(carry_marks(trial.row["words"][word], phones), np.float32)
            continue
        true_text = trial.kind == "native" or trial.texts[word] == said.text
        pairs = match_phones(said.units, asked)
        marks[own[accepted[own, -1] | true_text]] = np.nan
        for theirs, ours in pairs.items():
            unit, mark = said.units[theirs], said.marks[theirs]
            if unit == asked[ours]:
                marks[own[ours]] = mark if mark >= 0 else np.nan
            elif unit in index and accepted[own[ours], index[unit]]:
                marks[own[ours]] = np.nan
        for theirs in set(range(len(said.units))) - pairs.keys() if not true_text else ():
            added_after.append(
                own[0] + max((b for a, b in pairs.items() if a < theirs), default=-1)
            )
            if trial.language == "zh" and theirs:  # another final, so its vowel is to be marked
                marks[own[list(map(is_vowel, asked))]] = CHANGED
    return marks, added_after


def _one_row(measures: Measures) -> Columns:
    return {name: np.array([value], np.float32) for name, value in measures.items()}
