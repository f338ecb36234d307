"""The parser's place in a formula's symbols, and the blocks that are open there."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from slukh.apps.formula.language import Token
from slukh.apps.formula.tree import CURSOR, HOLE, Atom

DEEPEST = 40
END = ""
"""The kind of what comes after the last symbol."""


class RefusalError(Exception):
    """A symbol cannot stand where it was said. The message is the reason."""


class Reader:
    def __init__(self, tokens: Sequence[Token]) -> None:
        self._tokens = tokens
        self._place = 0
        self._open: list[tuple[str, ...]] = []
        self._has_cursor = False

    @property
    def kind(self) -> str:
        return self.kind_after(0)

    @property
    def token(self) -> Token:
        return self._tokens[self._place]

    def kind_after(self, count: int) -> str:
        place = self._place + count
        return self._tokens[place].kind if place < len(self._tokens) else END

    def take(self) -> Token:
        self._place += 1
        return self._tokens[self._place - 1]

    def accept(self, *kinds: str) -> Token | None:
        return self.take() if self.kind in kinds else None

    def gap(self) -> Atom:
        """What fills a place at the end: the cursor the first time, and then holes."""
        had, self._has_cursor = self._has_cursor, True
        return HOLE if had else CURSOR

    @contextmanager
    def inside(self, *closers: str) -> Iterator[None]:
        """Go one level down, into a block that any of these kinds ends."""
        if len(self._open) >= DEEPEST:
            raise RefusalError("the formula is nested too deeply")
        self._open.append(closers)
        yield
        self._open.pop()

    def ends_block(self) -> bool:
        """Whether the next symbol ends any open block, and with it those inside that."""
        if self.kind == "relation":
            innermost = next((closers for closers in reversed(self._open) if closers), ())
            return self.kind in innermost
        return self.kind == END or any(self.kind in closers for closers in self._open)
