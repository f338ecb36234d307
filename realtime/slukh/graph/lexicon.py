"""The words of a graph as chains of states, at the three levels of detail that pruning uses."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate, groupby

import numpy as np

from slukh.graph.word_graph import WordGraph
from slukh.russian.generalized import CLASSES, VOWELS_AND_CONSONANTS
from slukh.russian.phonemes import INDEX, PHONEMES, SILENCE
from slukh.russian.pronunciation import ANY_WORD, Pronunciation, Sound, pronounce
from slukh.russian.similarity import outline
from slukh.units import Floats, Ints

# A sound is a chain of this many states, and so lasts at least this many frames.
STATES_PER_SOUND = 2
SILENT_UNIT = 0


@dataclass(frozen=True)
class Level:
    """Word w has chains `chains[w]:chains[w + 1]`; chain c has `units[states[c]:states[c + 1]]`."""

    chains: Ints
    states: Ints
    units: Ints
    """Indices into `sounds`."""
    sounds: list[Sound]
    members: Floats
    """(phonemes, sounds): one where the sound may be heard as the phoneme."""

    def ways(self, word: int) -> list[Ints]:
        """The units of each of a word's chains, state by state."""
        chains = range(self.chains[word], self.chains[word + 1])
        return [self.units[self.states[chain] : self.states[chain + 1]] for chain in chains]

    def pronunciations(self, word: int) -> list[Pronunciation]:
        return [tuple(self.sounds[u] for u in way[::STATES_PER_SOUND]) for way in self.ways(word)]


@dataclass(frozen=True)
class Lexicon:
    words: Ints
    """The word of each arc of the graph."""
    classes: Level
    vowels: Level
    phonemes: Level
    outlines: Sequence[str] = ()
    """Each word's `outline`."""


def compile_lexicon(graph: WordGraph) -> Lexicon:
    sources = {arc.source for arc in graph.arcs}
    targets = {arc.target for arc in graph.arcs}
    followed = {node for node in targets if not sources.isdisjoint(graph.reach[node])}
    numbers: dict[tuple[str, bool], int] = {}
    words = [numbers.setdefault((a.word, a.target in followed), len(numbers)) for a in graph.arcs]
    ways = [
        pronounce(word, before=ANY_WORD if is_followed else None) for word, is_followed in numbers
    ]
    return Lexicon(
        words=np.array(words, np.int32),
        classes=level_of([[_runs(map(CLASSES.widen, way[0]))] for way in ways]),
        vowels=level_of([[tuple(map(VOWELS_AND_CONSONANTS.widen, way[0]))] for way in ways]),
        phonemes=level_of(ways),
        outlines=[outline(way[0]) for way in ways],
    )


def _runs(sounds: Iterable[Sound]) -> Pronunciation:
    return tuple(sound for sound, _ in groupby(sounds))


def level_of(words: Sequence[Sequence[Pronunciation]]) -> Level:
    numbers: dict[Sound, int] = {(SILENCE,): SILENT_UNIT}
    chains = [way for ways in words for way in ways]
    units = [numbers.setdefault(sound, len(numbers)) for way in chains for sound in way]
    members = np.zeros((len(PHONEMES), len(numbers)), np.float32)
    for sound, number in numbers.items():
        members[[INDEX[phoneme] for phoneme in sound], number] = 1
    return Level(
        chains=np.array([0, *accumulate(map(len, words))], np.int32),
        states=np.array([0, *accumulate(map(len, chains))], np.int32) * STATES_PER_SOUND,
        units=np.repeat(np.array(units, np.int32), STATES_PER_SOUND),
        sounds=list(numbers),
        members=members,
    )
