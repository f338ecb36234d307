"""What can be pressed in the window that has the focus, through AT-SPI.

Only names are read here. What a field holds is read by `text_fields.py`, for dictation alone.
"""

import re
from collections.abc import Callable, Sequence
from math import inf

from slukh.desktop.atspi import pressing
from slukh.desktop.atspi.bus import GTK4, Bus, each
from slukh.desktop.atspi.frames import Frames
from slukh.desktop.atspi.searching import CELL, CHECK_BOX, CHECKED, EDITABLE, TERMINAL, Search, has
from slukh.desktop.atspi.text_fields import AccessibleField, field_among
from slukh.desktop.dbus import Node
from slukh.desktop.geometry import NOWHERE, Rect
from slukh.desktop.protocol import (
    LONGEST_TEXT,
    MOST_TARGETS,
    DesktopError,
    PlaceOfTyping,
    Target,
    Window,
    awaited,
    unpressed,
)

# A clickable thing with no name goes by its first words, which may lie this deep in it.
DEEPEST_TEXT = 4
_INNER_OBJECT = "\N{OBJECT REPLACEMENT CHARACTER}"


class AtspiLabels:
    """The `Labels` back end for Linux."""

    def __init__(self, bus: Bus) -> None:
        self.bus = bus
        self._frames, self._search = Frames(bus), Search(bus)

    def app(self) -> frozenset[str]:
        return self.bus.run(self._app())

    def targets(self, window: Window | None) -> list[Target]:
        return self.bus.run(self._targets(window))

    def places(self, targets: Sequence[Target], window: Window) -> list[Rect]:
        return self.bus.run(self._places(targets, window))

    def press(self, target: Target, click: Callable[[], object]) -> None:
        bus, node = self.bus, target.node
        was_checked, role = has(bus.run(bus.states(node)), CHECKED), bus.run(bus.role(node))
        if bus.run(pressing.press(bus, node)):
            return
        if not bus.run(pressing.can_be_clicked(bus, node)):
            raise DesktopError(unpressed())
        click()
        if role == CHECK_BOX:
            awaited(lambda: has(bus.run(bus.states(node)), CHECKED) != was_checked, unpressed())

    def pick(self, target: Target) -> bool:
        return self.bus.run(pressing.pick(self.bus, target.node))

    def place_of_typing(self, window: Window | None) -> PlaceOfTyping:
        return self.bus.run(self._place_of_typing(window))

    def text_field(self, window: Window | None) -> AccessibleField | None:
        return self.bus.run(self._text_field(window))

    def close(self) -> None:
        self.bus.close()

    async def _place_of_typing(self, window: Window | None) -> PlaceOfTyping:
        nodes = await self._with_focus(window)
        if TERMINAL in await each(self.bus.role, nodes):
            return "terminal"
        return "field" if await field_among(self.bus, nodes) else ""

    async def _text_field(self, window: Window | None) -> AccessibleField | None:
        return await field_among(self.bus, await self._with_focus(window))

    async def _with_focus(self, window: Window | None) -> list[Node]:
        frames = await self._frames.focused(window)
        return await self._search.focused(frames[0].node, frames[0].app) if frames else []

    async def _app(self) -> frozenset[str]:
        frames = await self._frames.focused(None)
        return await self._frames.classes_of(frames[0]) if frames else frozenset()

    async def _targets(self, window: Window | None) -> list[Target]:
        frames = await self._frames.focused(window)
        nodes = [node for one in frames for node in await self._search.within(one.node, one.app)]
        nodes = list(dict.fromkeys(nodes))[:MOST_TARGETS]
        labels = dict(zip(nodes, await each(self.bus.name, nodes), strict=True))
        for frame in frames[:1]:
            if frame.toolkit == GTK4:
                # It describes the pages that are behind another, too.
                places = zip(labels.items(), await each(self.bus.extents, nodes), strict=True)
                labels = {node: _tidied(name) for (node, name), place in places if place.width}
            clickable = await self._search.clickable(frame.node, frame.app)
            labels |= zip(clickable, await each(self._words_of, clickable), strict=True)
        return [Target(*one) for one in labels.items()][:MOST_TARGETS]

    async def _words_of(self, node: Node) -> str:
        """An object's name, or else the first text that it shows. What was typed is not read."""
        for _ in range(DEEPEST_TEXT):
            if has(await self.bus.states(node), EDITABLE):
                break
            text = await self.bus.name(node) or await self._text_of(node)
            if words := text.replace(_INNER_OBJECT, " ").strip():
                return words
            node = next(iter(await self.bus.children(node)), node)
        return ""

    async def _text_of(self, node: Node) -> str:
        length = min(await self.bus.get(node, "Text.CharacterCount") or 0, LONGEST_TEXT)
        return str(await self.bus.ask(node, "Text.GetText", "ii", 0, length) or "")

    async def _places(self, targets: Sequence[Target], window: Window) -> list[Rect]:
        """The targets' rectangles, converted to the desktop's pixels.

        A toolkit may count in its own larger pixels. On Wayland it counts from the window's corner,
        and GTK 4 always does, from inside its shadow.
        """
        frames = await self._frames.focused(window)
        frame = await self.bus.extents(frames[0].node) if frames else window.place
        scale = max(round(4 * window.place.width / max(frame.width, 1)) / 4, 1)
        left, top = window.place[:2] if window.is_apart else (0, 0)
        if frames and frames[0].toolkit == GTK4:
            scale = 1 if window.is_apart else int(scale)
            shadow = (window.place.width - frame.width * scale) // 2
            left, top = window.place.x + shadow, window.place.y + shadow
        # Chromium counts in the larger ones for its own buttons, but not for a page's.
        is_scaled = frames and scale > 1
        exact = (
            await self._search.in_pages_wider_than(frame.width, frames[0].node) if is_scaled else ()
        )
        places = await self._extents(targets)
        return [
            Rect(left + x * by, top + y * by, max(width, 0) * by, max(height, 0) * by)
            for target, (x, y, width, height) in zip(targets, places, strict=True)
            for by in [1 if target.node in exact else scale]
        ]

    async def _extents(self, targets: Sequence[Target]) -> list[Rect]:
        """Each target's own rectangle. Of a row's cells, only the first with a name gets one."""
        nodes = [target.node for target in targets]
        places, roles = await each(self.bus.extents, nodes), await each(self.bus.role, nodes)
        row_ends: dict[tuple[float, float], float] = {}
        for index in sorted(range(len(places)), key=lambda index: places[index].x):
            x, y, width, height = places[index]
            if roles[index] == CELL and width:
                # Another list, side by side with this one, is further off than a cell's margin.
                is_next = x <= row_ends.get((y, height), -inf) + height / 2
                if targets[index].label or is_next:
                    row_ends[y, height] = x + width
                if is_next or not targets[index].label:
                    places[index] = NOWHERE
        return places


def _tidied(name: str) -> str:
    """A name from GTK 4, which may be a class's, have a mark for its hot key, or be said twice."""
    name = "" if re.fullmatch(r"(Gtk|Adw)[A-Z]\w+", name) else name.replace("_", "")
    return re.sub(r"^(.+) \1$", r"\1", name)
