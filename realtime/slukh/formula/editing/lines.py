"""The lines of a document. A document never changes; an edit makes another."""

from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import NamedTuple, Self

from slukh.formula.editing.draft import Draft
from slukh.formula.sense.usage import Usage, merged, usage_in
from slukh.formula.tree import Row, sign_of
from slukh.formula.writing.latex import to_latex
from slukh.formula.writing.notation import Notation, in_notation

MOST_LINES = 2_000


class Piece(NamedTuple):
    """A stretch of a line: words as plain text, or a formula as LaTeX."""

    text: str
    is_formula: bool


class Source(NamedTuple):
    """A line as it stands in a file, and the blank lines that follow it there."""

    text: str
    pieces: tuple[Piece, ...]
    gap: str


@dataclass(frozen=True, eq=False)
class Line:
    """One line of a document. It was dictated, or read from a file, or both."""

    draft: Draft | None = None
    source: Source | None = None

    def pieces(self, notation: Notation = "mixed") -> tuple[Piece, ...]:
        """The words and the formulas. Those from a file stay in its notation."""
        if self.source or not self.draft:
            return self.source.pieces if self.source else ()
        return pieces_of(self.draft.reading.tree, notation)

    @cached_property
    def usage(self) -> Usage:
        """How this line uses its letters."""
        return usage_in(piece.text for piece in self.pieces() if piece.is_formula)


@dataclass(frozen=True)
class Document:
    """The finished lines, and the place among them of the line in progress."""

    lines: tuple[Line, ...] = ()
    place: int = 0
    opened: Line | None = None
    """What the line in progress was, if it is being corrected."""

    @property
    def usage(self) -> Usage:
        """How the lines before the one in progress use their letters."""
        return merged(line.usage for line in self.lines[: self.place])

    def line_for(self, draft: Draft) -> Line | None:
        """The line in progress as a line; the opened one itself, while it is unchanged."""
        before = self.opened and self.opened.draft
        if before and draft.words and before.reading.tree == draft.reading.tree:
            return self.opened
        return Line(draft.without_beams()) if draft.words else None

    def with_line(self, line: Line | None) -> tuple[Line, ...]:
        """All the lines, with this one in the place of the line in progress."""
        return (*self.lines[: self.place], *filter(None, [line]), *self.lines[self.place :])

    def closed(self, line: Line | None) -> Self:
        """The document with the line in progress finished, and the next one at its end."""
        return type(self)(lines := self.with_line(line), len(lines))

    def without(self, place: int, opened: Line | None = None) -> Self:
        """The document with the line in progress in the place of one of its lines."""
        return type(self)((*self.lines[:place], *self.lines[place + 1 :]), place, opened)


def pieces_of(tree: Row, notation: Notation) -> tuple[Piece, ...]:
    """A dictated line's words and formulas."""
    pieces = []
    for is_prose, items in groupby(tree.items, lambda item: item.kind == "prose"):
        run = Row(tuple(items))
        text = (
            "".join(map(sign_of, run.items)) if is_prose else to_latex(in_notation(run, notation))
        )
        pieces.append(Piece(text, not is_prose))
    return tuple(piece for piece in pieces if piece.text)
