"""The names that X11 and Wayland give to our keys."""

from slukh.actions.keys import NAMED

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
    if key in _RENAMED:
        return _RENAMED[key]
    return key.capitalize() if key in NAMED and key != "space" else key
