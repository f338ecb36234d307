"""The best word sequences among those that pruning kept, each with its alignment."""

import heapq
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import accumulate, count, pairwise

import numpy as np

from slukh.decoding.search.pruning import Stage
from slukh.decoding.search.viterbi import IMPOSSIBLE, align_word, extend, silence_scores
from slukh.graph.arcs import END, START, Arc
from slukh.graph.lexicon import SILENT_UNIT, Lexicon
from slukh.graph.word_graph import WordGraph
from slukh.units import Floats, Ints

# Bounds the time spent on speech that fits nothing well, and so fits very many paths equally.
MOST_STEPS = 400
# Covers the rounding of scores.
_SLACK = 0.05


@dataclass(frozen=True)
class Candidate:
    """A phrase, and the frames that each of its sounds takes."""

    arcs: tuple[Arc, ...]
    score: float
    units: Ints
    """The unit of each sound."""
    spans: Ints
    """(sounds, 2): each sound's first frame and the frame after its last."""
    path: Ints
    """The unit of each frame, silence included."""
    word_lengths: tuple[int, ...] = ()
    """How many of the sounds belong to each arc."""

    def word_spans(self) -> list[tuple[int, int]]:
        """Each word's first frame and the frame after its last."""
        spans, edges = self.spans.tolist(), [0, *accumulate(self.word_lengths)]
        return [(spans[first][0], spans[last - 1][1]) for first, last in pairwise(edges)]

    def timed_words(self) -> list[tuple[str, int, int]]:
        """Each written word's text, its first frame and the frame after its last."""
        words: list[tuple[str, int, int]] = []
        for arc, (first, last) in zip(self.arcs, self.word_spans(), strict=True):
            if arc.text:
                words.append((arc.text, first, last))
            elif words:
                # The later words of something like «ЖКХ» have no text of their own.
                words[-1] = (*words[-1][:2], last)
        return words


@dataclass(frozen=True)
class _Prefix:
    """A partial hypothesis: its last arc, its best score at each time, and its parent."""

    arc: int
    scores: Floats
    before: "_Prefix | None"


def n_best(graph: WordGraph, lexicon: Lexicon, stage: Stage, beam: float) -> Iterator[Candidate]:
    """Yield the phrases within `beam` of the best one, in falling order of score."""
    return (_align(graph, lexicon, stage.scores, p) for p in _search(graph, lexicon, stage, beam))


def n_best_words(
    graph: WordGraph, lexicon: Lexicon, stage: Stage, beam: float
) -> Iterator[tuple[tuple[Arc, ...], float]]:
    """The words and score of each phrase that `n_best` would yield, without aligning it."""
    for phrase in _search(graph, lexicon, stage, beam):
        arcs, prefix = [], phrase
        while prefix.before is not None:
            arcs.append(graph.arcs[prefix.arc])
            prefix = prefix.before
        yield tuple(arcs[::-1]), float(phrase.scores[-1])


def _search(graph: WordGraph, lexicon: Lexicon, stage: Stage, beam: float) -> Iterator[_Prefix]:
    """A* over word prefixes.

    Its estimate of the rest of a path comes from the backward pass of pruning and is exact, so it
    takes about one step for each word of each phrase.
    """
    leaving = defaultdict(list)
    for arc, source in zip(stage.arcs.tolist(), graph.ends[stage.arcs, 0].tolist(), strict=True):
        leaving[source].append(arc)

    # Of two equal entries the later goes first, so that ties are followed to their end.
    order = count(step=-1)
    root = _Prefix(-1, silence_scores(stage.scores), None)
    queue: list[tuple[float, int, int | None, _Prefix]] = [(0.0, next(order), START, root)]
    floor = -np.inf
    for _ in range(MOST_STEPS):
        if not queue or -queue[0][0] < floor:
            return
        cost, _, node, prefix = heapq.heappop(queue)
        if node is None:
            floor = max(floor, -cost - beam)
            yield prefix
            continue
        reach = graph.epsilon_closure[node]
        if END in reach and prefix is not root:
            whole = replace(prefix, scores=prefix.scores - np.float32(reach[END]))
            heapq.heappush(queue, (_cost(whole.scores[-1]), next(order), None, whole))
        arcs = [arc for near in reach for arc in leaving.get(near, ())]
        if arcs:
            targets = graph.ends[arcs, 1]
            after = extend(
                stage.scores, lexicon.phonemes.arrays, lexicon.words[arcs], prefix.scores
            )
            weights = np.array(
                [reach[source] for source in graph.ends[arcs, 0].tolist()], np.float32
            )
            after -= (graph.costs[arcs] + weights)[:, None]
            totals = (after + stage.backward[:, stage.columns[targets]].T).max(axis=1)
            floor = max(floor, float(totals.max()) - beam - _SLACK)
            for row in np.flatnonzero(totals > max(floor - _SLACK, IMPOSSIBLE / 2)).tolist():
                longer = _Prefix(arcs[row], after[row], prefix)
                heapq.heappush(queue, (_cost(totals[row]), next(order), int(targets[row]), longer))


def _cost(score: float) -> float:
    """A score's priority in the queue, rounded so that sums taken in another order still tie."""
    return -round(float(score), 2)


def _align(graph: WordGraph, lexicon: Lexicon, scores: Floats, phrase: _Prefix) -> Candidate:
    """A phrase as a candidate, with the Viterbi alignment of its sounds."""
    arcs, units, spans = [], [], list[tuple[int, int]]()
    prefix, end = phrase, len(scores)
    while prefix.before is not None:
        word = int(lexicon.words[prefix.arc])
        chain, times = align_word(scores[:end], lexicon.phonemes, word, prefix.before.scores)
        arcs.append(graph.arcs[prefix.arc])
        units.append(chain)
        spans[:0] = pairwise(times)
        prefix, end = prefix.before, spans[0][0]
    all_units, all_spans = np.concatenate(units[::-1]), np.array(spans, np.int32)
    path = np.full(len(scores), SILENT_UNIT, np.int32)
    for unit, (first, last) in zip(all_units.tolist(), spans, strict=True):
        path[first:last] = unit
    score, lengths = float(phrase.scores[-1]), tuple(map(len, units[::-1]))
    return Candidate(tuple(arcs[::-1]), score, all_units, all_spans, path, lengths)
