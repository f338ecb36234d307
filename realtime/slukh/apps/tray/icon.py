"""The tray's icon. Its states differ in shape as well as in colour."""

from typing import Literal

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPen, QPixmap

from slukh.runtime.messages import noted

State = Literal["listening", "dictating", "watching", "asleep", "deaf"]
STATE_NAMES: dict[State, str] = {
    "listening": noted("Listening"),
    "dictating": noted("Dictation"),
    "watching": noted("Commands are only shown"),
    "asleep": noted("Asleep"),
    "deaf": noted("No microphone"),
}
COLOURS: dict[State, str] = {
    "listening": "#188038",
    "dictating": "#1a63d8",
    "watching": "#b06000",
    "asleep": "#5f6b7c",
    "deaf": "#c5221f",
}
SIZE = 64


def icon_of(state: State) -> QIcon:
    """The icon for a state: a microphone, whole or struck out; lines; two bars; a crescent."""
    picture, ground, white = QPixmap(SIZE, SIZE), QColor(COLOURS[state]), QColor("white")
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(ground)
        painter.drawEllipse(picture.rect())
        painter.setBrush(white)
        if state == "asleep":
            painter.drawEllipse(QPoint(32, 32), 19, 19)
            painter.setBrush(ground)
            painter.drawEllipse(QPoint(41, 25), 16, 16)
        elif state == "watching":
            for left in (20, 36):
                painter.drawRoundedRect(QRect(left, 17, 8, 30), 3, 3)
        elif state == "dictating":
            for top, width in ((18, 32), (29, 32), (40, 20)):
                painter.drawRoundedRect(QRect(16, top, width, 6), 3, 3)
        else:
            painter.drawRoundedRect(QRect(25, 10, 14, 28), 7, 7)
            painter.setPen(QPen(white, 4))
            painter.drawArc(QRect(18, 17, 28, 28), 180 * 16, 180 * 16)
            painter.drawLine(32, 46, 32, 54)
        for colour, width in ((ground, 12), (white, 5)) if state == "deaf" else ():
            painter.setPen(QPen(colour, width))
            painter.drawLine(16, 16, 48, 48)
    return QIcon(picture)
