"""Step 3: choose one rule for each context, greedily, by the likelihood it gains in all takes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from dtwcheck.diagnosis.sound_chain import Chain
from dtwcheck.units import Floats, Ints

RULE_COST = 6.0  # nats that a rule must gain, in all its places together

_LARGE_GAIN = 30.0
_REACH = 2  # places; changes this close would claim the same frames
_ROUNDS = 3


@dataclass(frozen=True)
class Decoding:
    """What was decoded at each place of each take in turn."""

    said: Ints
    gains: Floats  # (places, units + 1), given what is said around each


def tempered(gains: Floats) -> Floats:
    """Gains clipped at 0 and compressed, so that one long sound does not outvote many."""
    return _LARGE_GAIN * np.log1p(gains.clip(0) / _LARGE_GAIN)


def decode_greedily(
    chains: Sequence[Chain], contexts: Ints, allowed: np.ndarray, pause: Callable[[], None]
) -> Decoding:
    """Choose each context's rule, and apply it in those of its places where it gains.

    The paper aligns everything again for each rule. Rules that do not touch cannot change each
    other's gain, so a round takes all such rules, the best first, and then aligns once.
    """
    edges = np.cumsum([len(chain.said) for chain in chains])[:-1]
    by_context = np.split(np.argsort(contexts, kind="stable"), np.bincount(contexts).cumsum()[:-1])
    undecided = np.ones(len(allowed), bool)
    gains = []
    for chain in chains:
        pause()
        gains.append(chain.gains())
    for _ in range(_ROUNDS):
        offered = tempered(np.concatenate(gains))
        totals = np.zeros(allowed.shape, np.float32)
        np.add.at(totals, contexts, offered)
        totals *= allowed & undecided[:, None]
        best, rules = totals.max(axis=1), totals.argmax(axis=1)
        said = np.concatenate([chain.said for chain in chains])
        claimed = np.zeros(len(said), bool)
        for context in np.argsort(-best, kind="stable")[: (best > RULE_COST).sum()].tolist():
            places = by_context[context][offered[by_context[context], rules[context]] > 0]
            if not claimed[places].any():
                said[places], undecided[context] = rules[context], False
                for place in places.tolist():
                    claimed[max(place - _REACH, 0) : place + _REACH + 1] = True
        for index, (chain, own) in enumerate(zip(chains, np.split(said, edges), strict=True)):
            if (own != chain.said).any():
                pause()
                chain.change(own)
                gains[index] = chain.gains()
    said, final = np.concatenate([chain.said for chain in chains]), np.concatenate(gains)
    # A later rule next door may have explained the same frames better.
    return Decoding(np.where(final[np.arange(len(said)), said] > 0, said, _asked(chains)), final)


def decode_each_alone(chains: Sequence[Chain], contexts: Ints, allowed: np.ndarray) -> Decoding:
    """For comparison: every place takes its own best candidate, in one pass."""
    gains = np.concatenate([chain.gains() for chain in chains])
    offered = np.where(allowed[contexts], gains, 0)
    said = np.where(offered.max(axis=1) > RULE_COST, offered.argmax(axis=1), _asked(chains))
    return Decoding(said, gains)


def _asked(chains: Sequence[Chain]) -> Ints:
    return np.concatenate([chain.take.unit for chain in chains])
