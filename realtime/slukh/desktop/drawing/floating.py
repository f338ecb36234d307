"""A window that lies over the others, takes no focus, and lets every click through."""

from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QCursor, QFont, QGuiApplication, QScreen
from PySide6.QtWidgets import QLabel, QWidget


@dataclass(frozen=True)
class Theme:
    """The overlays' colours: background (`paper`), text (`ink`, `faint`) and highlights."""

    paper: QColor
    ink: QColor
    faint: QColor
    accent: QColor
    good: QColor
    bad: QColor


LIGHT = Theme(*map(QColor, ("#fbfbfd", "#16181d", "#565c68", "#a8106a", "#136c2e", "#b3261e")))
DARK = Theme(*map(QColor, ("#20232a", "#f3f4f6", "#b2b8c4", "#ffd23f", "#7ddc96", "#ff9d94")))


def theme() -> Theme:
    """The light or the dark theme, as the desktop's colour scheme asks."""
    scheme = QGuiApplication.styleHints().colorScheme()
    if scheme == Qt.ColorScheme.Unknown:
        return DARK if QGuiApplication.palette().window().color().lightnessF() < 0.5 else LIGHT
    return DARK if scheme == Qt.ColorScheme.Dark else LIGHT


def font(pixels: int, *, bold: bool = False) -> QFont:
    """The application's font at a size in pixels."""
    chosen = QGuiApplication.font()
    chosen.setPixelSize(pixels)
    chosen.setBold(bold)
    return chosen


def label_of(size: int) -> QLabel:
    """A label for plain text, of a size in pixels."""
    label = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
    label.setFont(font(size, bold=size > 20))
    return label


def current_screen() -> QScreen:
    """The monitor under the pointer, or else the primary one."""
    return QGuiApplication.screenAt(QCursor.pos()) or QGuiApplication.primaryScreen()


class Floating(QWidget):
    """The base of the overlays: a frameless, always-on-top `QWidget` that takes no input.

    It is opaque, and shaped by a mask, so that it needs no compositor.
    """

    def __init__(self, name: str) -> None:
        kinds = Qt.WindowType
        super().__init__(
            None,
            kinds.Tool
            | kinds.FramelessWindowHint
            | kinds.WindowStaysOnTopHint
            | kinds.WindowDoesNotAcceptFocus
            | kinds.WindowTransparentForInput
            | kinds.NoDropShadowWindowHint
            | kinds.X11BypassWindowManagerHint,
        )
        self.setWindowTitle(name)
        self.setAttribute(Qt.WidgetAttribute.WA_ShowWithoutActivating)
        self.setAttribute(Qt.WidgetAttribute.WA_MacAlwaysShowToolWindow)

    def appear(self) -> None:
        """Show the window above the others, and repaint it."""
        self.show()
        self.raise_()
        self.update()
