"""The caption at the foot of the screen."""

import time
from math import ceil

from PySide6.QtCore import QRect, Qt, QTimer
from PySide6.QtGui import QFontMetrics, QPainter, QPaintEvent

from slukh.apps.tray.captions import Caption
from slukh.desktop.drawing.floating import Floating, current_screen, font, theme

TITLE, DETAIL, COUNT = 20, 15, 34
PADDING, STRIPE, NARROWEST, WIDEST, MARGIN = 12, 6, 220, 720, 24
LONGEST_TEXT = 600
TICK_MS = 100

_WRAPPED = Qt.TextFlag.TextWordWrap.value


class Overlay(Floating):
    """A `Floating` widget that shows one caption at a time.

    Texts are drawn as they are, and never as markup.
    """

    def __init__(self) -> None:
        super().__init__("slukh-overlay")
        self.caption: Caption | None = None
        self.standing: Caption | None = None
        """What is shown whenever nothing else is, and whose title heads all else."""
        self._until = 0.0
        self._texts: list[tuple[QRect, str, int]] = []
        self._timer = QTimer(self, interval=TICK_MS)
        self._timer.timeout.connect(self._tick)

    @property
    def is_asking(self) -> bool:
        """Whether the caption is a question that is counting down to its lapse."""
        return bool(self.caption and self.caption.lapsed)

    def stand(self, caption: Caption | None) -> None:
        """Keep a caption up until further notice; with None, let it go."""
        shown = None if self.caption is self.standing else self.caption
        self.standing, until = caption, self._until
        if shown := shown or caption:
            self.say(shown)
        self._until = until if shown else 0.0

    def clear(self) -> None:
        """Let every caption go, and hide."""
        self.caption = self.standing = None
        self.hide()

    def say(self, caption: Caption) -> None:
        """Show a caption for its `seconds`, in place of the one before."""
        self.caption, self._until = caption, time.monotonic() + caption.seconds
        room = current_screen().availableGeometry()
        widest, top = min(WIDEST, room.width()) - 2 * MARGIN - 2 * COUNT, PADDING
        self._texts = []
        heading = self.standing.title if self.standing and caption is not self.standing else ""
        for text, size in ((heading, DETAIL), (caption.title, TITLE), (caption.detail, DETAIL)):
            if shown := " ".join(text[:LONGEST_TEXT].split()):
                measure = QFontMetrics(font(size, bold=size == TITLE))
                box = measure.boundingRect(STRIPE + PADDING, top, widest, 0, _WRAPPED, shown)
                self._texts.append((box.adjusted(0, 0, 2, 0), shown, size))
                top = box.bottom() + 3
        right = max(box.right() for box, _, _ in self._texts) + PADDING + 2 * COUNT * self.is_asking
        place = QRect(0, 0, max(right, NARROWEST), top + PADDING)
        place.moveCenter(room.center())
        place.moveBottom(room.bottom() - MARGIN)
        self.setGeometry(place)
        self._timer.start()
        self.appear()

    def paintEvent(self, _event: QPaintEvent) -> None:  # noqa: N802 - Qt's name
        if self.caption is None:
            return
        colours, whole = theme(), self.rect()
        tone = getattr(colours, self.caption.tone)
        with QPainter(self) as painter:
            painter.fillRect(whole, tone)
            painter.fillRect(whole.adjusted(STRIPE, 1, -1, -1), colours.paper)
            for box, text, size in self._texts:
                painter.setFont(font(size, bold=size == TITLE))
                painter.setPen(colours.ink if size == TITLE or self.is_asking else colours.faint)
                painter.drawText(box, _WRAPPED, text)
            if self.is_asking:
                left = max(self._until - time.monotonic(), 0)
                width = round(whole.width() * left / self.caption.seconds)
                painter.fillRect(0, whole.height() - STRIPE, width, STRIPE, tone)
                painter.setFont(font(COUNT, bold=True))
                painter.setPen(tone)
                corner = whole.adjusted(whole.width() - 2 * COUNT, 0, 0, -STRIPE)
                painter.drawText(corner, Qt.AlignmentFlag.AlignCenter, str(ceil(left)))

    def _tick(self) -> None:
        if self.caption and time.monotonic() < self._until:
            if self.is_asking:
                self.update()
        elif self.caption and self.caption.lapsed:
            self.say(self.caption.lapsed)
        elif self.standing:
            self.say(self.standing)
        else:
            self.caption = None
            self._timer.stop()
            self.hide()
