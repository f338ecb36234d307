"""Chains: some speech decoded as one command, as several in a row, or as one inside other talk."""

from dataclasses import replace
from typing import Any

from slukh.decoding.decoder import SHORTEST_SPEECH_FRAMES, Decoder
from slukh.decoding.disfluency.hesitation import hesitant_frames
from slukh.decoding.disfluency.segmentation import Piece, Segmenter
from slukh.decoding.disfluency.splicing import Splice
from slukh.decoding.result import Result
from slukh.decoding.text_slots import TextDecoder
from slukh.endpoint.options import SURE
from slukh.graph.vocabulary import grammar_of
from slukh.profiles.protocol import Profile
from slukh.recognition.dialog_state import DialogState
from slukh.vocabulary.definition import SLEEP, WAKE_WORD

# Inside talk, a phrase less likely than this is more of the talk, and one in between spoils all.
TALK_CONFIDENCE = 0.3
# A rejected piece with this confidence is encoded again, by itself.
RETRY_CONFIDENCE = 0.02
# What it must then reach. In a chain the cuts are in doubt too, and one may have lost a command.
RETRIED_ALONE, RETRIED_IN_CHAIN = 0.6, 0.7
# What the sleep phrase must reach by itself, where text from the screen was in its way.
HIDDEN_SLEEP = 0.7


class ChainDecoder:
    """Decodes one utterance, which starts at `start_s`, and any pieces that it is cut into."""

    def __init__(
        self, profile: Profile[Any], state: DialogState, start_s: float, *, rescore: bool
    ) -> None:
        self._profile, self._state, self._start_s, self._rescore = profile, state, start_s, rescore
        self._grammar = grammar_of(state.vocabulary)
        self.attempts: list[Result] = []
        """The result of every decoding so far, whether it was taken or not."""

    def decode_fluent(self, evidence: Any, origin_s: float) -> Result:
        """The result for speech that was said in one part, taken as one phrase."""
        return self._decode(evidence, origin_s, self._state, self._start_s)

    def decode_joined(self, whole: Splice) -> Result:
        """The result for speech with pauses to think in it, taken as one phrase."""
        piece = Piece(whole.without_pauses(), self._start_s, self._start_s)
        return self._decode_twice(piece, self._state, self._start_s, RETRIED_ALONE)

    def decode_in_pieces(self, whole: Splice, plain: Result, decoder: Decoder) -> list[Result]:
        """The commands that segmentation finds, or the uncut `plain` if they are no better."""
        segmenter = Segmenter(whole, self._state.grammar_of_parts(self._start_s), decoder)
        results = self._in_a_row(segmenter.commands())
        if len(results) > 1 or (results and (plain.reason or _is_surer(results[0], plain))):
            return results
        if plain.reason and self._grammar.has_wake_word:
            return self._in_talk(segmenter.commands_in_talk()) or [plain]
        return [plain]

    def decode_with_text(self, whole: Splice, plain: Result, decoder: Decoder) -> list[Result]:
        """The commands of speech that no phrase fits, the last of them with free text.

        If there are none, it is the nearer of the rejection `plain` and one with free text.
        """
        active = self._state.active_grammars(self._start_s)[-1]
        if not len(active.part.text_arcs):
            return [plain]
        texts = TextDecoder(whole, active, decoder, rescore=self._rescore)
        framed = texts.framed()
        if framed and framed.is_accepted:
            results = [framed]
        elif bare := texts.bare():
            results = [bare]
        else:
            results = self._after_a_lead(texts, whole, decoder)
        self.attempts += texts.attempts
        if results:
            return results
        if framed and framed.confidence > plain.confidence:
            return [framed]
        # With no phrase but those with free text, the search finds none to be long enough for.
        is_speech = whole.evidence.spoken.sum() >= SHORTEST_SPEECH_FRAMES
        has_no_phrase = plain.reason == "too_short" and is_speech and not active.part.path_count
        return [replace(plain, reason="not_in_vocabulary") if has_no_phrase else plain]

    def _after_a_lead(self, texts: TextDecoder, whole: Splice, decoder: Decoder) -> list[Result]:
        """A command with free text after hesitation, skip words or a chain; none if not so."""
        grammar, state = self._grammar, self._state
        may_lead = grammar.chain > 1 or grammar.fillers or hesitant_frames(whole.evidence).any()
        if not may_lead or (found := texts.after_a_lead()) is None:
            return []
        (lead, last), evidence = found, found[0].evidence
        if (evidence.spoken & ~hesitant_frames(evidence)).sum() < SHORTEST_SPEECH_FRAMES or (
            grammar.fillers and decoder.is_filler(evidence, grammar.fillers)
        ):
            return [last]
        first = self._decode_piece(Piece(lead, self._start_s, last.start_s), state, self._start_s)
        before = [first] if first.is_accepted else self.decode_in_pieces(lead, first, decoder)
        for result in before:
            if result.reason or result.meaning is None:
                return []
            state = state.in_chain_after(result.meaning, result.end_s)
        is_active = last.path[-1].command in state.active_commands(last.start_s)
        return [*before, last] if is_active and len(before) < grammar.chain else []

    def _in_a_row(self, pieces: list[Piece]) -> list[Result]:
        """A command for every piece, or none. Each is decoded in the state that the last left."""
        results, state, since = [], self._state, self._start_s
        least = RETRIED_IN_CHAIN if len(pieces) > 1 else RETRIED_ALONE
        for piece in pieces:
            results.append(result := self._decode_twice(piece, state, since, least))
            if result.reason or result.meaning is None:
                return []
            state, since = state.in_chain_after(result.meaning, piece.end_s), piece.end_s
        # Before a command, the wake word is only its address.
        return [result for result in results[:-1] if not _is_wake_word(result)] + results[-1:]

    def _in_talk(self, pieces: list[Piece]) -> list[Result]:
        """The sure commands that follow a wake word, with anything at all between them."""
        results, state, since = list[Result](), self._state, self._start_s
        for piece in pieces:
            result = self._decode_piece(piece, state, since)
            is_address = _is_wake_word(result)
            if result.meaning and result.is_accepted and (is_address or result.confidence >= SURE):
                state, since = state.in_chain_after(result.meaning, piece.end_s), piece.end_s
                if not is_address:
                    results.append(replace(result, is_fallback=True))
            elif result.confidence >= TALK_CONFIDENCE or since > state.addressed_until_s:
                return []
        return results if len(results) <= self._grammar.chain else []

    def _decode_twice(self, piece: Piece, state: DialogState, since: float, least: float) -> Result:
        """A piece's result, with a retry that encodes it alone and must reach `least`.

        Only a rejected piece is retried, since its neighbours may have misled the encoder.
        """
        result, decoder = self._decode_piece(piece, state, since), self._profile
        is_worth_it = piece.is_apart and result.reason and result.confidence >= RETRY_CONFIDENCE
        if not (is_worth_it and isinstance(decoder, Decoder)):
            return result
        again = self._decode_piece(piece.encoded_alone(decoder), state, since)
        return again if again.meaning == result.meaning and again.confidence >= least else result

    def _decode_piece(self, piece: Piece, state: DialogState, since: float) -> Result:
        result = self._decode(piece.splice.evidence, 0.0, state, since)
        why = piece.splice.retimed(result.explanation)
        return replace(result, explanation=why, start_s=piece.start_s, end_s=piece.end_s)

    def _decode(self, evidence: Any, origin_s: float, state: DialogState, since: float) -> Result:
        """The result in the first active grammar that accepts it, or else in the last.

        The sleep phrase is also tried alone where text from the screen may have hidden it.
        """
        for active in state.active_grammars(since):
            result = self._profile.decode(evidence, active, origin_s, rescore=self._rescore)
            self.attempts.append(result)
            if result.is_accepted:
                break
        if self._may_hide_sleep(result, state):
            alone = self._profile.decode(
                evidence, self._grammar.only(SLEEP, graph=active.graph), origin_s
            )
            if alone.is_accepted and alone.confidence >= HIDDEN_SLEEP:
                return replace(alone, is_fallback=True)
        return result

    def _may_hide_sleep(self, result: Result, state: DialogState) -> bool:
        """Whether text from the screen may have beaten the sleep phrase, or tied with it."""
        grammar = self._grammar
        if state.asleep or not grammar.outside_slots or SLEEP not in grammar.commands:
            return False
        return grammar.is_from_outside(result.words) or result.reason in {
            "ambiguous",
            "no_majority",
        }


def _is_surer(one: Result, other: Result) -> bool:
    return one.meaning == other.meaning and one.confidence > other.confidence


def _is_wake_word(result: Result) -> bool:
    return result.meaning is not None and result.meaning.command == WAKE_WORD
