"""Results built by hand, for testing what displays them."""

from dataclasses import replace

import numpy as np

from dtwcheck.result import (
    ExtraSpeech,
    Heatmap,
    LetterResult,
    PhoneResult,
    Pitch,
    ProsodyResult,
    Result,
    SyllableResult,
    WordResult,
)
from dtwcheck.text.phones import IPA

GRADES = {"": "good", "~": "fair", "!": "bad", "-": "bad", "?": "good"}


def word(markup, start):
    """From "s:SH! u:UH e": letters, then any sound, with ~ fair, ! bad, - left out, ? withheld."""
    phones, letters, now = [], [], start
    for piece in markup.split(" "):
        text, _, sound = piece.partition(":")
        if not sound:
            letters.append(LetterResult(text, "silent"))
            continue
        name = sound.rstrip("~!-?")
        mark = sound[len(name) :]
        grade = GRADES[mark]
        end = now if mark == "-" else round(now + 0.1, 3)
        tip = "" if grade == "good" else f"Tip for {name}."
        heard = "" if mark == "-" else name
        letters.append(LetterResult(text, grade, (len(phones),)))
        phones.append(
            PhoneResult(
                name, IPA[name], 50.0, grade, heard, now, end, tip=tip, withheld=mark == "?"
            )
        )
        now = end
    text = "".join(letter.text for letter in letters)
    return WordResult(text, 71, start, now, tuple(phones), tuple(letters), skipped=now == start)


def result(*markups, kind="template", **fields):
    words = []
    for markup in markups:
        words.append(word(markup, round(words[-1].end + 0.05, 3) if words else 0.3))
    phones = [phone for each in words for phone in each.phones]
    step = 0.08 if kind == "template" else 1
    sounds = tuple((step * index, step * (index + 1)) for index in range(len(phones)))
    pairs = list(zip(phones, sounds, strict=True))
    path = np.array([((p.start, low), (p.end, high)) for p, (low, high) in pairs], np.float32)
    heatmap = Heatmap(
        kind,
        np.random.default_rng(0).random((8 * len(phones), 10 * len(phones)), np.float32),
        (0.2, words[-1].end + 0.1),
        (0, sounds[-1][1]),
        path.reshape(-1, 2),
        sounds,
        tuple((p.start, p.end, *rows) for p, rows in pairs if p.grade == "bad"),
    )
    text = " ".join(each.text for each in words)
    return Result("ok", "", text, kind, 71, tuple(words), heatmap=heatmap, **fields)


def question():
    """A question with a verdict of each grade and some extra speech."""
    made = result("a:AH", "h:HH o:OW t:T e:EH l:L ?")
    syllables = (SyllableResult((0, 1), 90, 0.45, 0.65), SyllableResult((2, 3, 4), 45, 0.65, 0.95))
    return replace(
        made,
        words=(made.words[0], replace(made.words[1], syllables=syllables)),
        prosody=(
            ProsodyResult("stress", 1, 1, "bad", "2", "1", 0.65, 0.95, "Stress it."),
            ProsodyResult("length", 1, 1, "good", "short", "short", 0.65, 0.95),
            ProsodyResult("intonation", 1, None, "fair", "rise", "fall", 0.45, 0.95, "Go up."),
        ),
        extra=(ExtraSpeech(-1, 0.2, 0.3, "filler"), ExtraSpeech(0, 0.4, 0.45, "word")),
        pitch=Pitch((0.3, 0.9), (200, 100), (100, 200), (6, -6), (-6, 6)),
    )


SUGAR = "s:SH! u:UH g:G ar:ER~"
