"""Streams a recording through a recognizer, with a progress bar."""

from collections.abc import Callable
from pathlib import Path

from slukh import Event, Recognizer
from slukh.apps.terminal.display import progress_bar
from slukh.audio.files import open_recording
from slukh.runtime.messages import tr
from slukh.units import Samples


def recognize_file(
    name: str,
    raw_rate: int | None,
    make: Callable[..., Recognizer],
    handle: Callable[[Event, Recognizer], None],
    *,
    steers: bool = True,
    on_audio: Callable[[Samples, int], None] = lambda *_: None,
) -> None:
    """Feed a recording to a recognizer from `make`, and pass each event to `handle`.

    `steers` says that `handle` may change what is listened for. It then gets each event before the
    next utterance. `on_audio` gets the samples and their rate, before they are fed.
    """
    with open_recording(name, raw_rate) as recording:
        rate, step = recording.rate, recording.rate // (4 if steers else 1)
        recognizer = make(sample_rate=rate, source=name)
        with progress_bar(Path(name).name, recording.duration_s, tr("s")) as advance:
            for block in recording.blocks:
                for first in range(0, len(block), step):
                    on_audio(samples := block[first : first + step], rate)
                    for event in recognizer.feed(samples):
                        handle(event, recognizer)
                advance(len(block) / rate)
        for event in recognizer.flush():
            handle(event, recognizer)
