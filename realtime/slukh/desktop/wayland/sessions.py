"""Which desktop a Wayland session is, and what its settings say of the keyboard."""

import os
import re
from contextlib import suppress

import platformdirs

from slukh.actions.keys import Chord, parse_chord
from slukh.desktop.protocol import DesktopError
from slukh.desktop.wayland.codes import CODES, RIGHT_HAND_CODES
from slukh.desktop.wayland.tools import run_tool
from slukh.errors import InputError
from slukh.runtime.messages import tr

_WM, _MUTTER = "org.gnome.desktop.wm.keybindings", "org.gnome.mutter.keybindings"
_GNOME_SETTINGS = {
    "cycle": (_WM, "cycle-windows"),
    "layout": (_WM, "switch-input-source"),
    "restore": (_WM, "unmaximize"),
    **{name: (_WM, name) for name in ("close", "minimize", "maximize")},
    **{f"snap {side}": (_MUTTER, f"toggle-tiled-{side}") for side in ("left", "right")},
    "workspace next": (_WM, "switch-to-workspace-right"),
    "workspace previous": (_WM, "switch-to-workspace-left"),
    **{f"workspace {n}": (_WM, f"switch-to-workspace-{n}") for n in range(1, 13)},
}


def is_session_of(desktop: str) -> bool:
    """Whether this is a Wayland session of `GNOME` or `KDE`."""
    names = os.environ.get("XDG_CURRENT_DESKTOP", "").split(":")
    return desktop in names and bool(os.environ.get("WAYLAND_DISPLAY"))


def gnome_chord(request: str) -> Chord | None:
    """The shortcut that GNOME's settings bind to a request, such as `minimize`, if there is one."""
    if is_session_of("GNOME") and request in _GNOME_SETTINGS:
        for accelerator in re.findall("'([^']+)'", _gnome_setting(*_GNOME_SETTINGS[request])):
            with suppress(InputError):
                return parse_chord(accelerator.replace("<", "").replace(">", "+"))
    return None


def codes_of(chord: Chord) -> list[int]:
    """The physical keys of a chord, in the order of pressing.

    Keys that switch the layout never reach a window, so Ctrl+Shift+S could arrive as Ctrl+S. A
    right-hand key takes the place of a left one that switches; failing that, it is `DesktopError`.
    """
    codes = {name: CODES[name] for name in (*chord.modifiers, chord.key)}
    for switch in _layout_switches() if chord.modifiers else ():
        sided = [re.fullmatch("(l?)(.*)", key.replace("win", "super")) for key in switch.split("_")]
        is_left = {found[2]: bool(found[1]) for found in sided if found}
        if is_left.keys() < codes.keys():
            movable = [name for name in RIGHT_HAND_CODES if is_left.get(name)]
            if not movable:
                raise DesktopError(
                    tr(
                        "{keys} switches your layout, so {chord} cannot be pressed. Choose another "
                        "switch in the keyboard's settings.",
                        keys="+".join(is_left),
                        chord=chord,
                    )
                )
            codes[movable[0]] = RIGHT_HAND_CODES[movable[0]]
    return list(codes.values())


def _layout_switches() -> list[str]:
    """The keys of XKB's `grp:` options, such as `ctrl_shift`."""
    options = os.environ.get("XKB_DEFAULT_OPTIONS", "")
    if is_session_of("GNOME"):
        options += _gnome_setting("org.gnome.desktop.input-sources", "xkb-options")
    if is_session_of("KDE"):
        with suppress(OSError):
            options += (platformdirs.user_config_path() / "kxkbrc").read_text(errors="replace")
    return re.findall(r"grp:(\w+?)_toggle", options)


def _gnome_setting(schema: str, key: str) -> str:
    with suppress(DesktopError):
        return run_tool("gsettings", "get", schema, key).decode(errors="replace")
    return ""
