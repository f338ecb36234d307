"""Where the cursor is drawn in a reading."""

from slukh.formula.tree import CURSOR, HOLE, Atom, Node, Row, atoms, rebuilt, row


def with_cursor(tree: Row, cursor: int, *, is_at_end: bool) -> Row:
    """The tree with exactly one `CURSOR`: in its first hole, or else where the next word will go.

    `tree` has a `CURSOR` in each block that was left open, and `cursor` is a word's number.
    """
    every = list(atoms(tree))
    said = [number for number, atom in enumerate(every) if atom.place >= 0]
    holes = [number for number, atom in enumerate(every) if atom == HOLE]
    if is_at_end:
        opened = (n for n, atom in enumerate(every) if atom == CURSOR and n > max(said, default=0))
        target = next(iter(holes), next(opened, None))
    else:
        later = (number for number in said if every[number].place >= cursor)
        target = next(iter(holes), min(later, key=lambda n: every[n].place, default=None))
    numbers = iter(range(len(every)))

    def marked(node: Node) -> Node:
        if not isinstance(node, Atom):
            return rebuilt(node, marked)
        if next(numbers) == target:
            return CURSOR if node in {HOLE, CURSOR} else row(CURSOR, node)
        return row() if node == CURSOR else node

    return row(marked(tree), *[CURSOR] * (target is None))
