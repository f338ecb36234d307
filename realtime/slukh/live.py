"""Recognition from a microphone."""

from collections.abc import Callable, Iterator
from typing import Self

from slukh.audio.capture import Capture, Gap, Source
from slukh.audio.microphone import Microphone
from slukh.events import Event
from slukh.recognizer import Recognizer, as_vocabulary
from slukh.settings.values import Settings
from slukh.units import Samples
from slukh.vocabulary.public import Vocabulary, VocabularySource
from slukh.vocabulary.watcher import watch


class Listener(Iterator[Event]):
    """The events of a live source. Capture starts with the first `next`, and ends with `close`."""

    def __init__(
        self,
        recognizer: Recognizer,
        source: Source,
        on_audio: Callable[[Samples], object] | None = None,
    ) -> None:
        self.recognizer = recognizer
        """For changing the vocabulary or the mode, from any thread."""
        self._capture = Capture(source)
        self._events = _recognize(self._capture, self.recognizer, on_audio)

    @property
    def overruns(self) -> int:
        """How many times audio was lost because it was not read in time."""
        return self._capture.overruns

    def close(self) -> None:
        """Release the microphone and end the iteration. Any thread may call it."""
        self._capture.close()

    def __next__(self) -> Event:
        return next(self._events)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def listen(
    vocabulary: Vocabulary | VocabularySource,
    *,
    device: int | str | None = None,
    settings: Settings | None = None,
    speaker: str | None = None,
    on_audio: Callable[[Samples], object] | None = None,
) -> Listener:
    """Listen to a microphone, given by its number or part of its name, or to the default one.

    `on_audio` is called with each block of mono samples, on the thread that iterates. A vocabulary
    file is reloaded when it changes. Passing trouble is reported to the `slukh` logger.
    """
    compiled, microphone = as_vocabulary(vocabulary), Microphone(device)
    recognizer = Recognizer(
        compiled,
        sample_rate=microphone.rate,
        settings=settings,
        speaker=speaker,
        source=microphone.name,
    )
    return Listener(recognizer, microphone, on_audio)


def _recognize(
    capture: Capture, recognizer: Recognizer, on_audio: Callable[[Samples], object] | None
) -> Iterator[Event]:
    """Holds no reference to its listener, so that dropping that releases the microphone."""
    watch(recognizer, capture.closed)
    try:
        for item in capture.blocks():
            if isinstance(item, Gap):
                yield from recognizer.skip(item.seconds, sample_rate=item.rate)
            else:
                if on_audio:
                    on_audio(item)
                yield from recognizer.feed(item)
        # Speech that `close` cuts off may be the first half of another phrase, and must not fire.
        if capture.finished:
            yield from recognizer.flush()
    finally:
        capture.close()
