"""The user's commands file, which may not load when the app starts."""

import logging
import os
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices

from slukh import InputError, Recognizer, Vocabulary
from slukh.apps.tray.preferences import own_commands
from slukh.runtime.messages import tr

log = logging.getLogger(__name__)


class OwnFile:
    """Gives a recognizer the commands of a file as soon as it loads, and opens it for editing.

    Until then, the stock commands serve: with none, the user could not mend the file.
    """

    def __init__(self, recognizer: Recognizer, awaited: Path | None) -> None:
        self._recognizer, self._awaited, self._tried_at = recognizer, awaited, 0

    @property
    def path(self) -> Path:
        """The file that is awaited, or else the one that the recognizer's vocabulary is from."""
        return self._awaited or next(iter(self._recognizer.vocabulary.files), own_commands())

    def load(self) -> None:
        """Try the awaited file, if it has changed since the last try."""
        if self._awaited is None or not self._awaited.exists():
            return
        if (stamp := self._awaited.stat().st_mtime_ns) != self._tried_at:
            self._tried_at = stamp
            try:
                self._recognizer.vocabulary = Vocabulary(self._awaited)
                self._awaited = None
            except InputError as error:
                log.warning(tr("{error} Until then, only the usual commands work.", error=error))

    def edit(self) -> None:
        """Open the file in the system's editor."""
        if not QDesktopServices.openUrl(QUrl.fromLocalFile(os.fspath(self.path))):
            log.warning(tr("no editor opened. Your commands are in {path}.", path=self.path))
