"""Carries out commands in order, on a thread of their own, so that none can stall recognition."""

import logging
import queue
import threading
import time
from collections.abc import Callable, Collection
from contextlib import suppress
from typing import NamedTuple

from slukh.actions.arguments import MOST_REPEATS
from slukh.actions.states import FAILED, NUMBERS, SHOWN_S, state_after
from slukh.desktop.executor import ActionExecutor
from slukh.desktop.marking import Undecided
from slukh.desktop.protocol import INPUT_KINDS, DesktopError
from slukh.errors import SlukhError
from slukh.events import Action, ActionKind
from slukh.runtime.messages import tr
from slukh.wording import describe_action

# A spoken command that has waited longer than this behind others is no longer wanted.
STALE_S = 5.0
# Long enough for any one key or click to finish.
LEAVING_S = 5.0
# Between the commands of a chain, for a window or a menu that the first one brings up.
BETWEEN_S = 0.25
SCROLL_STEP_S = 0.25
# A warning names these actions, since the words of their commands do not.
_UNLIKE_THEIR_WORDS = frozenset({"run", "open", "unsupported"})

Plan = tuple[tuple[Action, ...], int]
"""Actions, and how many times to do them."""

log = logging.getLogger(__name__)


class Job(NamedTuple):
    """One command in the queue of an `Actor`; `since` is the `time.monotonic()` of its arrival."""

    name: str
    plan: Callable[[], Plan]
    """Gives the actions and their count when the job's turn has come."""
    breath: object
    """Identifies the utterance, and so is equal for the commands of one chain."""
    since: float
    is_text: bool = False
    """Whether it is dictation, which is typed however long it has waited behind the rest."""


class Actor:
    """A queue of commands, and the thread that runs them through an action executor.

    Make it on the main thread. Any thread may call `submit`. If it is `live`, a job that has waited
    for over `STALE_S` is skipped. `on_state` is told of a scene state that the commands alone would
    not have brought about.
    """

    def __init__(
        self,
        *,
        live: bool,
        executor: ActionExecutor | None = None,
        on_state: Callable[[str | None], object] = lambda _: None,
    ) -> None:
        self._live, self._executor, self._on_state = live, executor or ActionExecutor(), on_state
        self._state: str | None = None
        self._breath: object = None
        self._is_broken_off = False
        self._jobs: queue.Queue[Job | None] = queue.Queue()
        self._thread = threading.Thread(target=self._work, daemon=True)
        self._thread.start()

    def prepare(self, needed: Collection[ActionKind]) -> list[str]:
        """Ask for the consent that these kinds of action need, before any is submitted.

        It returns what `slukh doctor` would say of them. Unless it is live, it awaits the user.
        """
        if set(needed).isdisjoint(INPUT_KINDS):
            return []
        try:
            self._executor.desktop.ask_consent(waits=not self._live)
            lacks = self._executor.desktop.lacks()
        except DesktopError as error:
            return [str(error)]
        return [lack.text for lack in lacks if not set(needed).isdisjoint(lack.kinds)]

    def submit(self, job: Job) -> None:
        """Queue a job behind the earlier ones, and return at once."""
        self._jobs.put(job)

    def type(self, name: str, text: str) -> None:
        """Queue the typing of `text` into the focused window; `name` labels it in warnings."""
        self.submit(Job(name, lambda: ((Action("type", (text,)),), 1), object(), time.monotonic()))

    def wait(self) -> None:
        """Block until every submitted job is done, or the thread has ended."""
        while self._jobs.unfinished_tasks and self._thread.is_alive():
            time.sleep(0.01)

    def finish(self) -> None:
        """Wait for every submitted job, and then stop the thread."""
        self.wait()
        self.stop()

    def stop(self) -> None:
        """End the thread: drop what has not begun, and let the key or click in progress end."""
        self._executor.stopping.set()
        self._jobs.put(None)
        self._thread.join(LEAVING_S)

    def _work(self) -> None:
        while (job := self._next()) is not None and not self._executor.stopping.is_set():
            is_chained, self._breath = job.breath == self._breath, job.breath
            if is_chained and self._is_broken_off:
                log.warning(tr("{name}: skipped, as the command before it was.", name=job.name))
            elif self._live and not job.is_text and time.monotonic() - job.since > STALE_S:
                log.warning(tr("{name}: skipped, as earlier actions took too long.", name=job.name))
                self._break_off()
            else:
                self._executor.stopping.wait(BETWEEN_S * is_chained)
                self._is_broken_off = False
                self._carry_out(job)
            self._jobs.task_done()
        self._executor.close()

    def _next(self) -> Job | None:
        """The next job, once there is one; None means stop.

        Meanwhile the scrolling goes on, and after `SHOWN_S` all that is shown or held is let go.
        """
        pointer, until = self._executor.pointer, time.monotonic() + SHOWN_S
        while (left := until - time.monotonic()) > 0:
            with suppress(queue.Empty):
                return self._jobs.get(timeout=SCROLL_STEP_S if pointer.scrolling else left)
            try:
                if pointer.scrolling:
                    self._executor.desktop.scroll(pointer.scrolling, 1)
            except DesktopError as error:
                log.warning("%s", error)
                self._break_off()
        self._let_go()
        return self._jobs.get()

    def _carry_out(self, job: Job) -> None:
        """Run a job's actions, step by step.

        A step that fails ends the command and its chain, since the later ones count on it.
        """
        doing = job.name
        try:
            actions, repeat = job.plan()
            if not 0 <= repeat <= MOST_REPEATS:
                raise DesktopError(tr("repeats at most {most} times.", most=MOST_REPEATS))
            if not actions:
                self._let_go()
            for action in actions * repeat:
                if len(actions) > 1 or action.kind in _UNLIKE_THEIR_WORDS:
                    doing = f"{job.name}: {describe_action(action)}"
                self._enter(action)
                for step in self._executor.steps(action):
                    if self._executor.stopping.is_set():
                        return
                    step()
        except Undecided as question:
            log.info("%s", question)
            self._break_off(NUMBERS)
        except Exception as error:
            cause = error if isinstance(error, SlukhError | OSError) else repr(error)
            log.warning("%s: %s", doing, cause)
            self._break_off()

    def _enter(self, action: Action) -> None:
        """Move to the scene state after `action`, and clear what it should no longer show."""
        state, self._state = self._state, state_after(self._state, [action])
        if self._state != state:
            self._executor.rest()
        elif action.kind not in {"show", "wait"}:
            self._executor.hide_list()

    def _break_off(self, state: str = FAILED) -> None:
        """Skip the rest of the chain, and report `state` as the new scene state."""
        self._is_broken_off, self._state = True, state
        if state == FAILED:
            self._let_go()
        self._on_state(state)

    def _let_go(self) -> None:
        """End the grid, the numbers and the scrolling, and release a held button and modifiers."""
        self._state = None
        self._executor.held.release()
        with suppress(DesktopError):
            self._executor.rest()
            self._executor.pointer.release()
