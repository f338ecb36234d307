"""The words of a graph as chains of states, at the three levels of detail that pruning uses."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate, count

import numpy as np

from slukh.graph.word_graph import WordGraph
from slukh.russian.generalized import CLASSES, VOWELS_AND_CONSONANTS, Alphabet
from slukh.russian.phonemes import INDEX, PHONEMES, SILENCE
from slukh.russian.pronunciation import ANY_WORD, Pronunciation, Sound, depends_on_next, ways_of
from slukh.russian.similarity import outline
from slukh.units import Floats, Ints

# A sound is a chain of this many states, and so lasts at least this many frames.
STATES_PER_SOUND = 2
SILENT_UNIT = 0
ANY_SOUND: Sound = PHONEMES
"""What free text is made of. It lasts as long as a word of `SHORTEST_TEXT` sounds, or longer."""
SHORTEST_TEXT = 3

Spelled = tuple[str, bool]
"""A word, and whether the next one may change its end."""
Ways = tuple[str, ...]
"""A word's pronunciations with a letter for each sound, since strings are quick to work on."""

ChainArrays = tuple[Ints, Ints, Ints]
"""The `chains`, `states` and `units` of a `Level`."""

_RUN = re.compile(r"(.)(?=\1)")


class _Letters(dict[Sound, str]):
    """A letter for each of the few hundred sounds. Any thread may ask."""

    _codes = count(0x100)

    def __missing__(self, sound: Sound) -> str:
        return self.setdefault(sound, chr(next(self._codes)))


_LETTERS = _Letters()


@dataclass(frozen=True)
class Level:
    """The words of a lexicon as left-to-right chains of HMM states, at one level of detail.

    Word w has chains `chains[w]:chains[w + 1]`; chain c has `units[states[c]:states[c + 1]]`.
    """

    chains: Ints
    states: Ints
    units: Ints
    """Indices into `sounds`."""
    sounds: list[Sound]
    members: Floats
    """(phonemes, sounds): one where the sound may be heard as the phoneme."""

    @property
    def arrays(self) -> ChainArrays:
        """`chains`, `states` and `units` as a tuple, which a kernel takes in place of a level."""
        return self.chains, self.states, self.units

    def ways(self, word: int) -> list[Ints]:
        """The units of each of a word's chains, state by state."""
        chains = range(self.chains[word], self.chains[word + 1])
        return [self.units[self.states[chain] : self.states[chain + 1]] for chain in chains]

    def pronunciations(self, word: int) -> list[Pronunciation]:
        """The sounds of each of a word's chains, one for each `STATES_PER_SOUND` states."""
        return [tuple(self.sounds[u] for u in way[::STATES_PER_SOUND]) for way in self.ways(word)]


@dataclass(frozen=True)
class Lexicon:
    """The pronunciations of a graph's words at three levels: broad classes, vowels and phonemes."""

    words: Ints
    """The word of each arc of the graph."""
    classes: Level
    vowels: Level
    phonemes: Level
    outlines: Sequence[str] = ()
    """Each word's `outline`."""
    known: Mapping[Spelled, Ways] = field(default_factory=dict)
    """Each word's pronunciations, so that a lexicon for nearly the same words can reuse them."""

    @cached_property
    def any_stress(self) -> Level:
        """The phoneme level with one chain a word, in which each vowel may be stressed or not."""
        ways = map(self.phonemes.pronunciations, range(len(self.phonemes.chains) - 1))
        merged = (map(_either, zip(*some, strict=True)) for some in ways)
        return level_of([[tuple(sounds)] for sounds in merged])


def compile_lexicon(graph: WordGraph, like: Lexicon | None = None) -> Lexicon:
    """The lexicon of a graph's words; pronunciations that `like` already has are reused."""
    spellings, numbers = graph.arcs.words()
    depends = np.array([depends_on_next(word) for word in spellings], np.bool_)
    kinds = 2 * numbers + (graph.followed()[graph.ends[:, 1]] & depends[numbers])
    is_used = np.bincount(kinds, minlength=1) > 0
    spelled = [(spellings[kind // 2], bool(kind % 2)) for kind in np.flatnonzero(is_used).tolist()]
    known = like.known if like else {}
    words = [known.get(word) or _pronounced(*word) for word in spelled]
    firsts = [ways[0] for ways in words]
    classes, vowels = _widened(CLASSES), _widened(VOWELS_AND_CONSONANTS)
    outlines = {ord(letter): outline((sound,)) for sound, letter in _LETTERS.copy().items()}
    return Lexicon(
        words=(np.cumsum(is_used, dtype=np.int32) - np.int32(1))[kinds],
        classes=_level([(_RUN.sub("", way.translate(classes)),) for way in firsts]),
        vowels=_level([(way.translate(vowels),) for way in firsts]),
        phonemes=_level(words),
        outlines=[way.translate(outlines) for way in firsts],
        known=dict(zip(spelled, words, strict=True)) if graph.arcs.slots else {},
    )


def level_of(words: Sequence[Sequence[Pronunciation]]) -> Level:
    """The HMM chains of some words, each of which is given as its pronunciations."""
    return _level([tuple(map(_written, ways)) for ways in words])


def _either(sounds: tuple[Sound, ...]) -> Sound:
    return tuple(sorted(set().union(*sounds)))


def _pronounced(word: str, is_followed: bool) -> Ways:
    if not word:
        return (_LETTERS[ANY_SOUND] * SHORTEST_TEXT,)
    sounds, changes = ways_of(word, ANY_WORD if is_followed else None)
    base = _written(sounds)
    return tuple([base[:at] + _LETTERS[sound] + base[at + 1 :] for at, sound in changes]) or ("",)


def _written(pronunciation: Pronunciation) -> str:
    return "".join(map(_LETTERS.__getitem__, pronunciation))


def _widened(alphabet: Alphabet) -> dict[int, str]:
    return {ord(own): _LETTERS[alphabet.widen(sound)] for sound, own in _LETTERS.copy().items()}


def _level(words: Sequence[Ways]) -> Level:
    chains = [way for ways in words for way in ways]
    letters = np.frombuffer((_LETTERS[SILENCE,] + "".join(chains)).encode("utf-16-le"), np.uint16)
    # In the order in which they first come, which does not depend on what was compiled before.
    used, firsts, places = np.unique(letters, return_index=True, return_inverse=True)
    order = np.argsort(firsts)
    sound_of = {ord(letter): sound for sound, letter in _LETTERS.copy().items()}
    sounds = [sound_of[letter] for letter in used[order].tolist()]
    members = np.zeros((len(PHONEMES), len(sounds)), np.float32)
    for number, sound in enumerate(sounds):
        members[[INDEX[phoneme] for phoneme in sound], number] = 1
    return Level(
        chains=np.array([0, *accumulate(map(len, words))], np.int32),
        states=np.array([0, *accumulate(map(len, chains))], np.int32) * STATES_PER_SOUND,
        units=np.repeat(np.argsort(order).astype(np.int32)[places[1:]], STATES_PER_SOUND),
        sounds=sounds,
        members=members,
    )
