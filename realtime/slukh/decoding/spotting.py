"""Finds words anywhere in an utterance, whatever stands around them."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from slukh.decoding.viterbi import sweep, trace_back, trellis
from slukh.graph.arcs import END, START
from slukh.graph.grammar import Listening
from slukh.graph.lexicon import Level, level_of
from slukh.russian.pronunciation import ANY_WORD, pronounce
from slukh.units import Flags, Floats, Ints

# A graph is sifted if it has this many arcs, and this many for each different word.
MANY_ARCS, ARCS_A_WORD = 20_000, 4
# In log units. A word that falls this far short everywhere is in no phrase that could be accepted.
WIDEST_SHORTFALL = 30.0
MOST_SPOTS = 8


@dataclass(frozen=True)
class Spot:
    first: int
    likelihoods: Floats
    """Of the word's own sound, in each of its frames."""

    @property
    def last(self) -> int:
        return self.first + len(self.likelihoods)


def spots(posteriors: Floats, level: Level, allowance: float) -> Iterator[Spot]:
    """Where a word of the level falls short of the likeliest sounds by under so much a frame."""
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
    """A few words to spot. One with spaces is a phrase."""
    each = ([pronounce(word, before=ANY_WORD) for word in phrase.split()] for phrase in words)
    return level_of(
        [
            [sum((ways[-1] for ways in phrase), ())] if len(phrase) > 1 else phrase[0]
            for phrase in each
        ]
    )


def sifted(listening: Listening, posteriors: Floats, *, is_whole: bool = True) -> Ints:
    """Of a graph that uses its words many times, the paths whose every word is heard somewhere.

    Unless `is_whole`, a path need not reach the end.
    """
    lexicon, arcs = listening.grammar.lexicon, listening.arcs
    if len(arcs) < max(MANY_ARCS, ARCS_A_WORD * len(lexicon.outlines)):
        return arcs
    shortfalls = _shortfalls(posteriors, lexicon.phonemes)[lexicon.words[arcs]]
    for widest in WIDEST_SHORTFALL * np.array([1, 1.5, 2.5]):
        kept: Ints = arcs[shortfalls <= widest]
        links = np.concatenate([listening.graph.ends[kept], listening.graph.skips])
        is_live = _reached(links, START, listening.graph.nodes)
        if is_whole:
            is_live[is_live] = _reached(links[is_live, ::-1], END, listening.graph.nodes)
        if is_live[: len(kept)].any() or not is_whole:
            return kept.compress(is_live[: len(kept)])
    return arcs


def _shortfalls(posteriors: Floats, level: Level) -> Floats:
    """The least of each word, wherever it stands."""
    scores = np.minimum(np.log(posteriors @ level.members / posteriors.max(axis=1)[:, None]), 0)
    count = len(level.chains) - 1
    table = np.column_stack([np.zeros(count), np.ones(count), np.arange(count)]).astype(np.int32)
    free, rest = np.zeros(len(scores), np.float32), np.zeros((len(scores) + 1, 2), np.float32)
    no_skips = np.zeros((0, 2), np.int32), np.zeros(0, np.float32)
    layout = level.chains, level.states, level.units
    costs = np.zeros(count, np.float32)
    through: Floats = sweep(scores, free, table, costs, *no_skips, *layout, START, 1, rest)[1]
    return -through


def _reached(links: Ints, origin: int, nodes: int) -> Flags:
    """For each link, whether some others lead to it from the origin."""
    is_reached = np.zeros(nodes, np.bool_)
    is_reached[origin] = True
    sources, targets = links[:, 0].copy(), links[:, 1].copy()
    while (leaves := is_reached[sources]).any():
        is_reached[targets[leaves]] = True
        sources, targets = sources[~leaves], targets[~leaves]
    reached: Flags = is_reached[links[:, 0]]
    return reached
