"""A field's text as one string, though AT-SPI gives each paragraph and link as an object."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from slukh.desktop.atspi.bus import Bus, each
from slukh.desktop.atspi.searching import PASSWORD
from slukh.desktop.dbus import Node
from slukh.desktop.protocol import LONGEST_FIELD

# A field with more objects inside it, is not read.
MOST_PARTS = 300
# In an object's text, it stands for a paragraph, a link or a picture.
_EMBEDDED = "\ufffc"


@dataclass
class Part:
    """An object with text, and the objects that are embedded in it, by their offsets."""

    node: Node
    text: str
    is_block: bool = False
    inner: dict[int, "Part"] = field(default_factory=dict)


class Run(NamedTuple):
    """Characters of one object, which begin at `offset` in it and at `start` in the whole text."""

    node: Node
    offset: int
    start: int
    length: int


class Layout:
    """A field's whole text, with a line break between paragraphs, and where each run of it lies."""

    def __init__(self, root: Part) -> None:
        self.root, self.text = root, ""
        self._runs: list[Run] = []
        is_broken = False
        for piece in _pieces(root):
            if piece is None:
                is_broken = bool(self._runs)
                continue
            node, offset, text = piece
            self.text += "\n" * is_broken
            self._runs.append(Run(node, offset, len(self.text), len(text)))
            self.text, is_broken = self.text + text, False

    def place_of(self, node: Node, offset: int) -> int | None:
        """The place in the whole text of an offset in one object; None if it has no text there."""
        runs = [run for run in self._runs if run.node == node and run.offset <= offset]
        return runs[-1].start + min(offset - runs[-1].offset, runs[-1].length) if runs else None

    def run_with(self, start: int, end: int) -> Run | None:
        """The run that holds all of some characters, if one does."""
        return next((r for r in self._runs if r.start <= start <= end <= r.start + r.length), None)


async def layout_of(bus: Bus, node: Node) -> Layout | None:
    """The text of a field and of all that is in it; None if it gives none, or is over a limit."""
    if (text := await _text_of(bus, node)) is None:
        return None
    level, parts, length = [root := Part(node, text)], 0, len(text)
    while places := [(p, n) for p in level for n, one in enumerate(p.text) if one == _EMBEDDED]:
        if (parts := parts + len(places)) > MOST_PARTS:
            return None
        found = await each(lambda place: _embedded(bus, place[0].node, place[1]), places)
        for (outer, offset), part in zip(places, found, strict=True):
            outer.inner |= {offset: part} if part else {}
        level = [*filter(None, found)]
        if (length := length + sum(len(part.text) for part in level)) > LONGEST_FIELD:
            return None
    return Layout(root)


async def _text_of(bus: Bus, node: Node) -> str | None:
    """An object's own text; None unless its offsets are those of that text's characters."""
    count = await bus.get(node, "Text.CharacterCount")
    if not isinstance(count, int) or not 0 <= count <= LONGEST_FIELD:
        return None
    text = await bus.ask(node, "Text.GetText", "ii", 0, -1)
    if not isinstance(text, str):
        return None
    if len(text) == count or len(text.encode("utf-16-le")) == 2 * len(text):
        return text
    # Qt counts a character such as an emoji as two. A count that has changed only shows typing.
    return None if await bus.get(node, "Text.CharacterCount") == count else text


async def _embedded(bus: Bus, outer: Node, offset: int) -> Part | None:
    """The object at an offset; None if it has no text that may be read, as a picture has not."""
    index = await bus.ask(outer, "Hypertext.GetLinkIndex", "i", offset)
    link = await bus.ask(outer, "Hypertext.GetLink", "i", index) if index is not None else None
    found = await bus.ask(tuple(link), "Hyperlink.GetObject", "i", 0) if link else None
    if not found or await bus.ask(node := tuple(found), "Accessible.GetRole") in {None, PASSWORD}:
        return None
    display = (await bus.ask(node, "Accessible.GetAttributes") or {}).get("display", "inline")
    text, is_block = await _text_of(bus, node), not display.startswith("inline")
    return Part(node, text, is_block) if text or (text == "" and is_block) else None


def _pieces(part: Part) -> Iterator[tuple[Node, int, str] | None]:
    """Each run's object, offset and text, in order; and None at each edge of a paragraph."""
    # A browser holds an empty line open with a line break that is not shown.
    text, first = part.text.removesuffix("\n") if part.is_block else part.text, 0
    for offset, inner in part.inner.items():
        if first < offset:
            yield part.node, first, text[first:offset]
        edge = [None] * inner.is_block
        yield from (*edge, *_pieces(inner), *edge)
        first = offset + 1
    if first < len(text) or not part.inner:
        yield part.node, first, text[first:]
