"""The data that the preview page is sent: the dictation's state, and the cheat sheet."""

import json
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

from slukh.errors import InputError
from slukh.formula.dictation import View
from slukh.formula.editing.lines import Line
from slukh.formula.editing.whole_text import edited
from slukh.formula.language.phrases import Language
from slukh.formula.language.typed import utterances_of
from slukh.formula.tree import Node
from slukh.formula.writing.latex import text_latex, to_latex
from slukh.formula.writing.mathml import mathml_from_latex, to_mathml
from slukh.formula.writing.notation import Notation, in_notation
from slukh.runtime.messages import noted, tr

SHEET = Path(__file__).with_name("sheet.txt")
_EDITS = {
    "undo": noted("takes back a symbol"),
    "undo_utterance": noted("takes back the last utterance"),
    "redo": noted("restores what was taken back"),
    "swap": noted("chooses the second reading"),
    "left": noted("moves the cursor"),
    "right": noted("moves the cursor"),
    "to_start": noted("moves it to the beginning"),
    "to_end": noted("moves it to the end"),
    "after": noted("… икс: moves it past that symbol"),
    "replace": noted("… икс на игрек: replaces the last one"),
    "replace_all": noted("… икс на игрек: replaces them all"),
    "clear": noted("starts again"),
    "done": noted("finishes the formula"),
    "text": noted("… any words: writes them as they are"),
    "line": noted("… три: opens that line for correction"),
    "copy_line": noted("starts from the last line"),
    "insert_line": noted("… три: makes room for a line there"),
    "delete_line": noted("deletes the line, or the one whose number follows"),
    "quit": noted("ends the dictation"),
    "sleep": noted("stops listening"),
    "wake": noted("listens again"),
}


class PageState:
    """Makes the page's JSON from views. A finished line is typeset once, and then remembered."""

    def __init__(self, notation: Notation) -> None:
        self._notation, self._keys = notation, count()
        self._typeset = WeakKeyDictionary[Line, str]()
        self._lines: tuple[tuple[Line, ...], str] = (), "[]"

    def of(self, view: View) -> tuple[str, str]:
        """The JSON of the line in progress with all around it, and that of the finished lines."""
        others = [
            {"number": one.number, "phrase": one.phrase, **_written(one.tree, self._notation)}
            for one in view.others
        ]
        state = {
            "formula": _written(view.formula, self._notation),
            "others": others,
            "place": view.document.place,
            **{name: getattr(view, name) for name in ("heard", "words", "notes", "asleep")},
        }
        if (lines := view.document.lines) != self._lines[0]:
            each = (self._typeset.get(line) or self._json_of(line) for line in lines)
            self._lines = lines, f"[{','.join(each)}]"
        return json.dumps(state), self._lines[1]

    def _json_of(self, line: Line) -> str:
        pieces, written = line.pieces(self._notation), dict[str, Any](key=next(self._keys))
        if line.draft and not line.source:
            written |= _written(line.draft.reading.tree, self._notation)
        else:
            latex = "".join(p.text if p.is_formula else text_latex(p.text) for p in pieces)
            written |= {
                "latex": latex,
                **dict.fromkeys(("shown", "mathml"), mathml_from_latex(latex)),
            }
        # Among words, formulas stand in the text, which can then be wrapped.
        if not all(piece.is_formula for piece in pieces):
            written["pieces"] = [
                {"shown": mathml_from_latex(text, "inline")} if is_formula else {"text": text}
                for text, is_formula in pieces
            ]
        return self._typeset.setdefault(line, json.dumps(written))


def sheet_of(language: Language, notation: Notation) -> list[dict[str, Any]]:
    """The page's cheat sheet, by topic: the editing phrases, then examples with their formulas.

    Each example is shown as the parser reads it, so that the sheet is true of the user's language
    too.
    """
    topics = []
    for block in SHEET.read_text(encoding="utf-8").strip().split("\n\n"):
        title, *examples = block.split("\n")
        rows = []
        for words in examples:
            with suppress(InputError):
                tree = edited(utterances_of(words, language), language)[-1].draft.reading.tree
                rows.append({"say": words, "shown": _written(tree, notation)["shown"]})
        topics.append({"title": tr(title), "rows": rows})
    edits = [{"say": language.phrase_for(kind), "does": tr(does)} for kind, does in _EDITS.items()]
    return [{"title": tr("Editing"), "rows": edits}, *topics]


def _written(tree: Node, notation: Notation) -> dict[str, str]:
    tree = in_notation(tree, notation)
    return {
        "shown": to_mathml(tree, marks=True),
        "latex": to_latex(tree),
        "mathml": to_mathml(tree),
    }
