"""The kernels and the search against plain twins that list every phrase."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from slukh import load_settings
from slukh.decoding.search.nbest import n_best
from slukh.decoding.search.pruning import beams_of, prune
from slukh.decoding.search.viterbi import extend, trace_back, trellis
from slukh.graph.arcs import END, START, Arc
from slukh.graph.lexicon import compile_lexicon
from slukh.graph.word_graph import GraphBuilder
from slukh.russian.phonemes import PHONEMES

WORDS = ["да", "он", "ура", "ас", "и", "оса"]
WIDE = {"class_beam": 1e4, "vowel_beam": 1e4, "phoneme_beam": 1e4}
seeds = st.integers(0, 2**32)


def plain_chain(scores, units, entry):
    """The best score at each time for having just said `units`, each for a frame or more."""
    for unit in units:
        entry = [
            max((entry[s] + scores[s:t, unit].sum() for s in range(t)), default=-np.inf)
            for t in range(len(entry))
        ]
    return np.array(entry)


def plain_word(scores, level, word, entry):
    chains = range(level.chains[word], level.chains[word + 1])
    ways = [level.units[level.states[c] : level.states[c + 1]] for c in chains]
    said = np.max([plain_chain(scores, units, entry) for units in ways], axis=0)
    return np.maximum(said, plain_chain(scores, [0], said))


def plain_phrases(graph, lexicon, level, scores):
    """The score of every path that fits in the frames, by its arcs."""
    found = {}

    def walk(node, arcs, entry):
        if node == END:
            found[arcs] = max(entry[-1], found.get(arcs, -np.inf))
        for (source, target), weight in zip(graph.epsilons, graph.epsilon_weights, strict=True):
            if source == node:
                walk(target, arcs, entry - weight)
        for index, arc in enumerate(graph.arcs):
            if arc.source == node:
                after = plain_word(scores, level, lexicon.words[index], entry)
                if np.isfinite(after).any():
                    walk(arc.target, (*arcs, index), after)

    walk(START, (), np.insert(np.cumsum(scores[:, 0]), 0, 0))
    return found


def random_case(seed, *, loop):
    rng, builder = np.random.default_rng(seed), GraphBuilder()
    nodes = [START, builder.node(), builder.node(), END]
    pairs = [(0, 1), (1, 2), (2, 3), (0, 3), *(sorted(rng.permutation(4)[:2]) for _ in range(2))]
    for number, (a, b) in enumerate(pairs + [(2, 1)] * loop):
        builder.arcs.append(Arc(nodes[a], nodes[b], str(rng.choice(WORDS)), "", str(number)))
    for a, b in [(2, 3), (0, 1), (1, 3)][: rng.integers(3)]:
        builder.epsilon(nodes[a], nodes[b], float(rng.choice([0, 0.5, 3])))
    graph = builder.build()
    posteriors = rng.dirichlet(np.full(len(PHONEMES), 0.3), rng.integers(8, 13)) + 1e-6
    every_arc = np.arange(len(graph.arcs), dtype=np.int32)
    return graph, compile_lexicon(graph), every_arc, posteriors.astype(np.float32)


@given(seeds)
def test_trellis_and_its_trace_agree_with_the_plain_chain(seed):
    rng = np.random.default_rng(seed)
    scores, entry = -rng.random((9, 4), np.float32), -rng.random(10, np.float32)
    units = rng.integers(4, size=rng.integers(1, 6), dtype=np.int32)
    held, expected = trellis(scores, units, entry), plain_chain(scores, units, entry)
    np.testing.assert_allclose(held[len(units) :, -1], expected[len(units) :], rtol=1e-5)

    times = [*trace_back(held, entry, 9), 9]
    along = sum(
        scores[a:b, unit].sum() for unit, a, b in zip(units, times, times[1:], strict=False)
    )
    assert min(np.diff(times)) >= 1
    assert entry[times[0]] + along == pytest.approx(expected[9], rel=1e-5)


@given(seeds)
def test_extend_agrees_with_the_plain_word(seed):
    _, lexicon, _, posteriors = random_case(seed, loop=False)
    level = lexicon.phonemes
    scores = np.log(posteriors @ level.members)
    entry = -np.random.default_rng(seed).random(len(scores) + 1, np.float32)
    after = extend(scores, level.arrays, lexicon.words, entry)
    expected = [plain_word(scores, level, word, entry) for word in lexicon.words]
    np.testing.assert_allclose(np.maximum(after, -1e9), np.maximum(expected, -1e9), rtol=1e-5)


@given(seeds, st.booleans(), st.floats(0.5, 8))
def test_each_stage_keeps_just_the_arcs_on_paths_within_its_beam(seed, loop, beam):
    graph, lexicon, arcs, posteriors = random_case(seed, loop=loop)
    name, stage = list(enumerate(WIDE))[seed % 3][::-1]
    level = [lexicon.classes, lexicon.vowels, lexicon.phonemes][stage]
    kept = prune(graph, lexicon, arcs, posteriors, beams_of(load_settings(**WIDE | {name: beam})))[
        stage
    ]
    phrases = plain_phrases(graph, lexicon, level, kept.scores)
    floor = max(phrases.values()) - beam
    surely, possibly = (
        {arc for path, score in phrases.items() if score >= floor + slack for arc in path}
        for slack in (1e-3, -1e-3)
    )
    assert surely <= set(kept.arcs) <= possibly


@given(seeds, st.booleans())
def test_search_gives_every_phrase_in_order_with_an_alignment_worth_its_score(seed, loop):
    graph, lexicon, arcs, posteriors = random_case(seed, loop=loop)
    stage = prune(graph, lexicon, arcs, posteriors, beams_of(load_settings(**WIDE)))[-1]
    expected = plain_phrases(graph, lexicon, lexicon.phonemes, stage.scores)
    found = list(n_best(graph, lexicon, stage, 1e4))
    assert [c.score for c in found] == pytest.approx(sorted(expected.values())[::-1], abs=0.02)
    for candidate in found:
        path = tuple(int(arc.command) for arc in candidate.arcs)
        along = stage.scores[np.arange(len(posteriors)), candidate.path].sum()
        assert candidate.score == pytest.approx(expected[path], abs=1e-3)
        assert round(2 * (along - candidate.score), 1) in range(25), (
            "it differs by its weights alone"
        )
        assert np.diff(candidate.spans).min() >= 2


def test_phrases_are_counted_without_being_listed():
    builder = GraphBuilder()
    nodes = [START, *(builder.node() for _ in range(11)), END]
    for step, _ in product(range(12), range(10)):
        builder.arcs.append(Arc(nodes[step], nodes[step + 1], "да", "", ""))
    assert builder.build().count_phrases(np.arange(120)) == 10**12
