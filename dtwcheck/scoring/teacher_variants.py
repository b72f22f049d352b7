"""Listen to a teacher's recording, so that their pronunciation wins over the dictionary's."""

from dataclasses import replace

from dtwcheck.acoustic.english_units import arpabet_of
from dtwcheck.phrases import phrase
from dtwcheck.scoring.bands import BAD, GOOD
from dtwcheck.scoring.evidence import GopEvidence
from dtwcheck.scoring.heard_sounds import likeliest_rivals
from dtwcheck.scoring.scorer import Verdict
from dtwcheck.scoring.sound_names import sound_name
from dtwcheck.text.inventory import is_nucleus, written
from dtwcheck.text.transcript import Pronunciation, Sound, Transcript, Word
from dtwcheck.units import Ints

_DROPPED_R_GAIN = 3.0  # nats
# Their spelling leaves out vowels, so a reading that differs from the teacher's is no surprise.
_UNVOWELLED = ("ar", "fa", "he", "ur")


def follow_teacher(evidence: GopEvidence, verdict: Verdict) -> tuple[Transcript, list[str]]:
    """The text with the teacher's own way of saying each word added, and warnings for them.

    `evidence` and `verdict` come from checking the teacher's recording by the GOP path. The first
    variant of each word names the recording's sounds. It keeps the dictionary's names, because the
    network sometimes mishears a teacher too.
    """
    words, warnings, first, rivals = [], [], 0, likeliest_rivals(evidence)
    for index, word in enumerate(evidence.transcript.words):
        listed = evidence.pronunciations[index]
        places = range(first, first + len(listed))
        first += len(listed)
        if evidence.skipped[index]:
            gone = phrase(
                'The reference seems to leave out "{word}". Record it again.', word=word.text
            )
            warnings.append(gone)
            words.append(word)
            continue
        named, said, faults = _as_said(evidence, verdict, rivals, places)
        warnings += [_warning(word, *fault, evidence.unit_set.language) for fault in faults]
        variants = (named, said, *_same_word(word, listed))
        words.append(replace(word, variants=tuple(dict.fromkeys(filter(None, variants)))))
    for addition in verdict.added if evidence.unit_set.language not in _UNVOWELLED else ():
        warnings.append(
            phrase(
                'The reference seems to add a sound to "{word}". Check it against the text.',
                word=evidence.transcript.words[addition.word].text,
            )
        )
    return replace(evidence.transcript, words=tuple(words)), list(dict.fromkeys(warnings))


def _as_said(
    evidence: GopEvidence, verdict: Verdict, rivals: Ints, places: range
) -> tuple[Pronunciation, Pronunciation, list[tuple[Sound, Sound | None]]]:
    """One word's sounds by their names and as heard, and each clear departure."""
    named: list[Sound] = []
    said: list[Sound] = []
    faults = []
    guessed = evidence.unit_set.language in _UNVOWELLED
    for place in places:
        sound, grade = evidence.sounds[place], verdict.grades[place]
        if _drops_r(evidence, place, said):
            continue
        named.append(sound)
        heard = _in_place_of(sound, rivals[place], evidence)
        # English accents differ most in their vowels.
        vowels = is_nucleus(sound.ipa) and (heard is None or is_nucleus(heard.ipa))
        accent = vowels and (guessed or (evidence.english and heard is not None))
        # In a sentence a consonant bends to its neighbours, as the z of "cheese" does to a pause.
        bent = len(evidence.pronunciations) > 1 and heard is not None
        if not (grade == BAD or ((accent or bent) and grade != GOOD)):
            said.append(sound)
        elif heard:
            said.append(heard)
        if grade == BAD and not (accent and (guessed or sound.phone == "ER")):
            faults.append((sound, heard))
        for added in evidence.decoded.additions if guessed else ():
            if added.after == place and (more := _in_place_of(sound, added.unit, evidence)):
                said.append(more)
    return tuple(named), tuple(said), faults


def _in_place_of(sound: Sound, unit: int, evidence: GopEvidence) -> Sound | None:
    name = evidence.unit_set.names[unit]
    if not name:
        return None
    phone = arpabet_of(name) if evidence.english else sound.phone
    stress = (sound.stress or 0) if is_nucleus(name) else None
    return replace(sound, phone=phone, ipa=written(name, evidence.unit_set.language), stress=stress)


def _drops_r(evidence: GopEvidence, place: int, before: list[Sound]) -> bool:
    """Whether an English R after a vowel was left out or made a weak vowel, as many accents do."""
    if not (evidence.english and evidence.sounds[place].phone == "R"):
        return False
    gain = evidence.decoded.rivals[place, [-1, evidence.unit_set.index["ə"]]].max()
    return bool(before) and is_nucleus(before[-1].ipa) and gain > _DROPPED_R_GAIN


def _same_word(word: Word, said: Pronunciation) -> list[Pronunciation]:
    """The dictionary's variants, less those with another stressed vowel: "tomato", "read"."""

    def stressed(sounds: Pronunciation) -> list[str]:
        # The two standard vowels of "bath" are accents of one word, and neither is marked down.
        return ["æ" if one.phone == "AA" else one.ipa for one in sounds if one.stress == 1]

    has_weak_form = not all(map(stressed, word.variants))
    return [one for one in word.variants if has_weak_form or stressed(one) == stressed(said)]


def _warning(word: Word, sound: Sound, heard: Sound | None, language: str) -> str:
    def name(one: Sound) -> str:
        return sound_name(str(one.phone) if language == "en" else one.ipa, language)

    if heard:
        fault = phrase(
            'The reference does not match the text: "{word}" has {heard_phrase} '
            "for {sound_phrase}.",
            word=word.text,
            heard_phrase=name(heard),
            sound_phrase=name(sound),
        )
    else:
        fault = phrase(
            'The reference does not match the text: "{word}" leaves out {sound_phrase}.',
            word=word.text,
            sound_phrase=name(sound),
        )
    return f"{fault} {phrase('Learners may copy it. If that is not meant, record it again.')}"
