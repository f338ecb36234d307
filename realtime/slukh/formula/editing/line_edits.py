"""What «готово», «строка три», «удали строку» and their kin do to a document.

Lines are numbered from 1, with the line in progress among them once it has any words.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from slukh.formula.editing.draft import Draft
from slukh.formula.editing.lines import MOST_LINES, Document, Line
from slukh.formula.editing.reading_back import draft_for
from slukh.formula.editing.refusals import RefusedError
from slukh.formula.language.phrases import Language
from slukh.formula.language.tokens import Word, tokens_ending
from slukh.runtime.messages import tr

_LONGEST_NUMBER = 4


class Step(NamedTuple):
    """A document after a change of its lines."""

    document: Document
    draft: Draft | None = None
    """The line in progress; None for an empty one."""
    finished: Draft | None = None
    """The line that the change has finished, if that is new or corrected."""
    deleted: int = 0


def finish(document: Document, draft: Draft) -> Step:
    """Finish the line in progress, and begin one at the end."""
    line = document.line_for(draft)
    if line and len(document.lines) >= MOST_LINES:
        raise RefusedError(tr("a document holds at most {most} lines", most=MOST_LINES))
    is_changed = line and line is not document.opened
    return Step(document.closed(line), finished=draft if is_changed else None)


def go_to(document: Document, draft: Draft, number: int | None) -> Step:
    """Open a line for correction, with the cursor at its end. With no number, the last one said."""
    step = _leave(document, draft)
    place = _place(number, _last_said(document, draft), len(step.document.lines))
    line, words = step.document.lines[place], _words_of(step.document, place, draft.language)
    opened = line if line.draft else Line(words, line.source)
    return step._replace(document=step.document.without(place, opened), draft=words)


def insert(document: Document, draft: Draft, number: int | None) -> Step:
    """Begin a line that will have this number. With none, it follows the last one said."""
    step = _leave(document, draft)
    place = _place(number, _last_said(document, draft) + 1, len(step.document.lines) + 1)
    return step._replace(document=replace(step.document, place=place))


def copy(document: Document, draft: Draft, number: int | None) -> Step:
    """Begin the next line with the words of another. With no number, of the last one said."""
    step, last = _leave(document, draft), _last_said(document, draft)
    words = _words_of(step.document, _place(number, last, len(step.document.lines)), draft.language)
    return step._replace(document=replace(step.document, place=last), draft=words)


def delete(document: Document, draft: Draft, number: int | None) -> Step:
    """Delete a line. With no number, the last one said."""
    has_words = bool(draft.words)
    place = _place(number, _last_said(document, draft), len(document.lines) + has_words)
    if has_words and place == document.place:
        return Step(document.closed(None), deleted=place + 1)
    among = place - (has_words and place > document.place)
    lines, here = document.without(among).lines, document.place - (among < document.place)
    left = replace(document, lines=lines, place=here)
    return Step(left, draft if has_words else None, deleted=place + 1)


LINE_EDITS: dict[str, Callable[[Document, Draft, int | None], Step]] = {
    "line": go_to,
    "insert_line": insert,
    "copy_line": copy,
    "delete_line": delete,
}


def leading_number(words: Sequence[Word], language: Language) -> tuple[int | None, int]:
    """The number that some words begin with, if any, and how many of them it takes."""
    for end in range(min(len(words), _LONGEST_NUMBER), 0, -1):
        for token in tokens_ending(words, end, language):
            if token.start == 0 and token.symbol.kind == "number":
                return int(token.symbol.sign), end
    return None, 0


def _leave(document: Document, draft: Draft) -> Step:
    if (step := finish(document, draft)).finished and draft.reading.has_hole:
        raise RefusedError(tr("this line has a hole; fill it first"))
    return step


def _last_said(document: Document, draft: Draft) -> int:
    return document.place + bool(draft.words)


def _place(number: int | None, usual: int, lines: int) -> int:
    number = usual if number is None else number
    if not 1 <= number <= lines:
        raise RefusedError(tr("there is no line {number}", number=max(number, not lines)))
    return number - 1


def _words_of(document: Document, place: int, language: Language) -> Draft:
    """A finished line's draft. That of a line from a file is read back from its LaTeX."""
    line = document.lines[place]
    empty = Draft.empty(language, replace(document, place=place).usage)
    if not (draft := line.draft or draft_for(line.pieces(), empty)):
        raise RefusedError(
            tr(
                "line {number} is written in a way that cannot be corrected by voice; "
                "edit it in the file, or delete it and say it anew",
                number=place + 1,
            )
        )
    return replace(draft, cursor=len(draft.words), has_gap=False)
