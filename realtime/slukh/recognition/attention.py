"""Which commands are listened for now: the mode, sleep, the wake word, and a pending question."""

from dataclasses import dataclass, replace

from slukh.actions.filling import fill_actions
from slukh.errors import InputError
from slukh.events import Action
from slukh.graph.grammar import Listening
from slukh.graph.meaning import Meaning
from slukh.graph.vocabulary import Vocabulary, grammar_of
from slukh.text.places import quote, suggest
from slukh.vocabulary.definition import ANSWERS, ASK, SLEEP, WAKE, WAKE_WORD, YES

# After the wake word alone, a command that starts within this time needs none.
ADDRESSED_S = 5.0
# A yes must start within this time of the command that it confirms.
CONFIRM_S = 5.0


@dataclass(frozen=True)
class Attention:
    """A value, so that replacing it is all that a change of vocabulary or mode takes."""

    vocabulary: Vocabulary
    mode: str | None = None
    asleep: bool = False
    addressed_until_s: float = -1.0
    pending: Meaning | None = None
    """The command that waits for a yes."""
    pending_until_s: float = -1.0

    def with_vocabulary(self, vocabulary: Vocabulary) -> "Attention":
        """Keep the mode and sleep, as far as the new vocabulary has them."""
        new, old = grammar_of(vocabulary), grammar_of(self.vocabulary)
        if new is not old and new.graph.arcs.frame is old.graph.arcs.frame:
            # Only a slot's values differ, which must not call off a question.
            return replace(self, vocabulary=vocabulary)
        modes = vocabulary.modes
        mode = self.mode if self.mode in modes else next(iter(modes), None)
        return Attention(vocabulary, mode, self.asleep and _can_sleep(vocabulary))

    def in_mode(self, mode: str) -> "Attention":
        if mode not in self.vocabulary.modes:
            hint = suggest(str(mode), self.vocabulary.modes)
            raise InputError(f"the vocabulary has no mode {quote(str(mode))}.{hint}")
        return replace(self, mode=mode)

    def sleeping(self, asleep: bool) -> "Attention":
        if asleep and not _can_sleep(self.vocabulary):
            raise InputError("the vocabulary has no `sleep:` and `wake:` phrases. Add both.")
        return replace(self, asleep=asleep, pending_until_s=-1.0)

    def in_new_stream(self) -> "Attention":
        return Attention(self.vocabulary, self.mode, self.asleep)

    def after(self, said: Meaning, end_s: float) -> "tuple[Attention, Meaning]":
        """What follows from a phrase having been said, and the command that it amounts to."""
        grammar, calm = grammar_of(self.vocabulary), self.in_new_stream()
        if said.command == YES and self.pending:
            said = self.pending
        elif self.needs_confirming(said.command):
            asking = replace(calm, pending=said, pending_until_s=end_s + CONFIRM_S)
            return asking, Meaning(ASK, (("command", said.command),), said.text)
        control = said.command if said.command in grammar.definition.controls else None
        following = replace(
            calm,
            mode=grammar.commands[said.command].switch or self.mode,
            asleep=control == SLEEP or (self.asleep and control != WAKE),
            addressed_until_s=end_s + ADDRESSED_S if control == WAKE_WORD else -1.0,
        )
        return following, said

    def in_chain_after(self, said: Meaning, end_s: float) -> "Attention":
        """For a command that follows in the same breath, and so needs no wake word."""
        return replace(self.after(said, end_s)[0], addressed_until_s=end_s)

    def needs_confirming(self, command: str) -> bool:
        return grammar_of(self.vocabulary).commands[command].confirm

    def actions_of(self, meant: Meaning) -> tuple[tuple[Action, ...], int]:
        """A command's actions, and how many times to do them."""
        command = grammar_of(self.vocabulary).commands.get(meant.command)
        if command is None:
            return (), 1
        return fill_actions(command.actions, command.repeat, dict(meant.slots))

    def active_commands(self, now_s: float) -> tuple[str, ...]:
        grammar = grammar_of(self.vocabulary)
        active = grammar.active_commands(self.mode, asleep=self.asleep)
        answers = ANSWERS if now_s <= self.pending_until_s else ()
        return (*answers, *(name for name in grammar.commands if name in active))

    def listened_for(self, start_s: float) -> list[Listening]:
        """What an utterance that starts at the given time may be, in the order to try it."""
        grammar = grammar_of(self.vocabulary)
        graph = grammar.addressed_graph if start_s <= self.addressed_until_s else grammar.graph
        commands = Listening(grammar, graph, grammar.active_arcs(self.mode, asleep=self.asleep))
        if start_s > self.pending_until_s:
            return [commands]
        return [Listening(grammar, grammar.addressed_graph, grammar.answer_arcs), commands]

    def listened_for_in_parts(self, start_s: float) -> Listening:
        """All that any part of such an utterance may be, whatever the parts before it change."""
        first, *others = self.listened_for(start_s)
        is_open = others or first.grammar.chain > 1
        return replace(first, arcs=first.grammar.all_arcs) if is_open else first


def _can_sleep(vocabulary: Vocabulary) -> bool:
    return SLEEP in grammar_of(vocabulary).definition.controls
