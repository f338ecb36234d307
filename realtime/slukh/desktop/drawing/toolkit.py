"""Starting Qt, which aborts the process where another library would raise an error."""

import os
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, NoReturn

from slukh.runtime.messages import tr

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

DEBIAN_PACKAGES = (
    *("libegl1", "libxcb-cursor0", "libxcb-icccm4", "libxcb-keysyms1", "libxcb-shape0"),
    "libxkbcommon-x11-0",
)


def start_toolkit(complain: Callable[[str], object]) -> "QApplication":
    """Start Qt, and return its application.

    If it cannot start, `complain` is told why, and the process ends with status 1.
    """

    def give_up(cause: str) -> NoReturn:
        complain(cause)
        os._exit(1)

    packages, options = " ".join(DEBIAN_PACKAGES), []
    remedy = tr("On Debian or Ubuntu: sudo apt install {packages}", packages=packages)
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
            give_up(tr("the toolkit cannot use the screen. Check DISPLAY. {remedy}", remedy=remedy))

    qInstallMessageHandler(on_message)
    application = QApplication(["slukh", *options])
    application.setApplicationName("Slukh")
    application.setQuitOnLastWindowClosed(False)
    return application
