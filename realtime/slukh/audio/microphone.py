"""The microphone, through sounddevice and PortAudio."""

import sys
import threading
from contextlib import nullcontext, suppress
from dataclasses import dataclass, replace
from types import ModuleType
from typing import Any

from slukh.audio.com import com_started
from slukh.audio.privacy import privacy_advice
from slukh.audio.ring import RingBuffer
from slukh.audio.sources import VARIABLES, recording_from, server_sources
from slukh.errors import DeviceError
from slukh.runtime.messages import noted, tr
from slukh.text.places import quote
from slukh.units import Samples

# Both inputs of a stereo interface are heard; more than two are seldom microphones.
MOST_CHANNELS = 2
# Each block wakes two threads, whatever its size. A longer one would delay the answer.
BLOCK_S = 0.04
_DEVICE_BUFFER_S = 0.12
_INSTALL = {
    "linux": noted("sudo apt install libportaudio2 (on Fedora: sudo dnf install portaudio)"),
    "darwin": "brew install portaudio",
}

_playing = threading.Lock()


@dataclass(frozen=True)
class Device:
    """An input device as PortAudio lists it, with its most channels and its default rate."""

    index: int
    name: str
    host: str
    channels: int
    rate: int
    default: bool
    route: "Device | None" = None
    """For a sound server's source, the device that leads to that server."""
    source: str = ""


def portaudio_version() -> str:
    """PortAudio's own description of its version. Raises `DeviceError` if it cannot be loaded."""
    return str(_sounddevice().get_portaudio_version()[1])


def input_devices() -> list[Device]:
    """The devices that can record; `DeviceError` if there is none."""
    if not (devices := found_devices()):
        raise DeviceError(
            privacy_advice()
            or tr("no microphone was found. Plug one in, or use `slukh recognize FILE`.")
        )
    return devices


def found_devices() -> list[Device]:
    """The devices that can record, and then a sound server's sources."""
    sounddevice = _sounddevice()
    hosts = sounddevice.query_hostapis()
    devices = [
        Device(
            index=info["index"],
            name=info["name"],
            host=hosts[info["hostapi"]]["name"],
            channels=info["max_input_channels"],
            rate=round(info["default_samplerate"]),
            default=info["index"] == sounddevice.default.device[0],
        )
        for info in sounddevice.query_devices()
        if info["max_input_channels"] > 0
    ]
    route = next((one for name in VARIABLES for one in devices if one.name == name), None)
    sources = server_sources().items() if route else ()
    return devices + [
        replace(route, index=index, name=text, default=False, route=route, source=name)
        for index, (name, text) in enumerate(sources, len(sounddevice.query_devices()))
        if route
    ]


@com_started()
def play(samples: Samples, rate: int) -> None:
    """Play mono samples on the default output, to their end. A failure is `DeviceError`."""
    sounddevice = _sounddevice()
    try:
        with _playing, sounddevice.OutputStream(rate, channels=1, dtype="float32") as stream:
            stream.write(samples)
    except sounddevice.PortAudioError as error:
        raise DeviceError(tr("cannot play a sound: {error}.", error=error.args[0])) from error


@com_started()
def restart_portaudio() -> None:
    """Restart PortAudio, which lists devices only as it starts. No microphone may be open."""
    sounddevice = _sounddevice()
    try:
        with _playing:
            with suppress(sounddevice.PortAudioError):
                sounddevice._terminate()
            sounddevice._initialize()
    except sounddevice.PortAudioError as error:
        raise DeviceError(tr("PortAudio did not restart: {error}.", error=error.args[0])) from error


class Microphone:
    """An input device as a `capture.Source`.

    `wanted` is a device's number, part of its name, or None for the default one.
    """

    can_fail = True

    def __init__(self, wanted: int | str | None) -> None:
        self._stream: Any = None
        self._follows_default = wanted is None
        self._use(_choose(wanted))

    @com_started()
    def start(self, ring: RingBuffer) -> None:
        def on_audio(block: object, _frames: int, _time: object, status: Any) -> None:
            ring.write(block, after_loss=status.input_overflow)

        sounddevice = _sounddevice()
        route = self._device.route
        try:
            with recording_from(route.name, self._device.source) if route else nullcontext():
                self._stream = sounddevice.RawInputStream(
                    device=(route or self._device).index,
                    samplerate=self.rate,
                    channels=self.channels,
                    dtype="float32",
                    blocksize=round(BLOCK_S * self.rate),
                    latency=_DEVICE_BUFFER_S,
                    callback=on_audio,
                )
            self._stream.start()
        except sounddevice.PortAudioError as error:
            self.stop()
            raise DeviceError(
                privacy_advice()
                or tr(
                    "cannot open the microphone {name}: {error}. "
                    "Close the program that holds it, or choose another from `slukh devices`.",
                    name=quote(self.name),
                    error=error.args[0],
                )
            ) from error

    @com_started()
    def stop(self) -> None:
        stream, self._stream = self._stream, None
        if stream is not None:
            stream.close(ignore_errors=True)

    @com_started()
    def find_again(self) -> None:
        """Find the device anew, by name or as the default: replugging may change its number."""
        restart_portaudio()
        # ALSA puts the card's number in the name, as in "USB Audio (hw:1,0)".
        name = self.name.partition(" (hw:")[0]
        self._use(_choose(None if self._follows_default else name, self._device.host))

    @property
    def finished(self) -> bool:
        return False

    def _use(self, device: Device) -> None:
        self._device = device
        self.name, self.rate = device.name, device.rate
        self.channels = min(device.channels, MOST_CHANNELS)


def _choose(wanted: int | str | None, host: str | None = None) -> Device:
    devices = sorted(input_devices(), key=lambda device: (device.host != host, not device.default))
    if wanted is None:
        return next((device for device in devices if device.default), devices[0])
    text = str(wanted).lower()
    if text.isdecimal():
        found = [device for device in devices if device.index == int(text)]
    else:
        found = [device for device in devices if device.name.lower() == text]
        found += [device for device in devices if text in device.name.lower()]
    if not found:
        raise DeviceError(
            tr("there is no microphone {wanted}. See `slukh devices`.", wanted=quote(str(wanted)))
        )
    return found[0]


def _sounddevice() -> ModuleType:
    """The module, imported late: that fails without PortAudio, where files must still work."""
    try:
        import sounddevice  # noqa: PLC0415
    except OSError as error:
        remedy = tr(_INSTALL.get(sys.platform, "pip install --force-reinstall sounddevice"))
        raise DeviceError(
            tr("a microphone needs PortAudio. Install it: {remedy}", remedy=remedy)
        ) from error
    except Exception as error:
        # Its own error class, which cannot be named while the import fails.
        raise DeviceError(
            tr("PortAudio did not start: {error}. Start the sound server.", error=error)
        ) from error
    module: ModuleType = sounddevice
    return module
