"""Pruning in three stages, each of which discards words before the next one looks at them.

The stages are those of Nitsenko and Shelepov 2004, §6. The paper keeps the words whose class
string matches exactly. Here each stage scores the graph at its own level of detail and keeps the
words on paths near the best one, so that one misheard sound is not fatal.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from slukh.decoding.search.forward_backward import forward_backward
from slukh.decoding.search.viterbi import IMPOSSIBLE
from slukh.graph.lexicon import Level, Lexicon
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
    """(frames, units): the log probability of each of the level's sounds."""
    backward: Floats
    """(times, columns): the best score from a node to the end; not filled in for `START`."""
    columns: Ints
    """The column of each node that the stage's arcs touch."""


def beams_of(settings: DefaultSettings) -> tuple[float, ...]:
    """The beam of each stage, in log units."""
    return settings.class_beam, settings.vowel_beam, settings.phoneme_beam


def prune(
    graph: WordGraph, lexicon: Lexicon, arcs: Ints, posteriors: Floats, beams: Sequence[float]
) -> list[Stage]:
    """The stages that narrow `arcs` by v/р/ш/п/x, by а/м, then by phonemes.

    Given only one beam, it runs the phoneme stage alone.
    """
    stages, levels = [], (lexicon.classes, lexicon.vowels, lexicon.phonemes)[-len(beams) :]
    for level, beam in zip(levels, beams, strict=True):
        most = MOST_ARCS if level is lexicon.phonemes else None
        stages.append(prune_level(graph, level, arcs, lexicon.words[arcs], posteriors, beam, most))
        arcs = stages[-1].arcs
    return stages


def prune_level(
    graph: WordGraph,
    level: Level,
    arcs: Ints,
    words: Ints,
    posteriors: Floats,
    beam: float,
    most: int | None = None,
) -> Stage:
    """Keep the arcs whose best path, heard at this level, is within `beam` of the best of all."""
    return prune_scored(graph, level, arcs, words, np.log(posteriors @ level.members), beam, most)


def prune_scored(
    graph: WordGraph,
    level: Level,
    arcs: Ints,
    words: Ints,
    scores: Floats,
    beam: float,
    most: int | None,
) -> Stage:
    """The same, given the log probability of each of the level's sounds; (frames, units)."""
    columns, _, backward, through = forward_backward(
        graph, level, arcs, words, scores, backward=True
    )
    floor = through.max(initial=IMPOSSIBLE / 2) - beam
    if most is not None and len(through) > most:
        floor = max(floor, np.partition(through, -most)[-most] - _ROUNDING)
    return Stage(arcs[through >= floor], scores, backward, columns)


def forward_scores(
    graph: WordGraph, level: Level, arcs: Ints, words: Ints, posteriors: Floats
) -> Floats:
    """For each node, the best score of a path that has come that far when the audio ends."""
    scores = np.log(posteriors @ level.members)
    columns, forward, _, _ = forward_backward(graph, level, arcs, words, scores, backward=False)
    return np.where(columns >= 0, forward[-1, columns], IMPOSSIBLE)
