"""A client of UI Automation, through comtypes. It has been run only against a stand-in.

Call it with COM started, and not on a thread that has windows: it may read those of this process.
"""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import reduce
from typing import Any

from slukh.desktop.geometry import NOWHERE, Rect
from slukh.desktop.protocol import (
    ANSWERING_S,
    LONGEST_TEXT,
    MOST_TARGETS,
    DesktopError,
    Target,
    unanswered,
    unpressed,
)

CONTROL_TYPES = (
    *("Button", "CheckBox", "ComboBox", "DataItem", "Edit", "Hyperlink", "ListItem", "MenuItem"),
    *("RadioButton", "SplitButton", "TabItem", "TreeItem"),
)
# The control patterns that press something, the most fitting first, and the method of each.
PRESSES = {
    "Invoke": "Invoke",
    "Toggle": "Toggle",
    "SelectionItem": "Select",
    "ExpandCollapse": "Expand",
    "LegacyIAccessible": "DoDefaultAction",
}
_UIA_E_TIMEOUT = 0x8013_1505
_COINIT_MULTITHREADED = 0


class Automation:
    """Finds and presses the elements of windows. A target's node is an `IUIAutomationElement`."""

    def __init__(self, client: Any, names: Any, failure: type[Exception]) -> None:
        """`client` is an `IUIAutomation2`, `names` its type library, and `failure` COM's error."""
        self._client, self._names, self._failure = client, names, failure
        client.TransactionTimeout = round(1000 * ANSWERING_S)
        equal = client.CreatePropertyCondition
        types = (getattr(names, f"UIA_{name}ControlTypeId") for name in CONTROL_TYPES)
        conditions = (
            reduce(
                client.CreateOrCondition, (equal(names.UIA_ControlTypePropertyId, n) for n in types)
            ),
            equal(names.UIA_IsEnabledPropertyId, True),
            equal(names.UIA_IsOffscreenPropertyId, False),
        )
        self._pressable = reduce(client.CreateAndCondition, conditions)
        # With these, one call to the program brings all that is asked of its elements.
        self._wanted = client.CreateCacheRequest()
        self._wanted.AddProperty(names.UIA_NamePropertyId)
        self._wanted.AddProperty(names.UIA_BoundingRectanglePropertyId)

    def targets(self, handle: int) -> list[Target]:
        """What can be pressed in a window; nothing if the window has gone."""
        with self._asking():
            root, scope = self._client.ElementFromHandle(handle), self._names.TreeScope_Descendants
            found = root.FindAllBuildCache(scope, self._pressable, self._wanted)
            elements = (
                map(found.GetElement, range(min(found.Length, MOST_TARGETS))) if found else ()
            )
            return [Target(one, (one.CachedName or "")[:LONGEST_TEXT]) for one in elements]
        return []

    def place_of(self, element: Any) -> Rect:
        """An element's rectangle on the desktop, as it was when it was found."""
        with self._asking():
            box = element.CachedBoundingRectangle
            return Rect(box.left, box.top, box.right - box.left, box.bottom - box.top)
        return NOWHERE

    def press(self, element: Any) -> None:
        """Activate an element by its first pattern that can; a field is given the focus."""
        try:
            self._press_of(element)()
        except self._failure as error:
            # A button that opens a dialog may not answer until that is closed.
            if not _is_timeout(error):
                raise DesktopError(unpressed()) from error

    def pick(self, element: Any) -> bool:
        """Select an element, and return whether it is then selected."""
        with self._asking():
            if pattern := self._pattern(element, "SelectionItem"):
                pattern.Select()
                return bool(pattern.CurrentIsSelected)
        return False

    def is_in_password(self) -> bool:
        """Whether the element that has the focus is a field for a password."""
        with self._asking():
            focused = self._client.GetFocusedElement()
            return bool(focused and focused.CurrentIsPassword)
        return False

    def _press_of(self, element: Any) -> Callable[[], object]:
        try:
            is_field = element.CurrentControlType == self._names.UIA_EditControlTypeId
            patterns = ((self._pattern(element, name), PRESSES[name]) for name in PRESSES)
            presses = (getattr(pattern, method) for pattern, method in patterns if pattern)
            return element.SetFocus if is_field else next(presses)  # type: ignore[no-any-return]
        except (StopIteration, self._failure) as error:
            raise DesktopError(unpressed()) from error

    def _pattern(self, element: Any, name: str) -> Any:
        """An element's control pattern; None if it lacks it, for which COM gives a null pointer."""
        found = element.GetCurrentPattern(getattr(self._names, f"UIA_{name}PatternId"))
        interface = getattr(self._names, f"IUIAutomation{name}Pattern")
        return found.QueryInterface(interface) if found else None

    @contextmanager
    def _asking(self) -> Iterator[None]:
        """A block that is left in silence if its element has gone, but not if its program hangs."""
        try:
            yield
        except self._failure as error:
            if _is_timeout(error):
                raise DesktopError(unanswered()) from error


def open_automation() -> Automation | None:
    """A client of UI Automation; None where there is none, as under Wine."""
    comtypes = _comtypes()
    with suppress(OSError, AttributeError, comtypes.COMError):
        names = comtypes.client.GetModule("UIAutomationCore.dll")
        client = comtypes.client.CreateObject(names.CUIAutomation8, interface=names.IUIAutomation2)
        return Automation(client, names, comtypes.COMError)
    return None


def _comtypes() -> Any:
    """The module. Its import starts COM on this thread, in the way that `sys.coinit_flags` says."""
    before = vars(sys).get("coinit_flags")
    vars(sys)["coinit_flags"] = _COINIT_MULTITHREADED
    try:
        import comtypes.client
    finally:
        del vars(sys)["coinit_flags"]
        if before is not None:
            vars(sys)["coinit_flags"] = before
    return comtypes


def _is_timeout(error: Exception) -> bool:
    return bool(error.args[0] & 0xFFFF_FFFF == _UIA_E_TIMEOUT)
