"""The windows that programs describe on the accessibility bus."""

import asyncio
from contextlib import suppress
from typing import NamedTuple

from slukh.desktop.atspi.bus import GLANCE_S, REGISTRY, Bus, each
from slukh.desktop.atspi.searching import ACTIVE, OFFICE, SHOWING, has
from slukh.desktop.dbus import Node
from slukh.desktop.protocol import Window

MOST_WINDOWS = 100


class Frame(NamedTuple):
    """A window, as its program describes it."""

    node: Node
    title: str
    states: int
    app: Node
    toolkit: str


class Frames:
    """Lists programs' windows. Use it in `Bus.run`."""

    def __init__(self, bus: Bus) -> None:
        self._bus = bus
        self._greeted: set[Node] = set()

    async def focused(self, window: Window | None) -> list[Frame]:
        """The window that has the focus, then its program's menus, which have no titles.

        With no `window` from the window manager, it is the one that says that it is active.
        """
        apps = await self._bus.children(REGISTRY)
        processes = await each(self._bus.process_of, apps)
        own = [
            app for app, one in zip(apps, processes, strict=True) if window and one == window.pid
        ]
        # A program in a sandbox has another number there.
        wanted = own or apps
        listed = await each(self.of, [*wanted, *(set(apps) - self._greeted - {*wanted})])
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

    async def of(self, app: Node) -> list[Frame]:
        """A program's windows that are showing; none if it does not answer at once."""
        bus, frames = self._bus, []
        with suppress(TimeoutError):
            async with asyncio.timeout(GLANCE_S):
                for node in (await bus.children(app))[:MOST_WINDOWS]:
                    if has(states := await bus.states(node), SHOWING):
                        title = await bus.name(node)
                        frames.append(Frame(node, title, states, app, await bus.toolkit_of(app)))
                    # Chromium describes nothing until it is asked these.
                    for question in () if app in self._greeted else ("Attributes", "RelationSet"):
                        await bus.ask(node, f"Accessible.Get{question}")
        if frames:
            self._greeted.add(app)
        return frames

    async def program_of(self, app: Node) -> str:
        """A program's name; "" if it does not answer at once."""
        with suppress(TimeoutError):
            async with asyncio.timeout(GLANCE_S):
                return await self._bus.name(app)
        return ""

    async def classes_of(self, frame: Frame) -> frozenset[str]:
        """The name of a window's program, as a set of at most one, in lower case."""
        name = await self.program_of(frame.app)
        # All of LibreOffice is one program, whose titles end in the part's name.
        name = frame.title.replace("—", "-").split(" - ")[-1] if name == OFFICE else name
        return frozenset({name.lower().replace(" ", "-")} - {""})
