"""Finds what can be pressed among all that a window describes.

The numbers of roles and states are those of at-spi2-core's `atspi-constants.h`.
"""

import time
from collections.abc import AsyncIterator, Iterable
from itertools import chain

from slukh.desktop.atspi.bus import GTK4, Bus, each
from slukh.desktop.dbus import Node
from slukh.desktop.protocol import MOST_TARGETS

MOST_WALKED, MOST_CLICKED = 6_000, 600
# A program stands still while it searches. After so long a search, it is spared for a while.
SLOW_S, SPARED_S = 0.2, 120.0

ACTIVE, FOCUSABLE, SELECTABLE, SENSITIVE, SHOWING, MANAGES_DESCENDANTS = 1, 11, 22, 24, 25, 31
CHECKED, EDITABLE, EXPANDED, FOCUSED, SELECTED, VISIBLE = 4, 7, 10, 12, 23, 30
# Password, spin button, text and entry.
FIELDS = frozenset({40, 52, 61, 79})
# Check boxes, combo boxes, menus and their items, tabs, buttons of each kind, links and switches.
PRESSED = frozenset({7, 8, 11, 33, 35, 37, 43, 44, 45, 62, 88, 129, 130}) | FIELDS - {61}
# Icons, and items of lists, tables and trees. On a page, most of these are only layout.
IF_FOCUSABLE = frozenset({26, 32, 56, 61, 91})
# Images, labels, buttons, links and plain text hold nothing to press.
LEAVES = frozenset({27, 29, 43, 88, 116})
# Images, items, cells, paragraphs, headings, sections and rows, which a page may make clickable.
IF_CLICKED = frozenset({27, 32, 56, 73, 83, 85, 90})
CHECK_BOX, COMBO_BOX, MENU_BAR, PASSWORD, CELL, TERMINAL, WEB_PAGE = 7, 11, 34, 40, 56, 60, 95

OFFICE = "soffice"

_ALL, _ANY, _NONE = 1, 2, 3
_IN_ORDER = 1


def has(states: int, state: int) -> bool:
    """Whether a bit mask of AT-SPI states includes the state with this number."""
    return bool(states >> state & 1)


class Search:
    """Searches accessibility trees, and remembers which windows were slow. Use it in `Bus.run`."""

    def __init__(self, bus: Bus) -> None:
        self._bus = bus
        self._spared_until: dict[Node, float] = {}

    async def within(self, frame: Node, app: Node) -> list[Node]:
        """The objects that can be pressed in a window of the program `app`.

        The program itself searches fastest; but a spreadsheet would search its every cell.
        """
        if await self._is_office(app):
            return await self._walk(frame)
        began = time.monotonic()
        self._spared_until = {node: end for node, end in self._spared_until.items() if end > began}
        if frame in self._spared_until:
            return await self._descend(frame)
        try:
            found = await self._pressable(frame, is_deep=True)
        finally:
            if time.monotonic() - began > SLOW_S:
                self._spared_until[frame] = began + SPARED_S
        return await self._walk(frame) if found is None else found

    async def clickable(self, frame: Node, app: Node) -> list[Node]:
        """What a window's pages listen for clicks on, though its role is not a control's."""
        if frame in self._spared_until or await self._is_office(app):
            return []
        nodes: list[Node] = []
        for page in await self._matches(frame, [WEB_PAGE], _ANY, [SHOWING], is_deep=True) or ():
            nodes += await self._matches(page, IF_CLICKED, _ANY, [SHOWING], is_deep=True) or ()
        nodes = nodes[:MOST_CLICKED]
        actions = await each(lambda node: self._bus.ask(node, "Action.GetName", "i", 0), nodes)
        return [node for node, action in zip(nodes, actions, strict=True) if action == "click"]

    async def focused(self, frame: Node, app: Node) -> list[Node]:
        """The objects that have the focus in a window of the program `app`, the outer first."""
        if not await self._is_office(app):
            found = await self._matches(frame, LEAVES, _NONE, [FOCUSED], is_deep=True)
            if found is not None:
                return found
        levels = [level async for level in self._levels(frame)]
        return [node for level in levels for node, states in level.items() if has(states, FOCUSED)]

    async def _is_office(self, app: Node) -> bool:
        return bool(await self._bus.get(app, "Accessible.Name") == OFFICE)

    async def in_pages_wider_than(self, width: float, frame: Node) -> set[Node]:
        """The objects that can be pressed in a window's web pages that are wider than `width`."""
        pages = await self._matches(frame, [WEB_PAGE], _ANY, [SHOWING], is_deep=True) or []
        wide = [page for page in pages if (await self._bus.extents(page)).width > width]
        return {node for page in wide for node in await self._pressable(page, is_deep=True) or ()}

    async def _descend(self, frame: Node) -> list[Node]:
        """The objects that can be pressed, searched a level at a time, in visible parts only.

        That misses what floats out of a part that is not visible.
        """
        found, level, seen = list[Node](), [frame], 0
        while level and seen < MOST_WALKED and len(found) < MOST_TARGETS:
            found += chain(*filter(None, await each(self._pressable, level)))
            inner = await each(lambda node: self._matches(node, LEAVES, _NONE, [SHOWING]), level)
            level, seen = [*chain(*filter(None, inner))][:MOST_WALKED], seen + len(level)
        return found

    async def _pressable(self, node: Node, *, is_deep: bool = False) -> list[Node] | None:
        pressed = await self._matches(node, PRESSED, _ANY, [SHOWING, SENSITIVE], is_deep=is_deep)
        if pressed is None or len(pressed) == MOST_TARGETS:
            return pressed
        items = await self._matches(node, IF_FOCUSABLE, _ANY, [SHOWING, FOCUSABLE], is_deep=is_deep)
        return pressed + (items or [])

    async def _matches(
        self,
        node: Node,
        roles: Iterable[int],
        how: int,
        states: list[int],
        *,
        is_deep: bool = False,
    ) -> list[Node] | None:
        """The objects under `node` that match the roles and states; None if it cannot search."""
        attributes, interfaces = dict[str, str](), list[str]()
        rule = (
            _bits(states, 2),
            _ALL,
            attributes,
            _ALL,
            _bits(roles, 5),
            how,
            interfaces,
            _ALL,
            False,
        )
        question = "Collection.GetMatches", "(aiia{ss}iaiiasib)uib"
        found = await self._bus.ask(node, *question, rule, _IN_ORDER, MOST_TARGETS, is_deep)
        return None if found is None else list(map(tuple, found))

    async def _walk(self, root: Node) -> list[Node]:
        """The objects that can be pressed, found by asking each object for its role and states."""
        found, bars = [], []
        async for states in self._levels(root):
            roles = await each(self._bus.role, [*states])
            for node, role in zip(states, roles, strict=True):
                is_item = role in IF_FOCUSABLE and has(states[node], FOCUSABLE)
                if is_item or (role in PRESSED and has(states[node], SENSITIVE)):
                    found.append(node)
                elif role == MENU_BAR:
                    bars.append(node)
        # LibreOffice describes a menu bar of its own that is not drawn, and then GTK's.
        unseen = {*chain(*await each(self._bus.children, bars[:-1]))}
        return [node for node in found if node not in unseen]

    async def _levels(self, root: Node) -> AsyncIterator[dict[Node, int]]:
        """The objects that are showing under `root`, with their states, a level at a time."""
        level, seen = [root], {root}
        # GTK 4 marks nothing in a window as showing.
        in_sight = VISIBLE if await self._bus.toolkit_of(root) == GTK4 else SHOWING
        while level and len(seen) < MOST_WALKED:
            children = (child for some in await each(self._bus.children, level) for child in some)
            new = [child for child in dict.fromkeys(children) if child not in seen][:MOST_WALKED]
            seen.update(new)
            described = zip(new, await each(self._bus.states, new), strict=True)
            shown = {node: states for node, states in described if has(states, in_sight)}
            yield shown
            level = [node for node in shown if not await self._is_endless(node, shown[node])]

    async def _is_endless(self, node: Node, states: int) -> bool:
        """Whether it is a table that makes up its cells when asked, and has very many."""
        if not has(states, MANAGES_DESCENDANTS):
            return False
        return not 0 <= (await self._bus.get(node, "Accessible.ChildCount") or 0) <= MOST_TARGETS


def _bits(numbers: Iterable[int], words: int) -> list[int]:
    """A set of numbers as a bit mask, in signed words of 32 bits."""
    whole = sum(1 << number for number in numbers).to_bytes(4 * words, "little")
    return [int.from_bytes(whole[n : n + 4], "little", signed=True) for n in range(0, 4 * words, 4)]
