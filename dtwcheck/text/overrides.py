"""Sounds that a teacher gives for a word: in IPA, in ARPAbet, or by another spelling."""

from collections.abc import Sequence
from dataclasses import replace

from dtwcheck.errors import TextError
from dtwcheck.phrases import phrase
from dtwcheck.text import espeak_words, languages, markup
from dtwcheck.text.english import sounds as english
from dtwcheck.text.letters import spread
from dtwcheck.text.readers import reader_for
from dtwcheck.text.rules import japanese
from dtwcheck.text.script import clusters, is_han, is_spoken
from dtwcheck.text.transcript import Pronunciation, Ruby
from dtwcheck.text.typed_ipa import has_ipa_symbols, ipa_variants
from dtwcheck.text.word_parts import Letters, Part, Surroundings, any_of


def given(letters: Letters, pronunciations: Sequence[str], tag: str) -> Part:
    """The letters said in any of the typed ways."""
    parts = [_given(letters, typed, tag) for typed in pronunciations]
    return replace(any_of(parts), source="override")


def as_ipa(letters: Letters, tag: str) -> Part:
    """Letters that are themselves IPA."""
    variants = ipa_variants(letters)
    if languages.is_english(tag):
        variants = list(map(english.from_ipa, variants))
    return Part(tuple(variants), "override")


def _given(letters: Letters, typed: str, tag: str) -> Part:
    is_english = languages.is_english(tag)
    # Pinyin's "er2" and "ao1" are ARPAbet too.
    syllable = languages.base(tag) in ("zh", "yue") and typed.islower() and " " not in typed
    if markup.is_arpabet(typed) and not syllable:
        sounds = english.from_arpabet(tuple(typed.upper().split()))
        return Part((english.spelled(letters, sounds),), "override")
    if typed.startswith("/") or has_ipa_symbols(typed) or (is_english and not typed.isascii()):
        place = english.spelled if is_english else lambda own, s: espeak_words.placed(s, own)
        return Part(
            tuple(place(letters, one) for one in as_ipa(clusters(typed), tag).variants), "override"
        )
    return _respelt(letters, typed, tag)


def _respelt(letters: Letters, typed: str, tag: str) -> Part:
    base, spelling = languages.base(tag), clusters(typed)
    if base == "ja" and (part := japanese.read_as(letters, typed)):
        return part
    part = reader_for(tag)(spelling, tag, Surroundings())
    if part is None or (base == "en" and part.source != "dictionary"):
        raise TextError(
            phrase(
                "{typed} is not a sound or a known spelling. {example_phrase}",
                typed=repr(typed[:40]),
                example_phrase=markup.EXAMPLE,
            )
        )
    if base == "en":
        variants = [english.spelled(letters, one) for one in part.variants]
    elif base in ("zh", "yue") and any(map(is_han, letters)):
        return _over_characters(letters, part, spelling)
    else:
        variants = [espeak_words.placed(one, letters) for one in part.variants]
    return Part(tuple(variants), "override", part.said)


def _over_characters(letters: Letters, part: Part, spelling: Letters) -> Part:
    """A reading in pinyin or Jyutping, with each syllable moved to its character."""
    shown = [at for at, letter in enumerate(letters) if is_spoken(letter)]
    starts = part.syllable_starts or (0,)
    shares = spread(shown, len(starts))

    def moved(sounds: Pronunciation) -> Pronunciation:
        owners = (sum(start <= sound.letters[0] for start in starts[1:]) for sound in sounds)
        return tuple(replace(s, letters=shares[at]) for s, at in zip(sounds, owners, strict=True))

    ruby = {
        share[0]: Ruby(share[0], share[-1] + 1, "".join(spelling[start:end]).strip(" '’-"))
        for share, start, end in zip(shares, starts, [*starts[1:], None], strict=True)
    }
    whole = (Ruby(shown[0], shown[-1] + 1, "".join(spelling)),)
    each = tuple(ruby.values()) if len(ruby) == len(starts) else whole
    return Part(tuple(map(moved, part.variants)), "override", part.said, each)
