"""The sounds of a word from eSpeak NG, for languages other than English."""

from collections.abc import Sequence
from dataclasses import replace

from dtwcheck.text import espeak, languages
from dtwcheck.text.inventory import espeak_segments, is_nucleus
from dtwcheck.text.letters import map_letters, spread
from dtwcheck.text.script import clusters, is_latin, is_spoken, readable, romanised
from dtwcheck.text.spellings import ANY_LANGUAGE
from dtwcheck.text.transcript import Pronunciation
from dtwcheck.text.word_parts import Letters, Part, Surroundings, foreign_sound

SIGNS = frozenset("€$£%+=&")

_LATIN_NONSENSE = "tamalo"


def read(letters: Letters, tag: str, around: Surroundings) -> Part | None:
    """None if the language has no voice, or its voice cannot read the token."""
    voice = languages.espeak_voice(tag)
    text = readable(letters) or "".join(letter for letter in letters if letter in SIGNS)
    if voice is None:
        return None
    reading = espeak.read(text, voice.file)
    if reading.borrowed and not _is_loan(letters, voice.file):
        return None
    phonemes: tuple[espeak.Phoneme, ...] = ()
    # Alone, Russian "в" and French "y" are read as the names of the letters.
    if around.after and "".join(letters)[-1].isalpha() and sum(map(is_spoken, letters)) == 1:
        phonemes = said_before(text, around.following, tag)
        phonemes = phonemes if len(phonemes) < len(reading.phonemes) else ()
    if not phonemes and not (_is_spelt(letters) and _only_names_letters(reading, letters)):
        phonemes = reading.phonemes
    sounds = sounds_of(phonemes, tag)
    return Part((placed(sounds, letters),), "espeak", text) if sounds else None


def read_as(letters: Letters, spellings: Sequence[str], tag: str) -> Part | None:
    """The token said as any of `spellings`, such as "dritten" for "3."."""
    voice = languages.espeak_voice(tag)
    said = [sounds_of(espeak.read(one, voice.file).phonemes, tag) for one in spellings if voice]
    if not (said and all(said)):
        return None
    return Part(tuple(placed(sounds, letters) for sounds in said), "rules", spellings[0])


def said_before(text: str, following: str, tag: str) -> tuple[espeak.Phoneme, ...]:
    """The phonemes of `text` when the token `following` comes next."""
    voice = languages.espeak_voice(tag)
    after = readable(clusters(following))
    if not (voice and after):
        return ()
    both = espeak.read(f"{text} {after}", voice.file).phonemes
    return both[: max(len(both) - len(espeak.read(after, voice.file).phonemes), 0)]


def sounds_of(phonemes: Sequence[espeak.Phoneme], tag: str) -> Pronunciation:
    """True IPA sounds, with no letters yet."""
    sounds = []
    split = espeak_segments([phoneme.ipa for phoneme in phonemes], tag) if phonemes else []
    for phoneme, own in zip(phonemes, split, strict=True):
        stress = phoneme.stress
        for ipa in own:
            sounds.append(foreign_sound(ipa, (), stress))
            stress = 0 if is_nucleus(ipa) else stress
    if languages.base(tag) == "fr":  # eSpeak writes the glide of "huit" and "nuit" as a vowel
        for at in range(len(sounds) - 1):
            if (sounds[at].ipa, sounds[at + 1].ipa) == ("y", "i"):
                sounds[at] = foreign_sound("ɥ", ())
    return tuple(sounds)


def placed(sounds: Pronunciation, letters: Letters) -> Pronunciation:
    """The sounds, each with the letters that spell it."""
    if _is_spelt(letters):
        phones = [str(sound.phone) for sound in sounds]
        owners = map_letters(list(map(romanised, letters)), phones, ANY_LANGUAGE).letters
    else:
        shown = [at for at, letter in enumerate(letters) if is_spoken(letter) or letter in SIGNS]
        owners = tuple(spread(shown, len(sounds)))
    return tuple(replace(sound, letters=own) for sound, own in zip(sounds, owners, strict=True))


def _is_spelt(letters: Letters) -> bool:
    """Whether it is written in letters, as against digits and signs."""
    spoken = list(filter(is_spoken, letters))
    return bool(spoken) and all(letter[0].isalpha() for letter in spoken)


def _is_loan(letters: Letters, voice: str) -> bool:
    """French "weekend" is known to be English; Greek takes any Latin word for English."""
    latin = all(is_latin(letter) for letter in letters if letter[:1].isalpha())
    return latin and not espeak.read(_LATIN_NONSENSE, voice).borrowed


def _only_names_letters(reading: espeak.EspeakReading, letters: Letters) -> bool:
    """eSpeak does not say when it spells a word out, but then it takes far too many sounds."""
    plain = list(map(romanised, letters))
    sounds, length = len(reading.phonemes), sum(map(len, plain))
    word_a_letter = 1 < sum(map(bool, plain)) <= len(reading.words)
    return sounds > 2 * length + 1 or (word_a_letter and sounds >= 2 * length)
