"""Pruning in three stages, each of which discards words before the next one looks at them.

The stages are those of Nitsenko and Shelepov 2004, §6. The paper keeps the words whose class
string matches exactly. Here each stage scores the graph at its own level of detail and keeps the
words on paths near the best one, so that one misheard sound is not fatal.
"""

from dataclasses import dataclass

import numpy as np

from slukh.decoding.viterbi import IMPOSSIBLE, sweep
from slukh.graph.arcs import END, START
from slukh.graph.lexicon import SILENT_UNIT, Level, Lexicon
from slukh.graph.word_graph import WordGraph
from slukh.settings.values import DefaultSettings
from slukh.units import Floats, Ints

STAGES = 3
# Bounds the search after speech that fits a loop of many words in very many ways.
MOST_ARCS = 300
# The arcs of one path differ in score by no more than this.
_ROUNDING = 0.01


@dataclass(frozen=True)
class Stage:
    """What one stage kept, and the scores that it worked out on the way."""

    arcs: Ints
    scores: Floats
    """(frames, units) of the level's sounds."""
    rest: Floats
    """(times, columns): the best score from a node to the end; not filled in for `START`."""
    columns: Ints
    """The column of each node that the stage's arcs touch."""


def prune(
    graph: WordGraph,
    lexicon: Lexicon,
    arcs: Ints,
    posteriors: Floats,
    settings: DefaultSettings,
    *,
    coarsely: bool = True,
) -> list[Stage]:
    """Narrow `arcs` by v/р/ш/п/x, then by а/м, then phoneme by phoneme; or by the last alone."""
    stages = []
    for level, beam, most in (
        (lexicon.classes, settings.class_beam, None),
        (lexicon.vowels, settings.vowel_beam, None),
        (lexicon.phonemes, settings.phoneme_beam, MOST_ARCS),
    )[0 if coarsely else -1 :]:
        stages.append(narrow(graph, level, arcs, lexicon.words[arcs], posteriors, beam, most))
        arcs = stages[-1].arcs
    return stages


def narrow(
    graph: WordGraph,
    level: Level,
    arcs: Ints,
    words: Ints,
    posteriors: Floats,
    beam: float,
    most: int | None = None,
) -> Stage:
    """Keep the arcs whose best path, heard at this level, is within `beam` of the best of all."""
    scores = np.log(posteriors @ level.members)
    silence = scores[:, SILENT_UNIT].copy()
    columns, table, skips = _compact(graph, arcs, words)
    layout = level.chains, level.states, level.units

    # First words need no backward pass, since no path comes back to the start.
    costs, is_later = graph.costs[arcs], table[:, 0] != START
    later = np.ascontiguousarray(table[is_later][:, [1, 0, 2]]), costs[is_later]
    unused = np.zeros((len(scores) + 1, columns[-1] + 1), np.float32)
    tolls = graph.skip_costs
    back = skips[::-1, ::-1].copy(), tolls[::-1].copy()
    backward = scores[::-1].copy(), silence[::-1].copy(), *later, *back
    rest = sweep(*backward, *layout, END, -1, unused)[0][::-1].copy()

    through = sweep(scores, silence, table, costs, skips, tolls, *layout, START, 1, rest)[1]
    floor = through.max(initial=IMPOSSIBLE / 2) - beam
    if most is not None and len(through) > most:
        floor = max(floor, np.partition(through, -most)[-most] - _ROUNDING)
    return Stage(arcs[through >= floor], scores, rest, columns)


def arrivals(graph: WordGraph, level: Level, arcs: Ints, words: Ints, posteriors: Floats) -> Floats:
    """For each node, the best score of a path that has come that far when the audio ends."""
    scores = np.log(posteriors @ level.members)
    columns, table, skips = _compact(graph, arcs, words)
    unused = np.zeros((len(scores) + 1, columns[-1] + 1), np.float32)
    links = table, graph.costs[arcs], skips, graph.skip_costs
    layout = level.chains, level.states, level.units
    best = sweep(scores, scores[:, SILENT_UNIT].copy(), *links, *layout, START, 1, unused)[0]
    return np.where(np.diff(columns, prepend=-1), best[-1, columns], IMPOSSIBLE)


def _compact(graph: WordGraph, arcs: Ints, words: Ints) -> tuple[Ints, Ints, Ints]:
    """Most nodes of a large graph have been pruned away, and must cost no time.

    Returns a column for each node, and the arcs with their words and the skips in columns.
    """
    used, ends = np.zeros(graph.nodes, np.int32), graph.ends[arcs]
    used[ends] = used[graph.skips] = used[[START, END]] = 1
    columns = np.cumsum(used, dtype=np.int32) - np.int32(1)
    return columns, np.column_stack([columns[ends], words]), columns[graph.skips]
