"""Filler alignment: where the commands and the skip words of an utterance lie.

Skip words may stand at any node of the graph, which would multiply its size. So a first search
passes over whatever may be one, and a second aligns its best few results with real skip words.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice, pairwise

import numpy as np

from slukh.decoding.disfluency.garbage import without_fillers
from slukh.decoding.search.beam_search import preselect
from slukh.decoding.search.nbest import n_best, n_best_words
from slukh.decoding.search.pruning import beams_of, prune, prune_level
from slukh.graph.arcs import END, START, Arc
from slukh.graph.compiling import ADDRESS
from slukh.graph.grammar import CHAIN_COST, ActiveGrammar, Grammar
from slukh.graph.lexicon import compile_lexicon
from slukh.graph.word_graph import GraphBuilder
from slukh.settings.values import DefaultSettings
from slukh.units import Floats

MOST_RESULTS = 12
# In log units. Without it, a breath or the end of a word passes for «ну».
FILLER_COST = 5.0


@dataclass(frozen=True)
class AlignedWord:
    """A word, or a run of skip words, and its frames."""

    arc: Arc | None
    first: int
    last: int
    piece: int
    """The index of the command that it is in; a run of skip words has -1."""
    said: str
    """Its words, run together."""
    score: float


def align_fillers(
    posteriors: Floats,
    active: ActiveGrammar,
    settings: DefaultSettings,
    *,
    has_fillers: bool = True,
    at_address: bool = False,
) -> list[AlignedWord]:
    """The words of the best path, in order. With `at_address`, a wake word is a piece by itself."""
    grammar, graph = active.grammar, active.graph
    passing = without_fillers(posteriors, grammar) if has_fillers else posteriors
    stage = prune(graph, grammar.lexicon, preselect(active, passing), passing, beams_of(settings))[
        -1
    ]
    is_spotted = passing is not posteriors
    found = n_best_words(graph, grammar.lexicon, stage, settings.phoneme_beam)
    results = [arcs for arcs, _ in islice(found, MOST_RESULTS if is_spotted else 1)]
    fillers = grammar.skip_words if is_spotted else ()
    builder, originals = GraphBuilder(), dict[tuple[int, int], tuple[Arc, int]]()
    for arcs in results:
        nodes = [builder.node() for _ in range(len(arcs) + 1)]
        builder.epsilon(START, nodes[0])
        builder.epsilon(nodes[-1], END)
        pieces = _pieces(arcs, grammar, at_address=at_address)
        for arc, piece, before, ends in zip(
            arcs, pieces, [0, *pieces], pairwise(nodes), strict=False
        ):
            originals[ends] = arc, piece
            cost = CHAIN_COST * (piece > before)
            builder.arcs.append(arc._replace(source=ends[0], target=ends[1], cost=cost))
        builder.arcs += [Arc(n, n, w, "", "", cost=FILLER_COST) for n in nodes for w in fillers]
    small = builder.build()
    lexicon, every = compile_lexicon(small), np.arange(len(small.arcs), dtype=np.int32)
    stage = prune_level(small, lexicon.phonemes, every, lexicon.words, posteriors, 1)
    best = next(n_best(small, lexicon, stage, 1), None)
    if best is None:
        return []
    aligned: list[AlignedWord] = []
    scores = stage.scores[range(len(best.path)), best.path]
    for word, (first, last) in zip(best.arcs, best.word_spans(), strict=True):
        original, piece = originals.get((word.source, word.target), (None, -1))
        said, start = word.word, first
        if original is None and aligned and aligned[-1].arc is None:
            said, start = aligned[-1].said + said, aligned.pop().first
        aligned.append(
            AlignedWord(original, start, last, piece, said, float(scores[start:last].sum()))
        )
    return aligned


def _pieces(arcs: Sequence[Arc], grammar: Grammar, *, at_address: bool) -> list[int]:
    """The index of each word's command. One begins where the graph has no way on from the last."""
    pieces = [0]
    for before, after in pairwise(arcs):
        is_addressed = at_address and before.command == ADDRESS != after.command
        is_new = is_addressed or after.source not in grammar.graph.epsilon_closure[before.target]
        pieces.append(pieces[-1] + is_new)
    return pieces
