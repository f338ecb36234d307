"""A stream's link with the desktop: the screen goes into its vocabulary, and its commands act."""

import logging
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from slukh.desktop.acting import Actor, Job, Plan
from slukh.desktop.drawing.pictures import Picture
from slukh.desktop.executor import ActionExecutor
from slukh.desktop.following import Follower, needs_following
from slukh.desktop.protocol import DesktopError
from slukh.desktop.screen.screen import Screen
from slukh.desktop.subjects import Question
from slukh.events import Action, Command, Event
from slukh.graph.outlines import Section, help_on
from slukh.graph.vocabulary import Vocabulary, grammar_of
from slukh.recognition.dialog_state import Dialog, as_dialog
from slukh.recognition.typed import is_understood, meanings_of, type_into
from slukh.runtime.messages import tr
from slukh.text.places import quote
from slukh.vocabulary.definition import ASK, ONLY, WAKE_WORD

# Written words come at once, before the window that they name. They wait this long for it.
APPEARING_S = 3.0

log = logging.getLogger(__name__)


class Driver:
    """The link that gives a stream the names on the screen, and carries out its commands.

    Make it on the main thread. It serves one stream at a time.

    For a `live` stream, the screen is followed from a thread. For a recording, it is read once.
    """

    def __init__(
        self,
        *,
        acts: bool,
        live: bool,
        paint: Callable[[Picture], object] | None = None,
        ask: Callable[[str], object] = partial(log.info, "%s"),  # noqa: B008 - it has no state
        control: Callable[[str], object] | None = None,
    ) -> None:
        """`ask` is given a question once its window is known, and `control` a `slukh` action."""
        self._ask = ask
        self._question: Question | None = None
        self._asked_about: object = None
        self._live, self._screen = live, Screen()
        self._dialog: Dialog | None = None
        self._follower: Follower | None = None
        self._texts = 0
        self._actor: Actor | None = None
        if acts or paint:
            executor = ActionExecutor(self._screen, paint, self._help_on, control)
            self._actor = Actor(live=live, executor=executor, on_state=self._on_state)
        self.acts = False
        self.allow(acts)

    def allow(self, acts: bool) -> None:
        """Switch the carrying out of actions on or off. Harmless ones work either way."""
        self.acts = acts
        if acts:
            self._screen.switch_accessibility_on()
        else:
            self.rest()

    def rest(self) -> None:
        """End what is shown, scrolled or held."""
        if self._actor:
            self._actor.submit(Job("", lambda: ((), 1), object(), time.monotonic()))
        self._on_state(None)

    def prepare(self, vocabularies: Iterable[Vocabulary]) -> list[str]:
        """Ask for the leave that these vocabularies' actions need, before any is submitted.

        It returns sentences on what they need and this desktop does not have.
        """
        commands = (one for each in vocabularies for one in grammar_of(each).commands.values())
        needed = {action.kind for command in commands for action in command.actions}
        lacks = self._actor.prepare(needed) if self._actor else []
        if not needed.isdisjoint({"focus", "press", "pick", "numbers"}):
            lacks += [one.text for one in self._screen.lacks() if not needed.isdisjoint(one.kinds)]
        return lacks

    def attach(self, listened_for: Vocabulary | Dialog) -> Dialog:
        """Serve a stream. Its recognizer takes the dialog that this returns for a vocabulary."""
        if self._follower:
            self._follower.close()
        self._dialog = as_dialog(listened_for)
        self._follower = Follower(self._screen, self._dialog)
        (self._follower.start if self._live else self._follower.refresh)()
        return self._dialog

    def hear(self, state: str) -> None:
        """Keep the screen's names fresh during speech. Call it with the state of each `Status`."""
        if self._follower and state != "silence":
            self._follower.hear_speech()

    def submit(self, event: Event) -> None:
        """Queue a command's actions, if they are allowed. Any other event is ignored."""
        if not (self._actor and isinstance(event, Command)) or event.command == WAKE_WORD:
            return
        is_answer = event.command == self._asked_about
        self._asked_about = event.slots["command"] if event.command == ASK else None
        if self.acts or is_harmless(event):
            state = self._dialog.state if self._dialog else None
            breath = event.source, event.decided, self._texts
            plan = partial(self._plan, event, state.app if state else frozenset[str]())
            if event.command == ASK:
                pending = state.actions_of(state.pending)[0] if state and state.pending else ()
                plan = partial(self._put_question, event.text, pending)
            elif is_answer:
                plan = partial(self._confirmed, plan)
            is_text = any(action.kind == "dictate" for action in event.actions)
            self._actor.submit(
                Job(quote(event.text or event.command), plan, breath, time.monotonic(), is_text)
            )

    def type(self, text: str, now: Callable[[], float] = float) -> list[Event]:
        """The events of a written utterance, once the commands before it are done."""
        dialog, follower = self._dialog, self._follower
        if dialog is None or follower is None:
            return []
        self._texts += 1
        if self._actor and needs_following(dialog.state.vocabulary):
            self._actor.wait()
            deadline = time.monotonic() + APPEARING_S * bool(self._screen.focused())
            follower.refresh()
            while not is_understood(text, dialog.state, now()) and time.monotonic() < deadline:
                time.sleep(0.2)
                follower.refresh()
        return type_into(dialog, text, now())

    def wait(self) -> None:
        """Block until the commands that have been submitted are done."""
        if self._actor:
            self._actor.wait()

    def close(self, *, finishes: bool = False) -> None:
        """Stop acting and following the screen; with `finishes`, after the queued commands."""
        try:
            if finishes:
                self.wait()
        finally:
            if self._actor:
                self._actor.stop()
            if self._follower:
                self._follower.close()
            self._screen.close()

    def _put_question(self, said: str, actions: tuple[Action, ...]) -> Plan:
        """Note the windows, now that the commands before the question are done, and name one."""
        self._question = Question(self._screen)
        if wording := self._question.wording(said, actions):
            self._ask(wording)
        return (), 1

    def _confirmed(self, plan: Callable[[], Plan]) -> Plan:
        """The plan of a command that has got its yes, if its window is still the same."""
        (actions, repeat), question, self._question = plan(), self._question, None
        if question is None:
            raise DesktopError(tr("skipped, as the question was."))
        question.check(actions)
        return actions, repeat

    def _plan(self, event: Command, heard_in: frozenset[str]) -> Plan:
        """A command's actions and their repeat count, for the program that now has the focus.

        In «следующее окно, вставь», the paste is that of the program that then has the focus.
        """
        state = self._dialog.state if self._dialog else None
        commands = grammar_of(state.vocabulary).commands if state else {}
        command = commands.get(event.command)
        if not (state and command and any(one.apps for one in commands.values())):
            return event.actions, event.repeat
        app = self._screen.app()
        if app == heard_in or (command.when and not command.apps) or not event.actions:
            return event.actions, event.repeat
        is_dictating = command.in_dictation == ONLY
        there = replace(state, app=app, scene_state=None, asleep=False, is_dictating=is_dictating)
        meanings = meanings_of(event.text, there)
        if len(meanings) == 1 and (command.apps or commands[meanings[0].command].apps):
            [meant] = meanings
            if meant.command == event.command or not commands[meant.command].confirm:
                return there.actions_of(meant)
        elif not command.apps or command.apps & app:
            return event.actions, event.repeat
        raise DesktopError(tr("skipped, as another program has taken the focus."))

    def _on_state(self, state: str | None) -> None:
        if self._dialog:
            self._dialog.change(lambda old: replace(old, scene_state=state))

    def _help_on(self, group: str | None = None) -> list[Section]:
        if self._dialog is None:
            return []
        state = self._dialog.state
        names = state.active_commands(state.last_s)
        if not (sections := help_on(grammar_of(state.vocabulary), names, group)):
            raise DesktopError(tr("no command of that group can be said now."))
        return sections


def is_harmless(event: Command) -> bool:
    """Whether a command only shows something or runs Slukh itself, and so needs no consent."""
    return all(action.kind in {"show", "slukh"} for action in event.actions)


@contextmanager
def driving(
    acts: bool,
    vocabularies: Iterable[Vocabulary] = (),
    *,
    live: bool,
    warn: Callable[[str], object] = log.warning,
) -> Iterator[Driver]:
    """A context with a `Driver`. Unless it is `live`, a normal exit awaits the queued commands.

    If it acts, it first warns of whatever the vocabularies need and this desktop lacks.
    """
    driver, has_ended = Driver(acts=acts, live=live), False
    try:
        for lack in driver.prepare(vocabularies) if acts else ():
            warn(f"--act: {lack}")
        yield driver
        has_ended = not live
    finally:
        driver.close(finishes=has_ended)
