"""Slukh turns live Russian speech into one command from a vocabulary, or into a rejection.

The names in `__all__` are the public API. The modules under this package are not.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from slukh.errors import DeviceError, InputError, SlukhError
from slukh.events import Action, Command, Event, Explanation, Rejection, Status
from slukh.runtime import offline as _offline

if TYPE_CHECKING:
    from slukh.audio.devices import Device, devices
    from slukh.formula.api import Formula, dictate
    from slukh.graph.vocabulary import Vocabulary
    from slukh.recognition.handlers import App
    from slukh.recognition.listener import listen
    from slukh.recognition.recognizer import Recognizer
    from slukh.settings.loading import load_settings
    from slukh.settings.values import Settings

_offline.forbid_telemetry()

__version__ = "0.1.0"
__all__ = [
    "Action",
    "App",
    "Command",
    "Device",
    "DeviceError",
    "Event",
    "Explanation",
    "Formula",
    "InputError",
    "Recognizer",
    "Rejection",
    "Settings",
    "SlukhError",
    "Status",
    "Vocabulary",
    "devices",
    "dictate",
    "listen",
    "load_settings",
]

# These load on first use, so that `slukh --help` waits for neither numba nor onnxruntime.
_LAZY = {
    "App": "slukh.recognition.handlers",
    "Device": "slukh.audio.devices",
    "devices": "slukh.audio.devices",
    "Formula": "slukh.formula.api",
    "dictate": "slukh.formula.api",
    "listen": "slukh.recognition.listener",
    "Recognizer": "slukh.recognition.recognizer",
    "Settings": "slukh.settings.values",
    "load_settings": "slukh.settings.loading",
    "Vocabulary": "slukh.graph.vocabulary",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _LAZY:
            raise AttributeError(f"module 'slukh' has no attribute {name!r}")
        return getattr(import_module(_LAZY[name]), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
