"""Where the numbers go: beside their targets, clear of first letters and of one another."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, product

import numpy as np

from slukh.desktop.geometry import Rect
from slukh.units import Flags

# The part of a target, from its top left corner, that may hold its first letters.
HEAD_WIDTH, HEAD_HEIGHT = 90, 32
# A number with no room beside its target looks this far off, in its own sizes.
FURTHEST = 4


def place_numbers(
    targets: Sequence[Rect], sizes: Sequence[tuple[int, int]], screen: Rect
) -> list[Rect]:
    """A plate of the given size for each target. The screen's corner is at zero.

    It takes the first place beside its target that covers no target; failing that, no head of one;
    and failing that, no number and not its own target's head.
    """
    shape = int(screen.height), int(screen.width)
    numbers, heads, wholes = (np.zeros(shape, bool) for _ in range(3))
    for target in targets:
        wholes[_area(target, screen)] = heads[_area(head_of(target), screen)] = True

    def clear_of(mask: Flags, places: Iterable[Rect]) -> Iterator[Rect]:
        inside = (one for one in places if one.within(screen) == one)
        return (one for one in inside if not mask[_area(one, screen)].any())

    plates = []
    for target, size in zip(targets, sizes, strict=True):
        near = list(clear_of(numbers, _beside(target, *size)))
        others = chain(near, clear_of(numbers, _around(target, *size)))
        last = (one for one in others if not all(one.within(head_of(target))[2:]))
        choices = chain(clear_of(wholes, near), clear_of(heads, near), last)
        plates.append(next(choices, Rect(*target[:2], *size)))
        numbers[_area(plates[-1], screen)] = True
    return plates


def head_of(target: Rect) -> Rect:
    """The part of a target that its number must not cover."""
    return target.within(Rect(target.x, target.y, HEAD_WIDTH, HEAD_HEIGHT))


def _beside(target: Rect, width: int, height: int) -> Iterator[Rect]:
    """The places that touch a target, the best first. The last two are inside its far end."""
    left, top = int(target.x), int(target.y)
    right, bottom = left + int(target.width), top + int(target.height)
    middle = top + max(min(bottom - top, HEAD_HEIGHT) - height, 0) // 2
    for x, y in (
        *((left - width, middle), (left, top - height), (left, bottom), (right, middle)),
        *((right - width, top - height), (right - width, bottom)),
        *((left + HEAD_WIDTH, middle), (right - width, middle)),
    ):
        if x <= right:
            yield Rect(x, y, width, height)


def _around(target: Rect, width: int, height: int) -> Iterator[Rect]:
    steps = range(-FURTHEST, FURTHEST + 1)
    for across, down in sorted(product(steps, steps), key=lambda one: np.hypot(*one)):
        yield Rect(int(target.x) + across * width, int(target.y) + down * height, width, height)


def _area(rect: Rect, screen: Rect) -> tuple[slice, slice]:
    x, y, width, height = map(int, rect.within(screen))
    return slice(y, y + height), slice(x, x + width)
