"""From the evidence of one utterance to the phrase that it is nearest to."""

from dataclasses import dataclass

from slukh.acoustics.evidence import Evidence
from slukh.acoustics.templates import Templates
from slukh.decoding.fit import measure_fit
from slukh.decoding.pruning import Stage, prune
from slukh.decoding.search import Candidate, best_first
from slukh.decoding.vote import ballots, majority
from slukh.events import Explanation
from slukh.method import Listening
from slukh.russian.generalized import CLASSES
from slukh.russian.phonemes import SILENCE
from slukh.settings.values import DefaultSettings
from slukh.vocabulary.grammar import Grammar, Meaning
from slukh.vocabulary.graph import WordGraph

MOST_SURVIVORS = 5
# Wordings that mean the same count as one survivor, but each costs an alignment.
MOST_WORDINGS = 40
STAGE_NAMES = ("vocabulary", "classes", "vowels", "phonemes")


@dataclass(frozen=True)
class Choice:
    """The nearest phrase, and what is known for and against it."""

    meaning: Meaning
    has_majority: bool
    margin: float
    """Its lead in score over the best phrase that means something else; infinite with none."""
    fit: dict[str, float]


def decode(
    evidence: Evidence,
    listening: Listening,
    templates: dict[str, Templates],
    settings: DefaultSettings,
) -> tuple[Choice | None, Explanation]:
    """Choose a phrase. There is no choice if the audio is too short for all of them."""
    grammar, graph, arcs = listening.grammar, listening.graph, listening.arcs
    stages = prune(graph, grammar.lexicon, arcs, evidence.posteriors, settings)
    survivors = _survivors(grammar, graph, stages[-1], settings.phoneme_beam)
    meanings, candidates = list(survivors), list(survivors.values())
    choice, votes, rival = None, {}, None
    if survivors:
        members = grammar.lexicon.phonemes.members
        votes = ballots(candidates, members, evidence.power, templates, settings.template_weight)
        elected = majority(votes)
        winner = candidates[elected or 0]
        rival = next((meaning for meaning in meanings if survivors[meaning] is not winner), None)
        margin = winner.score - survivors[rival].score if rival else float("inf")
        fit = measure_fit(winner, grammar.lexicon.phonemes, evidence, margin)
        choice = Choice(meanings[elected or 0], elected is not None, margin, fit)

    heard = evidence.phonemes()
    counts = (grammar.count_phrases(graph, kept) for kept in (arcs, *(s.arcs for s in stages)))
    return choice, Explanation(
        classes=CLASSES.write(heard).strip(),
        phonemes="".join(heard).replace(SILENCE, " ").strip(),
        kept=dict(zip(STAGE_NAMES, counts, strict=True)),
        votes={system: meanings[index].text for system, index in votes.items()},
        runner_up=rival.text if rival else None,
    )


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
