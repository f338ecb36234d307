"""From the evidence of one utterance to the phrase that it is nearest to."""

from dataclasses import dataclass
from itertools import chain

import numpy as np

from slukh.acoustics.evidence import Evidence
from slukh.acoustics.templates import Templates
from slukh.decoding.confidence.goodness import KIN, Fit, measure_fit
from slukh.decoding.confidence.number_competitors import NumberRival, find_numbers, number_rivals
from slukh.decoding.confidence.vote import ballots, majority
from slukh.decoding.confidence.word_competitors import (
    Contest,
    WordRival,
    contests_of,
    likeliest_rival,
)
from slukh.decoding.search.beam_search import preselect
from slukh.decoding.search.nbest import Candidate, n_best
from slukh.decoding.search.pruning import STAGES, Stage, prune
from slukh.graph.grammar import FLAT, LETTER_SOUNDS, Grammar, Listening, Prior
from slukh.graph.meaning import Meaning
from slukh.graph.word_graph import WordGraph
from slukh.graph.word_list import WordList
from slukh.russian.pronunciation import sound_of
from slukh.russian.spelling import plain_spelling
from slukh.settings.values import DefaultSettings
from slukh.units import Floats, Ints

MOST_SURVIVORS = 5
# Wordings that mean the same count as one survivor, but each costs an alignment.
MOST_WORDINGS = 40
RIVALLED_WORDS = 2
# In running speech a sound passes for one of its kin about this often.
SLURRED_SHARE = 0.05
# Its rivals are only wanted as other readings, and are many.
RUNNING_BEAM = 9.0
# In log units: two spellings of one sound may differ by this much, and two stresses by more.
SAME_SOUND_LEAD = 4.0
# In log units: a sound that is never likelier than this was not said.
UNHEARD = -3.5


Wording = tuple[float, int, int]
"""What a path through the graph cost, and how many words and sounds it has."""


@dataclass(frozen=True)
class Choice:
    """The nearest phrase, and what is known for and against it."""

    meaning: Meaning
    has_majority: bool
    margin: float
    """Its lead in score over the best phrase that means something else; infinite with none."""
    fit: Fit
    number: NumberRival | None = None
    """The nearest other number, in the vocabulary or not."""
    word: WordRival | None = None
    """The likeliest real word in place of one of its own."""
    wording: Wording = (0.0, 0, 0)
    prior: Prior = FLAT
    doubt: float = 0.0
    """The log odds that are taken off for what confidence does not measure."""


@dataclass(frozen=True)
class Decoded:
    choice: Choice | None
    """None if the audio is too short for every phrase."""
    kept: list[Ints]
    """The arcs that each stage of pruning kept."""
    survivors: dict[Meaning, Candidate]
    """The choice, then the others from the best down."""
    votes: dict[str, Meaning]


def decode(
    evidence: Evidence,
    listening: Listening,
    templates: dict[str, Templates],
    settings: DefaultSettings,
    words: WordList,
) -> Decoded:
    grammar, graph = listening.grammar, listening.graph
    # In running speech almost every word fits the classes somewhere, so they would prune nothing.
    coarsely, posteriors = not grammar.is_running_speech, evidence.posteriors
    if grammar.is_running_speech:
        posteriors = posteriors + np.float32(SLURRED_SHARE) * (posteriors @ KIN)
        beam = min(settings.phoneme_beam, RUNNING_BEAM)
        settings = settings.model_copy(update={"phoneme_beam": beam})
    arcs = preselect(listening, posteriors) if coarsely else listening.arcs
    stages = prune(graph, grammar.lexicon, arcs, posteriors, settings, coarsely=coarsely)
    kept = [listening.arcs] * (STAGES - len(stages)) + [stage.arcs for stage in stages]
    wordings = _wordings(grammar, graph, stages[-1], settings.phoneme_beam)
    survivors = {meaning: candidates[0] for meaning, candidates in wordings.items()}
    if not survivors:
        return Decoded(None, kept, {}, {})
    meanings, level = list(survivors), grammar.lexicon.phonemes
    votes = ballots(
        [*survivors.values()], level.members, evidence.power, templates, settings.template_weight
    )
    elected = majority(votes)
    chosen = meanings[elected or 0]
    survivors = {chosen: survivors[chosen]} | survivors
    winner, *rivals = survivors.values()
    margin = winner.score - rivals[0].score if rivals else float("inf")
    number, near = None, []
    if not grammar.is_running_speech:
        number = min(number_rivals(winner, posteriors), key=lambda r: r.lead, default=None)
    if not grammar.is_running_speech or _has_rivals(winner):
        near = _contests(wordings[chosen], stages[-1].scores, posteriors, words)
    fit = measure_fit(winner, level, evidence, near).with_margin(margin)
    fit = fit.with_measures(is_alone=not (near or number))
    cost = float(stages[-1].scores[range(len(winner.path)), winner.path].sum()) - winner.score
    word, wording = likeliest_rival(near), (cost, len(winner.arcs), len(winner.units))
    doubt = 0.0 if grammar.is_running_speech else _unheard_last_word(winner, stages[-1].scores)
    facts = margin, fit, number, word, wording, grammar.prior, doubt
    choice = Choice(chosen, elected is not None, *facts)
    return Decoded(choice, kept, survivors, {name: meanings[n] for name, n in votes.items()})


def _unheard_last_word(winner: Candidate, scores: Floats) -> float:
    """A last «в» or «к» that is missing looks like a faded ending, which confidence forgives."""
    if winner.word_lengths[-1] > 1:
        return 0.0
    return max(UNHEARD - float(scores[slice(*winner.spans[-1]), winner.units[-1]].max()), 0.0)


def _has_rivals(winner: Candidate) -> bool:
    """In running speech, context settles a longer phrase, and every letter has a real word near."""
    return len(winner.arcs) <= RIVALLED_WORDS and min(winner.word_lengths) > LETTER_SOUNDS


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
        if len(meanings) == MOST_SURVIVORS or count == MOST_WORDINGS:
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
    first, second = ("".join(sound_of(arc.word) for arc in each.arcs) for each in (one, other))
    return first == second and one.score > other.score - SAME_SOUND_LEAD


def _contests(
    wordings: list[Candidate], scores: Floats, posteriors: Floats, words: WordList
) -> list[Contest]:
    """Nobody says another word in the middle of a number, or of something like «ЖКХ»."""
    winner, arcs = wordings[0], wordings[0].arcs
    inside = {place for places in find_numbers(arcs) if len(places) > 1 for place in places}
    spelled = (place for place in range(1, len(arcs)) if not arcs[place].text)
    inside |= {near for place in spelled for near in (place - 1, place) if arcs[near].command}
    harmless = {plain_spelling(arc.word) for wording in wordings for arc in wording.arcs}
    return list(contests_of(winner, scores, posteriors, words, harmless, inside))
