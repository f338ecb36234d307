"""Revising: a transcript is aligned with the phonemes, which have the last say on doubtful words.

One search over a small graph does it all. A word may be left out, so that what a transcriber made
up or repeated goes, and any words may become one of the user's own.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from slukh.acoustics.evidence import Evidence
from slukh.decoding.confidence.model import logistic
from slukh.decoding.search.nbest import n_best
from slukh.decoding.search.pruning import prune_level
from slukh.errors import InputError
from slukh.graph.arcs import END, START, Arc
from slukh.graph.lexicon import compile_lexicon
from slukh.graph.word_graph import GraphBuilder
from slukh.russian.morphology import is_known
from slukh.russian.reading import Reading, read
from slukh.transcription.own_words import OwnWords

# In log units, as are the next two: what it costs to leave a word out. A short one is often faint.
DROP_COST = 18.0
# What the user's own word gains over real words that it sounds like, and over an unknown one.
OWN_BONUS, OWN_OVER_UNKNOWN = 6.0, 25.0
# A number in digits may be read in hundreds of ways.
MOST_READINGS = 40
# The encoder is sure of no phoneme in a noise. A text's fit is the log probability of the likeliest
# ones in a frame of speech, less this much of the words' deficit. At the second, the odds are even.
DEFICIT_WEIGHT, NOISE_FIT, STEEPNESS = 0.3, -1.25, 6.0


@dataclass(frozen=True)
class Revised:
    """The words that fit some evidence, and how well."""

    words: list[tuple[str, int, int]]
    """Each word's text, its first frame and the frame after its last."""
    confidence: float
    """How likely it is that they were said, and were not made up for a noise."""


def revise(
    words: Sequence[str],
    evidence: Evidence,
    own: OwnWords,
    pronunciations: Mapping[str, list[Reading]],
) -> Revised | None:
    """The best of what may be made of some words; None if none of them fits the evidence."""
    builder, posteriors = GraphBuilder(), evidence.posteriors
    nodes = [START, *builder.some_nodes(len(words) - 1), END]

    def add(first: int, last: int, text: str, readings: Sequence[Reading], cost: float) -> None:
        for reading in filter(None, readings[:MOST_READINGS]):
            inner = [nodes[first], *builder.some_nodes(len(reading) - 1), nodes[last]]
            for place, said in enumerate(reading):
                written, paid = ("", 0.0) if place else (text, cost)
                builder.arcs.append(
                    Arc(inner[place], inner[place + 1], said, written, "", None, paid)
                )

    for place, word in enumerate(words):
        builder.epsilon(nodes[place], nodes[place + 1], DROP_COST)
        with suppress(InputError):
            add(place, place + 1, word, read(word, pronunciations, shouted=False), 0.0)
    for match in own.near(words):
        bonus = (
            OWN_BONUS if all(map(is_known, words[match.first : match.last])) else OWN_OVER_UNKNOWN
        )
        add(match.first, match.last, match.text, match.readings, -bonus * match.likeness)
    if not builder.arcs:
        return None

    graph = builder.build()
    lexicon, arcs = compile_lexicon(graph), np.arange(len(graph.arcs), dtype=np.int32)
    stage = prune_level(graph, lexicon.phonemes, arcs, lexicon.words, posteriors, 1.0)
    if (best := next(n_best(graph, lexicon, stage, 0), None)) is None:
        return None
    likeliest, spoken = np.log(posteriors.max(axis=1)), evidence.spoken
    deficit = (likeliest - stage.scores[range(len(best.path)), best.path]).clip(0).sum()
    fit = (likeliest[spoken].sum() - DEFICIT_WEIGHT * deficit) / spoken.sum()
    return Revised(best.timed_words(), logistic(STEEPNESS * (fit - NOISE_FIT)))
