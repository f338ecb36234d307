"""The help: what can be said, under headings, in columns, a page at a time."""

from collections.abc import Sequence

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QPainter, QPaintEvent

from slukh.desktop.drawing.floating import Floating, current_screen, font, theme
from slukh.graph.outlines import Section
from slukh.runtime.messages import tr

TEXT, LINE, HEADING, PADDING = 15, 22, 44, 20
NARROWEST_COLUMN, WIDEST_COLUMN, NARROWEST_SHEET = 290, 400, 600
# Room around it, and for the caption below.
MARGIN, BELOW = 20, 100
SHORTEST_COLUMN = 14

_Line = tuple[str, bool]
"""A text, and whether it is a heading."""


class Sheet(Floating):
    """A `Floating` widget that shows the help in the middle of the current monitor."""

    def __init__(self, sections: Sequence[Section]) -> None:
        super().__init__("slukh-sheet")
        self.sections, self._page = list(sections), 0
        room = current_screen().availableGeometry().adjusted(MARGIN, MARGIN, -MARGIN, -BELOW)
        most_rows = max((room.height() - HEADING - 2 * PADDING) // LINE, 2)
        each = max((room.width() - 2 * PADDING) // NARROWEST_COLUMN, 1)
        heights = range(min(SHORTEST_COLUMN, most_rows), most_rows)
        rows = next((n for n in heights if len(_columns(sections, n)) <= each), most_rows)
        columns = _columns(sections, rows)
        self._pages = [columns[first : first + each] for first in range(0, len(columns), each)]
        count = len(self._pages[0])
        width = min(max(count * WIDEST_COLUMN, NARROWEST_SHEET), room.width() - 2 * PADDING)
        self._column = width // count
        height = HEADING + max(map(len, columns)) * LINE
        place = QRect(0, 0, 2 * PADDING + width, 2 * PADDING + height)
        place.moveCenter(room.center())
        self.setGeometry(place)
        self.appear()

    def turn(self) -> None:
        """Show the next page, or the first one after the last."""
        self._page = (self._page + 1) % len(self._pages)
        self.appear()

    def paintEvent(self, _event: QPaintEvent) -> None:  # noqa: N802 - Qt's name
        colours, heading = theme(), tr("What can be said now")
        if (pages := len(self._pages)) > 1:
            page = self._page + 1
            heading += tr(": {page} of {pages}. Ask again for more", page=page, pages=pages)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colours.accent)
            painter.fillRect(self.rect().adjusted(2, 2, -2, -2), colours.paper)
            painter.setPen(colours.ink)
            painter.setFont(font(LINE - 2, bold=True))
            painter.drawText(PADDING, PADDING + LINE, heading)
            for across, column in enumerate(self._pages[self._page]):
                for down, (text, is_heading) in enumerate(column):
                    painter.setPen(colours.accent if is_heading else colours.ink)
                    painter.setFont(font(TEXT, bold=is_heading))
                    cut = Qt.TextElideMode.ElideRight
                    shown = painter.fontMetrics().elidedText(text, cut, self._column - PADDING // 2)
                    place = PADDING + across * self._column, PADDING + HEADING + down * LINE + TEXT
                    painter.drawText(*place, shown)


def _columns(sections: Sequence[Section], rows: int) -> list[list[_Line]]:
    """The lines in columns of up to `rows`. A section is cut only if no column could hold it."""
    columns: list[list[_Line]] = [[]]
    for title, texts in sections:
        lines = [(title[:1].upper() + title[1:], True)] * bool(title)
        lines += [(text, False) for text in texts]
        if columns[-1] and len(columns[-1]) + len(lines) < rows:
            columns[-1] += [("", False), *lines]
        else:
            columns += [lines[first : first + rows] for first in range(0, len(lines), rows)]
    return [column for column in columns if column]
