"""Revising: a transcript is aligned with the phonemes, which have the last say on doubtful words.

One search over a small graph does it all. A word may be left out, so that what a transcriber made
up or repeated goes; any words may become one of the user's own; and a sign may become its name.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from slukh.acoustics.evidence import Evidence
from slukh.decoding.confidence.model import logistic
from slukh.decoding.search.nbest import n_best
from slukh.decoding.search.pruning import prune_level
from slukh.errors import InputError
from slukh.graph.arcs import END, START, Arc
from slukh.graph.lexicon import compile_lexicon
from slukh.graph.word_graph import GraphBuilder, WordGraph
from slukh.russian.morphology import is_known
from slukh.russian.reading import Reading, in_a_row, read
from slukh.transcription.own_words import OwnWords
from slukh.transcription.sign_names import misspelled, written_as_signs
from slukh.transcription.words import between_words, spoken_words

# In log units, as are the next two: what it costs to leave a word out. A short one is often faint.
DROP_COST = 18.0
# What the user's own word gains over real words that it sounds like, and over an unknown one.
OWN_BONUS, OWN_OVER_UNKNOWN = 6.0, 25.0
# What it costs to put a sign's name where the transcript has only the sign. The name might fit
# some other word that is missing there, so its mean deficit in a frame is limited too.
NAME_COST, WORST_NAME = 10.0, 1.0
# A number in digits may be read in hundreds of ways.
MOST_READINGS = 40
# The encoder is sure of no phoneme in a noise. A text's fit is the log probability of the likeliest
# ones in a frame of speech, less this much of the words' deficit. At the second, the odds are even.
DEFICIT_WEIGHT, NOISE_FIT, STEEPNESS = 0.3, -1.1, 6.0
# It marks the text of a name that the transcript lacks. No word begins with it.
_ADDED = " "


@dataclass(frozen=True)
class Revised:
    """The words that fit some evidence, and how well."""

    words: list[tuple[str, int, int]]
    """Each word's text, its first frame and the frame after its last."""
    confidence: float
    """How likely it is that they were said, and were not made up for a noise."""


def revise(
    transcript: str, evidence: Evidence, own: OwnWords, pronunciations: Mapping[str, list[Reading]]
) -> Revised | None:
    """The best of what may be made of a transcript; None if no word of it fits the evidence."""
    if (graph := _graph_of(transcript, own, pronunciations)) is None:
        return None
    posteriors = evidence.posteriors
    lexicon, arcs = compile_lexicon(graph), np.arange(len(graph.arcs), dtype=np.int32)
    stage = prune_level(graph, lexicon.phonemes, arcs, lexicon.words, posteriors, 1.0)
    if (best := next(n_best(graph, lexicon, stage, 0), None)) is None:
        return None
    likeliest, spoken = np.log(posteriors.max(axis=1)), evidence.spoken
    deficits = (likeliest - stage.scores[range(len(best.path)), best.path]).clip(0)
    fit = (likeliest[spoken].sum() - DEFICIT_WEIGHT * deficits.sum()) / spoken.sum()
    words = [
        (text.removeprefix(_ADDED), first, last)
        for text, first, last in best.timed_words()
        if not text.startswith(_ADDED) or deficits[first:last].mean() <= WORST_NAME
    ]
    return Revised(words, logistic(STEEPNESS * (fit - NOISE_FIT)))


def _graph_of(
    transcript: str, own: OwnWords, pronunciations: Mapping[str, list[Reading]]
) -> WordGraph | None:
    """A transcript's words and their alternatives; None if none of them can be said."""
    builder, words = GraphBuilder(), spoken_words(transcript)
    # Each gap between words has two nodes, and a sign's name may lead from one to the other.
    nodes = [START, *builder.some_nodes(2 * len(words)), END]
    opens, closes = nodes[::2], nodes[1::2]

    def add(source: int, target: int, text: str, readings: Sequence[Reading], cost: float) -> None:
        for reading in filter(None, readings[:MOST_READINGS]):
            inner = [source, *builder.some_nodes(len(reading) - 1), target]
            for place, said in enumerate(reading):
                written, paid = ("", 0.0) if place else (text, cost)
                builder.arcs.append(
                    Arc(inner[place], inner[place + 1], said, written, "", None, paid)
                )

    for source, target in zip(opens, closes, strict=True):
        builder.epsilon(source, target, 0.0)
    for place, name in written_as_signs(between_words(transcript)):
        readings = in_a_row(read(word, {}, shouted=False) for word in name.split())
        add(opens[place], closes[place], _ADDED + name, readings, NAME_COST)
    for place, word in enumerate(words):
        builder.epsilon(closes[place], opens[place + 1], DROP_COST)
        with suppress(InputError):
            add(closes[place], opens[place + 1], word, read(word, pronunciations, shouted=False), 0)
    matches = [(match, OWN_BONUS) for match in misspelled(words)]
    for match in own.near(words):
        is_real = all(map(is_known, words[match.first : match.last]))
        matches.append((match, OWN_BONUS if is_real else OWN_OVER_UNKNOWN))
    for match, bonus in matches:
        ends = closes[match.first], opens[match.last]
        add(*ends, match.text, match.readings, -bonus * match.likeness)
    return builder.build() if builder.arcs else None
