"""The `window` action. It asks the window manager, and presses only keys that the system binds."""

import os
import re
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress

from slukh.actions.keys import Chord, parse_chord
from slukh.desktop.protocol import Desktop, DesktopError, Window
from slukh.desktop.screen.screen import Screen
from slukh.errors import InputError
from slukh.runtime.messages import tr

# No user can change these.
_FIXED_KEYS = {
    "win32": {
        "next": "alt+tab",
        "previous": "alt+shift+tab",
        "close": "alt+f4",
        "minimize": "win+down",
        "maximize": "win+up",
        "snap left": "win+left",
        "snap right": "win+right",
        "workspace next": "ctrl+win+right",
        "workspace previous": "ctrl+win+left",
    },
    "darwin": {
        "next": "cmd+tab",
        "previous": "cmd+shift+tab",
        "close": "cmd+shift+w",
        "minimize": "cmd+m",
        "maximize": "ctrl+cmd+f",
    },
}
# GNOME lets no program manage windows under Wayland, but its settings say which keys do.
_WM, _MUTTER = "org.gnome.desktop.wm.keybindings", "org.gnome.mutter.keybindings"
_GNOME_SETTINGS = {
    "next": (_WM, "switch-applications"),
    "previous": (_WM, "switch-applications-backward"),
    "restore": (_WM, "unmaximize"),
    **{name: (_WM, name) for name in ("close", "minimize", "maximize")},
    **{f"snap {side}": (_MUTTER, f"toggle-tiled-{side}") for side in ("left", "right")},
    "workspace next": (_WM, "switch-to-workspace-right"),
    "workspace previous": (_WM, "switch-to-workspace-left"),
    **{f"workspace {n}": (_WM, f"switch-to-workspace-{n}") for n in range(1, 13)},
}
ASKING_S = 5


def manage(arguments: tuple[str, ...], screen: Screen, desktop: Callable[[], Desktop]) -> None:
    """Carry out a `window` action; `DesktopError`, with no key pressed, if that cannot be done."""
    try:
        windows = screen.windows()
    except DesktopError:
        if (chord := _bound_chord(" ".join(arguments))) is None:
            raise DesktopError(
                tr("this desktop gives Slukh no way to do that, so nothing was pressed.")
            ) from None
        desktop().press(chord)
        return
    with screen.managing() as manager:
        match arguments:
            case ["workspace", which]:
                manager.switch_workspace(which)
            case ["next" | "previous" as way]:
                manager.focus(_other(windows, way))
            case ["close", name]:
                manager.change(screen.named(name, windows)[0], "close")
            case _:
                manager.change(_focused(windows), " ".join(arguments))


def _focused(windows: list[Window]) -> Window:
    if not (found := [window for window in windows if window.is_focused]):
        raise DesktopError(tr("no window has the focus."))
    return found[0]


def _other(windows: list[Window], way: str) -> Window:
    """The window that was used last, or longest ago. One that is in sight goes first."""
    others = [window for window in windows if not window.is_focused]
    if not others:
        raise DesktopError(tr("there is no other window."))
    return ([one for one in others if not one.is_hidden] or others)[0 if way == "next" else -1]


def _bound_chord(request: str) -> Chord | None:
    """The shortcut that the system itself has for a request, if that is known."""
    if fixed := _FIXED_KEYS.get(sys.platform, {}).get(request):
        return parse_chord(fixed)
    is_gnome = "GNOME" in os.environ.get("XDG_CURRENT_DESKTOP", "").split(":")
    if not is_gnome or request not in _GNOME_SETTINGS:
        return None
    with suppress(OSError, subprocess.SubprocessError):
        command = ["gsettings", "get", *_GNOME_SETTINGS[request]]
        listed = subprocess.check_output(command, text=True, timeout=ASKING_S)
        for accelerator in re.findall("'([^']+)'", listed):
            with suppress(InputError):
                return parse_chord(accelerator.replace("<", "").replace(">", "+"))
    return None
