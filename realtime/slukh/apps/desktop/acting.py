"""Carries out commands in order, on a thread of their own, so that none can stall recognition."""

import logging
import queue
import threading
import time
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import NamedTuple

from slukh import Action, Command, Event, SlukhError, Vocabulary
from slukh.actions.arguments import MOST_REPEATS, check_arguments
from slukh.actions.keys import parse_chord
from slukh.apps.desktop import programs
from slukh.apps.desktop.choosing import open_desktop
from slukh.apps.desktop.protocol import INPUT_KINDS, Desktop, DesktopError
from slukh.apps.wording import describe_action
from slukh.events import ActionKind
from slukh.graph.vocabulary import grammar_of

# A spoken command that has waited longer than this behind others is no longer wanted.
STALE_S = 5.0
# Long enough for any one key or click to finish.
LEAVING_S = 5.0
# Text is typed in pieces, so that Ctrl-C can come between them.
TYPED_AT_ONCE = 200

log = logging.getLogger(__name__)


class _Job(NamedTuple):
    name: str
    actions: tuple[Action, ...]
    repeat: int
    since: float


class Actor:
    """Make it on the main thread. Any thread may call `submit`."""

    def __init__(self, *, live: bool) -> None:
        self._live = live
        self._opened: Desktop | None = None
        # Programs can be run with no desktop, so its lack is an error only when it is needed.
        with suppress(DesktopError):
            self._opened = open_desktop()
        self._jobs: queue.SimpleQueue[_Job | None] = queue.SimpleQueue()
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._work, daemon=True)
        self._thread.start()

    def lacks(self, needed: Collection[ActionKind]) -> list[str]:
        """What `slukh doctor` would say of these kinds of action. Ask before submitting any."""
        if set(needed).isdisjoint(INPUT_KINDS):
            return []
        try:
            lacks = self._desktop.lacks()
        except DesktopError as error:
            return [str(error)]
        return [lack.text for lack in lacks if not set(needed).isdisjoint(lack.kinds)]

    def submit(self, event: Event) -> None:
        if isinstance(event, Command) and event.actions:
            self._jobs.put(_Job(event.command, event.actions, event.repeat, time.monotonic()))

    def type(self, name: str, text: str) -> None:
        self._jobs.put(_Job(name, (Action("type", (text,)),), 1, time.monotonic()))

    def finish(self) -> None:
        """Wait for all that was submitted."""
        self._jobs.put(None)
        while self._thread.is_alive():
            self._thread.join(1)

    def stop(self) -> None:
        """Drop what has not begun, and let the key or click in progress end."""
        self._stopping.set()
        self._jobs.put(None)
        self._thread.join(LEAVING_S)

    @property
    def _desktop(self) -> Desktop:
        self._opened = self._opened or open_desktop()
        return self._opened

    def _work(self) -> None:
        while (job := self._jobs.get()) is not None and not self._stopping.is_set():
            if self._live and time.monotonic() - job.since > STALE_S:
                log.warning("%s: skipped, as earlier actions took too long.", job.name)
            elif not 0 <= job.repeat <= MOST_REPEATS:
                log.warning("%s: repeats at most %d times.", job.name, MOST_REPEATS)
            else:
                self._carry_out(job)
        if self._opened:
            self._opened.close()

    def _carry_out(self, job: _Job) -> None:
        """A step that fails ends the command: the later ones count on it."""
        for action in job.actions * job.repeat:
            try:
                for step in self._steps(action):
                    if self._stopping.is_set():
                        return
                    step()
            except Exception as error:
                cause = error if isinstance(error, SlukhError | OSError) else repr(error)
                log.warning("%s: %s: %s", job.name, describe_action(action), cause)
                return

    def _steps(self, action: Action) -> list[Callable[[], object]]:
        arguments = check_arguments(action.kind, action.arguments)
        first = arguments[0]
        match action.kind:
            case "keys":
                return [partial(self._desktop.press, parse_chord(chord)) for chord in arguments]
            case "type":
                starts = range(0, len(first), TYPED_AT_ONCE)
                return [partial(self._desktop.type, first[n : n + TYPED_AT_ONCE]) for n in starts]
            case "click":
                button, count = ("left", 2) if first == "double" else (first, 1)
                return [partial(self._desktop.click, button, count)]
            case "scroll":
                steps = round(float(arguments[1])) if arguments[1:] else 1
                return [partial(self._desktop.scroll, first, steps)]
            case "run":
                return [partial(programs.run, arguments)]
            case "open":
                return [partial(programs.open_target, first)]
            case "wait":
                return [partial(self._stopping.wait, float(first))]
            case "unsupported":
                raise DesktopError("add one to the vocabulary.")


@contextmanager
def acting(
    wanted: bool,
    vocabularies: Iterable[Vocabulary] = (),
    *,
    live: bool,
    warn: Callable[[str], object] = log.warning,
) -> Iterator[Callable[[Event], None]]:
    """Give a function that carries an event's actions out, or ignores it if they are not wanted.

    First it warns of whatever the vocabularies' actions need, and this desktop lacks.
    """
    if not wanted:
        yield lambda _: None
        return
    actor = Actor(live=live)
    commands = (command for one in vocabularies for command in grammar_of(one).commands.values())
    try:
        for lack in actor.lacks({action.kind for one in commands for action in one.actions}):
            warn(f"--act: {lack}")
        yield actor.submit
        if not live:
            actor.finish()
    finally:
        actor.stop()
