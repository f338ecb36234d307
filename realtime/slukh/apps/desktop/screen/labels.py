"""What can be pressed in the window that has the focus, through AT-SPI.

Only names are read, and never what a field or a document holds. The numbers of roles and states are
those of at-spi2-core's `atspi-constants.h`.
"""

import asyncio
from collections.abc import Awaitable, Callable, Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple, TypeVar

from slukh.apps.desktop.geometry import Rect
from slukh.apps.desktop.protocol import DesktopError, Window
from slukh.apps.desktop.screen.bus import REGISTRY, Bus, Node
from slukh.apps.desktop.screen.names import LONGEST_TEXT
from slukh.runtime.messages import tr

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

MOST_TARGETS = 5_000
MOST_WALKED = 10_000
# A program that hangs must not hide the others. One that opens a dialog may never answer a press.
GLANCE_S = 0.5
# The bus refuses more questions that wait for an answer.
AT_ONCE = 100

ACTIVE, FOCUSABLE, SELECTABLE, SENSITIVE, SHOWING, MANAGES_DESCENDANTS = 1, 11, 22, 24, 25, 31
# Password, spin button, text and entry.
FIELDS = frozenset({40, 52, 61, 79})
# Check boxes, combo boxes, menus and their items, tabs, buttons of each kind, links and switches.
PRESSED = frozenset({7, 8, 11, 33, 35, 37, 43, 44, 45, 62, 88, 129, 130}) | FIELDS - {61}
# Icons, and items of lists, tables and trees. On a page, most of these are only layout.
IF_FOCUSABLE = frozenset({26, 32, 56, 61, 91})
ACTIONS = (
    *("click", "press", "jump", "activate", "open", "showmenu", "select", "toggle", "check"),
    *("uncheck", "switch", "dodefault"),
)

_ALL, _ANY = 1, 2
_ON_SCREEN = 0


class Frame(NamedTuple):
    """A window, as its program describes it."""

    node: Node
    title: str
    states: int
    app: Node


class Target(NamedTuple):
    node: Node
    label: str


class Labels:
    """Any thread may call its methods."""

    def __init__(self, bus: Bus) -> None:
        self._bus = bus
        self._greeted: set[Node] = set()

    def app(self) -> frozenset[str]:
        """For a desktop that does not say which window has the focus."""
        return self._bus.run(self._app())

    def targets(self, window: Window | None) -> list[Target]:
        return self._bus.run(self._targets(window))

    def places(self, targets: Sequence[Target], window: Window) -> list[Rect]:
        """On the desktop; of no size for what has gone."""
        return self._bus.run(self._places(targets, window))

    def press(self, target: Target) -> None:
        if not self._bus.run(self._press(target.node)):
            raise DesktopError(tr("the program will not press it. Use the grid."))

    async def _app(self) -> frozenset[str]:
        frames = await self._focused(None)
        name = str(await self._bus.get(frames[0].app, "Accessible.Name")) if frames else ""
        # All of LibreOffice is one program, whose titles end in the part's name.
        name = frames[0].title.replace("—", "-").split(" - ")[-1] if name == "soffice" else name
        return frozenset({name.lower().replace(" ", "-")} - {""})

    async def _targets(self, window: Window | None) -> list[Target]:
        nodes = [node for frame in await self._focused(window) for node in await self._in(frame)]
        nodes = list(dict.fromkeys(nodes))[:MOST_TARGETS]
        return list(map(Target, nodes, await _each(self._name, nodes)))

    async def _focused(self, window: Window | None) -> list[Frame]:
        """The window that has the focus, then its program's menus, which have no titles."""
        apps = await self._children(REGISTRY)
        processes = await _each(self._bus.process_of, apps)
        own = [
            app for app, one in zip(apps, processes, strict=True) if window and one == window.pid
        ]
        # A program in a sandbox has another number there.
        wanted = own or apps
        each = await _each(self._frames, [*wanted, *(set(apps) - self._greeted - {*wanted})])
        self._greeted &= set(apps)
        frames = [frame for some in each[: len(wanted)] for frame in some]
        ranks = {
            frame: (bool(window and frame.title == window.title), _has(frame.states, ACTIVE))
            for frame in frames
        }
        best = max(frames, key=ranks.__getitem__, default=None)
        if best is None or not (any(ranks[best]) if own else ranks[best][1]):
            return []
        return [best, *(f for f in frames if f.app == best.app and not f.title and f != best)]

    async def _frames(self, app: Node) -> list[Frame]:
        frames = []
        with suppress(TimeoutError):
            async with asyncio.timeout(GLANCE_S):
                for node in (await self._children(app))[:AT_ONCE]:
                    if _has(states := await self._states(node), SHOWING):
                        frames.append(Frame(node, await self._name(node), states, app))
                    # Chromium describes nothing until it is asked these.
                    for question in () if app in self._greeted else ("Attributes", "RelationSet"):
                        await self._bus.ask(node, f"Accessible.Get{question}")
        if frames:
            self._greeted.add(app)
        return frames

    async def _in(self, frame: Frame) -> list[Node]:
        """The program itself searches fastest; but a spreadsheet would search its every cell."""
        if await self._bus.get(frame.app, "Accessible.Name") != "soffice":
            pressed = await self._matches(frame.node, PRESSED, [SHOWING, SENSITIVE])
            if pressed is not None:
                items = await self._matches(frame.node, IF_FOCUSABLE, [SHOWING, FOCUSABLE])
                return pressed + (items or [])
        return await self._walk(frame.node)

    async def _matches(
        self, node: Node, roles: Iterable[int], states: list[int]
    ) -> list[Node] | None:
        rule = (
            _bits(states, 2),
            _ALL,
            dict[str, str](),
            _ALL,
            _bits(roles, 5),
            _ANY,
            list[str](),
            _ALL,
            False,
        )
        signature, in_order = "(aiia{ss}iaiiasib)uib", 1
        found = await self._bus.ask(
            node, "Collection.GetMatches", signature, rule, in_order, MOST_TARGETS, True
        )
        return None if found is None else list(map(tuple, found))

    async def _walk(self, root: Node) -> list[Node]:
        found, level, seen = [], [root], {root}
        while level and len(seen) < MOST_WALKED:
            children = (child for some in await _each(self._children, level) for child in some)
            new = [child for child in dict.fromkeys(children) if child not in seen][:MOST_WALKED]
            seen.update(new)
            states = dict(zip(new, await _each(self._states, new), strict=True))
            shown = [node for node in new if _has(states[node], SHOWING)]
            roles = await _each(lambda node: self._bus.ask(node, "Accessible.GetRole"), shown)
            for node, role in zip(shown, roles, strict=True):
                is_item = role in IF_FOCUSABLE and _has(states[node], FOCUSABLE)
                if is_item or (role in PRESSED and _has(states[node], SENSITIVE)):
                    found.append(node)
            level = [node for node in shown if not _has(states[node], MANAGES_DESCENDANTS)]
        return found

    async def _places(self, targets: Sequence[Target], window: Window) -> list[Rect]:
        """A toolkit may count in its own larger pixels, and on Wayland from the window's corner."""
        frames = await self._focused(window)
        frame = await self._extents(frames[0].node) if frames else window.place
        scale = max(round(4 * window.place.width / max(frame.width, 1)) / 4, 1)
        left, top = window.place[:2] if window.is_apart else (0, 0)
        return [
            Rect(left + x * scale, top + y * scale, max(width, 0) * scale, max(height, 0) * scale)
            for x, y, width, height in await _each(self._extents, [t.node for t in targets])
        ]

    async def _press(self, node: Node) -> bool:
        """Never by a click, which would land on whatever lies over it."""
        ask, count = self._bus.ask, await self._bus.get(node, "Action.NActions") or 0
        is_field = await ask(node, "Accessible.GetRole") in FIELDS
        for index in range(0 if is_field else min(count, len(ACTIONS))):
            if str(await ask(node, "Action.GetName", "i", index)).lower() in ACTIONS:
                with suppress(TimeoutError):
                    async with asyncio.timeout(GLANCE_S):
                        return bool(await ask(node, "Action.DoAction", "i", index))
                return True
        if not is_field and _has(await self._states(node), SELECTABLE):
            parent = await self._bus.get(node, "Accessible.Parent") or node
            index = await ask(node, "Accessible.GetIndexInParent")
            if await ask(parent, "Selection.SelectChild", "i", index):
                return True
        return bool(await ask(node, "Component.GrabFocus"))

    async def _children(self, node: Node) -> list[Node]:
        return list(map(tuple, await self._bus.ask(node, "Accessible.GetChildren") or ()))

    async def _name(self, node: Node) -> str:
        return str(await self._bus.get(node, "Accessible.Name") or "")[:LONGEST_TEXT]

    async def _states(self, node: Node) -> int:
        return int((await self._bus.ask(node, "Accessible.GetState") or [0])[0])

    async def _extents(self, node: Node) -> Rect:
        return Rect(*await self._bus.ask(node, "Component.GetExtents", "u", _ON_SCREEN) or [0] * 4)


async def _each(
    ask: Callable[[_Item], Awaitable[_Result]], items: Sequence[_Item]
) -> list[_Result]:
    answers: list[_Result] = []
    for first in range(0, len(items), AT_ONCE):
        answers += await asyncio.gather(*map(ask, items[first : first + AT_ONCE]))
    return answers


def _has(states: int, state: int) -> bool:
    return bool(states >> state & 1)


def _bits(numbers: Iterable[int], words: int) -> list[int]:
    """A set, as signed words of 32 bits."""
    whole = sum(1 << number for number in numbers).to_bytes(4 * words, "little")
    return [int.from_bytes(whole[n : n + 4], "little", signed=True) for n in range(0, 4 * words, 4)]
