from dataclasses import replace

from made_up import question, result
from praatio.textgrid import openTextgrid

from dtwcheck.display.textgrid import textgrid
from dtwcheck.result import AddedSound


def read_back(take, folder):
    path = folder / "take.TextGrid"
    path.write_text(textgrid(take), encoding="utf-8")
    assert openTextgrid(path, includeEmptyIntervals=True).validate(reportingMode="error")
    grid = openTextgrid(path, includeEmptyIntervals=False)
    return {tier.name: [tuple(entry) for entry in tier.entries] for tier in grid.tiers}


def test_words_sounds_and_grades(tmp_path):
    take = result('" b:B é:EH! "', "a:AH-", "a:AE s:S? k:K- s:S-")
    first = replace(take.words[0], added=(AddedSound("AH", 1, 0.5, 0.54, ""),))
    assert read_back(replace(take, words=(first, *take.words[1:])), tmp_path) == {
        "words": [(0.3, 0.5, '"bé"'), (0.6, 0.8, "asks")],
        "sounds": [(0.3, 0.4, "B"), (0.4, 0.5, "EH"), (0.6, 0.7, "AE"), (0.7, 0.8, "S")],
        "grades": [
            (0.3, 0.4, "good"),
            (0.4, 0.5, "bad"),
            (0.6, 0.7, "good"),
            (0.7, 0.8, "withheld"),
        ],
        "added": [(0.5, 0.54, "AH")],
        "left out": [(0.55, "a"), (0.8, "K S")],
        **{name: [] for name in ("syllables", "prosody", "intonation", "extra")},
    }


def test_syllables_prosody_and_extra_speech(tmp_path):
    tiers = read_back(question(), tmp_path)
    assert tiers["syllables"] == [(0.45, 0.65, "hoʊ 90"), (0.65, 0.95, "tɛl 45")]
    assert tiers["prosody"] == [(0.65, 0.95, "stress bad: 1 for 2; length good: short")]
    assert tiers["intonation"] == [(0.45, 0.95, "intonation fair: fall for rise")]
    assert tiers["extra"] == [(0.2, 0.3, "filler"), (0.4, 0.45, "word")]


def test_overlapping_times_are_mended(tmp_path):
    take = result("a:AA", "b:B")
    take = replace(take, words=(take.words[0], replace(take.words[1], start=0.39)))
    assert read_back(take, tmp_path)["words"] == [(0.3, 0.4, "a"), (0.4, 0.55, "b")]
