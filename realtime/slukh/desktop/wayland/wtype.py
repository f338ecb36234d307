"""Keys and text through wtype, which brings a keymap of its own, so the layout does not matter.

wtype numbers its keys from 1, in the order in which they are first named. Chromium goes by that
number too, and takes key 1 for Escape and key 14 for Backspace (atx/wtype 71). Releasing a key that
is not down does nothing, but uses a number up; that is how each key is moved to a harmless place.
"""

from collections.abc import Iterator

from slukh.actions.keys import PUNCTUATION, Chord
from slukh.desktop.keysyms import keysym_name
from slukh.desktop.protocol import TYPED_KEYS, DesktopError, typed_parts
from slukh.desktop.wayland.codes import CODES
from slukh.desktop.wayland.tools import run_tool

# A new virtual keyboard's first key is lost if it comes before the window has taken the keymap.
KEYMAP_MS = 30

# Text goes on the row of digits, the first run of keys that mean only their character.
_TEXT_KEYS = range(CODES["1"], CODES["equal"] + 1)
_PRIVATE_USE = 0xE000
# wtype's keys have one level, so Shift alone would change nothing.
_SHIFTED = dict(zip("1234567890-=[]\\;'`,./", '!@#$%^&*()_+{}|:"~<>?', strict=True))


def works() -> bool:
    """Whether wtype is installed, and the compositor takes its keys.

    Only compositors with the virtual-keyboard protocol do, such as Sway and Hyprland.
    """
    try:
        run_tool("wtype", "-s", "1")
    except DesktopError:
        return False
    return True


def press(chord: Chord) -> None:
    """Press and release a chord, with its key at the code that a US keyboard gives it."""
    names = ["logo" if name == "super" else name for name in chord.modifiers]
    down, up = ([word for name in names for word in (flag, name)] for flag in ("-M", "-m"))
    keysym, sign = keysym_name(chord.key), PUNCTUATION.get(chord.key, chord.key)
    if chord.modifiers == ("shift",) and len(sign) == 1:
        keysym = f"U{ord(_SHIFTED.get(sign, sign.upper())):04X}"
    run_tool(*_starting_at(CODES[chord.key]), *down, "-k", keysym, *up)


def type_text(text: str) -> None:
    """Type text into the focused window.

    It goes through standard input, where it is no option and other users cannot read it.
    """
    for part in typed_parts(text):
        if part in TYPED_KEYS:
            press(Chord((), TYPED_KEYS[part]))
            continue
        for run in _runs(part):
            run_tool(*_starting_at(_TEXT_KEYS.start), "-", data=run.encode())


def _starting_at(code: int) -> list[str]:
    """The start of a wtype command whose next new key gets the number `code`."""
    unused = (("-p", f"U{_PRIVATE_USE + number:04X}") for number in range(1, code))
    return ["wtype", "-s", str(KEYMAP_MS), *(word for pair in unused for word in pair)]


def _runs(text: str) -> Iterator[str]:
    """The text in pieces that have no more different characters than there are keys for them."""
    run = ""
    for character in text:
        if len({*run, character}) > len(_TEXT_KEYS):
            yield run
            run = ""
        run += character
    if run:
        yield run
