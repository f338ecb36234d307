"""Windows's plain controls, each of which is a window: buttons, fields and drop-down lists."""

import re
from collections.abc import Callable
from contextlib import suppress

import pywintypes
import win32con
import win32gui

from slukh.desktop.geometry import NOWHERE, Rect
from slukh.desktop.protocol import DesktopError, Target, awaited, unpressed
from slukh.desktop.win32 import calls
from slukh.desktop.win32.windows import children_of

# Toolkits put these in their own classes' names, as in TButton and WindowsForms10.BUTTON.app.
_KIND = re.compile("button|checkbox|combobox|edit|static")
_BUTTON_TYPE = 0xF
_CHECK_BOXES = {win32con.BS_AUTOCHECKBOX, win32con.BS_AUTO3STATE}


def controls_in(window: int) -> list[Target]:
    """A window's controls that can be used. A field goes by the text that stands before it."""
    found, before = [], ""
    for handle in children_of(window):
        with suppress(pywintypes.error):
            if not win32gui.IsWindowVisible(handle):
                continue
            kind = kind_of(handle)
            if _is_caption(handle):
                before = _label(handle)
                continue
            is_part = kind_of(win32gui.GetParent(handle)) == "combobox"
            if kind and not is_part and win32gui.IsWindowEnabled(handle):
                found.append(Target(handle, _label(handle) if _is_button(handle) else before))
            before = ""
    return found


def place_of(handle: int) -> Rect:
    """A control's rectangle on the desktop; of no size if it has gone."""
    with suppress(pywintypes.error):
        return calls.rect_of(win32gui.GetWindowRect(handle))
    return NOWHERE


def press(handle: int, click: Callable[[], object]) -> None:
    """Press a button. Any other control is clicked, unless something lies over it."""
    if not (win32gui.IsWindowVisible(handle) and win32gui.IsWindowEnabled(handle)):
        raise DesktopError(unpressed())
    if not _is_button(handle):
        if _is_covered(handle):
            raise DesktopError(unpressed())
        click()
        return
    is_box = _button_type(handle) in _CHECK_BOXES
    before = calls.sent(handle, win32con.BM_GETCHECK)
    # It is posted, since a button that opens a dialog answers only when that is closed.
    win32gui.PostMessage(handle, win32con.BM_CLICK, 0, 0)
    if is_box:
        awaited(lambda: calls.sent(handle, win32con.BM_GETCHECK) != before, unpressed())


def kind_of(handle: int) -> str:
    """The standard class that a control's is named after, in lower case; "" if none."""
    found = _KIND.search(win32gui.GetClassName(handle).lower())
    return found[0] if found else ""


def _is_covered(handle: int) -> bool:
    """Whether a click on a control would go to another. One passes through a group's frame."""
    under = win32gui.WindowFromPoint(place_of(handle).centre)
    if under == handle or win32gui.IsChild(handle, under):
        return False
    return not (_is_caption(under) and win32gui.IsChild(win32gui.GetParent(under), handle))


def _is_caption(handle: int) -> bool:
    return kind_of(handle) == "static" or _button_type(handle) == win32con.BS_GROUPBOX


def _is_button(handle: int) -> bool:
    return kind_of(handle) in {"button", "checkbox"}


def _button_type(handle: int) -> int | None:
    style: int = win32gui.GetWindowLong(handle, win32con.GWL_STYLE)
    return style & _BUTTON_TYPE if _is_button(handle) else None


def _label(handle: int) -> str:
    """A caption without the ampersand that marks its hot key."""
    return re.sub("&(.)", r"\1", calls.caption_of(handle))
