"""Where the grid's digits lead."""

import numpy as np
import pytest

from slukh import SlukhError
from slukh.desktop.geometry import Grid, Rect

FULL_HD = Rect(0, 0, 1920, 1080)


def reached(grid, digits):
    """Every point at which that many digits can leave the pointer, and the cell around it."""
    if not digits:
        return [(*grid.chosen[-1].centre, *grid.chosen[-1])]
    each = (reached(grid.after(n), digits - 1) for n in range(1, len(grid.cells) + 1))
    return [row for rows in each for row in rows]


@pytest.mark.parametrize(
    ("monitors", "scale"),
    [
        ([FULL_HD], 1),
        ([FULL_HD, FULL_HD._replace(x=1920)], 1),
        ([FULL_HD._replace(x=-1920, y=-300), FULL_HD], 1),
        ([FULL_HD, FULL_HD], 1),
        ([Rect(0, 0, 3840, 2160)], 2),
        ([Rect(0, 0, 3840, 2160), Rect(3840, 0, 3840, 2160)], 2),
    ],
    ids=["one", "two", "askew", "mirrored", "200%", "two at 200%"],
)
def test_every_point_is_within_8_pixels_after_five_digits(monitors, scale):
    x, y, left, top, width, height = np.array(reached(Grid(monitors), 5)).T
    assert (width * height).sum() == pytest.approx(sum(m.width * m.height for m in set(monitors)))
    across = np.maximum(x - np.ceil(left), np.ceil(left + width) - 1 - x)
    down = np.maximum(y - np.ceil(top), np.ceil(top + height) - 1 - y)
    assert np.hypot(across, down).max() <= 8 * scale


def test_cells_are_numbered_as_a_telephone_and_zero_goes_back():
    grid = Grid([FULL_HD]).after(3)
    assert (grid.chosen[-1].centre, grid.after(7).after(0)) == ((1600, 180), grid)


def test_a_digit_with_no_cell_is_refused():
    with pytest.raises(SlukhError, match="no cell 9"):
        Grid([FULL_HD, FULL_HD._replace(x=1920)]).after(9)
