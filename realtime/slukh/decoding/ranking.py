"""Ranking: from the evidence to an n-best list, and its best phrase's features."""

from dataclasses import dataclass, field, replace
from itertools import chain
from math import inf

import numpy as np

from slukh.acoustics.evidence import Evidence
from slukh.acoustics.templates import Templates
from slukh.decoding.confidence.features import Features
from slukh.decoding.confidence.goodness import CONFUSABLE, measure_goodness
from slukh.decoding.confidence.number_competitors import find_numbers, number_competitors
from slukh.decoding.confidence.vote import ballots, majority
from slukh.decoding.confidence.word_competitors import (
    Competitors,
    likeliest_competitor,
    word_competitors,
)
from slukh.decoding.search.beam_search import preselect
from slukh.decoding.search.forced import force_align, pronounced
from slukh.decoding.search.nbest import Candidate, n_best
from slukh.decoding.search.pruning import STAGES, Stage, beams_of, prune
from slukh.graph.grammar import ActiveGrammar, Grammar
from slukh.graph.lexicon import Level
from slukh.graph.meaning import Meaning
from slukh.graph.prior import LETTER_SOUNDS
from slukh.graph.word_graph import WordGraph
from slukh.graph.word_list import WordList
from slukh.russian.numerals import forms_of_numeral, numeral_words
from slukh.russian.ordinals import ordinal_words
from slukh.russian.pronunciation import sound_of
from slukh.russian.spelling import STRESS_MARK, plain_spelling
from slukh.settings.values import DefaultSettings
from slukh.units import Floats, Ints

# The length of the n-best list.
MOST_CANDIDATES = 5
# Wordings that mean the same count as one candidate, but each costs an alignment.
MOST_WORDINGS = 40
# In continuous speech, only a phrase of so few words is scored against competitors.
MOST_COMPETING_WORDS = 2
# In continuous speech a sound passes for one of its kin about this often.
SLURRED_SHARE = 0.05
# In continuous speech, runners-up are only wanted as other readings, and are many.
RUNNING_BEAM = 9.0
# In log units: two spellings of one sound may differ by this much, and two stresses by more.
SAME_SOUND_LEAD = 4.0


@dataclass(frozen=True)
class NBest:
    """The best phrases of an active grammar for some evidence, one for each meaning."""

    evidence: Evidence
    active: ActiveGrammar
    kept: list[Ints]
    """The arcs that each stage of pruning kept."""
    candidates: dict[Meaning, Candidate] = field(default_factory=dict)
    """The phrase that the vote chose, then the others from the best down."""
    votes: dict[str, Meaning] = field(default_factory=dict)
    features: Features | None = None
    """The confidence features of the first; None if the audio is too short for every phrase."""

    @property
    def best(self) -> Candidate:
        """The candidate that the vote chose. There must be at least one."""
        return next(iter(self.candidates.values()))


def rank(
    evidence: Evidence,
    active: ActiveGrammar,
    templates: dict[str, Templates],
    settings: DefaultSettings,
    words: WordList,
) -> NBest:
    """The n-best list: prune the grammar, list its best phrases, vote, and measure the winner."""
    grammar, posteriors = active.grammar, evidence.posteriors
    beams = beams_of(settings)
    if grammar.is_continuous:
        # Almost every word fits the classes somewhere, so only the phonemes prune anything.
        arcs, beams = active.arcs, (min(settings.phoneme_beam, RUNNING_BEAM),)
        posteriors = posteriors + np.float32(SLURRED_SHARE) * (posteriors @ CONFUSABLE)
    else:
        arcs = preselect(active, posteriors)
    stages = prune(active.graph, grammar.lexicon, arcs, posteriors, beams)
    kept = [active.arcs] * (STAGES - len(stages)) + [stage.arcs for stage in stages]
    wordings = _wordings(grammar, active.graph, stages[-1], beams[-1])
    if not wordings:
        return NBest(evidence, active, kept)

    candidates = {meaning: some[0] for meaning, some in wordings.items()}
    meanings, members = list(candidates), grammar.lexicon.phonemes.members
    votes = ballots(
        [*candidates.values()], members, evidence.power, templates, settings.template_weight
    )
    elected = majority(votes)
    chosen = meanings[elected or 0]
    candidates = {chosen: candidates[chosen]} | candidates

    best, *others = candidates.values()
    features = _measure(chosen, wordings[chosen], grammar, evidence, posteriors, words)
    margin = best.score - others[0].score if others else inf
    features = features.against_runner_up(margin, has_majority=elected is not None)
    voted = {system: meanings[index] for system, index in votes.items()}
    return NBest(evidence, active, kept, candidates, voted, features)


def _measure(
    meaning: Meaning,
    wordings: list[Candidate],
    grammar: Grammar,
    evidence: Evidence,
    posteriors: Floats,
    words: WordList,
) -> Features:
    """The features of a meaning's best wording. `posteriors` are those that were searched."""
    best, level, is_continuous = wordings[0], grammar.lexicon.phonemes, grammar.is_continuous
    scores = np.log(posteriors @ level.members)
    cost = float(scores[range(len(best.path)), best.path].sum()) - best.score
    if not is_continuous and (realigned := _with_free_stress(best, posteriors)):
        best, level = replace(realigned[0], arcs=best.arcs), realigned[1]
        scores = np.log(posteriors @ level.members)
    numbers = () if is_continuous else number_competitors(best, posteriors)
    number = min(numbers, key=lambda one: one.lead, default=None)
    is_competing = not is_continuous or _has_competitors(best)
    each_word = (
        _competitors([best, *wordings[1:]], scores, posteriors, words) if is_competing else []
    )
    whole, sounds = measure_goodness(best, level, evidence, each_word)
    return Features(
        meaning=meaning,
        whole=whole | {"is_alone": float(not (each_word or number))},
        sounds=sounds,
        number=number,
        word=likeliest_competitor(each_word),
        wording=(cost, len(best.arcs), len(best.units)),
        prior=grammar.prior,
    )


def _with_free_stress(best: Candidate, posteriors: Floats) -> tuple[Candidate, Level] | None:
    """The phrase aligned as if its numerals had no stress marks; None if they have none.

    An unmarked word takes whichever stress fits best, and confidence was fitted to such words. So
    «14», which is read with its stress, would be less sure than «четырнадцать».
    """
    said, numerals = [arc.word for arc in best.arcs], (numeral_words(), ordinal_words())
    free = {w for w in said if STRESS_MARK in w and any(plain_spelling(w) in n for n in numerals)}
    return force_align(pronounced(said, free), posteriors) if free else None


def _has_competitors(winner: Candidate) -> bool:
    """Whether a phrase of continuous speech is scored against competitors.

    A long phrase is not, since context settles it. Nor is a letter, since any letter has some.
    """
    return len(winner.arcs) <= MOST_COMPETING_WORDS and min(winner.word_lengths) > LETTER_SOUNDS


def _wordings(
    grammar: Grammar, graph: WordGraph, stage: Stage, beam: float
) -> dict[Meaning, list[Candidate]]:
    """The wordings of each of the best meanings; both go best first."""
    # Paths with the same words have the same score, and only the first in precedence count.
    alike: dict[tuple[str, ...], list[tuple[Meaning, Candidate]]] = {}
    meanings: set[Meaning] = set()
    for count, candidate in enumerate(n_best(graph, grammar.lexicon, stage, beam), 1):
        words = tuple(plain_spelling(arc.word) for arc in candidate.arcs)
        known = alike.setdefault(words, [])
        ranks = [grammar.precedence(one.arcs) for one in (candidate, known[0][1])] if known else []
        if not ranks or ranks[0] <= ranks[1]:
            if ranks and ranks[0] < ranks[1]:
                known.clear()
            known.append((grammar.meaning(candidate.arcs), candidate))
            meanings = {meaning for some in alike.values() for meaning, _ in some}
        if len(meanings) == MOST_CANDIDATES or count == MOST_WORDINGS:
            break
    wordings: dict[Meaning, list[Candidate]] = {}
    found = sorted(chain(*alike.values()), key=lambda one: -round(one[1].score, 2))
    standings = [grammar.standing(candidate.arcs) for _, candidate in found]
    for (meaning, candidate), standing in zip(found, standings, strict=True):
        above = (one for (_, one), other in zip(found, standings, strict=True) if other < standing)
        if not any(_sounds_as(one, candidate) for one in above):
            wordings.setdefault(meaning, []).append(candidate)
    return wordings


def _sounds_as(one: Candidate, other: Candidate) -> bool:
    """Whether two phrases are homophones, and `one` scores about as well as `other` or better."""
    first, second = ("".join(sound_of(arc.word) for arc in each.arcs) for each in (one, other))
    return first == second and one.score > other.score - SAME_SOUND_LEAD


def _competitors(
    wordings: list[Candidate], scores: Floats, posteriors: Floats, words: WordList
) -> list[Competitors]:
    """Each word's competitors. There are none inside a number, or something like «ЖКХ»."""
    winner, arcs = wordings[0], wordings[0].arcs
    inside = {place for places in find_numbers(arcs) if len(places) > 1 for place in places}
    spelled = (place for place in range(1, len(arcs)) if not arcs[place].text)
    inside |= {near for place in spelled for near in (place - 1, place) if arcs[near].command}
    harmless = {plain_spelling(arc.word) for wording in wordings for arc in wording.arcs}
    harmless |= {form for arc in arcs for form in forms_of_numeral(arc.word)}
    return list(word_competitors(winner, scores, posteriors, words, harmless, inside))
