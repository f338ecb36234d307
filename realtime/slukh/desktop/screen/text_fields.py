"""The text of the focused field, through AT-SPI. That of a password field is never asked for."""

from slukh.desktop.protocol import Contents, DesktopError
from slukh.desktop.screen.bus import Bus, Node
from slukh.desktop.screen.searching import EDITABLE, PASSWORD, TERMINAL, has
from slukh.runtime.messages import tr

# A longer text is not read.
LONGEST = 200_000
# It stands for a paragraph or a picture that is an object of its own, with offsets of its own.
_EMBEDDED = "\ufffc"


class AccessibleField:
    """A `TextField` on the accessibility bus. Any thread may call its methods."""

    def __init__(self, bus: Bus, node: Node, *, is_secret: bool) -> None:
        self.key, self.is_secret, self._bus = node, is_secret, bus

    def read(self) -> Contents:
        contents = None if self.is_secret else self._bus.run(_contents(self._bus, self.key))
        if contents is None:
            raise DesktopError(tr("the field no longer gives its text."))
        return contents

    def select(self, start: int, end: int) -> None:
        self._bus.run(self._select(start, end))

    async def _select(self, start: int, end: int) -> None:
        bus, node = self._bus, self.key
        has_one = await bus.ask(node, "Text.GetNSelections")
        if start == end:
            if has_one:
                await bus.ask(node, "Text.RemoveSelection", "i", 0)
            await bus.ask(node, "Text.SetCaretOffset", "i", start)
        elif has_one:
            await bus.ask(node, "Text.SetSelection", "iii", 0, start, end)
        else:
            await bus.ask(node, "Text.AddSelection", "ii", start, end)


async def field_among(bus: Bus, focused: list[Node]) -> AccessibleField | None:
    """The innermost of some focused objects that is a password field, or a field with a text."""
    roles = [await bus.ask(node, "Accessible.GetRole") for node in focused]
    if PASSWORD in roles:
        return AccessibleField(bus, focused[roles.index(PASSWORD)], is_secret=True)
    for node, role in zip(focused[::-1], roles[::-1], strict=True):
        is_field = role not in {None, TERMINAL} and has(await bus.states(node), EDITABLE)
        if is_field and await _contents(bus, node):
            return AccessibleField(bus, node, is_secret=False)
    return None


async def _contents(bus: Bus, node: Node) -> Contents | None:
    """A field's contents; None unless its offsets are those of its text's characters."""
    count = await bus.get(node, "Text.CharacterCount")
    if not isinstance(count, int) or not 0 <= count <= LONGEST:
        return None
    text = await bus.ask(node, "Text.GetText", "ii", 0, -1)
    caret = await bus.get(node, "Text.CaretOffset")
    # Qt counts a character such as an emoji as two.
    if not isinstance(text, str) or _EMBEDDED in text or not isinstance(caret, int):
        return None
    if len(text) != count and len(text.encode("utf-16-le")) != 2 * len(text):
        return None
    has_one = await bus.ask(node, "Text.GetNSelections")
    ends = await bus.ask_all(node, "Text.GetSelection", "i", 0) if has_one else []
    start, end = sorted(ends) if len({*ends}) == 2 else (caret, caret)
    return Contents(text, min(start, len(text)), min(end, len(text))) if start >= 0 else None
