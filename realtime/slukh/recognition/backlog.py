"""Live audio for a recognizer, which goes on being captured while free text is transcribed."""

import threading
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextvars import copy_context
from typing import Any

from slukh.audio.capture import POLL_S, Capture, Gap
from slukh.recognition.recognizer import Recognizer
from slukh.units import Samples

# Past this, the ring buffer is left to overflow, and the loss is reported as any other is.
LONGEST_S = 60.0


class Backlog:
    """Hands on captured audio in order. Only the thread that iterates may use it.

    `on_audio` is called as each block is captured, and may mute the recognizer. A block that has
    waited is heard as muted as the recognizer was then.
    """

    def __init__(
        self, capture: Capture, recognizer: Recognizer, on_audio: Callable[[Samples], object] | None
    ) -> None:
        self._capture, self._recognizer, self._on_audio = capture, recognizer, on_audio
        self._blocks = capture.polls()
        self._waiting: deque[tuple[Samples | Gap, bool]] = deque()
        self._held = 0

    def __iter__(self) -> Iterator[Samples | Gap]:
        recognizer = self._recognizer
        for item in self._blocks:
            if item is not None:
                yield self._noted(item)
            while self._waiting and not self._capture.closed.is_set():
                (old, was_muted), is_muted = self._waiting.popleft(), recognizer.muted
                self._held -= 0 if isinstance(old, Gap) else len(old)
                recognizer.muted = was_muted
                yield old
                if recognizer.muted == was_muted:
                    recognizer.muted = is_muted

    def wait_for(self, job: Callable[[], Any]) -> Any:
        """Run a slow job on another thread, and set aside what is captured until it is done."""
        future: Future[Any] = Future()

        def run() -> None:
            try:
                future.set_result(job())
            except Exception as error:
                future.set_exception(error)

        threading.Thread(target=copy_context().run, args=(run,)).start()
        self._capture.is_polled = True
        try:
            while wait([future], POLL_S).not_done:
                self._set_aside()
        finally:
            self._capture.is_polled = False
        return future.result()

    def _set_aside(self) -> None:
        most = LONGEST_S * self._recognizer.sample_rate
        while self._held < most and (item := next(self._blocks, None)) is not None:
            self._waiting.append((self._noted(item), self._recognizer.muted))
            self._held += 0 if isinstance(item, Gap) else len(item)

    def _noted(self, item: Samples | Gap) -> Samples | Gap:
        if self._on_audio and not isinstance(item, Gap):
            self._on_audio(item)
        return item
