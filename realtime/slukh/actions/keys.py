"""The names of keys. A key is named as on a US keyboard, whatever the layout."""

import string
import sys
from typing import NamedTuple

from slukh.runtime.messages import bad_input, tr
from slukh.text.places import quote, suggest

MODIFIERS = ("ctrl", "alt", "shift", "super")
PUNCTUATION = dict(
    zip(
        "minus equal bracketleft bracketright backslash semicolon apostrophe grave comma period "  # noqa: SIM905
        "slash".split(),
        "-=[]\\;'`,./",
        strict=True,
    )
)
SIGN_NAMES = {sign: name for name, sign in PUNCTUATION.items()}
MEDIA = ("volumeup", "volumedown", "mute", "play", "stop", "next", "previous")
FUNCTION_KEYS = tuple(f"f{number}" for number in range(1, 13))
NAMED = (
    *("enter", "tab", "escape", "space", "backspace", "delete", "insert", "home", "end"),
    *("pageup", "pagedown", "up", "down", "left", "right", "menu", "print", "pause", "scrolllock"),
    *MEDIA,
    *FUNCTION_KEYS,
)
KEYS = (*string.ascii_lowercase, *string.digits, *PUNCTUATION, *NAMED, *MODIFIERS)

_ALIASES = {
    **SIGN_NAMES,
    **dict.fromkeys(("win", "cmd", "command", "meta"), "super"),
    "control": "ctrl",
    "option": "alt",
    "return": "enter",
    "esc": "escape",
    "del": "delete",
    "pgup": "pageup",
    "pgdn": "pagedown",
    "printscreen": "print",
    "plus": "equal",
    "primary": "super" if sys.platform == "darwin" else "ctrl",
}


class Chord(NamedTuple):
    """A key and the modifiers that are held with it; it prints as `ctrl+shift+p`."""

    modifiers: tuple[str, ...]
    key: str

    def __str__(self) -> str:
        return "+".join((*self.modifiers, self.key))


def parse_chord(text: str) -> Chord:
    """The chord written as `Ctrl+Shift+Page_Up` or `ctrl++`. A wrong one raises `InputError`."""
    written = text.lower().replace("_", "")
    if written == "+" or written.endswith("++"):
        written = written[:-1] + "plus"
    *modifiers, key = (_ALIASES.get(name, name) for name in written.split("+"))
    for name in (*modifiers, key):
        if name not in KEYS:
            hint = (
                suggest(name, [*KEYS, *_ALIASES]) if name.isascii() else tr(" Use Latin letters.")
            )
            raise bad_input(
                "there is no key {name} in {text}.{hint}",
                name=quote(name),
                text=quote(text),
                hint=hint,
            )
    if not set(modifiers) <= set(MODIFIERS):
        raise bad_input(
            "{text} holds two keys. Put a space between keys that follow.", text=quote(text)
        )
    return Chord(tuple(dict.fromkeys(modifiers)), key)
