"""One copy of the desktop app, from its start to its end."""

import logging
import os
import signal
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QCoreApplication, QLockFile, QTimer
from PySide6.QtWidgets import QApplication

from slukh import InputError, SlukhError
from slukh.apps.tray.preferences import Preferences
from slukh.runtime.collector import return_freed_memory
from slukh.runtime.messages import tr
from slukh.runtime.storage import data_folder

if TYPE_CHECKING:
    from slukh import Recognizer
    from slukh.apps.tray.companion import Companion
    from slukh.recognition.dialog_state import Dialog

# Each window's labels are compiled anew, which leaves the heap full of holes.
TRIMMING_MS = 5_000

log = logging.getLogger(__name__)


class _ToOverlay(logging.Handler):
    def __init__(self, companion: "Companion") -> None:
        super().__init__()
        self._companion = companion

    def emit(self, record: logging.LogRecord) -> None:
        self._companion.tell(record.getMessage(), is_trouble=record.levelno >= logging.WARNING)


@contextmanager
def only_copy() -> Iterator[None]:
    """Hold the desktop app's lock for the block; `SlukhError` if another copy has it.

    The lock of a copy that was killed is taken over.
    """
    data_folder().mkdir(parents=True, exist_ok=True)
    lock = QLockFile(os.fspath(data_folder() / "desktop.lock"))
    lock.setStaleLockTime(0)
    if not lock.tryLock(0):
        if lock.error() == QLockFile.LockError.LockFailedError:
            raise SlukhError(tr("it is running already. Its icon is in the tray."))
        raise SlukhError(tr("{path} cannot be written. Check its rights.", path=data_folder()))
    try:
        yield
    finally:
        lock.unlock()


def run(
    recognizer: "Recognizer",
    dialog: "Dialog",
    preferences: Preferences,
    typed: Iterable[str],
    **facts: Any,
) -> None:
    """Run the tray app until Quit, Ctrl-C or SIGTERM. Qt must be started.

    `typed` is read on a thread, as more utterances. `facts` go to `Companion`.
    """
    from slukh.apps.tray.companion import Companion

    companion = Companion(recognizer, dialog, preferences, **facts)
    handler = _ToOverlay(companion)
    logging.getLogger("slukh").addHandler(handler)
    # Python sees a signal when it next runs, which the companion's timer makes it do.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: QCoreApplication.exit())
    trimming = QTimer(interval=TRIMMING_MS)
    trimming.timeout.connect(return_freed_memory)
    try:
        trimming.start()
        companion.start()
        threading.Thread(target=_type_all, args=(companion, typed), daemon=True).start()
        QApplication.exec()
    finally:
        logging.getLogger("slukh").removeHandler(handler)
        companion.close()


def _type_all(companion: "Companion", texts: Iterable[str]) -> None:
    for text in texts:
        try:
            companion.type(text)
        except InputError as error:
            log.warning("%s", error)
