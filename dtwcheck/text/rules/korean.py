"""Korean: Hangul, with the standard language's sound changes between syllables."""

from dataclasses import dataclass

from dtwcheck.text.inventory import LONG
from dtwcheck.text.number_words import spelt_out
from dtwcheck.text.rules import han
from dtwcheck.text.transcript import Pronunciation, Sound
from dtwcheck.text.word_parts import Letters, Part, Surroundings, distinct, foreign_sound

_FIRST_SYLLABLE = 0xAC00
_ONSETS = "ㄱㄲㄴㄷㄸㄹㅁㅂㅃㅅㅆㅇㅈㅉㅊㅋㅌㅍㅎ"
_VOWELS = "ㅏㅐㅑㅒㅓㅔㅕㅖㅗㅘㅙㅚㅛㅜㅝㅞㅟㅠㅡㅢㅣ"
_CODAS = (
    "", "ㄱ", "ㄲ", "ㄱㅅ", "ㄴ", "ㄴㅈ", "ㄴㅎ", "ㄷ", "ㄹ", "ㄹㄱ", "ㄹㅁ", "ㄹㅂ", "ㄹㅅ",
    "ㄹㅌ", "ㄹㅍ", "ㄹㅎ", "ㅁ", "ㅂ", "ㅂㅅ", "ㅅ", "ㅆ", "ㅇ", "ㅈ", "ㅊ", "ㅋ", "ㅌ", "ㅍ",
    "ㅎ",
)  # fmt: skip
_ONSET_IPA = dict(zip(_ONSETS, "k k͈ n t t͈ ɾ m p p͈ s s͈ . tɕ tɕ͈ tɕʰ kʰ tʰ pʰ h".split(), strict=True))  # noqa: SIM905
_VOWEL_IPA = dict(
    zip(_VOWELS, "a ɛ ja jɛ ʌ e jʌ je o wa wɛ we jo u wʌ we wi ju ɯ ɰi i".split(), strict=True)  # noqa: SIM905
)
_VOICED = {"k": "ɡ", "t": "d", "p": "b", "tɕ": "dʑ"}
_CODA_IPA = {"ㄱ": "k", "ㄴ": "n", "ㄷ": "t", "ㄹ": "l", "ㅁ": "m", "ㅂ": "p", "ㅇ": "ŋ"}
# Only seven consonants end a syllable.
_CLOSED = {
    **dict.fromkeys(("ㄲ", "ㅋ", "ㄱㅅ", "ㄹㄱ"), "ㄱ"), **dict.fromkeys("ㅅㅆㅈㅊㅌㅎ", "ㄷ"),
    **dict.fromkeys(("ㅍ", "ㅂㅅ", "ㄹㅍ"), "ㅂ"), "ㄹㅁ": "ㅁ",
}  # fmt: skip
_ASPIRATED = {"ㄱ": "ㅋ", "ㄷ": "ㅌ", "ㅂ": "ㅍ", "ㅈ": "ㅊ"}
_TENSE = {"ㄱ": "ㄲ", "ㄷ": "ㄸ", "ㅂ": "ㅃ", "ㅅ": "ㅆ", "ㅈ": "ㅉ"}
_NASAL = {"ㄱ": "ㅇ", "ㄷ": "ㄴ", "ㅂ": "ㅁ"}
_PALATAL = {"ㄷ": "ㅈ", "ㅌ": "ㅊ"}
# Compounds and stems that the rules alone misread, respelt with as many syllables.
_RESPELT = {
    "맛없": "마덦", "밟다": "밥다", "밟고": "밥고", "꽃잎": "꼰닢", "나뭇잎": "나문닢",
    "십육": "심뉵", "색연필": "생년필", "담요": "담뇨", "한국요리": "한궁뇨리", "서울역": "서울력",
    "첫인상": "처딘상", "의견란": "의견난", "여권": "여꿘", "글자": "글짜", "물고기": "물꼬기",
    "비빔밥": "비빔빱",
}  # fmt: skip
_NATIVE_COUNTERS = ("개", "명", "살", "시", "마리", "권", "잔", "병", "장", "사람")


@dataclass
class HangulSyllable:
    """One written syllable."""

    onset: str
    vowel: str
    coda: str
    letters: tuple[int, ...]
    onset_letters: tuple[int, ...]  # with the syllable before, if the consonant came from it


def read(letters: Letters, tag: str, around: Surroundings) -> Part | None:
    def number(digits: str, following: str) -> str:
        counter = following or around.following
        if digits.isdigit() and 0 < int(digits[:3]) < 100 and counter.startswith(_NATIVE_COUNTERS):
            return spelt_out(int(digits[:3]), "ko", "cardinal-native-attributive").replace(" ", "")
        months = {"6": "유", "10": "시"} if counter.startswith("월") else {}
        return months.get(digits) or han.number_in("ko", digits)

    return han.read_runs(
        letters, lambda start, end: _read(han.characters(letters, start, end, number)), _no_latin
    )


def _no_latin(start: int, end: int) -> None:
    return None


def _read(found: han.Characters) -> Part | None:
    text = "".join(character for character, _ in found)
    if not (text and all("가" <= character <= "힣" for character in text)):
        return None
    for spelt, said in _RESPELT.items():
        text = text.replace(spelt, said)
    blocks = [_block(character, own) for character, (_, own) in zip(text, found, strict=True)]
    for block, following in zip(blocks, blocks[1:], strict=False):
        _join(block, following)
    blocks[-1].coda = _closed(blocks[-1].coda)
    variants = distinct([_sounds(blocks, careful=True), _sounds(blocks, careful=False)])
    return Part(variants, "rules", "".join(map(_syllable, blocks)))


def _block(syllable: str, letters: tuple[int, ...]) -> HangulSyllable:
    rest, coda = divmod(ord(syllable) - _FIRST_SYLLABLE, len(_CODAS))
    onset, vowel = divmod(rest, len(_VOWELS))
    said = "ㅣ" if _VOWELS[vowel] == "ㅢ" and _ONSETS[onset] != "ㅇ" else _VOWELS[vowel]
    return HangulSyllable(_ONSETS[onset], said, _CODAS[coda], letters, letters)


def _syllable(block: HangulSyllable) -> str:
    row = _ONSETS.index(block.onset) * len(_VOWELS) + _VOWELS.index(block.vowel)
    return chr(_FIRST_SYLLABLE + row * len(_CODAS) + _CODAS.index(block.coda))


def _closed(coda: str) -> str:
    return _CLOSED.get(coda, coda[:1])


def _join(block: HangulSyllable, following: HangulSyllable) -> None:
    """Change the end of one syllable and the start of the next as they change each other."""
    coda, onset, written = block.coda, following.onset, block.coda
    if coda.endswith("ㅎ") and (onset in _ASPIRATED or onset in "ㅅㅇ"):
        coda, onset = coda[:-1], _ASPIRATED.get(onset, onset.replace("ㅅ", "ㅆ"))
    elif (
        onset == "ㅎ"
        and coda
        and (stop := coda[-1] if coda[-1] in _ASPIRATED else _closed(coda)) in _ASPIRATED
    ):
        coda = coda[:-1] if coda[-1] in _ASPIRATED else ""
        onset = "ㅊ" if (written, following.vowel) == ("ㄷ", "ㅣ") else _ASPIRATED[stop]
    if onset == "ㅇ" and coda and coda != "ㅇ":
        coda, onset = coda[:-1], "ㅆ" if coda[1:] == "ㅅ" else coda[-1]
        onset = _PALATAL.get(onset, onset) if following.vowel == "ㅣ" else onset
        following.onset_letters = block.letters
    stem = coda in ("ㄴㅈ", "ㄹㅁ", "ㄹㅂ", "ㄹㅌ", "ㄹㄱ")
    coda = "ㄹ" if (coda, onset) == ("ㄹㄱ", "ㄱ") else _closed(coda)
    if coda in _NASAL or stem:
        onset = _TENSE.get(onset, onset)
    if {coda, onset} == {"ㄴ", "ㄹ"}:
        coda = onset = "ㄹ"
    elif onset == "ㄹ" and coda not in ("", "ㄹ"):
        onset = "ㄴ"
    block.coda, following.onset = _NASAL.get(coda, coda) if onset in "ㄴㅁ" else coda, onset


def _sounds(blocks: list[HangulSyllable], *, careful: bool) -> Pronunciation:
    """Everyday speech drops h between voiced sounds, and says 의 as i after a word's start."""
    sounds: list[Sound] = []
    for block in blocks:
        last = sounds[-1].ipa if sounds else ""
        voiced = bool(last) and last not in ("k", "t", "p")
        onset, vowel = _ONSET_IPA[block.onset], _VOWEL_IPA[block.vowel]
        if onset[0] == "s" and vowel[0] in "ij":
            onset = "ɕ" + onset[1:]
        if "ɕ" in onset or (
            not careful and (vowel == "ɰi" and last or vowel == "je" and onset != ".")
        ):
            vowel = vowel.lstrip("jɰ")
        if last in ("l", "n", "m") and onset == last.replace("l", "ɾ"):
            both = dict.fromkeys(sounds[-1].letters + block.letters)
            sounds[-1] = foreign_sound(last + LONG, both)
        elif onset != "." and (careful or not (voiced and onset == "h")):
            said = _VOICED.get(onset, onset) if voiced else onset
            sounds.append(foreign_sound(said, block.onset_letters))
        sounds += [
            foreign_sound(ipa, block.letters) for ipa in vowel + _CODA_IPA.get(block.coda, "")
        ]
    return tuple(sounds)
