"""Windows's privacy settings. With a microphone off there, it fails to open or gives silence."""

import sys
from contextlib import suppress
from importlib import import_module

from slukh.runtime.messages import tr

_CONSENT = (
    r"Software\Microsoft\Windows\CurrentVersion\CapabilityAccessManager\ConsentStore\microphone"
)
# The switch for all programs, and that for the ones which are not from the Store.
SWITCHES = (_CONSENT, rf"{_CONSENT}\NonPackaged")


def privacy_advice() -> str:
    """Advice on a microphone that is off in Windows's privacy settings; "" if it is not."""
    platform: str = sys.platform
    if platform != "win32" or not _is_denied():
        return ""
    return tr(
        "Windows keeps programs from the microphone. Open Settings, Privacy, Microphone, "
        "and allow it, for desktop apps too."
    )


def _is_denied() -> bool:
    registry = import_module("winreg")
    for hive in (registry.HKEY_LOCAL_MACHINE, registry.HKEY_CURRENT_USER):
        for switch in SWITCHES:
            with suppress(OSError), registry.OpenKey(hive, switch) as key:
                if registry.QueryValueEx(key, "Value")[0] == "Deny":
                    return True
    return False
