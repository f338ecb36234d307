"""Handlers for commands, for the authors of applications."""

import logging
import queue
import threading
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Future
from typing import Any, TypeVar

from slukh.events import Command, Event, Rejection
from slukh.graph.vocabulary import Vocabulary, VocabularySource, as_vocabulary, grammar_of
from slukh.recognition.dialog_state import Dialog
from slukh.recognition.listener import Listener, listener_loader
from slukh.runtime.messages import bad_input
from slukh.text.places import quote, suggest
from slukh.vocabulary.definition import ASK
from slukh.vocabulary.values import Supplied

# On Windows, Ctrl-C does not interrupt a wait that has no end.
_WAIT_S = 0.5

OnCommand = TypeVar("OnCommand", bound=Callable[[Command], object])
OnRejection = TypeVar("OnRejection", bound=Callable[[Rejection], object])

log = logging.getLogger(__name__)


class App:
    """Calls a function for each command. Recognition has its own thread, so none can stall it.

    `options` are those of `listen`. Handlers run on the thread that calls `run` or `poll`.
    """

    def __init__(self, vocabulary: Vocabulary | VocabularySource, **options: Any) -> None:
        self._vocabulary = as_vocabulary(vocabulary)
        self._options = options
        self._handlers: dict[str | None, list[Callable[[Any], object]]] = defaultdict(list)
        self._events: queue.SimpleQueue[Event | Exception | None] = queue.SimpleQueue()
        self._values: dict[str, Supplied] = {}
        self._dialog = Dialog(self._vocabulary)
        self._loading: Future[Listener] | None = None
        """The listener, which may still be loading; None while stopped."""

    @property
    def listener(self) -> Listener | None:
        """The listener, or None while stopped. Its `recognizer` changes the mode or vocabulary.

        Just after `start`, this waits until the models are loaded.
        """
        loading = self._loading
        return loading.result() if loading else None

    @listener.setter
    def listener(self, listener: Listener | None) -> None:
        self._loading = None
        if listener is not None:
            self._loading = Future()
            self._loading.set_result(listener)

    def set_values(self, slot: str, values: Supplied) -> None:
        """Give a slot new values, now and after any restart. Any thread may call it."""
        values = dict(values) if isinstance(values, Mapping) else _listed(values)
        self._dialog.set_values(slot, values)
        self._values[slot] = values

    def on(self, *commands: str) -> Callable[[OnCommand], OnCommand]:
        """Decorate a function that takes the `Command`."""
        known = (*self._vocabulary.commands, ASK)
        definition = grammar_of(self._vocabulary).definition
        names = [
            name if name in known else definition.command_named(str(name)) for name in commands
        ]
        for name in names or ("",):
            if name not in known:
                hint = suggest(str(name), self._vocabulary.commands)
                raise bad_input(
                    "the vocabulary has no command {name}.{hint}", name=quote(str(name)), hint=hint
                )

        def register(handler: OnCommand) -> OnCommand:
            for name in dict.fromkeys(names):
                self._handlers[name].append(handler)
            return handler

        return register

    def on_rejection(self, handler: OnRejection) -> OnRejection:
        """Decorate a function that takes the `Rejection`."""
        self._handlers[None].append(handler)
        return handler

    def handle(self, event: Event) -> None:
        """Call an event's handlers. One that raises is logged, and stops no other."""
        for handler in self._handlers.get(
            event.command if isinstance(event, Command) else None, ()
        ):
            try:
                handler(event)
            except Exception:
                log.exception("the handler %r failed.", handler)

    def run(self) -> None:
        """Listen and call the handlers, until `stop` or the end of a recording."""
        self.start()
        try:
            while self._loading:
                self._dispatch(_WAIT_S)
        finally:
            self.stop()

    def start(self) -> None:
        """Begin to listen, for a program that has a main loop of its own and calls `poll`.

        A bad option raises here. The models are loaded on another thread, so this returns at once.
        """
        if self._loading:
            return
        dialog, events = Dialog(self._vocabulary), queue.SimpleQueue[Event | Exception | None]()
        for slot, values in [*self._values.items()]:
            if slot in grammar_of(self._vocabulary).definition.slots:
                dialog.set_values(slot, values)
        load, loading = listener_loader(dialog, **self._options), Future[Listener]()
        self._dialog, self._events, self._loading = dialog, events, loading

        def run() -> None:
            try:
                listener = load()
            except Exception as error:
                loading.set_exception(error)
                events.put(error)
                events.put(None)
                return
            listener.pump(events.put)
            loading.set_result(listener)

        threading.Thread(target=run, daemon=True).start()

    def poll(self) -> bool:
        """Call the handlers of the events that have come, and return whether it still listens."""
        while self._loading and self._dispatch(0):
            pass
        return self._loading is not None

    def stop(self) -> None:
        """Release the microphone. Any thread or handler may call it."""
        loading, self._loading = self._loading, None
        if loading:
            loading.add_done_callback(_close)

    def _dispatch(self, wait_s: float) -> bool:
        try:
            item = self._events.get(timeout=wait_s)
        except queue.Empty:
            return False
        if item is None:
            self.stop()
        elif isinstance(item, Exception):
            raise item
        elif self._loading:
            self.handle(item)
        return True


def _close(loaded: Future[Listener]) -> None:
    if not loaded.exception():
        loaded.result().close()


def _listed(values: Supplied) -> Supplied:
    """A copy of some texts. Anything else is left for `with_values` to refuse."""
    return [*values] if isinstance(values, Iterable) and not isinstance(values, str) else values
