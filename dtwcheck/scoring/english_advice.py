"""How to make each sound of English, in words a child can follow."""

from dtwcheck.phrases import phrase

HOW = {
    "AA": phrase("open your mouth wide and keep your tongue low and back"),
    "AE": phrase("drop your jaw, spread your lips and keep your tongue forward"),
    "AH": phrase("relax your lips and tongue, open a little and keep it short"),
    "AO": phrase("drop your jaw, round your lips a little and pull your tongue back"),
    "AW": phrase("start with your mouth wide open, then close to round lips"),
    "AY": phrase("start with your mouth wide open, then slide to a smile"),
    "EH": phrase("open your mouth halfway and keep your tongue forward and still"),
    "ER": phrase("pull your tongue back and up without letting its tip touch"),
    "EY": phrase("start with your mouth half open, then slide to a smile"),
    "IH": phrase("relax your lips, open just a little and keep it short"),
    "IY": phrase("smile, lift your tongue high at the front and hold it"),
    "OW": phrase("start half open, then close your lips into a small circle"),
    "OY": phrase("start with round lips, then slide to a smile"),
    "UH": phrase("round your lips loosely, pull your tongue back and be quick"),
    "UW": phrase("push your lips into a small, tight circle and hold it"),
    "B": phrase("close your lips, then pop them open with your voice on"),
    "CH": phrase(
        "push your lips out and stop the air with your tongue, then let it burst out like a sneeze"
    ),
    "D": phrase("press your tongue tip behind your top teeth, then let go with your voice on"),
    "DH": phrase("put your tongue tip between your teeth and make it buzz"),
    "F": phrase("rest your top teeth on your bottom lip and blow"),
    "G": phrase("stop the air with the back of your tongue, then let go with your voice on"),
    "HH": phrase("breathe out softly, as if you were fogging a mirror"),
    "JH": phrase(
        "push your lips out and stop the air with your tongue, then let it out with a buzz"
    ),
    "K": phrase("stop the air with the back of your tongue, then let out a puff"),
    "L": phrase(
        "hold your tongue tip behind your top teeth and let your voice flow round its sides"
    ),
    "M": phrase("close your lips and hum"),
    "N": phrase("hold your tongue tip behind your top teeth and hum through your nose"),
    "NG": phrase("lift the back of your tongue, keep its tip down and hum through your nose"),
    "P": phrase("close your lips, then pop them open with a puff of air"),
    "R": phrase("round your lips a little and pull your tongue back without letting its tip touch"),
    "S": phrase("keep your tongue just behind your teeth and hiss like a snake"),
    "SH": phrase("round your lips, draw your tongue back and blow"),
    "T": phrase("press your tongue tip behind your top teeth, then let out a puff"),
    "TH": phrase("put your tongue tip between your teeth and blow gently"),
    "V": phrase("rest your top teeth on your bottom lip and make it buzz"),
    "W": phrase("push your lips forward into a small circle, then open it"),
    "Y": phrase("lift the middle of your tongue high, then slide into the next sound"),
    "Z": phrase("keep your tongue just behind your teeth and buzz like a bee"),
    "ZH": phrase("round your lips, draw your tongue back and buzz"),
}

# Pairs that differ in one thing: (the first, the second, how to get each of them from the other).
NO_VOICE = phrase("keep the same shape but switch your voice off, so that only air comes out")
VOICE = phrase("keep the same shape but switch your voice on, so that your throat buzzes")
PUFF = phrase("keep the same shape but switch your voice off and let out a puff of air")
NO_PUFF = phrase("keep the same shape but use your voice, with no puff of air")
_PAIRS = (
    ("F", "V", NO_VOICE, VOICE),
    ("S", "Z", NO_VOICE, VOICE),
    ("SH", "ZH", NO_VOICE, VOICE),
    ("TH", "DH", NO_VOICE, VOICE),
    ("CH", "JH", NO_VOICE, VOICE),
    ("P", "B", PUFF, NO_PUFF),
    ("T", "D", PUFF, NO_PUFF),
    ("K", "G", PUFF, NO_PUFF),
    (
        "IY",
        "IH",
        phrase("make it longer and smile more"),
        phrase("make it shorter and relax your tongue and lips"),
    ),
    (
        "UW",
        "UH",
        phrase("make it longer, with tighter lips"),
        phrase("make it shorter, with looser lips"),
    ),
    (
        "AE",
        "EH",
        phrase("open your mouth wider and hold it longer"),
        phrase("open less and make it shorter"),
    ),
    (
        "AA",
        "AH",
        phrase("open your mouth wider and hold it longer"),
        phrase("open less and make it shorter"),
    ),
)
CONTRASTS = {
    pair: advice
    for first, second, to_first, to_second in _PAIRS
    for pair, advice in (((first, second), to_first), ((second, first), to_second))
}
