"""Places on the desktop, in the pixels that its pointer moves by."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from slukh.errors import SlukhError
from slukh.runtime.messages import tr

Point = tuple[int, int]

CELLS = 9
# The columns and rows of each monitor, by how many of the first nine cells fall to it.
_SHAPES = {9: (3, 3), 4: (2, 2), 3: (3, 1), 2: (2, 1), 1: (1, 1)}


class Rect(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    @property
    def centre(self) -> Point:
        return int(self.x + self.width / 2), int(self.y + self.height / 2)

    def split(self, columns: int, rows: int) -> list["Rect"]:
        """In the order of reading."""
        width, height = self.width / columns, self.height / rows
        return [
            Rect(self.x + column * width, self.y + row * height, width, height)
            for row in range(rows)
            for column in range(columns)
        ]


@dataclass(frozen=True)
class Grid:
    """Numbered as a telephone's keys. Several monitors share the first digit between them."""

    monitors: Sequence[Rect]
    chosen: tuple[Rect, ...] = ()

    @property
    def cells(self) -> list[Rect]:
        if self.chosen:
            return self.chosen[-1].split(*_SHAPES[CELLS])
        # A mirror is the same monitor.
        monitors = sorted(set(self.monitors))[:CELLS]
        return [cell for one in monitors for cell in one.split(*_SHAPES[CELLS // len(monitors)])]

    def after(self, digit: int) -> "Grid":
        """Zero goes back. A cell of one pixel is not split again."""
        if not digit:
            return Grid(self.monitors, self.chosen[:-1])
        if digit > len(self.cells):
            raise SlukhError(tr("the grid has no cell {digit}.", digit=digit))
        if self.chosen and max(self.chosen[-1][2:]) < 1:
            return self
        return Grid(self.monitors, (*self.chosen, self.cells[digit - 1]))
