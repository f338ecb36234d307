"""From the evidence of one utterance to the phrase that it is nearest to."""

from dataclasses import dataclass

from slukh.acoustics.evidence import Evidence
from slukh.acoustics.templates import Templates
from slukh.decoding.fit import Fit, measure_fit
from slukh.decoding.pruning import Stage, prune
from slukh.decoding.search import Candidate, best_first
from slukh.decoding.vote import ballots, majority
from slukh.graph.grammar import Grammar, Listening, Meaning
from slukh.graph.word_graph import WordGraph
from slukh.settings.values import DefaultSettings
from slukh.units import Ints

MOST_SURVIVORS = 5
# Wordings that mean the same count as one survivor, but each costs an alignment.
MOST_WORDINGS = 40


@dataclass(frozen=True)
class Choice:
    """The nearest phrase, and what is known for and against it."""

    meaning: Meaning
    has_majority: bool
    margin: float
    """Its lead in score over the best phrase that means something else; infinite with none."""
    fit: Fit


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
) -> Decoded:
    grammar, graph = listening.grammar, listening.graph
    stages = prune(graph, grammar.lexicon, listening.arcs, evidence.posteriors, settings)
    kept = [stage.arcs for stage in stages]
    survivors = _survivors(grammar, graph, stages[-1], settings.phoneme_beam)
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
    choice = Choice(
        chosen,
        elected is not None,
        margin,
        measure_fit(winner, level, evidence).with_margin(margin),
    )
    return Decoded(choice, kept, survivors, {name: meanings[n] for name, n in votes.items()})


def _survivors(
    grammar: Grammar, graph: WordGraph, stage: Stage, beam: float
) -> dict[Meaning, Candidate]:
    """The best wording of each of the best meanings, best first."""
    survivors: dict[Meaning, Candidate] = {}
    for count, candidate in enumerate(best_first(graph, grammar.lexicon, stage, beam), 1):
        survivors.setdefault(grammar.meaning(candidate.arcs), candidate)
        if len(survivors) == MOST_SURVIVORS or count == MOST_WORDINGS:
            break
    return survivors
