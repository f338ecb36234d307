"""What some speech amounts to: one phrase, several in a row, or a command inside other talk."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from typing import Any

from slukh.acoustics.attunement import Example
from slukh.decoding.disfluency.context import goes_on_from
from slukh.decoding.disfluency.prefixes import Pause, is_unfinished
from slukh.decoding.disfluency.segmentation import Piece
from slukh.decoding.disfluency.splicing import Stretch
from slukh.graph.continuation import Continuations
from slukh.graph.grammar import Listening
from slukh.graph.vocabulary import grammar_of
from slukh.profiles.protocol import SURE, Profile, Verdict
from slukh.recognition.announcing import Outcome
from slukh.recognition.attention import Attention
from slukh.vocabulary.definition import SLEEP, WAKE_WORD

# Inside talk, a phrase less likely than this is more of the talk, and one in between spoils all.
TALK_CONFIDENCE = 0.3
# A rejected piece with this confidence is heard again.
WORTH_HEARING_AGAIN = 0.02
# What it must then reach. In a chain the cuts are in doubt too, and one may have lost a command.
HEARD_AGAIN, HEARD_AGAIN_IN_CHAIN = 0.6, 0.7
# What the sleep phrase must reach by itself, where text from the screen was in its way.
HIDDEN_SLEEP = 0.7
_OF_A_TIE = ("ambiguous", "no_majority")


@dataclass(frozen=True)
class Said:
    """One utterance. Times are of the stream."""

    heard: Any
    origin: float
    start: float
    end: float
    hasty: bool = False


@dataclass(frozen=True)
class _Step:
    verdict: Verdict
    listening: Listening
    start: float
    end: float


class Understanding:
    """Of one utterance, or of several with pauses to think between them."""

    def __init__(
        self, parts: Sequence[Said], attention: Attention, profile: Profile[Any], *, early: bool
    ) -> None:
        self.parts, self.attention, self.sensitivity = parts, attention, profile.sensitivity
        self._profile, self._early = profile, early
        self._grammar = grammar_of(attention.vocabulary)
        self._habits = profile.habits if self._grammar.has_habits else None
        self._start, self._end = parts[0].start, parts[-1].end
        self.is_worth_another_look = False
        """After a hasty one: whether any verdict on it, or on a piece of it, was doubtful."""
        self._steps = self._understand()

    @property
    def last(self) -> Verdict:
        return self._steps[-1].verdict

    @property
    def is_accepted(self) -> bool:
        return self.last.reason is None

    @property
    def is_conclusive(self) -> bool:
        """A chain with room for more is all or nothing, and so waits out the pause."""
        is_full = len(self._steps) >= self._grammar.chain
        return self.last.conclusive and is_full and not self.number_may_go_on

    @cached_property
    def number_may_go_on(self) -> bool:
        return (
            self._waits()
            and self.is_accepted
            and self._continuations.number_may_go_on(self.last.words)
        )

    @cached_property
    def may_go_on(self) -> bool:
        """Whether the speaker may only have stopped to think."""
        if self.number_may_go_on:
            return True
        is_sure = self.is_accepted and self.last.confidence >= SURE
        if not self._waits() or is_sure or self.last.reason == "too_short":
            return False
        return self._is_unfinished()

    def carries_on(self, held: "Understanding", *, by_a_command: bool) -> bool:
        """Whether its last part brings what is held nearer to a phrase."""
        return self._is_unfinished(Pause(held._whole.heard, by_a_command))

    def number_goes_on_in(self, said: Said) -> bool:
        """«шестьдесят … четыре» is one number, even where there is no 64."""
        if not self.is_accepted:
            return False
        words = self.last.words
        return goes_on_from(words[-1].word, said.heard, self._continuations.terms_after(words))

    def outcomes(self) -> list[Outcome]:
        """The first begins with the speech and the last ends with it, skip words and all."""
        steps = [*self._steps]
        steps[0] = replace(steps[0], start=self._start)
        steps[-1] = replace(steps[-1], end=self._end)
        return [
            Outcome(v.meaning, v.confidence, v.reason, v.explanation, step.start, step.end)
            for step in steps
            for v in [step.verdict]
        ]

    def examples(self) -> list[Example]:
        return [step.verdict.example for step in self._steps if step.verdict.example]

    @property
    def _continuations(self) -> Continuations:
        listening = self._steps[-1].listening
        return self._grammar.continuations(listening.graph, listening.arcs)

    def _is_unfinished(self, pause: Pause | None = None) -> bool:
        heard, listening = self._whole.heard, self.attention.listened_for_in_parts(self._start)
        return is_unfinished(heard, listening, is_accepted=self.is_accepted, pause=pause)

    def _waits(self) -> bool:
        return self._habits is not None and self._habits.thinking_pause > 0

    @cached_property
    def _whole(self) -> Stretch:
        stretches = (Stretch.of(part.heard, part.origin) for part in self.parts)
        return reduce(Stretch.followed_by, stretches)

    def _understand(self) -> list[_Step]:
        if len(self.parts) == 1:
            plain = self._judge(
                self.parts[0].heard, self.parts[0].origin, self.attention, self._start
            )
        else:
            whole = Piece(self._whole.without_pauses(), self._start, self._end)
            plain = self._judge_twice(whole, self.attention, self._start, HEARD_AGAIN)
        verdict = plain.verdict
        is_sure = not verdict.reason and verdict.confidence >= SURE
        if self._habits is None or is_sure or verdict.reason == "too_short":
            return [plain]
        listening = self.attention.listened_for_in_parts(self._start)
        segmenter = self._habits.segmenter(self._whole, listening)
        steps = self._in_a_row(segmenter.commands())
        if len(steps) > 1 or (steps and (verdict.reason or _is_surer(steps[0].verdict, verdict))):
            return steps
        if verdict.reason and self._grammar.has_wake_word:
            return self._in_talk(segmenter.commands_in_talk()) or [plain]
        return [plain]

    def _in_a_row(self, pieces: list[Piece]) -> list[_Step]:
        """All of them or none. Each is heard in the mode that the one before has left."""
        steps, attention, since = [], self.attention, self._start
        least = HEARD_AGAIN_IN_CHAIN if len(pieces) > 1 else HEARD_AGAIN
        for piece in pieces:
            steps.append(self._judge_twice(piece, attention, since, least))
            verdict = steps[-1].verdict
            if verdict.reason or verdict.meaning is None:
                return []
            attention, since = attention.in_chain_after(verdict.meaning, piece.end_s), piece.end_s
        # Before a command, the wake word is only its address.
        return [step for step in steps[:-1] if not _is_wake_word(step.verdict)] + steps[-1:]

    def _in_talk(self, pieces: list[Piece]) -> list[_Step]:
        steps, attention, since = list[_Step](), self.attention, self._start
        for piece in pieces:
            step = self._judge_piece(piece, attention, since)
            verdict, is_address = step.verdict, _is_wake_word(step.verdict)
            is_taken = not verdict.reason and (is_address or verdict.confidence >= SURE)
            if is_taken and verdict.meaning:
                attention, since = (
                    attention.in_chain_after(verdict.meaning, piece.end_s),
                    piece.end_s,
                )
                if not is_address:
                    steps.append(replace(step, verdict=replace(verdict, conclusive=False)))
            elif verdict.confidence >= TALK_CONFIDENCE or since > attention.addressed_until_s:
                return []
        return steps if len(steps) <= self._grammar.chain else []

    def _judge_twice(self, piece: Piece, attention: Attention, since: float, least: float) -> _Step:
        """The encoder hears a word in the light of its neighbours, which may have misled it."""
        step = self._judge_piece(piece, attention, since)
        if (
            self._habits
            and piece.is_apart
            and step.verdict.reason
            and step.verdict.confidence >= WORTH_HEARING_AGAIN
        ):
            alone = replace(piece, stretch=self._habits.alone(piece.stretch))
            again = self._judge_piece(alone, attention, since)
            is_same = again.verdict.meaning == step.verdict.meaning
            return again if is_same and again.verdict.confidence >= least else step
        return step

    def _judge_piece(self, piece: Piece, attention: Attention, since: float) -> _Step:
        step = self._judge(piece.stretch.heard, 0.0, attention, since)
        verdict = replace(step.verdict, explanation=piece.stretch.retimed(step.verdict.explanation))
        return _Step(verdict, step.listening, piece.start_s, piece.end_s)

    def _judge(self, heard: Any, origin: float, attention: Attention, since: float) -> _Step:
        for listening in attention.listened_for(since):
            verdict = self._profile.decide(
                heard, listening, origin, early=self._early, hasty=self.parts[-1].hasty
            )
            self.is_worth_another_look |= verdict.haste == "look_again"
            if not verdict.reason:
                break
        if self._may_hide_sleep(verdict, attention):
            to_sleep = replace(listening, arcs=self._grammar.sleep_arcs)
            alone = self._profile.decide(heard, to_sleep, origin)
            if not alone.reason and alone.confidence >= HIDDEN_SLEEP:
                verdict, listening = alone, to_sleep
        return _Step(verdict, listening, self._start, self._end)

    def _may_hide_sleep(self, verdict: Verdict, attention: Attention) -> bool:
        """Text from the screen may sound like the sleep phrase, and beat it or tie with it."""
        grammar = self._grammar
        if attention.asleep or not grammar.outside_slots or SLEEP not in grammar.commands:
            return False
        return grammar.is_from_outside(verdict.words) or verdict.reason in _OF_A_TIE


def _is_surer(one: Verdict, other: Verdict) -> bool:
    return one.meaning == other.meaning and one.confidence > other.confidence


def _is_wake_word(verdict: Verdict) -> bool:
    return verdict.meaning is not None and verdict.meaning.command == WAKE_WORD
