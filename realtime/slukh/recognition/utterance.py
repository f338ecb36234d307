"""An utterance: decoded speech, and what the grammar says about whether it can be over."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, reduce
from typing import Any

from slukh.decoding.decoder import SHORTEST_SPEECH_FRAMES, Decoder
from slukh.decoding.disfluency.context import goes_on_from
from slukh.decoding.disfluency.prefixes import is_unfinished
from slukh.decoding.disfluency.splicing import Splice
from slukh.decoding.result import Result
from slukh.decoding.search.framing import stops_inside_text
from slukh.endpoint.options import SURE
from slukh.endpoint.protocol import Speech
from slukh.graph.continuation import Continuations
from slukh.graph.vocabulary import grammar_of
from slukh.graph.word_list import stock_words
from slukh.profiles.protocol import Profile
from slukh.recognition.chains import ChainDecoder
from slukh.recognition.dialog_state import DialogState


class Utterance:
    """Speech in one part, or in several with pauses to think between, decoded in a dialog state.

    Times are those of the stream. What only the turn policy asks is worked out when it does.
    """

    def __init__(
        self,
        parts: Sequence[Speech[Any]],
        state: DialogState,
        profile: Profile[Any],
        *,
        rescore: bool = True,
    ) -> None:
        self.parts, self.state, self.sensitivity = parts, state, profile.sensitivity
        self.start_s, self.end_s = parts[0].start_s, parts[-1].end_s
        self._grammar = grammar_of(state.vocabulary)
        self._decoder = profile if isinstance(profile, Decoder) else None
        self._may_pause = self._grammar.allows_disfluency and self._decoder is not None
        chain = ChainDecoder(profile, state, self.start_s, rescore=rescore)
        if len(parts) == 1:
            results = [chain.decode_fluent(parts[0].evidence, parts[0].origin_s)]
        else:
            results = [chain.decode_joined(self._whole)]
        may_be_several = self._grammar.chain > 1 and _leaves_out_a_word(results[0])
        if self._may_pause and self._decoder and (may_be_several or _is_open_to_doubt(results[0])):
            results = chain.decode_in_pieces(self._whole, results[0], self._decoder)
        if self._grammar.has_text and self._decoder and results[0].reason:
            results = chain.decode_with_text(self._whole, results[0], self._decoder)
        # The first begins with the speech and the last ends with it, skip words and all.
        results[0] = replace(results[0], start_s=self.start_s)
        results[-1] = replace(results[-1], end_s=self.end_s)
        self.results, self.last, self.attempts = results, results[-1], chain.attempts

    @property
    def is_complete(self) -> bool:
        """Whether it is accepted, and nothing that may follow needs to be decoded with it."""
        is_plain = not (self.last.is_fallback or self.last.texts or self._grammar.is_continuous)
        is_full = len(self.results) >= self._grammar.chain
        ahead = self._continuations if is_plain and (is_full or self._may_break_chain) else None
        return ahead is not None and not ahead.may_go_on(self.last.words)

    @property
    def may_open_a_remark(self) -> bool:
        """Whether it is a single word, in a vocabulary whose chains are all or nothing."""
        return self._grammar.chain > 1 and len(self.results) == len(self.last.words) == 1

    @property
    def is_only_skip_words(self) -> bool:
        """Whether it is rejected, and has nothing in it but skip words."""
        if self.last.is_accepted or not (self._decoder and self._grammar.fillers):
            return False
        return self._decoder.is_filler(self._whole.evidence, self._grammar.fillers)

    @property
    def may_end_in_a_closure(self) -> bool:
        """Whether its last word, with a plosive after it, begins a longer word of Russian."""
        return stock_words().may_go_on_in_a_plosive(self.last.words[-1].word)

    @cached_property
    def number_may_go_on(self) -> bool:
        """Whether it is accepted, and ends in a number that more words could change."""
        ahead = self._continuations if self._may_pause else None
        return ahead is not None and ahead.number_may_go_on(self.last.words)

    @cached_property
    def may_go_on(self) -> bool:
        """Whether it may be unfinished, so that the speaker may only have stopped to think."""
        if self.last.ends_in_text:
            # Text that is all of its phrase loses nothing by being cut in two.
            return not self.last.is_bare_text
        if self.number_may_go_on:
            return True
        if not self._may_pause:
            return False
        # Speech that is too short for any phrase may still begin one.
        has_speech = self._whole.evidence.spoken.sum() >= SHORTEST_SPEECH_FRAMES
        is_open = _is_open_to_doubt(self.last) or (self.last.reason == "too_short" and has_speech)
        return bool(is_open) and self._is_unfinished()

    def carries_on(self, held: "Utterance", *, by_a_command: bool) -> bool:
        """Whether its last part brings what is held nearer to a phrase."""
        before = held._whole.evidence
        return self._is_unfinished(before_pause=before, ends_in_a_command=by_a_command)

    def number_goes_on_in(self, speech: Speech[Any]) -> bool:
        """Whether some speech carries its number on: «шестьдесят … четыре», even with no 64."""
        if (ahead := self._continuations) is None:
            return False
        words = self.last.words
        return goes_on_from(words[-1].word, speech.evidence, ahead.terms_after(words))

    @property
    def _may_break_chain(self) -> bool:
        """Whether the rest of a chain would be heard just as well as an utterance of its own.

        It would lack any wake word. And in dictation, it might have made all of this a sentence.
        """
        return not (self._grammar.has_wake_word or self.state.takes_bare_text(self.start_s))

    @property
    def _continuations(self) -> Continuations | None:
        nbest = self.last.nbest if self.last.is_accepted and not self.last.ends_in_text else None
        return nbest.active.part.continuations if nbest else None

    @cached_property
    def _whole(self) -> Splice:
        splices = (Splice.of(part.evidence, part.origin_s) for part in self.parts)
        return reduce(Splice.followed_by, splices)

    def _is_unfinished(self, **pause: Any) -> bool:
        evidence, active = self._whole.evidence, self.state.grammar_of_parts(self.start_s)
        may_be_text = len(active.part.text_arcs) and not self.last.is_accepted
        if may_be_text and stops_inside_text(evidence.posteriors, active):
            return True
        return is_unfinished(evidence, active, is_accepted=self.last.is_accepted, **pause)


def _is_open_to_doubt(result: Result) -> bool:
    is_sure = result.is_accepted and result.confidence >= SURE
    return not is_sure and result.reason != "too_short"


def _leaves_out_a_word(result: Result) -> bool:
    """Whether the second pass wrote more words than a result has.

    A long phrase may be sure in spite of a short word beside it, which may be another command.
    """
    return len((result.explanation.transcript or "").split()) > len(result.words)
