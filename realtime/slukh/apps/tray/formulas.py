"""Starts the dictation of a solution from the tray, as a program of its own."""

import logging
import os
import sys
import time
from pathlib import Path

import platformdirs
from PySide6.QtCore import QObject, QProcess

from slukh.runtime.messages import tr
from slukh.text.files import decode_output

ENDING_MS, KEPT_BYTES = 3_000, 2_000

log = logging.getLogger(__name__)


def todays_document() -> Path:
    """The file that the tray's dictation goes on with: one a day, among the user's documents."""
    return platformdirs.user_documents_path() / "Slukh" / f"{time.strftime('%Y-%m-%d')}.md"


class Formulas(QObject):
    """One `slukh dictate` with its page. The desktop's commands are not heard while it runs."""

    def __init__(self) -> None:
        super().__init__()
        self.is_running, self._said = False, b""
        self._process = QProcess(self)
        self._process.setStandardOutputFile(QProcess.nullDevice())
        self._process.readyReadStandardError.connect(self._read)
        self._process.finished.connect(self._end)

    def start(self, device: str | None) -> None:
        """Start it on a microphone, None for the default. It opens the browser itself."""
        if self.is_running:
            return
        path = todays_document()
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            log.warning(tr("it could not be saved: {error}", error=error))
            return
        options = ["--preview", "--document", os.fspath(path)] + [f"--device={device}"] * bool(
            device
        )
        self._process.start(sys.executable, ["-P", "-m", "slukh", "dictate", *options])
        self.is_running, self._said = self._process.waitForStarted(), b""
        log.info(tr("the solution goes to {path}. To end, say «закончить диктовку».", path=path))

    def stop(self) -> None:
        """End it. Its document is on the disk already."""
        if self.is_running:
            self.is_running = False
            # Windows has no signal that would reach a program with no window.
            (self._process.kill if sys.platform == "win32" else self._process.terminate)()
            self._process.waitForFinished(ENDING_MS)

    def _read(self) -> None:
        self._said = (self._said + bytes(self._process.readAllStandardError().data()))[-KEPT_BYTES:]

    def _end(self, status: int) -> None:
        if status and self.is_running and (lines := decode_output(self._said).strip().splitlines()):
            log.warning("%s", lines[-1].removeprefix("slukh: "))
        self.is_running = False
