"""The units that each language uses, which are the rivals that its sounds are weighed against."""

from functools import cache

from dtwcheck.text.inventory import ENGLISH_UNITS, UNITS, unit_of

# A language that is not listed gets these, and whatever else its text holds.
_COMMON = "p b t d k ɡ f v s z ʃ h m n l r j w a e i o u"
# What each adds to them / takes away.
_DIFFERENCES = {
    "ar": "ʔ ʕ ħ q θ ð dʒ x ɣ / p ɡ v e o",
    "ca": "ə ɛ ɔ ɾ β ð ɣ ʒ ŋ ɲ ʎ tʃ dʒ / h v",
    "cs": "ts tʃ c ɟ ɲ ŋ ʒ x oʊ / w",
    "cy": "θ ð x ç ŋ dʒ ə ɨ ɛ ɔ ɪ ʊ aɪ aʊ ɔɪ / z",
    "de": "ʁ ç x ts tʃ ŋ ə ɐ ɛ ɔ ɪ ʊ y ø œ aɪ aʊ ɔɪ / r w",
    "el": "θ ð x ɣ ç c ɲ ʎ ŋ ts / ʃ h w",
    "es": "θ x tʃ ɲ ʎ ŋ ɾ β ð ɣ aɪ aʊ eɪ / v z ʃ h",
    "et": "ɑ ɛ æ ɤ y ø ɲ ŋ aɪ / z w",
    "eu": "ɾ β ð ɣ ts tʃ ɲ ʎ x ɟ aɪ aʊ / v z h w",
    "fa": "ɑ x q ʔ tʃ dʒ / w",
    "fi": "æ y ø ŋ aɪ aʊ eɪ oʊ ɔɪ / z ʃ w",
    "fr": "ʁ ʒ ɲ ɥ y ø œ ə ɛ ɔ ɛ̃ ɑ̃ ɔ̃ / r h",
    "ga": "ɹ x ɲ tʃ dʒ ə ɐ ɑ ɛ ɔ ɪ ʊ aʊ / z",
    "hi": "pʰ tʰ kʰ ʈ ɖ tʃ tɕʰ dʒ ɾ ŋ ə ʌ ɛ ɔ ɪ ʊ ɛ̃ ɔ̃ / r w",
    "hu": "ts tʃ c ɟ ɲ ʒ ɑ ɛ y ø / w",
    "id": "tʃ dʒ ɲ ŋ ə ɛ aɪ aʊ / v z",
    "it": "ts dz tʃ dʒ ɲ ʎ ŋ ɾ ɛ ɔ / h",
    "ja": "ɾ ŋ ɲ ts ɕ tɕ dʑ ç ɯ / v ʃ l r u",
    "ka": "pʰ tʰ kʰ q ts tsʰ dz tʃ dʒ x ɣ / f j w",
    "ko": "pʰ tʰ kʰ tɕ tɕʰ dʑ ɕ ŋ ɾ ʌ ɯ ɛ / f v z ʃ r",
    "lt": "ts tʃ tɕ ɕ ʒ ɲ ɪ aɪ aʊ / h w",
    "lv": "ts tʃ c ɟ ɲ ʎ ʒ æ aɪ aʊ eɪ / h w",
    "mt": "ɹ x ts tʃ dʒ ə ɪ aɪ aʊ / w",
    "nl": "x ɣ ŋ ə ɑ ɛ ɔ ɪ y ø œ eɪ aʊ / ɡ",
    "pa": "pʰ tʰ kʰ ʈ ɖ tʃ tɕʰ dʒ ɾ ə ʌ ɛ ɔ ɪ ʊ ɑ̃ ɔ̃ / r w",
    "pl": "ts ʈʂ tɕ dʑ dʒ ʂ ʐ ɕ x ɲ ŋ ɛ ɔ ɨ ɔ̃ / ʃ h e o",
    "pt": "ʁ ɹ ɾ x ʒ tʃ dʒ ɲ ʎ ŋ ɐ ə ɨ ɛ ɔ ʊ ɑ̃ ɔ̃ aɪ aʊ eɪ oʊ ɔɪ / h r",
    "ro": "ts tʃ dʒ ʒ ɾ ə ɨ ɔ aɪ aʊ /",
    "ru": "ts tɕ ɕ ʒ x ɲ ɐ ɛ ɪ ɨ / h w",
    "sl": "ts tʃ ʒ x ə ɛ ɔ /",
    "sv": "ɕ ʂ x ŋ ə ɑ ɛ ɔ ɪ ʊ y ø œ / z ʃ w",
    "ta": "ʈ ɖ ɹ ʐ tʃ dʒ ɲ ŋ ʌ ɯ aɪ / f z ʃ h w",
    "tr": "tʃ dʒ ʒ ɟ ɾ æ ɯ y ø / w",
    "vi": "tʰ tʃ c x ɣ ɲ ŋ ə ɛ ɔ ɯ / ɡ ʃ r",
    "yue": "pʰ tʰ kʰ ts tsʰ ŋ ɐ ɛ ɔ ɪ ʊ y ø œ aɪ aʊ eɪ oʊ ɔɪ / b d ɡ v z ʃ r e o",
    "zh": "pʰ tʰ kʰ ts tsʰ ʈʂ ʈʂʰ tɕ tɕʰ ʂ ʐ ɕ x ŋ ɥ y ɹ̩ ɤ ə ɛ ɑ ʊ ɝ aɪ aʊ eɪ oʊ"
          " / b d ɡ v z ʃ h r e",
}  # fmt: skip
_OTHER_NAMES = {"eng": "en", "cmn": "zh", "zh-yue": "yue", "zh-hk": "yue"}


def base_language(tag: str) -> str:
    """The language without its accent: "pt" for pt-br."""
    first = tag.partition("-")[0]
    return _OTHER_NAMES.get(tag) or _OTHER_NAMES.get(first, first)


@cache
def units_of_language(tag: str) -> tuple[str, ...]:
    """In the inventory's order."""
    base = base_language(tag)
    if base == "en":
        return ENGLISH_UNITS
    added, _, removed = _DIFFERENCES.get(base, "").partition("/")
    sounds = {*_COMMON.split(), *added.split()} - set(removed.split())
    units = {unit_of(sound, base) for sound in sounds}
    return tuple(unit for unit in UNITS if unit in units)
