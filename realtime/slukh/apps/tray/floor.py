"""Who is listened for: the user's commands, or the answers to a question of Slukh's own."""

from typing import Protocol

from PySide6.QtCore import QObject, QTimer, Signal

from slukh import Event, Recognizer
from slukh.graph.vocabulary import Vocabulary, VocabularySource

# No command is heard until a question is answered, so it does not wait for ever.
PATIENCE_MS = 30_000


class Asker(Protocol):
    """A dialog that is answered by voice."""

    def hear(self, event: Event) -> None:
        """Take an event as the answer, if it is one."""

    def reject(self) -> None:
        """End with no answer, and give the floor back."""


class Floor(QObject):
    """Sets the commands aside while an `Asker` listens for its own phrases.

    It lives on the toolkit's thread.
    """

    taken = Signal()

    def __init__(self, recognizer: Recognizer) -> None:
        super().__init__()
        self.asker: Asker | None = None
        self._recognizer, self._set_aside = recognizer, recognizer.vocabulary
        self._timer = QTimer(self, interval=PATIENCE_MS, singleShot=True)
        self._timer.timeout.connect(self.dismiss)

    def take(
        self, asker: Asker, phrases: Vocabulary | VocabularySource, *, lapses: bool = True
    ) -> None:
        """Listen only for some phrases. An asker that has the floor may so change its own."""
        if asker is not self.asker:
            self.dismiss()
            self._set_aside = self._recognizer.vocabulary
            self.taken.emit()
        self._recognizer.vocabulary, self.asker = phrases, asker
        if lapses:
            self._timer.start()

    def give_back(self, asker: Asker) -> None:
        """Listen for the commands again, if the floor is that asker's."""
        if asker is self.asker:
            self._timer.stop()
            self._recognizer.vocabulary, self.asker = self._set_aside, None

    def dismiss(self) -> None:
        """End the question that is open, if there is one."""
        if self.asker:
            self.asker.reject()
