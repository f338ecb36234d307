"""`slukh devices`: the list of microphones."""

from slukh.runtime.messages import tr
from slukh.text.output import printable


def devices() -> None:
    """List the microphones; * marks the default one."""
    from slukh.audio.microphone import input_devices

    for device in input_devices():
        mark = "*" if device.default else " "
        facts = tr(
            "{host}, {rate} Hz, channels: {channels}",
            host=device.host,
            rate=device.rate,
            channels=device.channels,
        )
        print(printable(f"{mark} {device.index:2}  {device.name}  ({facts})"))
