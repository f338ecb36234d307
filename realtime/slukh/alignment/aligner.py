"""Places the words and phonemes of a known text in time."""

from dataclasses import dataclass
from itertools import groupby

import numpy as np

from slukh.acoustics.spectrum import SPECTRUM_S
from slukh.alignment import tkachenko
from slukh.alignment.labels import PHONES, WORDS, Interval, Tiers
from slukh.decoding.search.nbest import Candidate, n_best
from slukh.decoding.search.pruning import prune_level
from slukh.graph.grammar import Grammar
from slukh.runtime.messages import bad_input
from slukh.russian.phonemes import INDEX, PHONEMES, SILENCE_INDEX
from slukh.units import Floats, Ints
from slukh.vocabulary.loading import load_sentence

LONGEST_S = 120
# A shorter silence between two words is the closure of a plosive, or nothing.
SHORTEST_PAUSE_SPECTRA = 4


@dataclass(frozen=True)
class Alignment:
    """A forced alignment: the phonemes and pauses that fill a recording, and their boundaries."""

    phonemes: Ints
    edges: Ints
    """The spectrum at which each starts, and then the end."""
    words: list[tuple[str, int, int]]
    """Each word's text, its first phoneme, and the one after its last."""
    shortfall: float
    """How much worse the text fits than any phonemes at all, in log units for each spectrum."""

    def labels(self) -> Ints:
        """The phoneme of each spectrum."""
        return np.repeat(self.phonemes, np.diff(self.edges))

    def tiers(self) -> Tiers:
        """The `words` and `phones` tiers, in seconds."""
        # A spectrum is centred on its time, so a boundary lies half a step before it.
        times = np.maximum((self.edges - 0.5) * SPECTRUM_S, 0).tolist()
        names = [PHONEMES[phoneme] for phoneme in self.phonemes]
        return {
            WORDS: [Interval(times[first], times[last], text) for text, first, last in self.words],
            PHONES: list(map(Interval, times, times[1:], names)),
        }


def align_text(text: str, likeness: Floats, durations: Floats | None) -> Alignment:
    """The alignment of a text, given each phoneme's `likeness` as (spectra, phonemes).

    It chooses each word's stress and the pauses between words, then places the boundaries.
    `durations` are from `usual_durations`; with None, a phoneme may have any length.
    """
    grammar = Grammar(*load_sentence(text))
    level, arcs = grammar.lexicon.phonemes, grammar.active().arcs
    stage = prune_level(grammar.graph, level, arcs, grammar.lexicon.words[arcs], likeness, 1.0)
    best = next(n_best(grammar.graph, grammar.lexicon, stage, 0), None)
    if best is None:
        raise bad_input("the recording is too short for the text.")
    logs = np.log(likeness)
    members = [np.flatnonzero(level.members[:, unit]) for unit in best.units]
    heard = [
        int(choices[logs[first:last, choices].sum(axis=0).argmax()])
        for choices, (first, last) in zip(members, best.spans, strict=True)
    ]
    return _place(*_with_pauses(best, heard, len(logs)), logs, durations)


def align_phonemes(phonemes: list[str], likeness: Floats, durations: Floats | None) -> Alignment:
    """The alignment of a phoneme sequence that is already known, as in Tkachenko et al."""
    if len(phonemes) > len(likeness):
        raise bad_input("the recording is too short for the labels.")
    return _place([INDEX[phoneme] for phoneme in phonemes], [], np.log(likeness), durations)


def _with_pauses(
    best: Candidate, heard: list[int], spectra: int
) -> tuple[list[int], list[tuple[str, int, int]]]:
    phonemes: list[int] = []
    words: list[tuple[str, int, int]] = []
    sound, silent_since = 0, -SHORTEST_PAUSE_SPECTRA + 1
    for arc, length in zip(best.arcs, best.word_lengths, strict=True):
        if best.spans[sound, 0] - silent_since >= SHORTEST_PAUSE_SPECTRA:
            phonemes.append(SILENCE_INDEX)
        # The later words of something like «ЖКХ» have no text of their own.
        text, first = (arc.text, len(phonemes)) if arc.text else words.pop()[:2]
        phonemes += heard[sound : sound + length]
        words.append((text.strip('.,;:!?…«»"()'), first, len(phonemes)))
        sound += length
        silent_since = best.spans[sound - 1, 1]
    return phonemes + [SILENCE_INDEX] * int(silent_since < spectra), words


def _place(
    phonemes: list[int], words: list[tuple[str, int, int]], logs: Floats, durations: Floats | None
) -> Alignment:
    limits = None if durations is None else np.round(durations[phonemes] / SPECTRUM_S)
    edges = tkachenko.boundaries(logs[:, phonemes], limits)
    labels, best = np.repeat(phonemes, np.diff(edges)), logs.max(axis=1)
    speech = (labels != SILENCE_INDEX) | (logs.argmax(axis=1) != SILENCE_INDEX)
    shortfall = (best - logs[np.arange(len(logs)), labels])[speech].mean()
    return Alignment(np.array(phonemes, np.int32), edges, words, float(shortfall))


def usual_durations(labelled: list[Ints], fallback: Floats | None = None) -> Floats:
    """Each phoneme's usual shortest and longest duration; -> (phonemes, 2) in seconds.

    The 5th and 99th percentiles are our reading of the paper's mean shortest and longest. A phoneme
    that is seen under 20 times keeps its row of `fallback`.
    """
    lengths: list[list[int]] = [[] for _ in PHONEMES]
    for labels in labelled:
        for phoneme, run in groupby(labels.tolist()):
            lengths[phoneme].append(len(list(run)))
    durations = np.zeros((len(PHONEMES), 2), np.float32) if fallback is None else fallback.copy()
    for phoneme, seen in enumerate(lengths):
        if len(seen) >= 20:
            durations[phoneme] = np.percentile(seen, (5, 99)) * SPECTRUM_S
    durations[SILENCE_INDEX] = 0, np.inf
    return durations
