"""Framing: where a command's own words lie in an utterance, and where its free text does.

Free text is a garbage model: in each frame it takes the likeliest phoneme, at a cost.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from slukh.decoding.search.forward_backward import forward_backward
from slukh.decoding.search.nbest import Candidate, n_best
from slukh.decoding.search.pruning import MOST_ARCS, prune_scored
from slukh.graph.grammar import ActiveGrammar
from slukh.graph.lexicon import ANY_SOUND, SILENT_UNIT
from slukh.graph.text_paths import has_adjacent_texts
from slukh.russian.pronunciation import sound_of
from slukh.units import Floats, Ints

# In log units a frame. A command's word takes the frames in which it fits better than this.
TEXT_COST = 1.0
# In log units, as is the next. A framing further behind the best is not worth judging.
BEAM = 20.0
# How much better than free text a command's first words must fit, for it to have been begun.
BEGUN_LEAD = 15.0
MOST_CANDIDATES = 12


@dataclass(frozen=True)
class Framing:
    """A phrase with both free text and words, aligned with the frames."""

    phrase: Candidate
    word_arcs: Ints
    """The arcs of its words, and of any others that came near."""

    def text_spans(self) -> list[tuple[int, int]]:
        """The frames of each text: all from the word before it to the word after it."""
        spans = self.phrase.word_spans()
        ends, starts = [0, *(b for _, b in spans)], [*(a for a, _ in spans), len(self.phrase.path)]
        return [(ends[n], starts[n + 1]) for n, arc in enumerate(self.phrase.arcs) if arc.is_text]


def framings(posteriors: Floats, active: ActiveGrammar, scores_of: Floats) -> Iterator[Framing]:
    """The best framings, in falling order of score.

    Words and silence are scored on `scores_of`, in which fillers may have been made silence.
    """
    lexicon, graph, arcs = active.grammar.lexicon, active.graph, active.part.text_paths.arcs
    scores = _scores(posteriors, scores_of, active)
    stage = prune_scored(
        graph, lexicon.phonemes, arcs, lexicon.words[arcs], scores, BEAM, MOST_ARCS
    )
    words = np.setdiff1d(stage.arcs, active.part.text_arcs)
    alike: dict[tuple[str, ...], list[Candidate]] = {}
    for phrase in islice(n_best(graph, lexicon, stage, BEAM), MOST_CANDIDATES):
        said = tuple(sound_of(arc.word) for arc in phrase.arcs)
        if any(said) and not all(said) and not has_adjacent_texts(phrase.arcs):
            alike.setdefault(said, []).append(phrase)
    for phrases in alike.values():
        yield Framing(min(phrases, key=lambda one: active.grammar.precedence(one.arcs)), words)


def stops_inside_text(posteriors: Floats, active: ActiveGrammar) -> bool:
    """Whether the speech is a command's first words and some text, with more words to come."""
    lexicon, graph, arcs = active.grammar.lexicon, active.graph, active.part.text_paths.arcs
    scores = _scores(posteriors, posteriors, active)
    columns, forward, _, _ = forward_backward(
        graph, lexicon.phonemes, arcs, lexicon.words[arcs], scores, backward=False
    )
    nodes = graph.ends[active.part.text_arcs, 1]
    nodes = nodes[active.part.continuations.is_followed[nodes]]
    all_text = scores[:, lexicon.phonemes.sounds.index(ANY_SOUND)].sum()
    return bool(forward[-1, columns[nodes]].max(initial=-np.inf) > all_text + BEGUN_LEAD)


def _scores(posteriors: Floats, scores_of: Floats, active: ActiveGrammar) -> Floats:
    """The log probability of each unit in each frame. Free text may hold pauses at no cost."""
    level = active.grammar.lexicon.phonemes
    scores: Floats = np.log(scores_of @ level.members)
    likeliest = np.log(posteriors.max(axis=1)) - np.float32(TEXT_COST)
    pause = np.log(posteriors @ level.members[:, SILENT_UNIT])
    scores[:, level.sounds.index(ANY_SOUND)] = np.maximum(likeliest, pause)
    return scores
