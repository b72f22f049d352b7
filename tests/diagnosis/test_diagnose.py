"""The command, on Flite's speech."""

import json

import pytest
from speakers import SILENCE, clearly

from dtwcheck.cli.main import main

LISPED = {
    "I think so": "I sink so",
    "a thick book": "a sick book",
    "my thumb hurts": "my sum hurts",
    "thank you": "sank you",
    "a thin man": "a sin man",
    "the main theme": "the main seem",
}
DROPPED = {
    f"a {word}": f"a {said}"
    for word, said in (
        ("beak", "bee"), ("lake", "lay"), ("bike", "buy"), ("peak", "pea"), ("soak", "sew"),
    )
}  # fmt: skip
ADDED = {
    f"a {word}": f"a [{word}]{{{sounds} AH1}}"
    for word, sounds in (
        ("dog", "D AO1 G"), ("bed", "B EH1 D"), ("bag", "B AE1 G"), ("job", "JH AA1 B"),
        ("pig", "P IH1 G"), ("road", "R OW1 D"), ("web", "W EH1 B"),
    )
}  # fmt: skip


@pytest.fixture
def diagnose(tmp_path, capsys):
    def run(takes, *options, first_rows=()):
        rows = ["text,audio,language", *first_rows]
        for number, (text, said) in enumerate(takes):
            (tmp_path / f"{number}.wav").write_bytes(clearly(said))
            rows.append(f"{text},{number}.wav,")
        (tmp_path / "list.csv").write_text("\n".join(rows), "utf-8")
        status = main(["diagnose", str(tmp_path / "list.csv"), *options])
        out, err = capsys.readouterr()
        return status, json.loads(out) if "--json" in options else out, err

    return run


@pytest.mark.parametrize(
    ("takes", "expected"),
    [(LISPED, ("substitution", "TH", "S")), (DROPPED, ("deletion", "K", "")),
     (ADDED, ("insertion", "", "AH"))],
)  # fmt: skip
def test_each_kind_of_habit_comes_first(diagnose, takes, expected):
    status, found, _ = diagnose(takes.items(), "--json", "--method", "gop")
    top = found["patterns"][0]
    assert (status, top["kind"], top["phone"], top["heard"]) == (0, *expected)
    assert 3 <= top["count"] <= len(takes)


def test_it_speaks_plainly(diagnose):
    _, out, _ = diagnose(LISPED.items(), "--method", "gop")
    assert "1. you say s for th (as in think), " in out
    assert "Words to practise: th" in out


def test_a_good_speaker_has_no_habit(diagnose):
    _, found, _ = diagnose([(text, text) for text in LISPED], "--json", "--method", "gop")
    assert found["patterns"] == []
    assert found["message"] == "No mistake keeps coming back in these 6 takes."


def test_too_few_takes_give_no_guess(diagnose):
    status, found, _ = diagnose(list(LISPED.items())[:4], "--json", "--method", "gop")
    assert (status, found["patterns"], found["words"]) == (0, [], [])
    assert found["message"].startswith("Too few takes")


def test_bad_rows_are_named_and_keep_their_numbers(diagnose, tmp_path):
    (tmp_path / "quiet.wav").write_bytes(SILENCE)
    bad = ["think,gone.wav,", "think,quiet.wav,", ",0.wav,", "I sink so,0.wav,fr"]
    status, found, err = diagnose(LISPED.items(), "--json", first_rows=bad)
    assert status == 1
    assert "Row 2, gone.wav: left out." in err
    assert "Row 3, quiet.wav: left out. No speech" in err
    assert [row["row"] for row in found["left_out"]] == [0, 1, 2, 3]
    assert found["patterns"][0]["phone"] == "TH"
    for word in found["words"][:3]:
        assert list(LISPED)[word["row"] - len(bad)].split()[word["word"]] == word["text"]
        assert word["text"].startswith("th")
