"""The names that X11 and Wayland give to our keys and buttons."""

from slukh.actions.keys import NAMED

BUTTON_NUMBERS = {"left": 1, "middle": 2, "right": 3}
WHEEL_NUMBERS = {"up": 4, "down": 5, "left": 6, "right": 7}
_RENAMED = {
    "ctrl": "Control_L",
    "alt": "Alt_L",
    "shift": "Shift_L",
    "super": "Super_L",
    "enter": "Return",
    "backspace": "BackSpace",
    "pageup": "Prior",
    "pagedown": "Next",
    "scrolllock": "Scroll_Lock",
    "mute": "XF86AudioMute",
    "play": "XF86AudioPlay",
    "volumeup": "XF86AudioRaiseVolume",
    "volumedown": "XF86AudioLowerVolume",
    "stop": "XF86AudioStop",
    "next": "XF86AudioNext",
    "previous": "XF86AudioPrev",
}


def keysym_name(key: str) -> str:
    """The X keysym's name for one of our keys, such as `Return` for `enter`."""
    if key in _RENAMED:
        return _RENAMED[key]
    return key.capitalize() if key in NAMED and key != "space" else key
