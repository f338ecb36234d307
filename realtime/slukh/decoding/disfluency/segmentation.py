"""Cuts an utterance into commands, and leaves out what stands around and between their words.

The pieces are then judged like any other utterance, so this only has to make a fair guess.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from slukh.acoustics.evidence import runs
from slukh.decoding.disfluency.boundaries import cuts_a_word
from slukh.decoding.disfluency.context import TALK_COST, changes_meaning
from slukh.decoding.disfluency.fillers import Placed, lay_out
from slukh.decoding.disfluency.garbage import silenced, without_hesitation
from slukh.decoding.disfluency.hesitation import hesitant_frames
from slukh.decoding.disfluency.splicing import Stretch
from slukh.graph.compiling import ADDRESS
from slukh.graph.grammar import Grammar, Listening
from slukh.graph.word_list import stock_words
from slukh.settings.values import DefaultSettings
from slukh.units import FRAME_S, Flags, Ints
from slukh.vocabulary.definition import WAKE_WORD

# A command keeps this much of the talk around it, where a longer word can still be its rival.
TALK_KEPT_FRAMES = 12
# Speech stands apart from what is next to it if this much silence lies between.
APART_FRAMES = 2
# What is briefer, and runs into the next command, is a syllable: the «два» of «двадцать пять».
SYLLABLE_S = 0.25
_NOBODY = -1


@dataclass(frozen=True)
class Piece:
    stretch: Stretch
    start_s: float
    end_s: float
    is_apart: bool = True
    """Whether silence is around it. Heard by itself, a scrap of a word passes for a whole one."""


IsFiller = Callable[[Piece, Grammar], bool]


class Segmenter:
    """For one utterance."""

    def __init__(
        self, whole: Stretch, listening: Listening, settings: DefaultSettings, is_filler: IsFiller
    ) -> None:
        self._whole, self._listening, self._settings = whole, listening, settings
        self._grammar, self._is_filler = listening.grammar, is_filler
        self._hesitant = hesitant_frames(whole.heard)
        self._posteriors = without_hesitation(whole.heard, self._hesitant)
        self._looped = replace(listening, graph=self._grammar.looped(listening.graph))

    def commands(self) -> list[Piece]:
        """Nothing, if there is nothing to cut or to leave out."""
        grammar, whole = self._grammar, self._whole
        if grammar.chain == 1 and not grammar.skip_words and not self._hesitant.any():
            tight = whole.without_pauses()
            return [] if tight is whole else [Piece(tight, *whole.times[[0, -1]])]
        listening = self._looped if grammar.chain > 1 else self._listening
        placed = lay_out(self._posteriors, listening, self._settings)
        if not self._has_only_fillers(placed):
            # A command that was poorly heard may have lost to a skip word that was not said.
            placed = lay_out(self._posteriors, listening, self._settings, skips=False)
        words = [one for one in placed if one.arc]
        if (
            not words
            or words[-1].piece >= grammar.chain
            or cuts_a_word(placed, self._whole.heard, stock_words())
        ):
            return []
        pieces = self._pieces(whole, placed, self._owners(placed))
        if len(pieces) == 1:
            return [] if len(pieces[0].stretch) == len(whole) else pieces
        is_scrap = (not one.is_apart and one.end_s - one.start_s < SYLLABLE_S for one in pieces)
        return [] if any(is_scrap) else pieces

    def commands_in_talk(self) -> list[Piece]:
        """What may be commands, and any wake word before them, with anything at all between."""
        heard, likeliest = self._whole.heard, self._whole.heard.posteriors.max(axis=1)
        posteriors = silenced(self._posteriors, likeliest, TALK_COST)
        placed = lay_out(posteriors, self._looped, self._settings, skips=False, at_address=True)
        words = [one for one in placed if one.arc]
        if not words or cuts_a_word(placed, self._whole.heard, stock_words()):
            return []
        each = [[one for one in words if one.piece == n] for n in range(words[-1].piece + 1)]
        starts, ends = [some[0].first for some in each], [some[-1].last for some in each]
        talks = list(zip([0, *ends], [*starts, len(self._whole)], strict=True))
        owners, is_talk = self._owners(placed), np.zeros(len(self._whole), np.bool_)
        for some, (before, after) in zip(each, pairwise(talks), strict=True):
            said = [one.arc for one in some if one.arc]
            if said[0].command in {ADDRESS, WAKE_WORD}:
                # What is said before the wake word is held against it.
                is_talk[slice(*after)] = True
            elif changes_meaning(heard.cut(*before), said, heard.cut(*after)):
                return []
            else:
                is_talk[slice(*before)] = is_talk[slice(*after)] = True
        owners[is_talk] = _NOBODY
        muted = silenced(heard.posteriors, likeliest * is_talk, -1e-3)
        quiet = replace(heard, posteriors=muted, spoken=heard.spoken & ~is_talk)
        return self._pieces(replace(self._whole, heard=quiet), placed, owners, is_talk)

    def _owners(self, placed: list[Placed]) -> Ints:
        """Which of the placed each frame goes with. A gap is shared out at its longest silence."""
        spoken = self._whole.heard.spoken
        owners = np.zeros(len(spoken), np.int32)
        is_free = np.ones(len(spoken), np.bool_)
        for before, after in pairwise(placed):
            silences = runs(~spoken[before.last : after.first]) or [(0, after.first - before.last)]
            first, last = max(silences, key=lambda run: run[1] - run[0])
            owners[before.last + (first + last) // 2 :] += 1
        for one in placed:
            is_free[one.first : one.last] = False
        owners[is_free & self._hesitant] = _NOBODY
        return owners

    def _has_only_fillers(self, placed: list[Placed]) -> bool:
        """Whether all that was taken for skip words is that."""
        fillers, owners = self._grammar.fillers, self._owners(placed)
        each = (
            self._piece(self._whole, owners == n, [p]) for n, p in enumerate(placed) if not p.arc
        )
        return fillers is None or all(self._is_filler(said, fillers) for said in each)

    def _pieces(
        self, whole: Stretch, placed: list[Placed], owners: Ints, is_talk: Flags | None = None
    ) -> list[Piece]:
        pieces, piece_of = [], np.array([*(one.piece for one in placed), _NOBODY])[owners]
        for number in range(piece_of.max() + 1):
            words = [one for one in placed if one.piece == number]
            first, last = words[0].first, words[-1].last
            is_own = piece_of == number
            if is_talk is not None:
                near = slice(max(first - TALK_KEPT_FRAMES, 0), last + TALK_KEPT_FRAMES)
                is_own[near] |= is_talk[near]
            pieces.append(self._piece(whole, is_own, words))
        return pieces

    def _piece(self, whole: Stretch, is_own: Flags, words: list[Placed]) -> Piece:
        start, end = whole.times[[words[0].first, words[-1].last - 1]].tolist()
        spoken = self._whole.heard.spoken
        near = np.convolve(spoken & is_own, np.ones(2 * APART_FRAMES + 1), "same") > 0
        is_apart = not (near & spoken & ~is_own & ~self._hesitant).any()
        return Piece(self._padded(whole, is_own), start, end + FRAME_S, is_apart)

    def _padded(self, whole: Stretch, is_own: Flags) -> Stretch:
        """With the utterance's own silence on both sides, by which confidence judges the room."""
        spoken = self._whole.heard.spoken
        is_inner = np.maximum.accumulate(spoken) & np.maximum.accumulate(spoken[::-1])[::-1]
        return whole.take(np.flatnonzero(is_own | ~is_inner).astype(np.int32)).without_pauses()
