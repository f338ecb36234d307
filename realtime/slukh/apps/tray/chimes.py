"""Soft sounds on waking, on a command and on a question."""

import logging
import threading
import time

import numpy as np

from slukh import Command, DeviceError, Event
from slukh.audio.microphone import play
from slukh.units import Samples
from slukh.vocabulary.definition import ASK, WAKE

RATE, NOTE_S, LEVEL = 48_000, 0.06, 0.08
# The notes of each, in hertz.
WAKING, QUESTION, COMMAND = (523, 784), (784, 1047, 784), (784,)
# A sound comes back through the microphone within this time of its end.
ECHO_S = 0.25
# Silence follows it, since a sound server drops what is too short to fill its buffer.
TAIL_S = 0.15

log = logging.getLogger(__name__)


class Chimes:
    """Plays the sound of an event on a thread of its own. Any thread may use it."""

    def __init__(self) -> None:
        self._heard_until = 0.0
        self._playing = threading.Lock()

    @property
    def is_audible(self) -> bool:
        """Whether the microphone may be hearing a sound now. Speech that outlasts that counts."""
        return self._playing.locked() or time.monotonic() < self._heard_until

    def ring(self, event: Event) -> None:
        """Begin a command's sound, unless one is playing. Dictated text has none."""
        if not isinstance(event, Command) or any(one.kind == "dictate" for one in event.actions):
            return
        if self._playing.acquire(blocking=False):
            notes = {WAKE: WAKING, ASK: QUESTION}.get(event.command, COMMAND)
            threading.Thread(target=self._play, args=(tune_of(notes),), daemon=True).start()

    def _play(self, samples: Samples) -> None:
        try:
            play(np.pad(samples, (0, round(TAIL_S * RATE))), RATE)
        except DeviceError as error:
            log.warning("%s", error)
        finally:
            self._heard_until = time.monotonic() + ECHO_S
            self._playing.release()


def tune_of(notes: tuple[int, ...]) -> Samples:
    """Some pure tones in a row, each of which swells and fades."""
    times = np.arange(round(NOTE_S * RATE)) / RATE
    tones = [np.sin(2 * np.pi * note * times) * np.hanning(len(times)) for note in notes]
    return (LEVEL * np.concatenate(tones)).astype(np.float32)
