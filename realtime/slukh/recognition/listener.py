"""Recognition from a microphone."""

import asyncio
import os
import threading
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import suppress
from typing import Self

from slukh.audio.capture import STALL_S, Capture, Gap, Source
from slukh.audio.microphone import Microphone
from slukh.audio.playback import Playback
from slukh.events import Event
from slukh.graph.vocabulary import Vocabulary, VocabularySource
from slukh.profiles.choosing import check_profile
from slukh.recognition.backlog import Backlog
from slukh.recognition.dialog_state import Dialog, as_dialog
from slukh.recognition.recognizer import Recognizer, wait_through
from slukh.recognition.watcher import watch
from slukh.recognition.writing import at_once
from slukh.runtime.messages import bad_input
from slukh.settings.loading import load_settings
from slukh.settings.values import Settings
from slukh.units import Samples


class Listener(Iterator[Event]):
    """The events of a live source. Capture starts with the first `next`, and ends with `close`."""

    def __init__(
        self,
        recognizer: Recognizer,
        source: Source,
        on_audio: Callable[[Samples], object] | None = None,
    ) -> None:
        self.recognizer = recognizer
        """The recognizer, through which any thread may change the vocabulary or the mode."""
        self._capture = Capture(source)
        self._thread: threading.Thread | None = None
        self._events = _recognize(self._capture, self.recognizer, on_audio)

    @property
    def overruns(self) -> int:
        """How many times audio was lost because it was not read in time."""
        return self._capture.overruns

    def close(self) -> None:
        """Release the microphone and end the iteration. Any thread may call it."""
        self._capture.close()
        if self._thread and self._thread is not threading.current_thread():
            self._thread.join(STALL_S)

    def __next__(self) -> Event:
        return next(self._events)

    async def __aiter__(self) -> AsyncIterator[Event]:
        """Yield the events. Recognition runs on its own thread, and stops when the loop is left."""
        loop = asyncio.get_running_loop()
        queue: asyncio.Queue[Event | Exception | None] = asyncio.Queue()
        self.pump(lambda item: loop.call_soon_threadsafe(queue.put_nowait, item))
        try:
            while (item := await queue.get()) is not None:
                if isinstance(item, Exception):
                    raise item
                yield item
        finally:
            self.close()

    def pump(self, deliver: Callable[[Event | Exception | None], object]) -> None:
        """Iterate on a new thread, and pass on each event, then any error, then None."""

        def run() -> None:
            # An event loop that has closed refuses what is left.
            with suppress(RuntimeError):
                try:
                    for event in self:
                        deliver(event)
                except Exception as error:
                    deliver(error)
                deliver(None)

        self._thread = threading.Thread(target=run, daemon=True)
        self._thread.start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def listen(
    vocabulary: Vocabulary | VocabularySource | Dialog,
    *,
    device: int | str | None = None,
    recording: str | os.PathLike[str] | None = None,
    settings: Settings | None = None,
    speaker: str | None = None,
    on_audio: Callable[[Samples], object] | None = None,
) -> Listener:
    """Listen to a microphone, given by its number or part of its name, or to the default one.

    A `recording` is played in real time in its place. `on_audio` is called with each block of mono
    samples, on the thread that iterates. A vocabulary file is reloaded when it changes. Passing
    trouble is reported to the `slukh` logger.
    """
    return listener_loader(
        as_dialog(vocabulary),
        device=device,
        recording=recording,
        settings=settings,
        speaker=speaker,
        on_audio=on_audio,
    )()


def listener_loader(
    dialog: Dialog,
    *,
    device: int | str | None = None,
    recording: str | os.PathLike[str] | None = None,
    settings: Settings | None = None,
    speaker: str | None = None,
    on_audio: Callable[[Samples], object] | None = None,
) -> Callable[[], Listener]:
    """Check `listen`'s options, which is quick, and give what then loads the models."""
    if recording is not None and device is not None:
        raise bad_input("give a microphone or a recording, not both.")
    source: Source = Microphone(device) if recording is None else Playback(os.fspath(recording))
    check_profile(chosen := settings or load_settings(), speaker)

    def load() -> Listener:
        recognizer = Recognizer(
            dialog, sample_rate=source.rate, settings=chosen, speaker=speaker, source=source.name
        )
        return Listener(recognizer, source, on_audio)

    return load


def _recognize(
    capture: Capture, recognizer: Recognizer, on_audio: Callable[[Samples], object] | None
) -> Iterator[Event]:
    """Yield the events of the captured audio, and close the capture at the end.

    It holds no reference to its listener, so that dropping that releases the microphone.
    """
    watch(recognizer, capture.closed)
    backlog = Backlog(capture, recognizer, on_audio)
    wait_through(recognizer, backlog.wait_for)
    try:
        for item in backlog:
            if isinstance(item, Gap):
                yield from recognizer.skip(item.seconds, sample_rate=item.rate)
            else:
                yield from recognizer.feed(item)
                capture.dozing = recognizer.status.state == "silence"
        # Speech that `close` cuts off may be the first half of another phrase, and must not fire.
        if capture.finished:
            yield from recognizer.flush()
    finally:
        wait_through(recognizer, at_once)
        capture.close()
