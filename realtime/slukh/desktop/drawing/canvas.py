"""Shows one picture at a time, over all the monitors."""

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication

from slukh.desktop.drawing.floating import Floating
from slukh.desktop.drawing.marks import Marks
from slukh.desktop.drawing.pictures import Picture
from slukh.desktop.drawing.sheet import Sheet


class Canvas(QObject):
    """The owner of the windows that show the current `Picture`.

    Make it on the toolkit's thread. Any thread may call `paint`.
    """

    _wanted = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._shown: list[Floating] = []
        self._wanted.connect(self._show)

    def paint(self, picture: Picture) -> None:
        """Replace what is shown by `picture`. The same help again turns its page."""
        self._wanted.emit(picture)

    def _show(self, picture: Picture) -> None:
        match self._shown:
            case [Sheet() as sheet] if sheet.sections == list(picture.sections):
                sheet.turn()
                return
        for window in self._shown:
            window.hide()
            window.deleteLater()
        self._shown = []
        if picture.sections:
            self._shown.append(Sheet(picture.sections))
        elif picture.cells or picture.numbered:
            self._shown += [Marks(screen, picture) for screen in QGuiApplication.screens()]
