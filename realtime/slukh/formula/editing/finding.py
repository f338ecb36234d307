"""Finds what the user names in a formula, for «замени …» and «курсор после …»."""

from collections.abc import Sequence

from slukh.formula.editing.draft import Draft
from slukh.formula.language.tokens import Word, tokens_ending

Span = tuple[int, int]


def spans_of(named: Sequence[Word], draft: Draft) -> list[Span]:
    """The word ranges in the draft that `named` refers to, in order.

    They are those that mean the same symbol by any name, or else those with the very same words.
    """
    whole = [t.symbol for t in tokens_ending(named, len(named), draft.language) if t.start == 0]
    names, tokens = {symbol.sign or symbol.kind for symbol in whole}, draft.tokens
    alike = [token for token in tokens if (token.symbol.sign or token.symbol.kind) in names]
    # «два» is a number, if the formula has that one, and only else the power of «в квадрате».
    if found := [(t.start, t.end) for t in [t for t in alike if t.symbol in whole] or alike]:
        return found
    keys, own = [word.key for word in named], [word.key for word in draft.words]
    ends = {token.end for token in tokens}
    for token in tokens:
        end = token.start + len(keys)
        is_free = not found or found[-1][1] <= token.start
        if is_free and end in ends and own[token.start : end] == keys:
            found.append((token.start, end))
    return found


def nearest(spans: list[Span], cursor: int) -> Span:
    """The last span before the cursor, or else the first after it."""
    return max((span for span in spans if span[1] <= cursor), default=spans[0])
