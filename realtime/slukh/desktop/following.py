"""Keeps a stream listening for what is on the screen, and for the program that has the focus.

No program's events are subscribed to, since a page could send them without end. The screen is read
when the windows change and when speech begins, on a thread that rests for longer than it works.
"""

import logging
import threading
import time
from contextlib import suppress
from dataclasses import replace

from slukh.desktop.screen.screen import Screen
from slukh.errors import InputError
from slukh.graph.outlines import groups_of
from slukh.graph.phrases import wordings_of
from slukh.graph.vocabulary import Vocabulary, grammar_of, supplied_to
from slukh.recognition.dialog_state import Dialog, DialogState
from slukh.vocabulary.definition import GROUPS, LABELS, SLEEP

# A window is read again this long after a change, by when it has described itself.
AGAIN_S = (0.0, 0.1, 0.5, 2.0)
# While somebody talks, it is read this often.
IN_TALK_S = 1.5
# The rest after a reading, to the time that it took.
REST_SHARE = 4

log = logging.getLogger(__name__)


def needs_following(vocabulary: Vocabulary) -> bool:
    """Whether a vocabulary has slots that the screen fills, or commands for certain programs."""
    definition = grammar_of(vocabulary).definition
    has_sources = any(slot.source for slot in definition.slots.values())
    return has_sources or any(command.apps for command in definition.commands.values())


class Follower:
    """Copies the screen's names and the focused program into a `Dialog`.

    Any thread may call its methods.
    """

    def __init__(self, screen: Screen, dialog: Dialog) -> None:
        self._screen, self._dialog = screen, dialog
        self._woken = threading.Condition()
        self._due: list[float] = []
        self._read_at = 0.0
        self._is_closed = False
        self._thread = threading.Thread(target=self._follow, daemon=True)

    def start(self) -> None:
        """Start the thread that reads the screen, with a first reading at once."""
        self._thread.start()
        self._on_change()

    def hear_speech(self) -> None:
        """Schedule a reading for `IN_TALK_S` after the last one, unless one is scheduled."""
        with self._woken:
            if not self._due:
                self._due.append(self._read_at + IN_TALK_S)
                self._woken.notify()

    def close(self) -> None:
        """Stop the thread, and wait for a reading in progress to end."""
        with self._woken:
            self._is_closed = True
            self._woken.notify()
        if self._thread.is_alive():
            self._thread.join()

    def refresh(self) -> None:
        """Read the screen now."""
        state = self._dialog.state
        if state.asleep or not needs_following(state.vocabulary):
            return
        if (app := self._screen.app()) != state.app:
            self._dialog.change(lambda old: replace(old, app=app))
        grammar = grammar_of(state.vocabulary)
        sourced = [(name, slot.source) for name, slot in grammar.definition.slots.items()]
        never = wordings_of(grammar, SLEEP)
        for name, source in sorted(sourced, key=lambda one: one[1] != LABELS):
            if source == GROUPS:
                self._supply(name, {group: group for group in groups_of(grammar)})
            elif source:
                self._supply(name, self._screen.names(source, never))

    def _supply(self, slot: str, names: dict[str, str]) -> None:
        """Give a slot new values, unless the vocabulary has been replaced meanwhile."""
        before = self._dialog.state.vocabulary
        if supplied_to(before, slot) == list(names):
            return
        # The vocabulary may have been changed for one that has no such slot.
        with suppress(InputError):
            after = before.with_values(slot, names)

            def swap(old: DialogState) -> DialogState:
                return old.with_vocabulary(after) if old.vocabulary is before else old

            self._dialog.change(swap)

    def _on_change(self) -> None:
        with self._woken:
            self._due = [time.monotonic() + delay for delay in AGAIN_S]
            self._woken.notify()

    def _follow(self) -> None:
        is_watching, rest_until, focused = False, 0.0, None
        while self._wait():
            if not needs_following(self._dialog.state.vocabulary):
                self._read_at = time.monotonic()
                continue
            if not is_watching:
                is_watching = True
                self._screen.watch(self._on_change)
            began, before, focused = time.monotonic(), focused, self._screen.focused()
            if began < rest_until and (before and before.number) == (focused and focused.number):
                with self._woken:
                    self._due = [max(due, rest_until) for due in self._due or [0]]
                continue
            try:
                self.refresh()
            except Exception as error:
                log.warning("%r", error)
            self._read_at = time.monotonic()
            rest_until = self._read_at + REST_SHARE * (self._read_at - began)

    def _wait(self) -> bool:
        """Block until a reading is due, and return True; or False once the follower is closed."""
        with self._woken:
            while not self._is_closed:
                now = time.monotonic()
                if self._due and self._due[0] <= now:
                    self._due = [due for due in self._due if due > now]
                    return True
                self._woken.wait(self._due[0] - now if self._due else None)
        return False
