"""Texts that a take must be told between, such as the two words of a pair."""

from collections.abc import Mapping
from dataclasses import replace

from dtwcheck.text.inventory import unit_of
from dtwcheck.text.transcript import Pronunciation, Transcript, Word


def set_apart(transcripts: Mapping[str, Transcript]) -> dict[str, Transcript]:
    """Each text less the further variants that sound like a rival's word in the same place.

    British "cheater" is "cheetah". Whoever sets the two against each other means the accent that
    tells them apart.
    """

    def own(word: Word, at: int, language: str) -> Word:
        def units(sounds: Pronunciation) -> tuple[str, ...]:
            return tuple(unit_of(sound.ipa, language) for sound in sounds)

        usual = units(word.variants[0])
        rivals = (rival for other in transcripts.values() for rival in other.words[at : at + 1])
        taken = {
            units(way) for one in rivals if units(one.variants[0]) != usual for way in one.variants
        }
        kept = (way for way in word.variants[1:] if units(way) not in taken)
        return replace(word, variants=(word.variants[0], *kept))

    return {
        text: replace(one, words=tuple(own(w, at, one.language) for at, w in enumerate(one.words)))
        for text, one in transcripts.items()
    }
