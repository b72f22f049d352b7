"""Prosody and extra speech in the terminal, the plot and a spreadsheet's cell."""

from made_up import question

from dtwcheck.display.plot import heatmap_figure
from dtwcheck.display.summary import sounds_graded
from dtwcheck.display.terminal import Painter


def test_the_terminal_marks_the_syllable_and_where_the_extra_speech_fell():
    letters, _, notes = Painter(colour=False).report(question()).split("\n\n")
    assert letters.split("\n") == [
        "[...] a [...] hotel?",
        "..... + !!!!! +++++",
        "                !!!   stress",
        "                +++   length",
        "              ~~~~~~  intonation",
    ]
    assert notes.split("\n") == [
        '. Before "a", there was a hesitation, which costs nothing.',
        '! After "a", something was said that is not in the text.',
        '! The stress on "tel" in "hotel?" is bad. Stress it.',
        '~ The intonation on "hotel?" is fair. Go up.',
    ]


def test_the_plot_has_a_lane_for_each_and_one_scale_for_both_voices():
    _, strip, pitch = heatmap_figure(question()).axes
    lanes = [label.get_text() for label in strip.get_yticklabels()]
    assert lanes == ["stress", "length", "intonation", "extra"]
    assert [text.get_text() for text in strip.texts][:3] == [
        "! 1 for 2",
        "+ short",
        "~ fall for rise",
    ]
    assert [list(line.get_ydata()) for line in pitch.lines[:2]] == [[6, -6], [-6, 6]]


def test_a_cell_names_the_kind_of_fault():
    cells = [sounds_graded(question(), grade) for grade in ("bad", "fair")]
    assert cells == ["hotel?: stress", "hotel?: intonation"]
