"""The text of the focused field, through AT-SPI. That of a password field is never asked for."""

from slukh.desktop.atspi.bus import Bus
from slukh.desktop.atspi.rich_text import Layout, Part, layout_of
from slukh.desktop.atspi.searching import EDITABLE, PASSWORD, TERMINAL, has
from slukh.desktop.dbus import Node
from slukh.desktop.protocol import Contents, DesktopError
from slukh.runtime.messages import tr


class AccessibleField:
    """A `TextField` on the accessibility bus. Any thread may call its methods."""

    def __init__(self, bus: Bus, node: Node, *, is_secret: bool) -> None:
        self.key, self.is_secret, self._bus = node, is_secret, bus

    def read(self) -> Contents:
        contents = None if self.is_secret else self._bus.run(_contents(self._bus, self.key))
        if contents is None:
            raise DesktopError(tr("the field no longer gives its text."))
        return contents

    def select(self, start: int, end: int) -> bool:
        return self._bus.run(self._select(start, end))

    async def _select(self, start: int, end: int) -> bool:
        layout = await layout_of(bus := self._bus, self.key)
        if (run := layout.run_with(start, end) if layout else None) is None:
            return False
        node, start, end = run.node, start - run.start + run.offset, end - run.start + run.offset
        has_one = await bus.ask(node, "Text.GetNSelections")
        if start == end:
            if has_one:
                await bus.ask(node, "Text.RemoveSelection", "i", 0)
            await bus.ask(node, "Text.SetCaretOffset", "i", start)
        elif has_one:
            await bus.ask(node, "Text.SetSelection", "iii", 0, start, end)
        else:
            await bus.ask(node, "Text.AddSelection", "ii", start, end)
        return True


async def field_among(bus: Bus, focused: list[Node]) -> AccessibleField | None:
    """The innermost of some focused objects that is a password field, or a field with a text."""
    roles = [await bus.role(node) for node in focused]
    if PASSWORD in roles:
        return AccessibleField(bus, focused[roles.index(PASSWORD)], is_secret=True)
    for node, role in zip(focused[::-1], roles[::-1], strict=True):
        is_field = role not in {None, TERMINAL} and has(await bus.states(node), EDITABLE)
        if is_field and await _contents(bus, node):
            return AccessibleField(bus, node, is_secret=False)
    return None


async def _contents(bus: Bus, node: Node) -> Contents | None:
    if (layout := await layout_of(bus, node)) is None:
        return None
    start = await _edge(bus, layout, layout.root, is_end=False)
    end = await _edge(bus, layout, layout.root, is_end=True)
    return None if start is None or end is None else Contents(layout.text, *sorted((start, end)))


async def _edge(bus: Bus, layout: Layout, part: Part, *, is_end: bool) -> int | None:
    """One end of the selection, or else the caret, in the whole text; None if it is elsewhere."""
    has_one = await bus.ask(part.node, "Text.GetNSelections")
    ends = await bus.ask_all(part.node, "Text.GetSelection", "i", 0) if has_one else []
    is_selection = len({*ends}) == 2
    offset = sorted(ends)[is_end] if is_selection else await bus.get(part.node, "Text.CaretOffset")
    if not isinstance(offset, int) or offset < 0:
        return None
    for near in (offset - 1, offset) if is_selection and is_end else (offset, offset - 1):
        inner = part.inner.get(near)
        if inner and (place := await _edge(bus, layout, inner, is_end=is_end)) is not None:
            return place
    return layout.place_of(part.node, offset)
