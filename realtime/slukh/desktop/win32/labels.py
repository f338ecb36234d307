"""Labels on Windows: through UI Automation, or from a window's plain controls where it has none."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cached_property

import pywintypes
import win32gui

from slukh.audio.com import com_started
from slukh.desktop.geometry import Rect
from slukh.desktop.protocol import MOST_TARGETS, PlaceOfTyping, Target, TextField, Window
from slukh.desktop.win32 import calls, controls
from slukh.desktop.win32.automation import Automation, open_automation
from slukh.desktop.win32.edit_field import EditField, focused_field
from slukh.desktop.win32.rights import check_window
from slukh.desktop.win32.windows import owners_of

_MENU = "#32768"


class Win32Labels:
    """The `Labels` back end for Windows. A plain control's node is its handle, an integer."""

    def app(self) -> frozenset[str]:
        """Nothing: Windows always lists its windows."""
        return frozenset()

    def targets(self, window: Window | None) -> list[Target]:
        if not (handle := window.number if window else win32gui.GetForegroundWindow()):
            return []
        with self._reading() as automation:
            check_window(handle)
            described = [
                automation.targets(one) for one in (*_menus_of(handle), handle) if automation
            ]
            found = [target for some in described for target in some]
            return (found or controls.controls_in(handle))[:MOST_TARGETS]

    def places(self, targets: Sequence[Target], _window: Window) -> list[Rect]:
        with self._reading() as automation:
            return [
                automation.place_of(node)
                if automation and _is_element(node)
                else controls.place_of(node)
                for node, _ in targets
            ]

    def press(self, target: Target, click: Callable[[], object]) -> None:
        with self._reading() as automation:
            if automation and _is_element(target.node):
                automation.press(target.node)
            else:
                controls.press(target.node, click)

    def pick(self, target: Target) -> bool:
        with self._reading() as automation:
            return bool(automation and _is_element(target.node) and automation.pick(target.node))

    def place_of_typing(self, _window: Window | None) -> PlaceOfTyping:
        """Nothing: text is typed here, and never pasted."""
        return ""

    def text_field(self, _window: Window | None) -> TextField | None:
        with self._reading() as automation:
            if (field := focused_field()) is None and automation and automation.is_in_password():
                return EditField(0, is_secret=True)
            return field

    def close(self) -> None:
        """Do nothing: COM lets go of the client when it is dropped."""

    @contextmanager
    def _reading(self) -> Iterator[Automation | None]:
        with com_started(), calls.calling_windows():
            yield self._automation

    @cached_property
    def _automation(self) -> Automation | None:
        return open_automation()


def _is_element(node: object) -> bool:
    return not isinstance(node, int)


def _menus_of(window: int) -> list[int]:
    """A window's open menus. Those of the system's kind have no owner, and so are not inside it."""
    stacked, menus = list[int](), []
    win32gui.EnumWindows(lambda handle, _: stacked.append(handle), None)
    for handle in stacked:
        with suppress(pywintypes.error):
            if win32gui.IsWindowVisible(handle) and win32gui.GetClassName(handle) == _MENU:
                menus += [handle] * (window not in owners_of(handle))
    return menus
