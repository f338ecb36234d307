"""The text of Windows's plain field, the Edit control. That of a password is never asked for."""

import ctypes
from ctypes import wintypes

import win32con
import win32gui

from slukh.desktop.protocol import LONGEST_FIELD, Contents, DesktopError
from slukh.desktop.win32.calls import calling_windows, focused_control, sent
from slukh.runtime.messages import tr

_UTF16 = "utf-16-le", "surrogatepass"


class EditField:
    """A `TextField` for an Edit control, which counts in UTF-16 and ends a line in two units."""

    def __init__(self, handle: int, *, is_secret: bool) -> None:
        self.key, self.is_secret = handle, is_secret

    def read(self) -> Contents:
        units, ends = self._units(), (wintypes.DWORD(), wintypes.DWORD())
        sent(self.key, win32con.EM_GETSEL, *ends)
        start, end = (len(_text(units[: 2 * one.value])) for one in ends)
        return Contents(_text(units), start, end)

    def select(self, start: int, end: int) -> bool:
        own = self._units().decode(*_UTF16)
        sent(self.key, win32con.EM_SETSEL, _units_before(own, start), _units_before(own, end))
        return True

    def _units(self) -> bytes:
        if self.is_secret or (length := sent(self.key, win32con.WM_GETTEXTLENGTH)) > LONGEST_FIELD:
            raise DesktopError(tr("the field no longer gives its text."))
        units = (ctypes.c_uint16 * (length + 1))()
        count = sent(self.key, win32con.WM_GETTEXT, len(units), units)
        return bytes(units)[: 2 * count]


@calling_windows()
def focused_field() -> EditField | None:
    """The Edit control that has the focus, if one has and it can be written in and read."""
    if not (handle := focused_control()) or win32gui.GetClassName(handle) != "Edit":
        return None
    style = win32gui.GetWindowLong(handle, win32con.GWL_STYLE)
    if style & win32con.ES_PASSWORD:
        return EditField(handle, is_secret=True)
    if style & win32con.ES_READONLY or sent(handle, win32con.WM_GETTEXTLENGTH) > LONGEST_FIELD:
        return None
    return EditField(handle, is_secret=False)


def _text(units: bytes) -> str:
    return units.decode(*_UTF16).replace("\r\n", "\n")


def _units_before(own: str, place: int) -> int:
    """The control's count of units before a place in the text that `read` gives."""
    breaks, at = 0, own.find("\r\n")
    while 0 <= at < place + breaks:
        breaks, at = breaks + 1, own.find("\r\n", at + 2)
    return len(own[: place + breaks].encode(*_UTF16)) // 2
