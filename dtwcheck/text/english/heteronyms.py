"""Words such as "wind" and "record", whose reading depends on their place in the sentence.

A reading is refused only where a neighbouring word and the tagger agree, since a wrong guess would
blame a learner who read well. Otherwise the guess only decides which reading the voice says.
"""

import re
from collections.abc import Callable, Sequence
from pathlib import Path

from dtwcheck.text.english import misaki
from dtwcheck.text.english.sounds import distance
from dtwcheck.text.transcript import Pronunciation
from dtwcheck.text.word_parts import Surroundings, WordClass

# The words that `by_class` finds. Most texts hold none, and are spared unpacking the lexicon.
IN_THE_LEXICON = frozenset(Path(__file__).with_suffix(".txt").read_text("utf-8").split())
# In place of the lexicon's entries. A word class may have several readings.
_ENTRIES = {
    "read": {"DEFAULT": "ɹˈid ɹˈɛd", "PRESENT": "ɹˈid", "PAST": "ɹˈɛd"},
    "used": {"DEFAULT": "jˈuzd", "HABIT": "jˈust jˈuzd"},
    "close": {"DEFAULT": "klˈOs", "NOUN": "klˈOs klˈOz", "VERB": "klˈOz"},
    "lead": {"DEFAULT": "lˈid lˈɛd", "VERB": "lˈid"},
    "tear": {"DEFAULT": "tˈɪɹ tˈɛɹ", "VERB": "tˈɛɹ"},
    "bow": {"DEFAULT": "bˈO bˈW", "VERB": "bˈW"},
    "wound": {"DEFAULT": "wˈund", "VERB": "wˈWnd wˈund"},
    "content": {"DEFAULT": "kˈɑntɛnt", "ADJ": "kəntˈɛnt", "VERB": "kəntˈɛnt"},
    "does": {"DEFAULT": "dˈʌz", "NOUN": "dˈʌz dˈOz"},
}
# Good speakers stress these either way, or the word class does not tell the readings apart.
_FREE = frozenset(
    """address research detail finance perfume transport import export increase decrease protest
    discount transfer survey contact combat decoy ally dictate upset update upgrade bass row
    concrete complex compact adult abstract romance recall refund rebound""".split()  # noqa: SIM905
)
_DETERMINERS = re.compile(r"the|an?|my|your|his|its|our|their|every|another|no|one|\w+'s|[0-9]+")
_BEFORE_VERBS = re.compile(
    r"i|we|you|they|he|she|who|to|please|let's|will|would|can|could|shall|should|may|might|must"
    r"|do|does|did|cannot|\w+n't|\w+'ll"
)
_BEFORE_ADJECTIVES = re.compile(r"very|too|so|quite|is|are|am|was|were|be|\w+'(?:m|re)")
_OBJECTS = re.compile(r"the|an?|my|your|his|her|our|their|this|that|these|those|it|me|them|up")
_BEFORE_PARTICIPLES = re.compile(
    r"(?:have|has|had|is|are|was|were)(?:n't)?|having|be|been|being|\w+'ve|s?he's"
)
_ADVERBS = re.compile(r"not|never|always|often|usually|just|already|ever|also|still|all|\w{3,}ly")
_PRONOUNS = ("i", "you", "we", "they", "he", "she", "it")
_PAST_TIMES = frozenset(("yesterday", "ago", "last"))


def chosen(
    word: str,
    variants: Sequence[Pronunciation],
    around: Surroundings,
    in_accent: Callable[[Pronunciation], Pronunciation],
) -> list[Pronunciation]:
    """The word's variants that suit its surroundings, the likeliest first."""
    own = _entry(word)
    entry = own or (_entry(word[:-1]) if word.endswith("s") and word != "reads" else {})
    if not entry:
        return list(variants)
    every = {
        one: in_accent(misaki.sounds_of(one)) for ways in entry.values() for one in ways.split()
    }

    def nearest(sounds: Pronunciation) -> set[str]:
        distances = {one: distance(sounds, every[one]) for one in every}
        return {one for one in every if distances[one] == min(distances.values())}

    readings = [(sounds, nearest(sounds)) for sounds in variants]
    if own:
        lacking = [one for one in every if all(near != {one} for _, near in readings)]
        readings += [(every[one], {one}) for one in lacking]
    kind, certain = _kind(word, around)
    suited = entry.get(kind, entry["DEFAULT"]).split()
    readings.sort(key=lambda one: min((suited.index(r) for r in one[1] if r in suited), default=9))
    if certain and word not in _FREE:
        readings = [one for one in readings if one[1] & set(suited)] or readings
    return [sounds for sounds, _ in readings]


def _entry(word: str) -> dict[str, str]:
    return _ENTRIES.get(word) or (by_class(word) if word in IN_THE_LEXICON else {})


def by_class(word: str) -> dict[str, str]:
    """The lexicon's readings of a word, if they differ by its class."""
    listed = misaki.entry(word, "us_gold")
    classes = {k: v for k, v in listed.items() if k in ("DEFAULT", "NOUN", "VERB", "ADJ")}
    return classes if len(set(classes.values())) > 1 else {}


def _kind(word: str, around: Surroundings) -> tuple[str, bool]:
    """The key into the word's entry, and whether it is certain."""
    before, after = _clause(around.before[::-1], ends=True), _clause(around.after, ends=False)
    if word == "read":
        return _tense_of_read(before, after, around)
    if word == "does" and not around.word_class:
        return "DEFAULT", not around.alone and around.previous.lower() != "the"
    if word == "used":
        return ("HABIT" if after[:1] == ["to"] else "DEFAULT"), not around.alone
    if around.word_class or not (before or after):
        return around.word_class, bool(around.word_class)
    typed = [*around.before[len(around.before) - len(before) :], word, *around.after[: len(after)]]
    words = [re.sub(r"^\W+|\W+$", "", one) or "," for one in typed]
    tags = misaki.tags([one if one == "I" or not one.isupper() else one.lower() for one in words])
    tag = tags[len(before)]
    guess: WordClass = "VERB" if tag[:2] == "VB" else "ADJ" if tag[:2] in ("JJ", "RB") else "NOUN"
    previous = next((one for one in before if not _ADVERBS.fullmatch(one)), "")
    if _BEFORE_VERBS.fullmatch(previous) or (not before and _OBJECTS.fullmatch(after[0])):
        return "VERB", guess == "VERB" or previous in ("i", "we", "they", "he", "she", "please", "")
    if before and _BEFORE_ADJECTIVES.fullmatch(before[0]):
        return ("ADJ" if guess == "VERB" else guess), guess == "ADJ"
    if before and _DETERMINERS.fullmatch(before[0]):
        # Before a noun it may be a noun or an adjective, and the tagger often errs.
        before_noun = tags[len(before) + 1 :][:1] in (["NN"], ["NNS"])
        if word == "close":
            return ("ADJ" if before_noun else "NOUN"), True
        entry = _entry(word)
        clear = not before_noun or ("VERB" in entry and not {"NOUN", "ADJ"} & set(entry))
        article = before[0] in ("the", "a", "an", "my", "your", "our", "their")
        return ("ADJ" if guess == "ADJ" and before_noun else "NOUN"), clear and (
            article or guess != "VERB"
        )
    earlier = tags[len(before) - 1] if before else ""
    return guess, (guess, earlier) in (("NOUN", "JJ"), ("VERB", "NNS"), ("VERB", "NNP"))


def _tense_of_read(before: list[str], after: list[str], around: Surroundings) -> tuple[str, bool]:
    helpers = [one for one in before if not _ADVERBS.fullmatch(one)]
    subject = helpers[0] if helpers and helpers[0] in _PRONOUNS else ""
    helper = next(iter(helpers[bool(subject) :]), "")
    if _BEFORE_PARTICIPLES.fullmatch(helper):
        return "PAST", True
    if helper not in (*_PRONOUNS, "who") and _BEFORE_VERBS.fullmatch(helper):
        return "PRESENT", True
    nearby = {re.sub(r"\W", "", one).lower() for one in around.before + around.after}
    if (
        subject in ("he", "she")
        and helper not in ("let", "and", "or")
        or (subject and "yesterday" in nearby)
    ):
        return "PAST", True
    if after and not before and not around.before:
        return "PRESENT", after[0] != "by"
    return ("PAST" if _PAST_TIMES & nearby else "PRESENT"), False


def _clause(tokens: Sequence[str], *, ends: bool) -> list[str]:
    """The words up to the first punctuation, in lower case. With `ends`, they run backwards."""
    words = []
    for token in tokens:
        pauses = bool(re.search(r"[.,;:!?]\W*$", token))
        if not (pauses and ends):
            words.append(re.sub(r"^\W+|\W+$", "", token.lower().replace("’", "'")))
        if pauses:
            break
    return words
