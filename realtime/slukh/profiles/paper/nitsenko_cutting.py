"""Nitsenko and Shelepov 2004, §4 to §6: cutting the signal as a word's transcription demands."""

from itertools import groupby, pairwise

import numpy as np

from slukh.profiles.paper.eight_bit import FRAME, Run, Signal, filtered, smooth
from slukh.profiles.paper.nitsenko_classes import constant_points, vowel_band_level
from slukh.profiles.paper.nitsenko_matching import Places
from slukh.russian.generalized import VOWELS_AND_CONSONANTS
from slukh.russian.pronunciation import Pronunciation
from slukh.settings.paper import PaperSettings

Spans = list[tuple[int, int]]
"""For each sound, its first frame and the frame after its last."""
NOISY = ("ж", "з", "з'")


class Cutter:
    """Cuts one utterance into the sounds of a phrase, for any number of phrases."""

    def __init__(self, samples: Signal, heard: list[Run], constants: PaperSettings) -> None:
        self._samples = samples
        self._heard = heard
        self._constants = constants
        self._level = vowel_band_level(samples, constants)
        self._low = filtered(samples, constants.noisy_low_pass_hz)
        self._tables: dict[tuple[int, int], Signal] = {}

    def cut(self, sounds: Pronunciation, places: Places) -> Spans | None:
        """The frames of each sound; None if the signal cannot be cut so.

        It is None too if a segment is too short or too long (§6).
        """
        pieces: dict[int, Spans] = {index: [] for index in range(len(sounds))}
        for place, run in enumerate(self._heard):
            inside = [index for index, (a, b) in enumerate(places) if a <= place <= b]
            if run.label == "v":
                edges = self._cut_voiced(run, [_is_vowel(sounds[index][0]) for index in inside])
                if edges is None:
                    return None
            else:
                edges = _equal_parts(run.first, run.last, len(inside))
            for index, span in zip(inside, pairwise(edges), strict=False):
                pieces[index].append(span)
        return [(spans[0][0], spans[-1][1]) for spans in pieces.values()]

    def noise_agrees(self, sounds: Pronunciation, spans: Spans) -> bool:
        """Whether ж and з, and no other voiced consonants, are noisy, as §6 demands."""
        return all(
            (self.noisiness(*span) >= self._constants.noisy_ratio) == (sound[0] in NOISY)
            for sound, span in zip(sounds, spans, strict=True)
            if VOWELS_AND_CONSONANTS.symbols[sound[0]] == "м"
        )

    def noisiness(self, first: int, last: int) -> float:
        """Constant points after the low-pass, over those before it.

        The paper's text divides the other way, but filtering can only add constant points.
        """
        part = slice(first * FRAME, last * FRAME)
        before = int(constant_points(self._samples[part]))
        return int(constant_points(self._low[part])) / max(before, 1)

    def _cut_voiced(self, run: Run, vowels: list[bool]) -> list[int] | None:
        """The edges of the vowels and consonants in a voiced run; None if they do not fit."""
        groups = [(is_vowel, len(list(group))) for is_vowel, group in groupby(vowels)]
        shortest, longest = self._constants.shortest_segment, self._constants.longest_segment
        edges = [run.first]
        for number, (is_vowel, count) in enumerate(groups, 1):
            start, end = edges[-1], run.last
            if later := len(groups) - number:
                # Our reading: a mark is looked for only where it leaves room for what is to come.
                room = self._agreement(start, end, not is_vowel)[
                    : max(end - start - later * shortest + 1, 0)
                ]
                end = start + _mark(room, shortest)
            if not shortest <= end - start <= longest * count:
                return None
            edges += _equal_parts(start, end, count)[1:]
        return edges

    def _agreement(self, start: int, limit: int, high: bool) -> Signal:
        """§4: for each row of the table, the share of its columns that call it high, or low."""
        if (start, limit) not in self._tables:
            level = self._level[start : min(limit, start + self._constants.table_columns)]
            highs, columns = np.zeros(len(level)), np.zeros(len(level))
            for m in range(2, len(level) + 1):
                highs[:m] += smooth(level[:m] > level[:m].mean())
                columns[:m] += 1
            self._tables[start, limit] = highs / columns.clip(1)
        return self._tables[start, limit] if high else 1 - self._tables[start, limit]


def _mark(agreement: Signal, earliest: int) -> int:
    """§4: the first row on which all columns agree; in our reading, failing that, most of them."""
    # The segment must begin as what it is, or a vowel's rise would pass for the next consonant.
    begun = max(int((agreement < 1).argmax()) + 1, earliest) if len(agreement) else 0
    return begun + int(agreement[begun:].argmax()) if begun < len(agreement) else 0


def _is_vowel(phoneme: str) -> bool:
    return VOWELS_AND_CONSONANTS.symbols[phoneme] == "а"


def _equal_parts(first: int, last: int, count: int) -> list[int]:
    """The edges of `count` equal parts: consonants that stand together are equally long (§5)."""
    return [first + (last - first) * part // max(count, 1) for part in range(count + 1)]
