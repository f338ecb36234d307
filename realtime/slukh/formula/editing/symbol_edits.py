"""The edits inside one line: taking a symbol back, moving the cursor, and replacing."""

from dataclasses import replace

from slukh.formula.editing.draft import Draft
from slukh.formula.editing.finding import Span
from slukh.formula.editing.refusals import need
from slukh.formula.language.tokens import Word
from slukh.runtime.messages import tr

# «отмена» takes these back together with the symbol before them, or after them.
_GLUED_BACK, _GLUED_ON = {"of", "degree"}, {"in", "raised"}


def without_symbol(draft: Draft) -> Draft:
    """The draft without the symbol before the cursor; each word of a number counts as one."""
    tokens = [token for token in draft.tokens if token.end <= draft.cursor]
    need(tokens, tr("there is nothing to take back"))
    while (last := tokens.pop()).symbol.kind in _GLUED_BACK and tokens:
        if last.symbol.kind == "of" and tokens[-1].symbol.kind not in {
            "root",
            "radical",
            "degree",
        }:
            break
    start = last.end - 1 if last.symbol.kind == "number" else last.start
    while tokens and tokens[-1].symbol.kind in _GLUED_ON:
        start = tokens.pop().start
    return draft.spliced(start, draft.cursor, ())


def stepped(draft: Draft, edit: str) -> int:
    """The cursor's place after `left`, `right`, `to_start` or `to_end`."""
    edges = [0, *(token.end for token in draft.tokens)]
    is_back = edit in {"left", "to_start"}
    beyond = [edge for edge in edges if edge != draft.cursor and (edge < draft.cursor) == is_back]
    need(beyond or edit.startswith("to_"), tr("the cursor is at the edge of the formula"))
    return (min if edit in {"right", "to_start"} else max)(beyond, default=draft.cursor)


def replaced(draft: Draft, spans: list[Span], new: tuple[Word, ...]) -> Draft:
    """The draft with `new` in place of each span; the cursor and pauses stay with their words."""
    words, cursor = list(draft.words), draft.cursor
    for start, end in reversed(spans):
        words[start:end] = [replace(new[0], paused=words[start].paused), *new[1:]]
        cursor += (len(new) - end + start) * (end <= cursor)
    first = spans[0][0]
    changed = draft.spliced(first, len(draft.words), words[first:])
    return changed.moved(min(cursor, len(words)))
