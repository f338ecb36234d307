"""Starting at login, in each system's own way."""

import os
import plistlib
import re
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any

import platformdirs

from slukh.runtime.storage import replace_file

NAME = "slukh"
_RUN_KEY = r"Software\Microsoft\Windows\CurrentVersion\Run"
# Task Manager switches an entry off by a value here, whose first byte is then odd.
_APPROVED_KEY = r"Software\Microsoft\Windows\CurrentVersion\Explorer\StartupApproved\Run"
_ESCAPES = str.maketrans({"\\": "\\\\", "\n": "\\n"})
# A desktop's own settings switch an entry off in these ways, and leave its file.
_SWITCHED_OFF = re.compile(rb"^(Hidden *= *true|X-GNOME-Autostart-enabled *= *false)", re.MULTILINE)


def starts_at_login() -> bool:
    """Whether Slukh has a login entry: a registry value, a launch agent or an autostart file."""
    if _platform() == "win32":
        return bool(_value_in(_RUN_KEY)) and not (_value_in(_APPROVED_KEY) or b"\0")[0] & 1
    with suppress(OSError):
        return not _SWITCHED_OFF.search(_path().read_bytes())
    return False


def start_at_login(wanted: bool, options: Sequence[str] = ()) -> None:
    """Add or remove the login entry that runs `slukh desktop` with `options`."""
    if _platform() == "win32":
        _set_value(_RUN_KEY, subprocess.list2cmdline(_command(options)) if wanted else None)
        _set_value(_APPROVED_KEY, None)
    elif not wanted:
        _path().unlink(missing_ok=True)
    elif _platform() == "darwin":
        agent = {"Label": NAME, "ProgramArguments": _command(options), "RunAtLoad": True}
        replace_file(_path(), plistlib.dumps(agent))
    else:
        replace_file(_path(), desktop_entry(options, {}))


def desktop_entry(options: Sequence[str], fields: dict[str, str]) -> bytes:
    """A `.desktop` file that runs `slukh desktop` with `options`, and has some more fields."""
    line = " ".join(map(_quoted, _command(options)))
    fields = {"Type": "Application", "Name": "Slukh", "Exec": line, **fields}
    # An entry escapes each value whole, besides the arguments inside `Exec`.
    lines = (f"{name}={value.translate(_ESCAPES)}\n" for name, value in fields.items())
    return os.fsencode("[Desktop Entry]\n" + "".join(lines))


def _command(options: Sequence[str]) -> list[str]:
    """The command that starts the app with no terminal, in this Python."""
    python = Path(sys.executable)
    python = python.with_name("pythonw.exe") if _platform() == "win32" else python
    return [os.fspath(python), "-P", "-m", "slukh", "desktop", "--no-terminal", *options]


def _platform() -> str:
    return sys.platform


def _value_in(key: str) -> Any:
    """Slukh's value under one of the user's registry keys; None if it has none."""
    registry = import_module("winreg")
    with suppress(OSError), registry.OpenKey(registry.HKEY_CURRENT_USER, key) as opened:
        return registry.QueryValueEx(opened, NAME)[0]
    return None


def _set_value(key: str, value: str | None) -> None:
    if value is None and _value_in(key) is None:
        return
    registry = import_module("winreg")
    with registry.CreateKey(registry.HKEY_CURRENT_USER, key) as opened:
        if value is None:
            registry.DeleteValue(opened, NAME)
        else:
            registry.SetValueEx(opened, NAME, 0, registry.REG_SZ, value)


def _path() -> Path:
    if _platform() == "darwin":
        return Path.home() / f"Library/LaunchAgents/{NAME}.plist"
    return platformdirs.user_config_path("autostart") / f"{NAME}.desktop"


def _quoted(argument: str) -> str:
    """An argument, quoted for the `Exec` line of a desktop entry."""
    return '"' + re.sub(r'["`$\\]', r"\\\g<0>", argument).replace("%", "%%") + '"'
