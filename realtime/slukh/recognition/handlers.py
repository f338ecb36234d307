"""Handlers for commands, for the authors of applications."""

import logging
import queue
from collections import defaultdict
from collections.abc import Callable
from typing import Any, TypeVar

from slukh.events import Command, Event, Rejection
from slukh.graph.vocabulary import Vocabulary, VocabularySource, as_vocabulary, grammar_of
from slukh.recognition.listener import Listener, listen
from slukh.runtime.messages import bad_input
from slukh.text.places import quote, suggest
from slukh.vocabulary.definition import ASK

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
        self.listener: Listener | None = None
        """The listener, or None while stopped. Its `recognizer` changes the mode or vocabulary."""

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
            while self.listener is not None:
                self._dispatch(_WAIT_S)
        finally:
            self.stop()

    def start(self) -> None:
        """Begin to listen, for a program that has a main loop of its own and calls `poll`."""
        if self.listener is None:
            self._events = queue.SimpleQueue()
            self.listener = listen(self._vocabulary, **self._options)
            self.listener.pump(self._events.put)

    def poll(self) -> None:
        """Call the handlers of the events that have come, and return."""
        while self.listener is not None and self._dispatch(0):
            pass

    def stop(self) -> None:
        """Release the microphone. Any thread or handler may call it."""
        listener, self.listener = self.listener, None
        if listener is not None:
            listener.close()

    def _dispatch(self, wait_s: float) -> bool:
        try:
            item = self._events.get(timeout=wait_s)
        except queue.Empty:
            return False
        if item is None:
            self.stop()
        elif isinstance(item, Exception):
            raise item
        elif self.listener is not None:
            self.handle(item)
        return True
