"""Linux's key codes for the physical keys of a US keyboard."""

from slukh.actions.keys import SIGN_NAMES

# From linux/input-event-codes.h: the first code of each row of keys, and then the rest.
_ROWS = {2: "1234567890-=", 16: "qwertyuiop[]", 30: "asdfghjkl;'`", 43: "\\zxcvbnm,./"}
CODES = {
    **{
        SIGN_NAMES.get(sign, sign): code
        for first, row in _ROWS.items()
        for code, sign in enumerate(row, first)
    },
    **{f"f{number}": 58 + number for number in range(1, 11)},
    "f11": 87,
    "f12": 88,
    "ctrl": 29,
    "shift": 42,
    "alt": 56,
    "super": 125,
    "menu": 127,
    "escape": 1,
    "backspace": 14,
    "tab": 15,
    "enter": 28,
    "space": 57,
    "scrolllock": 70,
    "print": 99,
    "home": 102,
    "up": 103,
    "pageup": 104,
    "left": 105,
    "right": 106,
    "end": 107,
    "down": 108,
    "pagedown": 109,
    "insert": 110,
    "delete": 111,
    "mute": 113,
    "pause": 119,
    "volumedown": 114,
    "volumeup": 115,
    "next": 163,
    "play": 164,
    "previous": 165,
    "stop": 166,
}
# The right Alt is left out, since many layouts make it a level of their own.
RIGHT_HAND_CODES = {"shift": 54, "ctrl": 97, "super": 126}
BUTTON_CODES = {"left": 0x110, "right": 0x111, "middle": 0x112}
