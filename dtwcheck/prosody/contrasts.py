"""Texts with the same sounds that differ in prosody: papa and papá, mǎi and mài."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from itertools import combinations

import numpy as np

from dtwcheck.errors import OptionError
from dtwcheck.prosody import length, stress
from dtwcheck.prosody.intonation import judge_wording
from dtwcheck.prosody.judging import judge, language_of
from dtwcheck.prosody.speech import learner_of
from dtwcheck.result import Choice, ProsodyKind
from dtwcheck.scoring.evidence import Evidence
from dtwcheck.scoring.minimal_pairs import NEITHER
from dtwcheck.text.inventory import LONG, unit_of
from dtwcheck.text.sentences import sentences_of
from dtwcheck.text.transcript import Transcript

_ODDS_A_DOUBT = 3.0
_LEAST_LEAD = 0.1  # of one text's share over the next


def differ_in_prosody(one: Transcript, other: Transcript) -> ProsodyKind | None:
    """The first kind of prosody that can be judged in which two texts differ."""
    ours, theirs = _prosody(one), _prosody(other)
    return next((kind for kind in ours if ours[kind] != theirs[kind]), None)


def group_by_sounds(transcripts: Mapping[str, Transcript]) -> dict[str, list[str]]:
    """The texts that have the same sounds, under the first of them. They must differ in prosody."""
    groups: dict[Hashable, list[str]] = {}
    for text, transcript in transcripts.items():
        sounds = tuple(
            tuple(
                tuple(unit_of(one.ipa, transcript.language) for one in way) for way in word.variants
            )
            for word in transcript.words
        )
        groups.setdefault(sounds, []).append(text)
    for group in groups.values():
        for one, other in combinations(group, 2):
            if not differ_in_prosody(transcripts[one], transcripts[other]):
                raise OptionError(f'"{one}" and "{other}" sound the same. Give words that differ.')
    return {group[0]: group for group in groups.values()}


def choose_by_prosody(
    choice: Choice, groups: Mapping[str, list[str]], evidence_of: Callable[[str], Evidence | None]
) -> Choice:
    """Carry a choice between the groups' first texts on to the texts within each group."""
    probabilities: dict[str, float] = {}
    chosen = choice.choice
    for first, group in groups.items():
        shares = np.ones(1)
        if len(group) > 1:
            odds = np.exp([-_misfit(evidence_of(text)) for text in group]) + 1e-12
            shares = odds / odds.sum()
            if choice.choice == first:
                runner_up, best = np.sort(shares)[-2:]
                chosen = group[int(shares.argmax())] if best - runner_up > _LEAST_LEAD else None
        within = (choice.probabilities[first] * shares).round(3).tolist()
        probabilities |= dict(zip(group, within, strict=True))
    message = choice.message if chosen else NEITHER
    return replace(choice, message=message, choice=chosen, probabilities=probabilities)


def _misfit(evidence: Evidence | None) -> float:
    """Minus the log of the chance that the take has the text's prosody."""
    if evidence is None:
        return np.inf
    speech = learner_of(evidence)
    found = [one for one in judge(speech, None, any_length=True) if one.kind != "intonation"]
    doubts = np.array([one.doubt for one in (*found, *judge_wording(speech))])
    return float(np.logaddexp(0, _ODDS_A_DOUBT * doubts).sum())


def _prosody(transcript: Transcript) -> dict[ProsodyKind, object]:
    language, words = language_of(transcript), [word.variants for word in transcript.words]
    sounds = [sound for variants in words for sound in variants[0]]
    stresses = [{tuple(stress.stressed_places(way)) for way in variants} for variants in words]
    lengths = [LONG in sound.ipa for sound in sounds]
    asks = [one.asks for one in sentences_of(transcript)]
    return {
        "tone": [sound.tone for sound in sounds],
        "stress": language in stress.LANGUAGES and stresses,
        "length": language in length.LONG_VOWELS | length.LONG_CONSONANTS and lengths,
        "intonation": not any(sound.tone for sound in sounds) and any(asks) and asks,
    }
