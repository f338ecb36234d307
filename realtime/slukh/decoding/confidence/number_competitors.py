"""Number competitors: every other number, scored against each number in the best phrase.

«шестьдесят четыре» is far nearer to 54 than to anything else in a range that ends at 60. Only
64 itself can show that 54 was not said.
"""

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import accumulate, islice

import numpy as np

from slukh.decoding.search.forced import force_align, pronounced
from slukh.decoding.search.nbest import Candidate, n_best_words
from slukh.decoding.search.pruning import prune_level
from slukh.graph.arcs import Arc
from slukh.graph.compiling import compile_graph
from slukh.graph.lexicon import Lexicon, compile_lexicon
from slukh.graph.word_graph import WordGraph
from slukh.russian.numerals import (
    CASES,
    GROUPS,
    MINUS,
    goes_on,
    nominative,
    numeral_value,
    numeral_words,
    value_of,
)
from slukh.russian.spelling import STRESS_MARK, plain_spelling
from slukh.text.places import Place
from slukh.units import Floats
from slukh.vocabulary.definition import CommandDefinition, Definition, Template
from slukh.vocabulary.numbers import numbers

# In log units. Without a cost, a breath passes for the «сто» of a longer number.
EXTRA_WORD_COST = 2.0
# A number further behind than this changes no result.
BEAM = 12.0
MOST_WORDINGS = 12
_MINUS = plain_spelling(MINUS)

_Wording = tuple[tuple[Arc, ...], float]
"""A number's words, and their score."""


@dataclass(frozen=True)
class NumberCompetitor:
    """The best number other than the one in the phrase."""

    value: int
    lead: float
    """The winner's score less the competitor's; under zero if the competitor fits better."""

    @property
    def text(self) -> str:
        """Its words in the nominative: the winner's case need not be the one that was said."""
        words = [MINUS] * (self.value < 0) + [*nominative(abs(self.value))]
        return " ".join(words).replace(STRESS_MARK, "")


def find_numbers(arcs: Sequence[Arc]) -> list[range]:
    """The places of each number's words, in a slot or in a plain phrase."""
    known, numbers = numeral_words(), list[range]()
    words = [plain_spelling(arc.word) for arc in arcs]
    for place, word in enumerate(words):
        if word not in known:
            continue
        follows = numbers and numbers[-1].stop == place
        joins = follows and goes_on(known[words[place - 1]][0], known[word][0])
        first = numbers.pop().start if joins else place - (words[place - 1 : place] == [_MINUS])
        numbers.append(range(first, place + 1))
    return numbers


def number_competitors(winner: Candidate, posteriors: Floats) -> Iterator[NumberCompetitor]:
    """The best competitors of each number in a phrase."""
    for places in find_numbers(winner.arcs):
        own = winner.arcs[places.start : places.stop]
        mine, other = _best_wordings(own, posteriors[_between(winner, places)])
        if other:
            yield NumberCompetitor(_value(other[0]), mine[1] - other[1] if mine else -BEAM)
        if len(own) < len(winner.arcs):
            yield from _with_neighbours(winner, places, posteriors)


def _with_neighbours(
    winner: Candidate, places: range, posteriors: Floats
) -> Iterator[NumberCompetitor]:
    """A competitor that has lost a syllable to the next word: «директория-во семь» for «восемь»."""
    arcs, (first, last) = winner.arcs, (places.start, places.stop)
    own, around = arcs[first:last], range(max(first - 1, 0), min(last + 1, len(arcs)))
    _, other = _best_wordings(own, posteriors[_between(winner, places, overlap=1)])
    if other is None:
        return
    before, after, scores = arcs[around.start : first], arcs[last : around.stop], []
    for number in (own, other[0]):
        words = pronounced([arc.word for arc in (*before, *number, *after)])
        aligned = force_align(words, posteriors[_between(winner, around)])
        scores.append(aligned[0].score - EXTRA_WORD_COST * len(number) if aligned else -np.inf)
    if np.isfinite(scores).all():
        yield NumberCompetitor(_value(other[0]), scores[0] - scores[1])


def _between(winner: Candidate, places: range, overlap: int = 0) -> slice:
    """The frames between some words' neighbours, with `overlap` sounds of each neighbour."""
    sounds = [0, *accumulate(winner.word_lengths)]
    before, after = sounds[places.start] - overlap, sounds[places.stop] + overlap
    first = winner.spans[before - 1, 1] if before > 0 else 0
    return slice(first, winner.spans[after, 0] if after < sounds[-1] else None)


def _best_wordings(
    own: Sequence[Arc], posteriors: Floats
) -> tuple[_Wording | None, _Wording | None]:
    """The best wording of the own number and of any other; None for one that is far behind."""
    best: dict[bool, _Wording] = {}
    # The winner may have fitted by taking a case that was not said: «семью» for «восемь».
    each = (_heard(own, posteriors, case) for case in sorted({_case(own), 0}))
    for wording in heapq.merge(*each, key=lambda one: -one[1]):
        best.setdefault(_value(wording[0]) == _value(own), wording)
        if len(best) == 2:
            break
    return best.get(True), best.get(False)


def as_one_number(words: Sequence[Arc], posteriors: Floats) -> float:
    """The best score of the frames as one number, in the grammatical case of any of `words`."""
    each = (next(_heard([word], posteriors, _case([word])), None) for word in words)
    return max((best[1] for best in each if best), default=-np.inf)


def _case(own: Sequence[Arc]) -> int:
    """The first grammatical case that some numerals may be in. The nominative is 0."""
    known = numeral_words()
    cases = [known[word][1] for arc in own if (word := plain_spelling(arc.word)) in known]
    return min(frozenset.intersection(*cases) or cases[0])


def _heard(own: Sequence[Arc], posteriors: Floats, case: int) -> Iterator[_Wording]:
    """The best numbers in a grammatical case, with their scores, to compete with `own`."""
    has_groups = any(numeral_value(arc.word) in GROUPS for arc in own)
    graph, lexicon = _all_numbers(case, has_groups=has_groups)
    arcs = np.arange(len(graph.arcs), dtype=np.int32)
    stage = prune_level(graph, lexicon.phonemes, arcs, lexicon.words, posteriors, BEAM)
    return islice(n_best_words(graph, lexicon, stage, BEAM), MOST_WORDINGS)


def _value(arcs: Sequence[Arc]) -> int:
    known, words = numeral_words(), [plain_spelling(arc.word) for arc in arcs]
    size = value_of(known[word][0] for word in words if word in known)
    return -size if _MINUS in words else size


@cache
def _all_numbers(case: int, *, has_groups: bool) -> tuple[WordGraph, Lexicon]:
    """The graph and lexicon of every number in a grammatical case.

    «тысяча» is never missed, so without `has_groups` the graph stops at 999.
    """
    place, most = Place("numbers"), 1_000 * (max(GROUPS) if has_groups else 1) - 1
    say = (Template(place, numbers(range(-most, most + 1), [CASES[case]])),)
    graph = compile_graph(Definition({"number": CommandDefinition(place, say)})).graph
    graph = replace(graph, surcharges=np.full(len(graph.arcs), EXTRA_WORD_COST, np.float32))
    return graph, compile_lexicon(graph)
