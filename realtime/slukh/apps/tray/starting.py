"""What is shown while the desktop app loads, which takes long the first time."""

import logging
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QProgressBar, QVBoxLayout

from slukh.desktop.drawing.floating import Floating, current_screen, label_of
from slukh.runtime.messages import tr
from slukh.text.output import capitalized

_Result = TypeVar("_Result")

WIDTH, DRAWING_S = 460, 0.05


class _Notices(logging.Handler):
    """Keeps the last notice, such as that the recognizer is being compiled."""

    last = ""

    def emit(self, record: logging.LogRecord) -> None:
        self.last = capitalized(record.getMessage())


def while_shown(load: Callable[[], _Result]) -> _Result:
    """The result of `load`, which runs on another thread while a window says that Slukh starts."""
    loaded, notices = Future[_Result](), _Notices()

    def run() -> None:
        try:
            loaded.set_result(load())
        except BaseException as error:
            loaded.set_exception(error)

    window, title, detail = Floating("slukh-starting"), label_of(22), label_of(15)
    title.setText(tr("Slukh is starting"))
    column = QVBoxLayout(window)
    for part in (title, detail, QProgressBar(maximum=0, textVisible=False)):
        column.addWidget(part)
    column.setContentsMargins(24, 20, 24, 20)
    detail.setAlignment(Qt.AlignmentFlag.AlignTop)
    window.setFixedWidth(WIDTH)
    logging.getLogger("slukh").addHandler(notices)
    # As a daemon, it does not hold Ctrl-C up.
    loader = threading.Thread(target=run, daemon=True)
    loader.start()
    try:
        while loader.is_alive():
            if window.isHidden() or detail.text() != notices.last:
                detail.setText(notices.last)
                window.resize(WIDTH, column.totalHeightForWidth(WIDTH))
                window.move(current_screen().availableGeometry().center() - window.rect().center())
                window.appear()
            QApplication.processEvents()
            loader.join(DRAWING_S)
    finally:
        logging.getLogger("slukh").removeHandler(notices)
        window.close()
    return loaded.result()
