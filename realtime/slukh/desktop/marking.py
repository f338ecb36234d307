"""What is drawn over the windows, and the pressing of things by their labels and numbers."""

import logging
from collections.abc import Callable, Sequence

from slukh.desktop.drawing.pictures import BLANK, Painter, Picture
from slukh.desktop.geometry import Point, Rect
from slukh.desktop.protocol import DesktopError, Target
from slukh.desktop.screen.screen import Screen
from slukh.graph.outlines import Section
from slukh.runtime.messages import tr
from slukh.text.places import quote

MOST_NUMBERS = 999

log = logging.getLogger(__name__)


class Undecided(DesktopError):  # noqa: N818 - nothing has gone wrong
    """Raised when a label fits several targets: numbers are shown, and the user must say one."""


class Marks:
    """The grid, the numbers and the help that are shown. One thread at a time may use it.

    With no `paint`, a process of its own draws them.
    """

    def __init__(
        self,
        screen: Screen,
        paint: Callable[[Picture], object] | None,
        click_at: Callable[[Point], object],
    ) -> None:
        self._screen, self._click_at = screen, click_at
        self._painter = Painter()
        self._paint = paint or self._painter
        self._shown = self._under_help = BLANK
        self._has_warned = self._only_selects = False
        self._numbered: list[Target] = []

    def show_cells(self, cells: Sequence[Rect]) -> None:
        """Draw the grid. If nothing can be drawn, say so once."""
        try:
            self._draw(Picture(cells=cells))
        except DesktopError as error:
            if not self._has_warned:
                log.warning(tr("the grid works, but is not seen: {error}", error=error))
            self._has_warned = True

    def number_all(self) -> None:
        """Draw a number on each thing that can be pressed in the focused window."""
        self._number(self._screen.placed(self._screen.targets()), only_selects=False)

    def press(self, label: str, *, only_selects: bool) -> None:
        """Press or select what has a label; `Undecided` if several things have it."""
        found = self._screen.targets(label)
        placed = self._screen.placed(found) if len(found) > 1 else {}
        # A row and the switch in it may share a label, and the switch is meant.
        places = [*placed.values()][:MOST_NUMBERS]
        placed = {
            target: outer
            for target, outer in placed.items()
            if not any(inner != outer and inner.within(outer) == inner for inner in places)
        }
        if len(placed) > 1:
            self._number(placed, only_selects=only_selects)
            raise Undecided(tr("several are called {name}. Say the number.", name=quote(label)))
        if len(placed or found) != 1:
            raise DesktopError(tr("nothing in the window is called {name}.", name=quote(label)))
        self._use(next(iter(placed or found)), only_selects=only_selects)

    def press_number(self, number: int) -> None:
        """Press what has a number; or select it, if that was asked for before the numbers came."""
        targets, self._numbered = self._numbered, []
        if not 1 <= number <= len(targets):
            raise DesktopError(tr("nothing has the number {number}.", number=number))
        self._use(targets[number - 1], only_selects=self._only_selects)

    def show_help(self, sections: Sequence[Section]) -> None:
        """Draw a page of the help, or log it if nothing can be drawn."""
        try:
            self._draw(Picture(sections=sections))
        except DesktopError:
            phrases = (line for section in sections for line in section.lines)
            log.info(tr("you can say: {phrases}.", phrases="; ".join(phrases)))

    def hide_help(self) -> None:
        """Hide the help, if it is shown, and bring back the grid or the numbers."""
        if self._shown.sections:
            self._draw(self._under_help)

    def clear(self) -> None:
        """Hide all that is drawn."""
        self._draw(BLANK)

    def close(self) -> None:
        """End the drawing process."""
        self._painter.close()

    def _use(self, target: Target, *, only_selects: bool) -> None:
        if only_selects:
            self._screen.pick(target)
        else:
            self._screen.press(target, self._click_at)

    def _number(self, placed: dict[Target, Rect], *, only_selects: bool) -> None:
        """Draw a number on each target, and remember which is which."""
        if not placed:
            raise DesktopError(tr("the window describes nothing to press. Use the grid."))
        self._draw(Picture(numbered=list(placed.values())[:MOST_NUMBERS]))
        self._numbered, self._only_selects = list(placed)[:MOST_NUMBERS], only_selects
        if (rest := len(placed) - MOST_NUMBERS) > 0:
            log.info(
                "%s", tr("the last {count:,} things have no number. Use the grid.", count=rest)
            )

    def _draw(self, picture: Picture) -> None:
        if self._shown != BLANK or picture != BLANK:
            self._paint(picture)
        self._shown = picture
        self._under_help = self._under_help if picture.sections else picture
