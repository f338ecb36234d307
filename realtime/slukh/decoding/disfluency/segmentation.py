"""Segmentation: cutting an utterance into commands, without the fillers and talk around them.

The pieces are then judged like any other utterance, so this only has to make a fair guess.
"""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from slukh.acoustics.evidence import runs
from slukh.decoding.decoder import Decoder
from slukh.decoding.disfluency.boundaries import cuts_a_word
from slukh.decoding.disfluency.context import TALK_COST, changes_meaning
from slukh.decoding.disfluency.fillers import AlignedWord, align_fillers
from slukh.decoding.disfluency.garbage import silenced, without_hesitation
from slukh.decoding.disfluency.hesitation import hesitant_frames
from slukh.decoding.disfluency.splicing import Splice
from slukh.graph.compiling import ADDRESS
from slukh.graph.grammar import ActiveGrammar, Grammar
from slukh.graph.word_list import stock_words
from slukh.units import FRAME_S, Flags, Ints
from slukh.vocabulary.definition import WAKE_WORD

# A command keeps this much of the talk around it, where a longer word can still be its competitor.
TALK_KEPT_FRAMES = 12
# Speech stands apart from what is next to it if this much silence lies between.
APART_FRAMES = 2
# What is briefer, and runs into the next command, is a syllable: the «два» of «двадцать пять».
SYLLABLE_S = 0.25
_NOBODY = -1


@dataclass(frozen=True)
class Piece:
    """The frames of what may be one command, and when its words begin and end."""

    splice: Splice
    start_s: float
    end_s: float
    is_apart: bool = True
    """Whether silence is around it. Encoded alone, a scrap of a word passes for a whole one."""

    def encoded_alone(self, decoder: Decoder) -> "Piece":
        """The piece encoded again, as if nothing had been said around it."""
        evidence = decoder.encoder.analyze_spectra(self.splice.evidence.power)
        return replace(self, splice=replace(self.splice, evidence=evidence))


class Segmenter:
    """Cuts one utterance into pieces."""

    def __init__(self, whole: Splice, active: ActiveGrammar, decoder: Decoder) -> None:
        self._whole, self._active, self._settings = whole, active, decoder.settings
        self._grammar, self._decoder = active.grammar, decoder
        self._hesitant = hesitant_frames(whole.evidence)
        self._posteriors = without_hesitation(whole.evidence, self._hesitant)
        self._looped = active.with_part(graph=self._grammar.looped(active.graph))

    def commands(self) -> list[Piece]:
        """A piece for each command in a row; none, if there is nothing to cut or to leave out."""
        grammar, whole = self._grammar, self._whole
        if grammar.chain == 1 and not grammar.skip_words and not self._hesitant.any():
            tight = whole.without_pauses()
            return [] if tight is whole else [Piece(tight, *whole.times[[0, -1]])]
        active = self._looped if grammar.chain > 1 else self._active
        aligned = align_fillers(self._posteriors, active, self._settings)
        if not self._has_only_fillers(aligned):
            # A command that was poorly heard may have lost to a skip word that was not said.
            aligned = align_fillers(self._posteriors, active, self._settings, has_fillers=False)
        words = [one for one in aligned if one.arc]
        if (
            not words
            or words[-1].piece >= grammar.chain
            or cuts_a_word(aligned, self._whole.evidence, stock_words())
        ):
            return []
        pieces = self._pieces(whole, aligned, self._owners(aligned))
        if len(pieces) == 1:
            return [] if len(pieces[0].splice) == len(whole) else pieces
        is_scrap = (not one.is_apart and one.end_s - one.start_s < SYLLABLE_S for one in pieces)
        return [] if any(is_scrap) else pieces

    def commands_in_talk(self) -> list[Piece]:
        """The pieces that may be commands or a wake word, with any other talk between them."""
        evidence, likeliest = self._whole.evidence, self._whole.evidence.posteriors.max(axis=1)
        posteriors = silenced(self._posteriors, likeliest, TALK_COST)
        aligned = align_fillers(
            posteriors, self._looped, self._settings, has_fillers=False, at_address=True
        )
        words = [one for one in aligned if one.arc]
        if not words or cuts_a_word(aligned, self._whole.evidence, stock_words()):
            return []
        each = [[one for one in words if one.piece == n] for n in range(words[-1].piece + 1)]
        starts, ends = [some[0].first for some in each], [some[-1].last for some in each]
        talks = list(zip([0, *ends], [*starts, len(self._whole)], strict=True))
        owners, is_talk = self._owners(aligned), np.zeros(len(self._whole), np.bool_)
        for some, (before, after) in zip(each, pairwise(talks), strict=True):
            said = [one.arc for one in some if one.arc]
            if said[0].command in {ADDRESS, WAKE_WORD}:
                # What is said before the wake word is held against it.
                is_talk[slice(*after)] = True
            elif changes_meaning(evidence.cut(*before), said, evidence.cut(*after)):
                return []
            else:
                is_talk[slice(*before)] = is_talk[slice(*after)] = True
        owners[is_talk] = _NOBODY
        muted = silenced(evidence.posteriors, likeliest * is_talk, -1e-3)
        quiet = replace(evidence, posteriors=muted, spoken=evidence.spoken & ~is_talk)
        return self._pieces(replace(self._whole, evidence=quiet), aligned, owners, is_talk)

    def _owners(self, aligned: list[AlignedWord]) -> Ints:
        """For each frame, the index of the aligned word that it goes with; -1 for hesitation.

        A gap between two words is shared out at its longest silence.
        """
        spoken = self._whole.evidence.spoken
        owners = np.zeros(len(spoken), np.int32)
        is_free = np.ones(len(spoken), np.bool_)
        for before, after in pairwise(aligned):
            silences = runs(~spoken[before.last : after.first]) or [(0, after.first - before.last)]
            first, last = max(silences, key=lambda run: run[1] - run[0])
            owners[before.last + (first + last) // 2 :] += 1
        for one in aligned:
            is_free[one.first : one.last] = False
        owners[is_free & self._hesitant] = _NOBODY
        return owners

    def _has_only_fillers(self, aligned: list[AlignedWord]) -> bool:
        """Whether each run that was aligned as skip words is also decoded as skip words."""
        fillers, owners = self._grammar.fillers, self._owners(aligned)
        each = (
            self._piece(self._whole, owners == n, [p]) for n, p in enumerate(aligned) if not p.arc
        )
        return fillers is None or all(self._is_filler(said, fillers) for said in each)

    def _is_filler(self, said: Piece, fillers: Grammar) -> bool:
        decoder = self._decoder
        return decoder.is_filler(said.splice.evidence, fillers) or (
            said.is_apart
            and decoder.is_filler(said.encoded_alone(decoder).splice.evidence, fillers)
        )

    def _pieces(
        self, whole: Splice, aligned: list[AlignedWord], owners: Ints, is_talk: Flags | None = None
    ) -> list[Piece]:
        pieces, piece_of = [], np.array([*(one.piece for one in aligned), _NOBODY])[owners]
        for number in range(piece_of.max() + 1):
            words = [one for one in aligned if one.piece == number]
            first, last = words[0].first, words[-1].last
            is_own = piece_of == number
            if is_talk is not None:
                near = slice(max(first - TALK_KEPT_FRAMES, 0), last + TALK_KEPT_FRAMES)
                is_own[near] |= is_talk[near]
            pieces.append(self._piece(whole, is_own, words))
        return pieces

    def _piece(self, whole: Splice, is_own: Flags, words: list[AlignedWord]) -> Piece:
        start, end = whole.times[[words[0].first, words[-1].last - 1]].tolist()
        spoken = self._whole.evidence.spoken
        near = np.convolve(spoken & is_own, np.ones(2 * APART_FRAMES + 1), "same") > 0
        is_apart = not (near & spoken & ~is_own & ~self._hesitant).any()
        return Piece(self._padded(whole, is_own), start, end + FRAME_S, is_apart)

    def _padded(self, whole: Splice, is_own: Flags) -> Splice:
        """A splice of the frames `is_own`, between the utterance's leading and trailing silence.

        Confidence judges the room by those silences.
        """
        spoken = self._whole.evidence.spoken
        is_inner = np.maximum.accumulate(spoken) & np.maximum.accumulate(spoken[::-1])[::-1]
        return whole.take(np.flatnonzero(is_own | ~is_inner).astype(np.int32)).without_pauses()
