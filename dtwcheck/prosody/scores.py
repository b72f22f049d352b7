"""Grades for prosody, scores for syllables, and what a fault costs its word and its text."""

from collections import defaultdict
from dataclasses import replace
from statistics import fmean

from dtwcheck.prosody.judgement import Judgement
from dtwcheck.prosody.speech import Speech
from dtwcheck.prosody.syllables import Syllable
from dtwcheck.prosody.tips import tip
from dtwcheck.result import Grade, ProsodyResult, Result, SyllableResult, WordResult
from dtwcheck.scoring.bands import BANDS, GRADES, SENTENCE_BANDS, WORD_BANDS

_LENIENCE = {"lenient": 0.35, "normal": 0.0, "strict": -0.3}
_COSTS = {"good": 0, "fair": 10, "bad": 25}
_FURTHER_SHARE = 0.25  # of its cost, for each fault in a word after the worst


def graded(judgement: Judgement, speech: Speech, strictness: str) -> ProsodyResult:
    kind, word, place, doubt, expected, heard = judgement
    doubt -= _LENIENCE[strictness]
    grade: Grade = "bad" if doubt > 1 else "fair" if doubt > 0 else "good"
    heard = expected if grade == "good" else heard
    own = speech.words[word] if place is None else [speech.words[word][place]]
    start = speech.take.seconds(speech.spans[own[0].sounds[0], 0])
    end = speech.take.seconds(speech.spans[own[-1].sounds[-1], 1])
    advice = tip(kind, expected, heard)
    return ProsodyResult(kind, word, place, grade, expected, heard, start, end, advice)


def with_prosody(result: Result, speech: Speech, entries: list[ProsodyResult]) -> Result:
    by_word = defaultdict(list)
    for entry in entries:
        by_word[entry.word].append(entry)
    words = tuple(
        _scored_word(word, syllables, by_word[index])
        for index, (word, syllables) in enumerate(zip(result.words, speech.words, strict=True))
    )
    score = result.score or 0
    if faults := [one for one in entries if one.grade != "good"]:
        lost = fmean(old.score - new.score for old, new in zip(result.words, words, strict=True))
        tunes = [_COSTS[one.grade] for one in entries if one.kind == "intonation"]
        worst = max(GRADES.index(one.grade) for one in faults)
        # A tune belongs to its whole sentence, however many words that has.
        lowered = score - max(lost, fmean(tunes or [0]), 1)
        score = max(round(min(lowered, float(SENTENCE_BANDS[worst, 1]))), 0)
    in_order = sorted(entries, key=lambda one: (one.word, one.syllable is None, one.syllable))
    return replace(result, score=score, words=words, prosody=tuple(in_order))


def _scored_word(
    word: WordResult, syllables: list[Syllable], entries: list[ProsodyResult]
) -> WordResult:
    first, scored = syllables[0].sounds[0], []
    for syllable in syllables:
        places = tuple(at - first for at in syllable.sounds)
        phones = [word.phones[at] for at in places]
        worst = max(GRADES.index(phone.grade) for phone in phones)
        score = min(fmean(phone.score for phone in phones), float(WORD_BANDS[worst, 1]))
        for entry in entries:
            if entry.syllable == syllable.place and entry.grade != "good":
                ceiling = float(BANDS[GRADES.index(entry.grade), 1]) // 1
                score = min(score - _COSTS[entry.grade], ceiling)
        scored.append(SyllableResult(places, max(round(score), 0), phones[0].start, phones[-1].end))
    score = word.score
    if grades := sorted((one.grade for one in entries), key=GRADES.index, reverse=True):
        score -= _COSTS[grades[0]] + _FURTHER_SHARE * sum(_COSTS[one] for one in grades[1:])
        score = min(score, float(WORD_BANDS[GRADES.index(grades[0]), 1]))
    return replace(word, score=max(round(score), 0), syllables=tuple(scored))
