"""Starting at login, in each system's own way."""

import os
import plistlib
import re
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import platformdirs

from slukh.runtime.storage import replace_file

NAME = "slukh"
_RUN_KEY = r"Software\Microsoft\Windows\CurrentVersion\Run"
# A desktop's own settings switch an entry off in these ways, and leave its file.
_SWITCHED_OFF = re.compile(rb"^(Hidden *= *true|X-GNOME-Autostart-enabled *= *false)", re.MULTILINE)


def starts_at_login() -> bool:
    """Whether Slukh has a login entry: a registry value, a launch agent or an autostart file."""
    if sys.platform == "win32":
        import winreg

        with suppress(OSError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, _RUN_KEY) as key:
            return bool(winreg.QueryValueEx(key, NAME))
        return False
    with suppress(OSError):
        return not _SWITCHED_OFF.search(_path().read_bytes())
    return False


def start_at_login(wanted: bool, options: Sequence[str] = ()) -> None:
    """Add or remove the login entry that runs `slukh desktop` with `options`."""
    command = [sys.executable, "-P", "-m", "slukh", "desktop", *options]
    if sys.platform == "win32":
        import winreg

        # The same Python, with no console window.
        command[0] = os.fspath(Path(sys.executable).with_name("pythonw.exe"))
        with winreg.CreateKey(winreg.HKEY_CURRENT_USER, _RUN_KEY) as key:
            if wanted:
                winreg.SetValueEx(key, NAME, 0, winreg.REG_SZ, subprocess.list2cmdline(command))
            elif starts_at_login():
                winreg.DeleteValue(key, NAME)
    elif not wanted:
        _path().unlink(missing_ok=True)
    elif _path().suffix == ".plist":
        agent = {"Label": NAME, "ProgramArguments": command, "RunAtLoad": True}
        replace_file(_path(), plistlib.dumps(agent))
    else:
        line = " ".join(map(_quoted, command))
        entry = ["[Desktop Entry]", "Type=Application", "Name=Slukh", f"Exec={line}", ""]
        replace_file(_path(), os.fsencode("\n".join(entry)))


def _path() -> Path:
    platform: str = sys.platform
    if platform == "darwin":
        return Path.home() / f"Library/LaunchAgents/{NAME}.plist"
    return platformdirs.user_config_path("autostart") / f"{NAME}.desktop"


def _quoted(argument: str) -> str:
    """An argument, quoted for the `Exec` line of a desktop entry.

    A desktop entry escapes an argument, and then the whole value again.
    """
    inner = re.sub(r'["`$\\]', r"\\\g<0>", argument).replace("%", "%%")
    return '"' + inner.replace("\\", "\\\\").replace("\n", "\\n") + '"'
