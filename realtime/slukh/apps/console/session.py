"""What the console shows, collected on the recognizer's thread. The screen only reads it."""

import logging
import queue
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from itertools import count
from pathlib import Path
from typing import Any, Self

import numpy as np
import soundfile
from numpy.typing import NDArray

import slukh
from slukh.desktop.driving import Driver

COLUMN_S = 0.08
MOST_COLUMNS = 500
MARGIN_S = 0.15
# Longer than the longest utterance and its pause together.
MEMORY_S = 25

Audio = NDArray[np.float32]


@dataclass(frozen=True)
class Heard:
    """An event with its audio, which has up to `MARGIN_S` to spare on each side."""

    event: slukh.Event
    samples: Audio
    rate: int
    start: float
    """When `samples` begin, in seconds of the stream."""

    def save(self, folder: Path) -> Path:
        """Write the audio to a WAV file under a name that no file has yet, and return its path."""
        for number in count(1):
            suffix = f"-{number}" if number > 1 else ""
            path = folder / f"slukh-{datetime.now():%Y%m%d-%H%M%S}{suffix}.wav"
            if not path.exists():
                break
        with path.open("xb") as file:
            soundfile.write(file, self.samples, self.rate, "PCM_16", format="WAV")
        return path


class Session(logging.Handler):
    """A context that listens, and collects statuses, utterances and notices for the console.

    While it is entered, it is the `slukh` logger's only `logging.Handler`.
    """

    def __init__(
        self,
        vocabularies: list[slukh.Vocabulary],
        driver: Driver | None = None,
        is_held: Callable[[], bool] | None = None,
        **options: Any,
    ) -> None:
        super().__init__()
        first = driver.attach(vocabularies[0]) if driver else vocabularies[0]
        self._listener = slukh.listen(first, on_audio=self._on_audio, **options)
        self.recognizer = self._listener.recognizer
        self._vocabularies = deque(vocabularies)
        self._driver, self._is_held = driver, is_held
        self._audio: deque[tuple[float, Audio]] = deque()
        self._handlers: list[logging.Handler] = []
        self.columns: deque[slukh.Status] = deque(maxlen=MOST_COLUMNS)
        """The loudest status in each `COLUMN_S`. Read it through `copy`."""
        self.status = self.recognizer.status
        self.news: queue.SimpleQueue[Heard | str] = queue.SimpleQueue()
        self.acts = driver is not None and driver.acts
        self.muted = False
        self.ended = False
        self.error: Exception | None = None

    def __enter__(self) -> Self:
        logger = logging.getLogger("slukh")
        self._handlers, logger.handlers = logger.handlers, [self]
        self._listener.pump(self._on_event)
        return self

    def __exit__(self, *_: object) -> None:
        self._listener.close()
        logging.getLogger("slukh").handlers = self._handlers
        # The listener holds this session in turn, and soxr complains at exit of such a cycle.
        del self._listener

    def emit(self, record: logging.LogRecord) -> None:
        self.news.put(record.getMessage())

    def next_vocabulary(self) -> None:
        """Give the recognizer the next vocabulary, or the first one after the last."""
        # The current one may have been reloaded since it was given.
        self._vocabularies[0] = self.recognizer.vocabulary
        self._vocabularies.rotate(-1)
        self.recognizer.vocabulary = self._vocabularies[0]

    def _on_audio(self, samples: Audio) -> None:
        self.recognizer.muted = self.muted or (self._is_held is not None and not self._is_held())
        status = self.status = self.recognizer.status
        if self._driver:
            self._driver.hear(status.state)
        self._audio.append((status.time, samples))
        while self._audio[0][0] < status.time - MEMORY_S:
            self._audio.popleft()
        # In silence the audio comes in long blocks, and one status stands for several columns.
        last = self.columns[-1] if self.columns else status
        due = min(int(status.time // COLUMN_S - last.time // COLUMN_S), MOST_COLUMNS)
        if due or not self.columns:
            self.columns += [last] * (due - 1) + [status]
        elif status.efp > self.columns[-1].efp:
            self.columns[-1] = status

    def _on_event(self, event: slukh.Event | Exception | None) -> None:
        if event is None or isinstance(event, Exception):
            self.ended, self.error = True, self.error or event
            return
        if self._driver:
            self._driver.submit(event)
        rate, first, last = (
            self.recognizer.sample_rate,
            event.start - MARGIN_S,
            event.end + MARGIN_S,
        )
        blocks = [
            (t, block) for t, block in self._audio if first < t + len(block) / rate and t < last
        ]
        samples = np.concatenate([np.zeros(0, np.float32), *(block for _, block in blocks)])
        began = blocks[0][0] if blocks else first
        start = max(first, began)
        cut = samples[round((start - began) * rate) : round((last - began) * rate)]
        self.news.put(Heard(event, cut, rate, start))
