"""The data that the preview page is sent: the dictation's state, and the cheat sheet."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from slukh.errors import InputError
from slukh.formula.dictation import View
from slukh.formula.editing.whole_text import edited
from slukh.formula.language.phrases import Language
from slukh.formula.language.typed import utterances_of
from slukh.formula.tree import Node
from slukh.formula.writing.latex import to_latex
from slukh.formula.writing.mathml import to_mathml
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
    "sleep": noted("stops listening"),
    "wake": noted("listens again"),
}


def state_of(view: View, notation: Notation) -> dict[str, Any]:
    """A view as data for the page's JSON, with each formula in MathML and LaTeX."""
    others = [
        {"number": other.number, "phrase": other.phrase, **_written(other.tree, notation)}
        for other in view.others
    ]
    return {
        "formula": _written(view.formula, notation),
        "others": others,
        "finished": [_written(tree, notation) for tree in reversed(view.finished)],
        **{name: getattr(view, name) for name in ("heard", "words", "notes", "asleep")},
    }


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
