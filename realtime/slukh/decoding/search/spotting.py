"""Keyword spotting: finds words anywhere in an utterance, whatever stands around them."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from slukh.decoding.search.viterbi import trace_back, trellis
from slukh.graph.lexicon import Level, level_of
from slukh.russian.pronunciation import ANY_WORD, pronounce
from slukh.units import Floats

MOST_SPOTS = 8


@dataclass(frozen=True)
class Spot:
    """A place where a keyword was spotted, from the frame `first` on."""

    first: int
    likelihoods: Floats
    """(frames,): the likelihood of the sound that the word puts in each frame."""

    @property
    def last(self) -> int:
        """The frame after its last."""
        return self.first + len(self.likelihoods)


def spots(posteriors: Floats, level: Level, allowance: float) -> Iterator[Spot]:
    """The places where a word of the level is spotted.

    There its mean log likelihood per frame is within `allowance` of the likeliest phonemes'.
    """
    likelihoods = posteriors @ level.members
    scores = np.log(likelihoods / posteriors.max(axis=1, keepdims=True))
    scores = np.minimum(scores, 0) + np.float32(allowance)
    entry = np.zeros(len(scores) + 1, np.float32)
    for units in (way for word in range(len(level.chains) - 1) for way in level.ways(word)):
        held = trellis(scores, units, entry)
        ended = held[:, -1].copy()
        for _ in range(MOST_SPOTS):
            end = int(ended.argmax())
            if ended[end] <= 0:
                break
            entered = trace_back(held, entry, end)
            path = np.repeat(units, np.diff(entered, append=end))
            first = int(entered[0])
            yield Spot(first, likelihoods[np.arange(first, end), path])
            ended[first + 1 : end + len(units)] = 0


@lru_cache(maxsize=32)
def words_level(words: tuple[str, ...]) -> Level:
    """The state chains of a few keywords, for `spots`. A keyword with spaces is a phrase."""
    each = ([pronounce(word, before=ANY_WORD) for word in phrase.split()] for phrase in words)
    return level_of(
        [
            [sum((ways[-1] for ways in phrase), ())] if len(phrase) > 1 else phrase[0]
            for phrase in each
        ]
    )
