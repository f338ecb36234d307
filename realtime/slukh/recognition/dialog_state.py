"""The dialog state: the mode, sleep, a pending question and the scene."""

import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from slukh.actions.filling import fill_actions
from slukh.actions.states import SPELLING, STATES, is_dictating_after, lifetime, state_after
from slukh.events import Action
from slukh.graph.grammar import ActiveGrammar
from slukh.graph.meaning import Meaning
from slukh.graph.vocabulary import (
    Vocabulary,
    VocabularySource,
    are_of_one_source,
    as_vocabulary,
    grammar_of,
    replacing,
)
from slukh.runtime.messages import bad_input
from slukh.text.places import quote, suggest
from slukh.vocabulary.definition import ANSWERS, ASK, SLEEP, WAKE, WAKE_WORD, YES, Scene
from slukh.vocabulary.text_slots import text_slots_of
from slukh.vocabulary.values import Supplied

# After the wake word alone, a command that starts within this time needs none.
ADDRESSED_S = 5.0
# A yes must start within this time of the command that it confirms.
CONFIRM_S = 5.0


@dataclass(frozen=True)
class DialogState:
    """All that decides which commands are listened for. A change makes a new one."""

    vocabulary: Vocabulary
    mode: str | None = None
    asleep: bool = False
    addressed_until_s: float = -1.0
    pending: Meaning | None = None
    """The command that waits for a yes."""
    pending_until_s: float = -1.0
    app: frozenset[str] = frozenset()
    """The names of the program that has the focus."""
    scene_state: str | None = None
    """What the last commands have opened, such as the grid; `when:` in a vocabulary names it."""
    last_s: float = 0.0
    """When the last command ended, from which the state's lifetime counts."""
    previous: Meaning | None = None
    """The command that `again` would repeat."""
    is_dictating: bool = False
    """Whether dictation is on, so that only the commands with `in_dictation` are heard."""

    def with_vocabulary(self, vocabulary: Vocabulary) -> "DialogState":
        """The state with another vocabulary. The mode and sleep stay, as far as that has them."""
        vocabulary = replacing(self.vocabulary, vocabulary)
        if vocabulary is not self.vocabulary and are_of_one_source(vocabulary, self.vocabulary):
            # Only a slot's values differ, which must not call off a question.
            return replace(self, vocabulary=vocabulary)
        modes = vocabulary.modes
        mode = self.mode if self.mode in modes else next(iter(modes), None)
        asleep = self.asleep and _can_sleep(vocabulary)
        is_dictating = self.is_dictating and _can_dictate(vocabulary)
        return DialogState(vocabulary, mode, asleep, app=self.app, is_dictating=is_dictating)

    def in_mode(self, mode: str) -> "DialogState":
        """A copy in another mode. One that the vocabulary lacks raises `InputError`."""
        if mode not in self.vocabulary.modes:
            hint = suggest(str(mode), self.vocabulary.modes)
            raise bad_input(
                "the vocabulary has no mode {mode}.{hint}", mode=quote(str(mode)), hint=hint
            )
        return replace(self, mode=mode)

    def sleeping(self, asleep: bool) -> "DialogState":
        """A copy that is asleep or awake, with any question and scene state called off.

        Sleep ends dictation.
        """
        if asleep and not _can_sleep(self.vocabulary):
            raise bad_input("the vocabulary has no `sleep:` and `wake:` phrases. Add both.")
        calm = replace(self, asleep=asleep, pending_until_s=-1.0, scene_state=None)
        return replace(calm, is_dictating=self.is_dictating and not asleep)

    def in_new_stream(self) -> "DialogState":
        """A copy that keeps only the vocabulary, the mode, sleep, dictation and the program."""
        return DialogState(
            self.vocabulary, self.mode, self.asleep, app=self.app, is_dictating=self.is_dictating
        )

    @property
    def is_asking(self) -> bool:
        """Whether a question has been put, and has been neither answered nor seen to lapse."""
        return self.pending is not None and self.pending_until_s >= 0

    def scene(self, now_s: float) -> Scene:
        """The focused program and the scene state at a time; the state is None once expired."""
        lasts = now_s <= self.last_s + lifetime(self.scene_state)
        return Scene(self.app, self.scene_state if lasts else None, self.is_dictating)

    def after(self, said: Meaning, end_s: float) -> "tuple[DialogState, Meaning]":
        """The state after a phrase is said, and the command that the phrase amounts to.

        A yes amounts to the pending command, and a command that needs confirming to a question.
        """
        grammar = grammar_of(self.vocabulary)
        calm = replace(self.in_new_stream(), last_s=end_s, previous=self.previous)
        if said.command == YES and self.pending:
            said = self.pending
        elif self.needs_confirming(said.command):
            asking = replace(calm, pending=said, pending_until_s=end_s + CONFIRM_S)
            return asking, Meaning(
                ASK, tuple((dict(said.slots) | {"command": said.command}).items()), said.text
            )
        control = said.command if said.command in grammar.definition.controls else None
        actions, _ = self.actions_of(said)
        is_repeatable = not self._is_again(said.command) and any(a.kind != "show" for a in actions)
        following = replace(
            calm,
            scene_state=self._state_after(said, actions, end_s),
            previous=said if is_repeatable else self.previous,
            mode=grammar.commands[said.command].switch or self.mode,
            asleep=control == SLEEP or (self.asleep and control != WAKE),
            addressed_until_s=end_s + ADDRESSED_S if control == WAKE_WORD else -1.0,
            is_dictating=control != SLEEP and is_dictating_after(self.is_dictating, actions),
        )
        return following, said

    def in_chain_after(self, said: Meaning, end_s: float) -> "DialogState":
        """The state for a command that follows in the same breath, and so needs no wake word."""
        return replace(self.after(said, end_s)[0], addressed_until_s=end_s)

    def needs_confirming(self, command: str) -> bool:
        """Whether a command, or the one that it would repeat, must wait for a yes."""
        commands, repeated = grammar_of(self.vocabulary).commands, self._repeated(command)
        return commands[command].confirm or bool(repeated and commands[repeated.command].confirm)

    def actions_of(self, meant: Meaning) -> tuple[tuple[Action, ...], int]:
        """A command's actions, and how many times to do them."""
        grammar = grammar_of(self.vocabulary)
        if (command := grammar.commands.get(meant.command)) is None:
            return (), 1
        texts = text_slots_of(command, grammar.definition) if command.actions else ()
        actions, repeat = fill_actions(command.actions, command.repeat, dict(meant.slots), texts)
        if repeated := self._repeated(meant.command):
            actions, each_time = self.actions_of(repeated)
            repeat *= each_time
        return actions, repeat

    def _is_again(self, command: str) -> bool:
        actions = grammar_of(self.vocabulary).commands[command].actions
        return bool(actions) and actions[0].kind == "again"

    def _repeated(self, command: str) -> Meaning | None:
        """The command that `command` repeats, if it is `again`; never another program's."""
        if self.previous is None or not self._is_again(command):
            return None
        apps = grammar_of(self.vocabulary).commands[self.previous.command].apps
        return self.previous if not apps or apps & self.app else None

    def _state_after(self, said: Meaning, actions: tuple[Action, ...], end_s: float) -> str | None:
        """The scene's next state. One that the vocabulary names lasts through its commands."""
        done, state = self._repeated(said.command) or said, self.scene(end_s).state
        command = grammar_of(self.vocabulary).commands[done.command]
        if said.command == WAKE_WORD or (
            state in command.when and state not in {*STATES, *SPELLING}
        ):
            return command.then or state_after(None, actions) or state
        return command.then or state_after(state, actions)

    def active_commands(self, now_s: float) -> tuple[str, ...]:
        """The names of the commands that can be said at a time, with any answers first."""
        grammar = grammar_of(self.vocabulary)
        active = grammar.active_commands(self.mode, asleep=self.asleep, scene=self.scene(now_s))
        answers = ANSWERS if now_s <= self.pending_until_s else ()
        return (*answers, *(name for name in grammar.commands if name in active))

    def active_grammars(self, start_s: float) -> list[ActiveGrammar]:
        """The active grammars for an utterance that starts at a time, in the order to try them."""
        grammar = grammar_of(self.vocabulary)
        is_addressed = self.is_dictating or start_s <= self.addressed_until_s
        graph = grammar.addressed_graph if is_addressed else grammar.graph
        scene = self.scene(start_s)
        commands = grammar.active(self.mode, asleep=self.asleep, scene=scene, graph=graph)
        if start_s > self.pending_until_s:
            return [commands]
        return [grammar.only(*ANSWERS, graph=grammar.addressed_graph), commands]

    def takes_bare_text(self, start_s: float) -> bool:
        """Whether an utterance that starts at a time may be free text with no command's word."""
        has_text = grammar_of(self.vocabulary).has_text
        return has_text and bool(self.active_grammars(start_s)[-1].part.text_paths.bare)

    def grammar_of_parts(self, start_s: float) -> ActiveGrammar:
        """The active grammar for segmenting an utterance that starts at a time.

        It holds all that any part may be, whatever the parts before it change.
        """
        first, *others = self.active_grammars(start_s)
        may_change = others or (first.grammar.chain > 1 and not self.is_dictating)
        return first.grammar.only(graph=first.graph) if may_change else first


class Dialog:
    """The dialog state of one stream, which a recognizer may share with the app around it.

    Any thread may read `state`, and call `change`.
    """

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.state = DialogState(vocabulary).with_vocabulary(vocabulary)
        self.lock = threading.RLock()

    def change(self, how: Callable[[DialogState], DialogState]) -> None:
        """Replace the state by `how(state)`, under the lock. Any thread may call it."""
        with self.lock:
            self.state = how(self.state)

    def set_values(self, slot: str, values: Supplied) -> None:
        """Give a slot new values, whatever reload or other change comes meanwhile."""
        # An iterator can be read only once.
        values = [*values] if isinstance(values, Iterator) else values
        while True:
            # Compiling takes a while, for which the lock must be free.
            after = (before := self.state.vocabulary).with_values(slot, values)
            with self.lock:
                if self.state.vocabulary is before:
                    self.state = self.state.with_vocabulary(after)
                    return


def as_dialog(vocabulary: Vocabulary | VocabularySource | Dialog) -> Dialog:
    """The dialog itself, or a new one for a vocabulary."""
    return vocabulary if isinstance(vocabulary, Dialog) else Dialog(as_vocabulary(vocabulary))


def _can_sleep(vocabulary: Vocabulary) -> bool:
    return SLEEP in grammar_of(vocabulary).definition.controls


def _can_dictate(vocabulary: Vocabulary) -> bool:
    return any(command.in_dictation for command in grammar_of(vocabulary).commands.values())
