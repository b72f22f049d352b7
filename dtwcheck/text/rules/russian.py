"""Russian: the stress marks of textbooks, as in за́мок and замо́к, which eSpeak NG ignores."""

from dtwcheck.text import espeak_words
from dtwcheck.text.word_parts import Letters, Part, Surroundings, foreign_sound

_ACUTE = "\N{COMBINING ACUTE ACCENT}"
# Each vowel letter's sound with the stress and without it.
_VOWELS = {
    "а": "aɐ", "о": "oɐ", "э": "ɛɪ", "е": "eɪ", "я": "aɪ", "ё": "oo", "и": "iɪ", "ы": "ɨɨ",
    "у": "uu", "ю": "uu",
}  # fmt: skip


def read(letters: Letters, tag: str, around: Surroundings) -> Part | None:
    plain = tuple(letter.replace(_ACUTE, "") for letter in letters)
    part = espeak_words.read(plain, tag, around)
    if part is None or plain == letters:
        return part
    vowels = [at for at, letter in enumerate(plain) if letter.lower() in _VOWELS]
    sounds = list(part.variants[0])
    nuclei = [at for at, sound in enumerate(sounds) if sound.stress is not None]
    if len(vowels) != len(nuclei):
        return part
    for letter, at in zip(vowels, nuclei, strict=True):
        marked = _ACUTE in letters[letter]
        if marked != (sounds[at].stress == 1):
            ipa = _VOWELS[plain[letter].lower()][not marked]
            sounds[at] = foreign_sound(ipa, sounds[at].letters, int(marked))
    return part if tuple(sounds) == part.variants[0] else Part((tuple(sounds),), "rules")
