"""The public list of microphones."""

from dataclasses import dataclass

from slukh.audio.microphone import found_devices


@dataclass(frozen=True, kw_only=True)
class Device:
    """A microphone. Its `name` or its `index` may be given as the `device` of `listen`."""

    index: int
    name: str
    host: str
    """The system's audio interface through which it is reached, such as ALSA or MME."""
    default: bool


def devices() -> list[Device]:
    """The microphones, if any, as `slukh devices` lists them; `DeviceError` with no PortAudio."""
    return [
        Device(index=one.index, name=one.name, host=one.host, default=one.default)
        for one in found_devices()
    ]
