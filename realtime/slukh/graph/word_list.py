"""Real Russian words with their sounds, and the search for those near a given word.

`training/words.py` makes the shipped list. Its words are in order of length, then of frequency.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from slukh.graph.lexicon import STATES_PER_SOUND, ChainArrays, Level, level_of
from slukh.runtime.kernels import kernel
from slukh.runtime.resources import WORDS
from slukh.russian.endings import are_forms
from slukh.russian.numerals import numeral_words
from slukh.russian.phonemes import INDEX
from slukh.russian.pronunciation import ANY_WORD, Pronunciation, pronounce
from slukh.russian.spelling import plain_spelling
from slukh.units import Flags, Floats, Ints

MOST_EDITS = 3
MOST_NEIGHBOURS = 80
REMEMBERED_WORDS = 512

Bytes = NDArray[np.uint8]
_Spellings = tuple[Bytes, Ints, NDArray[np.uint32], Bytes, NDArray[np.int64]]
"""The letters, each word's start, mask and frequency, and the first word of each length."""
# One byte a letter, with а to я in a row.
_CODE_PAGE = "cp1251"
_PLOSIVES = tuple("пткбдгцч")
_ONE = np.uint32(1)
_YO, _YE = "ёе".encode(_CODE_PAGE)


@dataclass(frozen=True)
class Neighbours:
    """Words a few letters from one word, which do not sound the same as it."""

    texts: list[str]
    plain_texts: list[str]
    """The same with е for ё."""
    zipfs: Floats
    """How common each is: log10 of its uses in a billion words."""
    edits: Ints
    """How many letters away each is."""
    are_forms: Flags
    """Whether each is the same word with another ending."""
    level: Level


class WordList:
    """Real words, searchable by edit distance. Any threads may share it."""

    def __init__(self, arrays: Mapping[str, Any]) -> None:
        self._written, self._zipfs = arrays["letters"], arrays["zipfs"]
        self._units, self.members = arrays["units"], arrays["members"].astype(np.float32)
        self._usual = arrays["usual"].astype(np.int32)
        self._starts, self._chains, self._sounds = (
            _starts(arrays[name]) for name in ("letters_a_word", "chains_a_word", "sounds_a_chain")
        )
        self._by_length = np.searchsorted(arrays["letters_a_word"], np.arange(256, dtype=np.uint8))
        self._masks = _letter_masks(self._written, self._starts)
        self.neighbours = lru_cache(REMEMBERED_WORDS)(self._neighbours)

    def _neighbours(self, word: str) -> Neighbours:
        """The real words near `word`, which is lower-case Cyrillic with any stress marks."""
        plain = plain_spelling(word)
        near, edits = self._spelled_near(np.frombuffer(plain.encode(_CODE_PAGE), np.uint8))
        own = level_of([pronounce(word, before=ANY_WORD)])
        usual = [INDEX[sound[0]] for sound in own.sounds]
        # Two sounds are the same if either's usual phoneme may be heard in the other.
        same = np.ascontiguousarray(own.members[self._usual].T + self.members[usual] > 0)
        stored = self._chains, self._sounds, self._units
        alike = _sound_the_same(own.arrays, _gather(near, *stored), same)
        near, edits = near[~alike][:MOST_NEIGHBOURS], edits[~alike][:MOST_NEIGHBOURS]
        spans = zip(self._starts[near].tolist(), self._starts[near + 1].tolist(), strict=True)
        written = self._written.data
        joined = b" ".join([written[first:last] for first, last in spans]).decode(_CODE_PAGE)
        texts = joined.split()
        plain_texts = list(map(plain_spelling, texts)) if "ё" in joined else texts
        forms = [text[:3] == plain[:3] and are_forms(plain, text) for text in plain_texts]
        return Neighbours(
            texts,
            plain_texts,
            self._zipfs[near] / np.float32(10),
            edits,
            np.array(forms, bool),
            Level(*_gather(near, *stored), [], self.members),
        )

    def may_go_on_in_a_plosive(self, word: str) -> bool:
        """Whether a longer word or number may go on from it in a plosive: «пар» and «парк»."""
        plain, near = plain_spelling(word), self.neighbours(word)
        others = compress(near.plain_texts, ~near.are_forms)
        longer = (text.removeprefix(plain) for text in others if text.startswith(plain))
        return plain in numeral_words() or any(rest.startswith(_PLOSIVES) for rest in longer)

    def _spelled_near(self, letters: Bytes) -> tuple[Ints, Ints]:
        """Words and their distances: the nearest first, and of those the commonest."""
        most = min(MOST_EDITS, len(letters) // 2 + 1)
        words = self._written, self._starts, self._masks, self._zipfs, self._by_length
        ranked = np.sort(_rank_near(letters, most, words))[: 2 * MOST_NEIGHBOURS]
        return ranked.astype(np.int32), (ranked >> 40).astype(np.int32)


@cache
def stock_words() -> WordList:
    """The word list that ships with Slukh, loaded at the first call."""
    with np.load(WORDS, allow_pickle=False) as arrays:
        return WordList(dict(arrays))


def pack(words: Mapping[str, tuple[float, Sequence[Pronunciation]]]) -> dict[str, Any]:
    """The arrays of a `WordList`, from each word's Zipf frequency and pronunciations."""
    texts = sorted(words, key=lambda text: (len(text), -words[text][0], text))
    level = level_of([words[text][1] for text in texts])
    counts = {
        "letters_a_word": [len(text) for text in texts],
        "chains_a_word": np.diff(level.chains),
        "sounds_a_chain": np.diff(level.states) // STATES_PER_SOUND,
        "zipfs": [round(10 * words[text][0]) for text in texts],
        "usual": [INDEX[sound[0]] for sound in level.sounds],
        "units": level.units[::STATES_PER_SOUND].tolist(),
        "members": level.members,
        "letters": list("".join(texts).encode(_CODE_PAGE)),
    }
    return {name: np.array(values, np.uint8) for name, values in counts.items()}


def _starts(lengths: Bytes) -> Ints:
    starts = np.zeros(len(lengths) + 1, np.int32)
    np.cumsum(lengths, dtype=np.int32, out=starts[1:])
    return starts


@kernel
def _letter_masks(letters: Bytes, starts: Ints) -> NDArray[np.uint32]:
    """For each word, a bit for each letter that it has."""
    masks = np.zeros(len(starts) - 1, np.uint32)
    for word in range(len(masks)):
        mask = np.uint32(0)
        for letter in letters[starts[word] : starts[word + 1]]:
            mask |= _ONE << np.uint32((_YE if letter == _YO else letter) & 31)
        masks[word] = mask
    return masks


@kernel
def _rank_near(word: Bytes, most: int, spellings: _Spellings) -> NDArray[np.int64]:
    """A rank for each word within `most` of Levenshtein's distance.

    A rank is the distance from bit 40, the word's rarity from bit 32, and its number. The distance
    is by Myers's method (1999): a column of the table is two integers, whose bits say where it
    rises and where it falls.
    """
    letters, starts, masks, zipfs, by_length = spellings
    ranks, places = np.empty(len(masks) + 1, np.int64), np.zeros(256, np.int64)
    own, last, count = np.uint32(0), len(word) - 1, 0
    for place in range(len(word)):
        places[word[place]] |= 1 << place
        own |= _ONE << np.uint32(word[place] & 31)
    places[_YO] = places[_YE]
    for length in range(max(len(word) - most, 0), len(word) + most + 1):
        # Each letter that only one of the two has takes an edit, and so does each letter by which
        # the other is longer. That rules out nearly all.
        may_lack, may_add = most - max(length - len(word), 0), most - max(len(word) - length, 0)
        first, some = by_length[length], masks[by_length[length] : by_length[length + 1]]
        left, kept = ranks[count:], 0
        for number in range(len(some)):
            lacking, added = np.uint32(own & ~some[number]), np.uint32(some[number] & ~own)
            left[np.uint32(kept)] = first + number
            kept += (_count_bits(lacking) <= may_lack) & (_count_bits(added) <= may_add)
        for other in left[:kept]:
            rises, falls, distance = -1, 0, len(word)
            for letter in letters[starts[other] : starts[other + 1]]:
                same = places[letter]
                level = (((same & rises) + rises) ^ rises) | same | falls
                up, down = falls | ~(level | rises), rises & level
                distance += (up >> last & 1) - (down >> last & 1)
                up, down = up << 1 | 1, down << 1
                rises, falls = down | ~(level | up), up & level
            if distance <= most:
                ranks[count] = distance << 40 | (255 - np.int64(zipfs[other])) << 32 | other
                count += 1
    return ranks[:count]


@kernel
def _count_bits(bits: np.uint32) -> int:
    """The number of set bits. The compiler knows this loop, and makes one instruction of it."""
    count = 0
    while bits:
        bits, count = np.uint32(bits & np.uint32(bits - _ONE)), count + 1
    return count


@kernel
def _gather(words: Ints, chains: Ints, sounds: Ints, units: Bytes) -> ChainArrays:
    """Some of the words, in the layout of a `Level`."""
    count = size = 0
    for word in words:
        count += chains[word + 1] - chains[word]
        size += (sounds[chains[word + 1]] - sounds[chains[word]]) * STATES_PER_SOUND
    own_chains, own_states = np.zeros(len(words) + 1, np.int32), np.zeros(count + 1, np.int32)
    own_units, count, size = np.zeros(size, np.int32), 0, 0
    for row in range(len(words)):
        for chain in range(chains[words[row]], chains[words[row] + 1]):
            for unit in units[sounds[chain] : sounds[chain + 1]]:
                for _ in range(STATES_PER_SOUND):
                    own_units[size] = unit
                    size += 1
            count += 1
            own_states[count] = size
        own_chains[row + 1] = count
    return own_chains, own_states, own_units


@kernel
def _sound_the_same(one: ChainArrays, others: ChainArrays, same: Flags) -> Flags:
    """Whether each of the others has a chain that is, sound for sound, a chain of the one."""
    (_, own_states, own_units), (chains, states, units) = one, others
    found = np.zeros(len(chains) - 1, np.bool_)
    for word in range(len(found)):
        for chain in range(chains[word], chains[word + 1]):
            length = states[chain + 1] - states[chain]
            for own in range(len(own_states) - 1):
                matches = length == own_states[own + 1] - own_states[own]
                for step in range(length if matches else 0):
                    matches &= same[own_units[own_states[own] + step], units[states[chain] + step]]
                found[word] |= matches
    return found
