"""What can be pressed in the window that has the focus, through AT-SPI.

Only names are read here. What a field holds is read by `text_fields.py`, for dictation alone.
"""

import asyncio
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from slukh.desktop.dbus import Node
from slukh.desktop.geometry import Rect
from slukh.desktop.protocol import DesktopError, Window
from slukh.desktop.screen.bus import REGISTRY, Bus, each
from slukh.desktop.screen.names import MOST_TARGETS
from slukh.desktop.screen.searching import ACTIVE, FIELDS, PRESSED, SELECTABLE, SHOWING, Search, has
from slukh.desktop.screen.text_fields import AccessibleField, field_among
from slukh.runtime.messages import tr

# A program that hangs must not hide the others. One that opens a dialog may never answer a press.
GLANCE_S = 0.5
MOST_WINDOWS = 100
ACTIONS = (
    *("click", "press", "jump", "activate", "open", "select", "toggle", "check"),
    *("uncheck", "switch", "dodefault"),
)


class Frame(NamedTuple):
    """A window, as its program describes it."""

    node: Node
    title: str
    states: int
    app: Node


class Target(NamedTuple):
    """A control that can be pressed, and its accessible name."""

    node: Node
    label: str


class Labels:
    """Finds, locates and presses the controls of the focused window.

    Any thread may call its methods.
    """

    def __init__(self, bus: Bus) -> None:
        self._bus, self._search = bus, Search(bus)
        self._greeted: set[Node] = set()

    def app(self) -> frozenset[str]:
        """The focused program's name, as a set of at most one, by AT-SPI.

        It is for a desktop that does not say which window has the focus.
        """
        return self._bus.run(self._app())

    def targets(self, window: Window | None) -> list[Target]:
        """What can be pressed in a window and its menus; with None, in AT-SPI's active window."""
        return self._bus.run(self._targets(window))

    def places(self, targets: Sequence[Target], window: Window) -> list[Rect]:
        """Each target's rectangle on the desktop; of no size for one that has gone."""
        return self._bus.run(self._places(targets, window))

    def press(self, target: Target) -> None:
        """Activate, select or focus a target; `DesktopError` if its program will do none."""
        if not self._bus.run(self._press(target.node)):
            raise DesktopError(tr("the program will not press it. Use the grid."))

    def text_field(self, window: Window | None) -> AccessibleField | None:
        """The field that has the focus in a window; None if it describes none."""
        return self._bus.run(self._text_field(window))

    async def _text_field(self, window: Window | None) -> AccessibleField | None:
        for frame in (await self._focused(window))[:1]:
            return await field_among(self._bus, await self._search.focused(frame.node, frame.app))
        return None

    async def _app(self) -> frozenset[str]:
        frames = await self._focused(None)
        name = str(await self._bus.get(frames[0].app, "Accessible.Name")) if frames else ""
        # All of LibreOffice is one program, whose titles end in the part's name.
        name = frames[0].title.replace("—", "-").split(" - ")[-1] if name == "soffice" else name
        return frozenset({name.lower().replace(" ", "-")} - {""})

    async def _targets(self, window: Window | None) -> list[Target]:
        nodes = [
            node
            for frame in await self._focused(window)
            for node in await self._search.within(frame.node, frame.app)
        ]
        nodes = list(dict.fromkeys(nodes))[:MOST_TARGETS]
        return list(map(Target, nodes, await each(self._bus.name, nodes)))

    async def _focused(self, window: Window | None) -> list[Frame]:
        """The window that has the focus, then its program's menus, which have no titles."""
        apps = await self._bus.children(REGISTRY)
        processes = await each(self._bus.process_of, apps)
        own = [
            app for app, one in zip(apps, processes, strict=True) if window and one == window.pid
        ]
        # A program in a sandbox has another number there.
        wanted = own or apps
        listed = await each(self._frames, [*wanted, *(set(apps) - self._greeted - {*wanted})])
        self._greeted &= set(apps)
        frames = [frame for some in listed[: len(wanted)] for frame in some]
        ranks = {
            frame: (bool(window and frame.title == window.title), has(frame.states, ACTIVE))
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
                for node in (await self._bus.children(app))[:MOST_WINDOWS]:
                    if has(states := await self._bus.states(node), SHOWING):
                        frames.append(Frame(node, await self._bus.name(node), states, app))
                    # Chromium describes nothing until it is asked these.
                    for question in () if app in self._greeted else ("Attributes", "RelationSet"):
                        await self._bus.ask(node, f"Accessible.Get{question}")
        if frames:
            self._greeted.add(app)
        return frames

    async def _places(self, targets: Sequence[Target], window: Window) -> list[Rect]:
        """The targets' rectangles, converted to the desktop's pixels.

        A toolkit may count in its own larger pixels, and on Wayland from the window's corner.
        """
        frames = await self._focused(window)
        frame = await self._bus.extents(frames[0].node) if frames else window.place
        scale = max(round(4 * window.place.width / max(frame.width, 1)) / 4, 1)
        left, top = window.place[:2] if window.is_apart else (0, 0)
        # Chromium counts in the larger ones for its own buttons, but not for a page's.
        is_scaled = frames and scale > 1
        exact = (
            await self._search.in_pages_wider_than(frame.width, frames[0].node) if is_scaled else ()
        )
        nodes = [target.node for target in targets]
        return [
            Rect(left + x * by, top + y * by, max(width, 0) * by, max(height, 0) * by)
            for node, (x, y, width, height) in zip(
                nodes, await each(self._bus.extents, nodes), strict=True
            )
            for by in [1 if node in exact else scale]
        ]

    async def _press(self, node: Node) -> bool:
        """Activate, select or focus an object, and return whether that worked.

        It is never clicked, since a click would land on whatever lies over it.
        """
        bus, role = self._bus, await self._bus.ask(node, "Accessible.GetRole")
        count = 0 if role in FIELDS else await bus.get(node, "Action.NActions") or 0
        for index in range(min(count, len(ACTIONS))):
            if str(await bus.ask(node, "Action.GetName", "i", index)).lower() in ACTIONS:
                return await self._act(node, index)
        # Qt gives the names in the user's language.
        if count and role in PRESSED and await self._act(node, 0):
            return True
        if role not in FIELDS and has(await bus.states(node), SELECTABLE):
            parent = await bus.get(node, "Accessible.Parent") or node
            index = await bus.ask(node, "Accessible.GetIndexInParent")
            if await bus.ask(parent, "Selection.SelectChild", "i", index):
                return True
        return bool(await bus.ask(node, "Component.GrabFocus"))

    async def _act(self, node: Node, index: int) -> bool:
        with suppress(TimeoutError):
            async with asyncio.timeout(GLANCE_S):
                return bool(await self._bus.ask(node, "Action.DoAction", "i", index))
        return True
