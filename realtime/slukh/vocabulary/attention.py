"""Which commands are listened for now: the mode, sleep, and the wake word."""

from dataclasses import dataclass, replace

from slukh.errors import InputError
from slukh.method import Listening
from slukh.text.places import quote, suggest
from slukh.vocabulary.definition import SLEEP, WAKE, WAKE_WORD
from slukh.vocabulary.public import Vocabulary, grammar_of

# After the wake word alone, a command that starts within this time needs none.
ADDRESSED_S = 5.0


@dataclass(frozen=True)
class Attention:
    """A value, so that replacing it is all that a change of vocabulary or mode takes."""

    vocabulary: Vocabulary
    mode: str | None = None
    asleep: bool = False
    addressed_until_s: float = -1.0

    def with_vocabulary(self, vocabulary: Vocabulary) -> "Attention":
        """Keep the mode and sleep, as far as the new vocabulary has them."""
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
        return replace(self, asleep=asleep)

    def after(self, command: str, end_s: float) -> "Attention":
        """What follows from a command having been said."""
        grammar = grammar_of(self.vocabulary)
        control = command if command in grammar.definition.controls else None
        return replace(
            self,
            mode=grammar.commands[command].switch or self.mode,
            asleep=control == SLEEP or (self.asleep and control != WAKE),
            addressed_until_s=end_s + ADDRESSED_S if control == WAKE_WORD else -1.0,
        )

    def listened_for(self, start_s: float) -> Listening:
        """What may be said in an utterance that starts at the given time."""
        grammar = grammar_of(self.vocabulary)
        graph = grammar.addressed_graph if start_s <= self.addressed_until_s else grammar.graph
        return Listening(grammar, graph, grammar.active_arcs(self.mode, asleep=self.asleep))


def _can_sleep(vocabulary: Vocabulary) -> bool:
    return SLEEP in grammar_of(vocabulary).definition.controls
