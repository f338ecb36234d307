"""The pointer: the grid, nudges, dragging, and scrolling that goes on."""

import time
from collections.abc import Callable

from slukh.desktop.geometry import Grid, Point, Rect
from slukh.desktop.protocol import WHEEL, Desktop, DesktopError
from slukh.runtime.messages import tr

# A window takes one jump for a click that slipped, and not for a drag.
DRAG_STEPS, DRAG_STEP_S = 12, 0.025


class Pointer:
    """The pointer's state between commands: the grid, a mark, a held button and scrolling.

    One thread at a time may use it.
    """

    def __init__(self, desktop: Callable[[], Desktop]) -> None:
        self._desktop = desktop
        self._grid: Grid | None = None
        self._mark: Point | None = None
        self._is_holding = False
        self.scrolling: str | None = None

    def narrow(self, digits: str) -> list[Rect]:
        """Go to the middle of a cell, and return the cells in it. With no digit, begin anew."""
        grid = self._grid if digits and self._grid else Grid(self._desktop().monitors())
        for digit in digits:
            grid = grid.after(int(digit))
        self._grid = grid
        if grid.chosen:
            self._desktop().move(grid.chosen[-1].centre)
        return grid.cells

    def nudge(self, direction: str, pixels: int) -> None:
        """Move the pointer up, down, left or right by some pixels."""
        across, up = WHEEL[direction]
        self._desktop().nudge(across * pixels, -up * pixels)

    def mark(self) -> None:
        """Remember where the pointer is, as the start of the next `drag`."""
        self._mark = self._desktop().position()

    def drag(self) -> None:
        """Drag from the mark to where the pointer is. The button is down only while it moves."""
        if self._mark is None:
            raise DesktopError(tr("no place to drag from has been marked."))
        desktop, (x, y) = self._desktop(), self._mark
        to_x, to_y = desktop.position()
        self._mark = None
        desktop.move((x, y))
        self.hold()
        try:
            for share in (step / DRAG_STEPS for step in range(DRAG_STEPS + 1)):
                desktop.move((round(x + (to_x - x) * share), round(y + (to_y - y) * share)))
                time.sleep(DRAG_STEP_S)
        finally:
            self.release()

    def hold(self) -> None:
        """Press the left button, and keep it down until `release`."""
        self._desktop().hold(is_down=True)
        self._is_holding = True

    def release(self) -> None:
        """Let the left button go, if `hold` has pressed it."""
        if self._is_holding:
            self._is_holding = False
            self._desktop().hold(is_down=False)

    def rest(self) -> None:
        """End the grid and the scrolling; a mark and a held button stay."""
        self._grid = self.scrolling = None
