"""Starting Qt, which aborts the process where another library would raise an error."""

import ctypes
import os
import sys
from collections.abc import Callable
from importlib.util import find_spec
from typing import TYPE_CHECKING, NoReturn

from slukh.desktop.protocol import DesktopError
from slukh.runtime.messages import tr

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

DEBIAN_PACKAGES = (
    *("libegl1", "libxcb-cursor0", "libxcb-icccm4", "libxcb-keysyms1", "libxcb-shape0"),
    "libxkbcommon-x11-0",
)


def check_toolkit() -> None:
    """Raise `DesktopError` unless PySide6 is installed. It is not imported."""
    if find_spec("PySide6") is None:
        raise DesktopError(
            tr('drawing on the screen needs PySide6. In a clone, run: pip install ".[desktop]"')
        )


def start_toolkit(complain: Callable[[str], object]) -> "QApplication":
    """Start Qt, and return its application.

    If it cannot start, `complain` is told why, and the process ends with status 1.
    """

    def give_up(cause: str) -> NoReturn:
        complain(cause)
        os._exit(1)

    check_toolkit()
    remedy, options = _remedy(), []
    if sys.platform == "linux":
        if not os.environ.get("DISPLAY"):
            give_up(tr("drawing needs X11 or XWayland, and DISPLAY is not set."))
        # Wayland lets no ordinary window choose its place, or stay above the others.
        options = ["-platform", "xcb"]
    try:
        from PySide6.QtCore import QtMsgType, qInstallMessageHandler
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        give_up(tr("the toolkit does not load: {error}. {remedy}", error=error, remedy=remedy))

    def on_message(kind: QtMsgType, _context: object, _text: str) -> None:
        if kind == QtMsgType.QtFatalMsg:
            give_up(tr("the toolkit cannot use the screen. {remedy}", remedy=remedy))

    qInstallMessageHandler(on_message)
    if sys.platform == "win32":
        # Or the taskbar would show Python's icon.
        ctypes.windll.shell32.SetCurrentProcessExplicitAppUserModelID("Slukh")
        # Wine 8 lacks the call that gives the system's colours, and Qt aborts without it.
        QApplication.setDesktopSettingsAware(not hasattr(ctypes.windll.ntdll, "wine_get_version"))
    application = QApplication(["slukh", *options])
    application.setApplicationName("Slukh")
    application.setQuitOnLastWindowClosed(False)
    return application


def _remedy() -> str:
    """What a user of this system can do about a Qt that does not start."""
    platform: str = sys.platform
    if platform == "win32":
        return tr(
            "It needs Windows 10 or later, and Microsoft's Visual C++ Redistributable. "
            "Install that, or Slukh once more."
        )
    if platform == "darwin":
        return tr("Reinstall it with pip.")
    packages = " ".join(DEBIAN_PACKAGES)
    return tr("Check DISPLAY. On Debian or Ubuntu: sudo apt install {packages}", packages=packages)
