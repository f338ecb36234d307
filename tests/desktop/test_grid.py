"""Where the grid's digits lead."""

from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from slukh import SlukhError
from slukh.desktop.drawing.placing import head_of, place_numbers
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


@given(st.integers(24, 200), st.integers(18, 40), st.integers(0, 8), st.integers(1, 12))
def test_numbers_cover_no_first_letters_of_their_targets_and_no_number(width, height, gap, columns):
    screen, places = Rect(0, 0, 2560, 1080), (divmod(number, columns) for number in range(36))
    if width < 140:
        places = ((3 * row, column) for row, column in list(places)[: 8 * columns])
    targets = [Rect(x * (width + gap), y * (height + gap), width, height) for y, x in places]
    targets = [target for target in targets if target.within(screen) == target]
    plates = place_numbers(targets, [(24, 17)] * len(targets), screen)
    covering = [*combinations(plates, 2), *zip(plates, map(head_of, targets), strict=True)]
    assert [pair for pair in covering if all(Rect.within(*pair)[2:])] == []
    assert all(plate.within(screen) == plate for plate in plates)
