"""Places on the desktop, in the pixels that its pointer moves by."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import prod
from typing import NamedTuple

from slukh.errors import SlukhError
from slukh.runtime.messages import tr

Point = tuple[int, int]

CELLS = 9
WIDEST_FRAME = 100
# The columns and rows of each monitor, by how many of the first nine cells fall to it.
_SHAPES = {9: (3, 3), 4: (2, 2), 3: (3, 1), 2: (2, 1), 1: (1, 1)}


class Rect(NamedTuple):
    """A rectangle on the desktop, by its top left corner and its size, in pixels."""

    x: float
    y: float
    width: float
    height: float

    @property
    def centre(self) -> Point:
        """The middle point, in whole pixels."""
        return int(self.x + self.width / 2), int(self.y + self.height / 2)

    def within(self, other: "Rect") -> "Rect":
        """The part of it that lies in another; of no size if there is none."""
        x, y = max(self.x, other.x), max(self.y, other.y)
        right = min(self.x + self.width, other.x + other.width)
        bottom = min(self.y + self.height, other.y + other.height)
        return Rect(x, y, max(right - x, 0), max(bottom - y, 0))

    def monitor_among(self, monitors: "Sequence[Rect]") -> "Rect":
        """The monitor that has most of it."""
        return max(monitors, key=lambda one: prod(self.within(one)[2:]))

    def half_of(self, monitors: "Sequence[Rect]", work_area: "Rect | None", side: str) -> "Rect":
        """The `left` or `right` half of the monitor that has most of it, within the work area."""
        monitor = self.monitor_among(monitors)
        return monitor.within(work_area or monitor).split(2, 1)[side == "right"]

    def is_near(self, other: "Rect") -> bool:
        """Whether it has about another's corner. A frame or a least size may make up the rest."""
        return max(abs(self.x - other.x), abs(self.y - other.y)) <= WIDEST_FRAME

    def split(self, columns: int, rows: int) -> list["Rect"]:
        """The equal cells that it divides into, row by row from the top left."""
        width, height = self.width / columns, self.height / rows
        return [
            Rect(self.x + column * width, self.y + row * height, width, height)
            for row in range(rows)
            for column in range(columns)
        ]


NOWHERE = Rect(0, 0, 0, 0)


@dataclass(frozen=True)
class Grid:
    """The mouse grid: the monitors, and the ever smaller cells that were chosen so far.

    Cells are numbered as a telephone's keys. Several monitors share the first digit between them.
    """

    monitors: Sequence[Rect]
    chosen: tuple[Rect, ...] = ()

    @property
    def cells(self) -> list[Rect]:
        """The cells that the next digit chooses among; digit 1 is the first."""
        if self.chosen:
            return self.chosen[-1].split(*_SHAPES[CELLS])
        # A mirror is the same monitor.
        monitors = sorted(set(self.monitors))[:CELLS]
        return [cell for one in monitors for cell in one.split(*_SHAPES[CELLS // len(monitors)])]

    def after(self, digit: int) -> "Grid":
        """The grid after one more digit. Zero goes back. A cell of one pixel is not split again."""
        if not digit:
            return Grid(self.monitors, self.chosen[:-1])
        if digit > len(self.cells):
            raise SlukhError(tr("the grid has no cell {digit}.", digit=digit))
        if self.chosen and max(self.chosen[-1][2:]) < 1:
            return self
        return Grid(self.monitors, (*self.chosen, self.cells[digit - 1]))
