"""The grid and the numbers, on one monitor."""

import os
import sys
from collections.abc import Iterator, Sequence
from functools import reduce

from PySide6.QtCore import QRect, QRectF, Qt, QTimer
from PySide6.QtGui import QFontMetrics, QPainter, QPaintEvent, QPixmap, QRegion, QScreen

from slukh.desktop.drawing.floating import Floating, font, theme
from slukh.desktop.drawing.pictures import Picture
from slukh.desktop.drawing.placing import place_numbers
from slukh.desktop.geometry import Rect

# In the toolkit's pixels. A lower cell has no room for its number, and is shown under a lens.
LOWEST_CELL, ROOMY_CELL = 30, 100
LENS_WIDTH, LENS_GAP = 420, 40
LARGE_DIGIT, SMALL_DIGIT = 30, 14
# The windows under the last picture get this long to draw themselves, before the lens looks.
UNCOVERING_MS = 80

_Plate = tuple[QRect, str, int]
"""A number's place, text and size."""


class Marks(Floating):
    """A `Floating` widget that draws a picture's grid cells and numbers on one monitor."""

    def __init__(self, screen: QScreen, picture: Picture) -> None:
        super().__init__("slukh-marks")
        self.setScreen(screen)
        self.setGeometry(screen.geometry())
        self._origin = screen.geometry().topLeft()
        # Qt keeps a monitor's corner in the system's pixels, and scales all that is in it.
        self._scale = 1.0 if sys.platform == "darwin" else screen.devicePixelRatio()
        self._frames: list[QRect] = []
        self._outlines: list[QRect] = []
        self._plates: list[_Plate] = []
        self._lens, self._seen = QRect(), QPixmap()
        self._place_numbers(self._own(picture.numbered))
        cells = self._own(picture.cells)
        if cells and cells[0][1].height() < LOWEST_CELL:
            QTimer.singleShot(UNCOVERING_MS, self, lambda: self._magnify(cells))
        else:
            self._place_cells(cells)
            self._reveal()

    def paintEvent(self, _event: QPaintEvent) -> None:  # noqa: N802 - Qt's name
        colours = theme()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colours.paper)
            if not self._seen.isNull():
                painter.drawPixmap(self._lens, self._seen)
            # Two tones, so that one of them shows on anything.
            for colour, width in ((colours.paper, 4), (colours.accent, 2)):
                for edge in (edge for frame in self._frames for edge in _edges(frame, width)):
                    painter.fillRect(edge, colour)
            for edge in (edge for outline in self._outlines for edge in _edges(outline, 1)):
                painter.fillRect(edge, colours.accent)
            painter.setPen(colours.paper)
            for plate, text, size in self._plates:
                painter.fillRect(plate, colours.paper)
                painter.fillRect(plate.adjusted(1, 1, -1, -1), colours.accent)
                painter.setFont(font(size, bold=True))
                painter.drawText(plate, Qt.AlignmentFlag.AlignCenter, text)

    def _own(self, rects: Sequence[Rect]) -> list[tuple[int, QRectF]]:
        """The rectangles that touch this monitor, with their numbers, in its own pixels."""
        left, top, scale = self._origin.x(), self._origin.y(), self._scale
        placed = (
            QRectF((x - left) / scale, (y - top) / scale, width / scale, height / scale)
            for x, y, width, height in rects
        )
        whole = QRectF(self.rect())
        return [(number, one) for number, one in enumerate(placed, 1) if whole.intersects(one)]

    def _place_cells(self, cells: list[tuple[int, QRectF]]) -> None:
        for number, cell in cells:
            frame, is_roomy = _rounded(cell), cell.height() >= ROOMY_CELL and self._lens.isNull()
            plate, text, size = _plate(number, LARGE_DIGIT if is_roomy else SMALL_DIGIT)
            if is_roomy:
                plate.moveCenter(frame.center())
            else:
                plate.moveTopLeft(frame.topLeft())
            self._frames.append(frame)
            self._plates.append((plate, text, size))

    def _place_numbers(self, targets: list[tuple[int, QRectF]]) -> None:
        """Outline each target, and put its number against the outline."""
        rects = [_plain(_rounded(target)) for _, target in targets]
        plates = [_plate(number, SMALL_DIGIT) for number, _ in targets]
        sizes = [(plate.width(), plate.height()) for plate, _, _ in plates]
        places = place_numbers(rects, sizes, _plain(self.rect())) if rects else []
        self._outlines = [QRect(*map(int, rect)) for rect in rects]
        self._plates += [
            (QRect(*map(int, at)), *one[1:]) for at, one in zip(places, plates, strict=True)
        ]

    def _magnify(self, cells: list[tuple[int, QRectF]]) -> None:
        """Show cells that are too small for their numbers in an enlarged screenshot near them."""
        area = reduce(QRectF.united, (cell for _, cell in cells))
        seen = _rounded(area).united(QRect(area.topLeft().toPoint(), area.topLeft().toPoint()))
        # Wayland shows no program the screen, so there the lens has only the numbers.
        if not os.environ.get("WAYLAND_DISPLAY"):
            self._seen = self.screen().grabWindow(0, *map(int, _plain(seen)))
        zoom = LENS_WIDTH / max(area.width(), area.height())
        lens = QRect(0, 0, round(area.width() * zoom), round(area.height() * zoom))
        lens.moveCenter(seen.center())
        if seen.bottom() + LENS_GAP + lens.height() < self.height():
            lens.moveTop(seen.bottom() + LENS_GAP)
        else:
            lens.moveBottom(seen.top() - LENS_GAP)
        self._lens = _inside(lens, self.rect())
        self._frames.append(seen.adjusted(-2, -2, 2, 2))
        corner = self._lens.topLeft().toPointF()
        self._place_cells(
            [
                (
                    number,
                    QRectF(corner + (cell.topLeft() - area.topLeft()) * zoom, cell.size() * zoom),
                )
                for number, cell in cells
            ]
        )
        self._reveal()

    def _reveal(self) -> None:
        """Mask the window to its lens, frames and numbers, and show it."""
        shape = QRegion(self._lens)
        for part in (edge for frame in self._frames for edge in _edges(frame, 4)):
            shape += part
        for part in (edge for outline in self._outlines for edge in _edges(outline, 1)):
            shape += part
        for plate, _, _ in self._plates:
            shape += plate
        # An empty mask is no mask, and would cover the monitor.
        if not shape.isEmpty():
            self.setMask(shape)
            self.appear()


def _plate(number: int, size: int) -> _Plate:
    width = QFontMetrics(font(size, bold=True)).horizontalAdvance(str(number))
    return QRect(0, 0, width + size // 2, size + size // 4), str(number), size


def _plain(rect: QRect) -> Rect:
    return Rect(rect.x(), rect.y(), rect.width(), rect.height())


def _rounded(rect: QRectF) -> QRect:
    """The rectangle in whole pixels, rounded by its corners so that neighbours share an edge."""
    left, top = round(rect.left()), round(rect.top())
    return QRect(left, top, round(rect.right()) - left, round(rect.bottom()) - top)


def _edges(frame: QRect, width: int) -> Iterator[QRect]:
    left, top = frame.x() - width // 2, frame.y() - width // 2
    for y in (top, top + frame.height()):
        yield QRect(left, y, frame.width() + width, width)
    for x in (left, left + frame.width()):
        yield QRect(x, top, width, frame.height() + width)


def _inside(rect: QRect, whole: QRect) -> QRect:
    x = max(min(rect.x(), whole.width() - rect.width()), 0)
    y = max(min(rect.y(), whole.height() - rect.height()), 0)
    return QRect(x, y, rect.width(), rect.height())
