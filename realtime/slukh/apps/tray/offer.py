"""The offer to install the transcriber, and its progress. It can be answered by voice."""

import threading

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QDialog, QHBoxLayout, QProgressBar, QPushButton, QVBoxLayout

from slukh import Command, Event, SlukhError
from slukh.acoustics.large import DOWNLOAD_MB, ROOM_MB
from slukh.apps.tray.welcome import SURE_CONSENT
from slukh.desktop.drawing.floating import label_of
from slukh.installing.whole import install_large
from slukh.runtime.messages import tr

AGREE, REFUSE = "установить", "не надо"
PHRASES = (AGREE, "установи", REFUSE, "нет", "отмена")


class Offer(QDialog):
    """Asks, and then installs the large model on a thread of its own."""

    answered = Signal()
    ended = Signal(str)
    """The cause of a failure, or "" once the model is installed."""
    _advanced = Signal(float)

    def __init__(self) -> None:
        super().__init__()
        self.setWindowTitle("Slukh")
        self.setFixedWidth(640)
        self.is_asking, self.is_installing = True, False
        title, text, self._ask = (label_of(size) for size in (22, 15, 26))
        title.setText(tr("Install the transcriber?"))
        text.setText(
            tr(
                "Dictation and free text need it. Slukh will download {download} MB from "
                "huggingface.co, and keep {kept} MB. Your speech stays on this computer.",
                download=DOWNLOAD_MB,
                kept=ROOM_MB,
            )
        )
        self._ask.setText(tr("Say «{yes}» or «{no}»", yes=AGREE, no=REFUSE))
        self.progress = QProgressBar(maximum=DOWNLOAD_MB)
        self.progress.hide()
        self.progress.setFormat(f"%v / %m {tr('MB')}")
        self._buttons = QPushButton(tr("Not now")), QPushButton(tr("Install"))
        row, column = QHBoxLayout(), QVBoxLayout(self)
        row.addStretch()
        for button, do in zip(self._buttons, (self.reject, self._install), strict=True):
            button.setAutoDefault(False)
            button.clicked.connect(do)
            row.addWidget(button)
        for part in (title, text, self._ask, self.progress):
            column.addWidget(part)
        column.addLayout(row)
        column.setSpacing(14)
        column.setContentsMargins(24, 24, 24, 18)
        self._advanced.connect(lambda megabytes: self.progress.setValue(round(megabytes)))
        self.ended.connect(lambda _: self.accept())
        self.rejected.connect(self._answer)

    def hear(self, event: Event) -> None:
        """Take an event as the answer, if it is a clear one."""
        if not isinstance(event, Command):
            return
        if not AGREE.startswith(event.text):
            self.reject()
        elif event.confidence >= SURE_CONSENT:
            self._install()

    def _answer(self) -> None:
        if self.is_asking:
            self.is_asking = False
            self.answered.emit()

    def _install(self) -> None:
        self.is_installing = True
        self._answer()
        self._ask.setText(tr("Installing. Commands work meanwhile."))
        self.progress.setValue(0)
        self.progress.show()
        for button in self._buttons:
            button.hide()
        threading.Thread(target=self._work, daemon=True).start()

    def _work(self) -> None:
        done = 0.0

        def advance(megabytes: float) -> None:
            nonlocal done
            done += megabytes
            self._advanced.emit(done)

        try:
            install_large(None, advance)
        except (SlukhError, OSError, MemoryError) as error:
            self.ended.emit(str(error) or repr(error))
        else:
            self.ended.emit("")
