"""The sources of PulseAudio or PipeWire, which PortAudio lists as one device."""

import os
import re
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager, suppress

# ALSA's devices that lead to a sound server, and the variable in which each looks for its source.
VARIABLES = {"pulse": "PULSE_SOURCE", "pipewire": "PIPEWIRE_NODE"}
LISTING_S = 3
_SOURCE = re.compile(r"^\tName: (.+)\n\tDescription: (.+)$", re.MULTILINE)


def server_sources() -> dict[str, str]:
    """The description of each source, by its name; none without `pactl`. Monitors are left out."""
    listed = ""
    with suppress(OSError, subprocess.SubprocessError):
        listed = subprocess.check_output(
            ["pactl", "list", "sources"],
            env=os.environ | {"LC_ALL": "C.UTF-8", "LANGUAGE": ""},
            stderr=subprocess.DEVNULL,
            timeout=LISTING_S,
        ).decode(errors="replace")
    sources = {
        name: text for name, text in _SOURCE.findall(listed) if not name.endswith(".monitor")
    }
    texts = list(sources.values())
    return {n: text if texts.count(text) == 1 else f"{text} ({n})" for n, text in sources.items()}


@contextmanager
def recording_from(route: str, source: str) -> Iterator[None]:
    """A context in which the ALSA device `route`, if it is opened, records from a source."""
    before = os.environ.get(variable := VARIABLES[route])
    os.environ[variable] = source
    try:
        yield
    finally:
        del os.environ[variable]
        if before is not None:
            os.environ[variable] = before
