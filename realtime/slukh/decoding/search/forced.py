"""Forced alignment of a known sequence of words, each in whichever of its pronunciations fits."""

from collections.abc import Container, Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np

from slukh.decoding.search.nbest import Candidate, n_best
from slukh.decoding.search.pruning import prune_level
from slukh.graph.arcs import END, START, Arc
from slukh.graph.lexicon import Level, Lexicon, level_of
from slukh.graph.word_graph import GraphBuilder, WordGraph
from slukh.russian.pronunciation import ANY_WORD, Pronunciation, pronounce, with_any_stress
from slukh.units import Floats

Words = tuple[tuple[Pronunciation, ...], ...]
"""Each word's pronunciations."""


def pronounced(words: Sequence[str], any_stress: Container[str] = ()) -> Words:
    """The pronunciations of some words in a row. Those in `any_stress` ignore their stress mark."""
    pairs = zip(words, [*[ANY_WORD] * (len(words) - 1), None], strict=True)
    return tuple((with_any_stress if w in any_stress else pronounce)(w, before=n) for w, n in pairs)


def force_align(words: Words, posteriors: Floats) -> tuple[Candidate, Level] | None:
    """The best alignment, and the level of its units; None if there are too few frames."""
    (graph, level), arcs = _in_a_row(words), np.arange(len(words), dtype=np.int32)
    stage = prune_level(graph, level, arcs, arcs, posteriors, 1.0)
    best = next(n_best(graph, Lexicon(arcs, level, level, level), stage, 0), None)
    return (best, level) if best else None


@lru_cache(maxsize=128)
def _in_a_row(words: Words) -> tuple[WordGraph, Level]:
    builder = GraphBuilder()
    nodes = [START, *builder.some_nodes(len(words) - 1), END]
    builder.arcs += [Arc(source, target, "", "", "") for source, target in pairwise(nodes)]
    return builder.build(), level_of(words)
