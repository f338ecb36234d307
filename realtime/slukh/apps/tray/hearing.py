"""Keeps a recognizer on some microphone, through a change of it and through its absence."""

import logging
import threading
import time
from collections.abc import Callable
from contextlib import suppress

from slukh import DeviceError, Event, Recognizer, Status
from slukh.audio.capture import STALL_S
from slukh.audio.microphone import Microphone, input_devices, restart_portaudio
from slukh.recognition.listener import Listener
from slukh.recognition.watcher import watch
from slukh.runtime.messages import tr
from slukh.units import RATE, Samples

RETRY_S = 3.0

log = logging.getLogger(__name__)


class Hearing:
    """A thread that feeds a recognizer from a microphone, and reopens it after any failure.

    The callbacks come on its own thread. Any thread may call its methods.
    """

    def __init__(
        self,
        recognizer: Recognizer,
        device: str | None,
        on_event: Callable[[Event], object],
        on_audio: Callable[[Samples, Status], object],
    ) -> None:
        self.device = device
        self.devices: list[str] = []
        self.time = 0.0
        """The stream's time at the latest audio, in seconds."""
        self._recognizer, self._on_event, self._on_audio = recognizer, on_event, on_audio
        self._listener: Listener | None = None
        self._heard_at = time.monotonic()
        self._complaint = ""
        self._is_closed = False
        self._changed = threading.Event()
        self._stop_watching: threading.Event | None = None
        self._thread = threading.Thread(target=self._run, daemon=True)

    @property
    def has_microphone(self) -> bool:
        """Whether audio has come, or listening has started, within the last `STALL_S`."""
        return time.monotonic() - self._heard_at < STALL_S

    def start(self) -> None:
        """Start the thread, which opens the microphone."""
        self._heard_at = time.monotonic()
        self._thread.start()

    def use(self, device: str | None) -> None:
        """Switch to a microphone, None for the default, and read the list of them again."""
        self.device = device
        self._changed.set()
        if listener := self._listener:
            listener.close()

    def close(self) -> None:
        """Stop listening, and wait up to twice `STALL_S` for the thread to end."""
        self._is_closed = True
        self.use(None)
        self._thread.join(2 * STALL_S)
        # soxr complains at exit of a resampler that anything still holds.
        if not self._thread.is_alive():
            self._recognizer.skip(0, sample_rate=RATE)

    def _run(self) -> None:
        while not self._is_closed:
            self._changed.clear()
            try:
                self._listen()
            except Exception as error:
                self._complain(str(error) if isinstance(error, DeviceError) else repr(error))
            self._listener = None
            self._watch_files(True)
            self._changed.wait(RETRY_S)
            with suppress(DeviceError):
                restart_portaudio()
        self._watch_files(False)

    def _watch_files(self, is_wanted: bool) -> None:
        """Start or stop reloading the vocabulary when its files change.

        A listener does that itself, but with no microphone there is no listener.
        """
        if is_wanted and self._stop_watching is None:
            self._stop_watching = threading.Event()
            watch(self._recognizer, self._stop_watching)
        elif not is_wanted and self._stop_watching:
            self._stop_watching.set()
            self._stop_watching = None

    def _listen(self) -> None:
        self.devices = list(dict.fromkeys(device.name for device in input_devices()))
        try:
            microphone = Microphone(self.device)
        except DeviceError:
            microphone = Microphone(None)
            self._complain(tr("{name} is not there; using the usual microphone.", name=self.device))
        # Whatever was being said into the last one is lost.
        self._recognizer.skip(0, sample_rate=microphone.rate)
        self._watch_files(False)
        with Listener(self._recognizer, microphone, self._note_audio) as self._listener:
            for event in () if self._changed.is_set() else self._listener:
                self._on_event(event)

    def _note_audio(self, samples: Samples) -> None:
        status = self._recognizer.status
        self._heard_at, self.time, self._complaint = time.monotonic(), status.time, ""
        self._on_audio(samples, status)

    def _complain(self, text: str) -> None:
        if text != self._complaint:
            log.warning("%s", text)
        self._complaint = text
