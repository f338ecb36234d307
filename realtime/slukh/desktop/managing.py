"""The `window` action. It asks the window manager, and presses only keys that the system binds."""

import sys
from collections.abc import Callable

from slukh.actions.keys import parse_chord
from slukh.desktop.protocol import Desktop, DesktopError, Window, unavailable
from slukh.desktop.screen.screen import Screen
from slukh.runtime.messages import tr

# macOS lists its windows for nobody, but no user can change these keys.
_KEYS_OF_MACOS = {
    "next": "cmd+tab",
    "previous": "cmd+shift+tab",
    "close": "cmd+shift+w",
    "minimize": "cmd+m",
    "maximize": "ctrl+cmd+f",
}


def manage(arguments: tuple[str, ...], screen: Screen, desktop: Callable[[], Desktop]) -> None:
    """Carry out a `window` action; `DesktopError`, with no key pressed, if that cannot be done."""
    try:
        windows = screen.windows()
    except DesktopError:
        platform: str = sys.platform
        if platform != "darwin" or (keys := _KEYS_OF_MACOS.get(" ".join(arguments))) is None:
            raise DesktopError(unavailable()) from None
        desktop().press(parse_chord(keys))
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
