"""Listen to a teacher's recording, so that their pronunciation wins over the dictionary's."""

from dataclasses import replace

from dtwcheck.acoustic.states import OMITTED, UNIT_INDEX, phone_of
from dtwcheck.scoring.evidence import GopEvidence
from dtwcheck.scoring.scorer import BAD, GOOD, Verdict
from dtwcheck.scoring.tips import sound_name
from dtwcheck.text.phones import IPA, VOWELS
from dtwcheck.text.transcript import Pronunciation, Sound, Transcript, Word

_DROPPED_R_GAIN = 3.0  # nats


def follow_teacher(evidence: GopEvidence, verdict: Verdict) -> tuple[Transcript, list[str]]:
    """The text with the teacher's own way of saying each word added, and warnings for them.

    `evidence` and `verdict` come from checking the teacher's recording by the GOP path. The first
    variant of each word names the recording's sounds. It keeps the dictionary's names, because the
    network sometimes mishears a teacher too.
    """
    words, warnings, first = [], [], 0
    for index, word in enumerate(evidence.transcript.words):
        listed = evidence.pronunciations[index]
        at = range(first, first + len(listed))
        first += len(listed)
        if evidence.skipped[index]:
            warnings.append(f'The reference seems to leave out "{word.text}". Record it again.')
            words.append(word)
            continue
        named: list[Sound] = []
        said: list[Sound] = []
        for place, sound in zip(at, listed, strict=True):
            if _drops_r(evidence, place, sound, said):
                continue
            named.append(sound)
            heard, grade = _heard(evidence, place), verdict.grades[place]
            accent = sound.phone in VOWELS and heard in VOWELS  # where accents differ most
            if not (grade == BAD or (accent and grade != GOOD)):
                said.append(sound)
            elif heard:
                stress = (sound.stress or 0) if heard in VOWELS else None
                said.append(replace(sound, phone=heard, ipa=IPA[heard], stress=stress))
            if grade == BAD and not (accent and sound.phone == "ER"):
                warnings.append(_warning(word, sound, heard))
        variants = (tuple(named), tuple(said), *_same_word(word, listed))
        words.append(replace(word, variants=tuple(dict.fromkeys(filter(None, variants)))))
    for addition in verdict.added:
        text = evidence.transcript.words[addition.word].text
        warnings.append(
            f'The reference seems to add a sound to "{text}". Check it against the text.'
        )
    return replace(evidence.transcript, words=tuple(words)), list(dict.fromkeys(warnings))


def _heard(evidence: GopEvidence, place: int) -> str:
    return phone_of(evidence.decoded.heard[place])


def _drops_r(evidence: GopEvidence, place: int, sound: Sound, before: list[Sound]) -> bool:
    """Whether the teacher has nothing, or a weak vowel, for R after a vowel, as many accents do."""
    after_vowel = bool(before) and before[-1].phone in VOWELS
    gain = evidence.decoded.rivals[place, [OMITTED, UNIT_INDEX["AX"]]].max()
    return sound.phone == "R" and after_vowel and gain > _DROPPED_R_GAIN


def _same_word(word: Word, said: Pronunciation) -> list[Pronunciation]:
    """The dictionary's variants, less those with another stressed vowel: "tomato", "read"."""

    def stressed(sounds: Pronunciation) -> list[str | None]:
        return [sound.phone for sound in sounds if sound.stress == 1]

    has_weak_form = not all(map(stressed, word.variants))
    return [one for one in word.variants if has_weak_form or stressed(one) == stressed(said)]


def _warning(word: Word, sound: Sound, heard: str) -> str:
    asked = sound_name(str(sound.phone))
    fault = f"has {sound_name(heard)} for {asked}" if heard else f"leaves out {asked}"
    return (
        f'The reference does not match the text: "{word.text}" {fault}. '
        "Learners may copy it. If that is not meant, record it again."
    )
