"""The list of what can be said, in columns, a page at a time."""

from collections.abc import Sequence
from math import ceil

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QPainter, QPaintEvent

from slukh.desktop.drawing.floating import Floating, current_screen, font, theme
from slukh.runtime.messages import tr

TEXT, LINE, COLUMN, HEADING, PADDING = 15, 23, 330, 44, 20
# Room around it, and for the caption below.
MARGIN, BELOW = 30, 130


class Sheet(Floating):
    """A `Floating` widget that lists phrases in the middle of the current monitor."""

    def __init__(self, phrases: Sequence[str]) -> None:
        super().__init__("slukh-sheet")
        self.phrases, self._page = list(phrases), 0
        room = current_screen().availableGeometry().adjusted(MARGIN, MARGIN, -MARGIN, -BELOW)
        most_rows = max((room.height() - HEADING - 2 * PADDING) // LINE, 1)
        most_columns = max((room.width() - 2 * PADDING) // COLUMN, 1)
        columns = min(max(ceil(len(phrases) / most_rows), 2), most_columns)
        self._rows = min(ceil(len(phrases) / columns), most_rows)
        self._each = self._rows * columns
        self._pages = ceil(len(phrases) / self._each)
        size = 2 * PADDING + columns * COLUMN, 2 * PADDING + HEADING + self._rows * LINE
        place = QRect(0, 0, *size)
        place.moveCenter(room.center())
        self.setGeometry(place)
        self.appear()

    def turn(self) -> None:
        """Show the next page, or the first one after the last."""
        self._page = (self._page + 1) % self._pages
        self.appear()

    def paintEvent(self, _event: QPaintEvent) -> None:  # noqa: N802 - Qt's name
        colours, heading = theme(), tr("What can be said now")
        if self._pages > 1:
            page = self._page + 1
            heading += tr(": {page} of {pages}. Ask again for more", page=page, pages=self._pages)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colours.accent)
            painter.fillRect(self.rect().adjusted(2, 2, -2, -2), colours.paper)
            painter.setPen(colours.accent)
            painter.setFont(font(LINE - 3, bold=True))
            painter.drawText(PADDING, PADDING + LINE, heading)
            painter.setPen(colours.ink)
            painter.setFont(font(TEXT))
            for place, phrase in enumerate(self.phrases[self._page * self._each :][: self._each]):
                column, row = divmod(place, self._rows)
                cut = Qt.TextElideMode.ElideRight
                shown = painter.fontMetrics().elidedText(phrase, cut, COLUMN - PADDING // 2)
                painter.drawText(
                    PADDING + column * COLUMN, PADDING + HEADING + row * LINE + TEXT, shown
                )
