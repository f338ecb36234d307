"""A shopping list in Qt, kept by voice. Pass a recording to hear it in place of the microphone.

«добавь» takes any words, and so needs `slukh model install large`.
"""

import sys

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QComboBox, QLabel, QListWidget, QVBoxLayout, QWidget

import slukh

VOCABULARY = """
    commands:
      add: добавь {what}
      remove: {say: "удали {item}", confirm: true}
    slots:
      what: {text: true}
      item: {supplied: true}
"""
HINT = "«добавь молоко», «удали хлеб»"


class Shopping(QWidget):
    """The list, a line that says what to say next, and the choice of a microphone."""

    def __init__(self, recording: str | None) -> None:
        super().__init__()
        self.setWindowTitle("Покупки")
        self.items, self.microphones = QListWidget(), QComboBox()
        self.prompt = QLabel(HINT, textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        column = QVBoxLayout(self)
        for part in (self.items, self.prompt, self.microphones):
            column.addWidget(part)
        self.app: slukh.App | None = None
        self.timer = QTimer(self, interval=30)
        self.timer.timeout.connect(self.poll)
        self.microphones.addItem("Обычный микрофон")
        for device in () if recording else slukh.devices():
            self.microphones.addItem(device.name, device.name)
        self.microphones.activated.connect(lambda _: self.listen(recording))
        self.listen(recording)

    def listen(self, recording: str | None) -> None:
        if self.app:
            self.app.stop()
        self.app = slukh.App(VOCABULARY, device=self.microphones.currentData(), recording=recording)
        self.app.on("add", "remove", "confirm_ask", "confirm_no")(self.obey)
        self.app.on_rejection(self.shrug)
        self.app.set_values("item", self.texts())
        try:
            self.app.start()
            self.timer.start()
        except slukh.SlukhError as error:
            self.prompt.setText(str(error))

    def poll(self) -> None:
        """Qt may be touched only from its own thread, and `poll` calls the handlers there."""
        try:
            if self.app and self.app.poll():
                return
            self.prompt.setText("Больше не слушаю.")
        except slukh.SlukhError as error:
            self.prompt.setText(str(error))
        self.timer.stop()

    def texts(self) -> list[str]:
        return [self.items.item(row).text() for row in range(self.items.count())]

    def obey(self, event: slukh.Command) -> None:
        self.prompt.setText(HINT)
        match event.command, event.slots:
            case "confirm_ask", {"item": item}:
                self.prompt.setText(f"Удалить «{item}»? Скажите «да» или «нет».")
            case "add", {"what": str(what)} if what not in self.texts():
                self.items.addItem(what)
            case "remove", {"item": str(item)} if item in self.texts():
                self.items.takeItem(self.texts().index(item))
        if self.app:
            self.app.set_values("item", self.texts())

    def shrug(self, event: slukh.Rejection) -> None:
        if event.reason == "not_confirmed":
            self.prompt.setText(HINT)
        elif event.reason == "no_transcriber":
            self.prompt.setText("Сначала выполните: slukh model install large")


if __name__ == "__main__":
    qt = QApplication()
    try:
        window = Shopping(sys.argv[1] if sys.argv[1:] else None)
    except slukh.SlukhError as error:
        sys.exit(str(error))
    window.show()
    qt.exec()
    if window.app:
        window.app.stop()
