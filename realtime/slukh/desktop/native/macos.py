"""macOS: keys and text through Quartz, and the media keys and the mouse through pynput."""

from collections.abc import Callable
from contextlib import ExitStack
from typing import ClassVar

from slukh.actions.keys import FUNCTION_KEYS, MEDIA, SIGN_NAMES, Chord
from slukh.desktop.geometry import CELLS, Rect
from slukh.desktop.native.base import Native, utf16
from slukh.desktop.protocol import INPUT_KINDS, DesktopError, Lack
from slukh.runtime.messages import tr

_FLAGS = {
    "ctrl": "kCGEventFlagMaskControl",
    "alt": "kCGEventFlagMaskAlternate",
    "shift": "kCGEventFlagMaskShift",
    "super": "kCGEventFlagMaskCommand",
}
# A real keyboard sends these flags with these keys, and the system's shortcuts expect them.
_ARROWS = ("up", "down", "left", "right")
_WITH_FN = (*_ARROWS, *FUNCTION_KEYS, "home", "end", "pageup", "pagedown", "delete")


class MacOS(Native):
    """The `Desktop` of macOS. It needs the Accessibility permission."""

    name = "macOS"
    layout_switch = Chord(("ctrl",), "space")
    # Carbon's kVK_ANSI codes are the places in this string; a space stands for another key.
    _ORDER = "asdfhgzxcv bqweryt123465=97-80]ou[ip lj'k;\\,/nm.  `"
    codes: ClassVar[dict[str, int]] = {
        SIGN_NAMES.get(sign, sign): code for code, sign in enumerate(_ORDER) if sign != " "
    }

    def press(self, chord: Chord) -> None:
        """Press a chord through Quartz, or a media key through pynput.

        pynput would wipe the Fn flag, without which the system ignores ctrl+up.
        """
        import Quartz

        if chord.key in MEDIA:
            super().press(chord)
            return
        strokes = [(name, self._code(name)) for name in (*chord.modifiers, chord.key)]
        held = 0
        with ExitStack() as releases:
            for name, code in strokes:
                modifier = getattr(Quartz, _FLAGS[name]) if name in _FLAGS else 0
                implied = Quartz.kCGEventFlagMaskSecondaryFn if name in _WITH_FN else 0
                implied |= Quartz.kCGEventFlagMaskNumericPad if name in _ARROWS else 0
                releases.callback(_post, code, held | implied, is_down=False)
                held |= modifier
                _post(code, held | implied, is_down=True)

    def monitors(self) -> list[Rect]:
        import Quartz

        _, displays, _ = Quartz.CGGetActiveDisplayList(CELLS, None, None)
        each = map(Quartz.CGDisplayBounds, displays)
        return [Rect(b.origin.x, b.origin.y, b.size.width, b.size.height) for b in each]

    def watch(self, key: str) -> Callable[[], bool]:
        """A function that asks Quartz whether the key is held.

        pynput's listener asks for the layout on its own thread, and crashes (pynput 511).
        """
        import Quartz

        if key in MEDIA:
            raise DesktopError(
                tr("macOS does not say whether {key} is held. Choose f9, say.", key=key)
            )
        state, code = Quartz.kCGEventSourceStateHIDSystemState, self._code(key)
        return lambda: bool(Quartz.CGEventSourceKeyState(state, code))

    def lacks(self) -> list[Lack]:
        import HIServices  # type: ignore[import-not-found,unused-ignore]

        remedy = tr("Allow your terminal in System Settings, Privacy & Security, Accessibility.")
        is_trusted = HIServices.AXIsProcessTrusted()
        return (
            []
            if is_trusted
            else [Lack(INPUT_KINDS, tr("No key can be pressed. {remedy}", remedy=remedy))]
        )

    def _code(self, name: str) -> int:
        return self.codes[name] if name in self.codes else int(self._key(name).value.vk)

    def _send(self, character: str) -> None:
        import Quartz

        for is_down in (True, False):
            event = Quartz.CGEventCreateKeyboardEvent(None, 0, is_down)
            Quartz.CGEventSetFlags(event, 0)
            Quartz.CGEventKeyboardSetUnicodeString(event, len([*utf16(character)]), character)
            Quartz.CGEventPost(Quartz.kCGHIDEventTap, event)


def _post(code: int, flags: int, *, is_down: bool) -> None:
    import Quartz

    event = Quartz.CGEventCreateKeyboardEvent(None, code, is_down)
    Quartz.CGEventSetFlags(event, flags)
    Quartz.CGEventPost(Quartz.kCGHIDEventTap, event)
