"""Runs a whole typed text through the editor, giving formulas only if every word was used."""

from collections.abc import Sequence

from slukh.errors import InputError
from slukh.formula.editing.editor import Editor
from slukh.formula.editing.refusals import RefusedError
from slukh.formula.language.phrases import Language
from slukh.formula.language.tokens import Word
from slukh.formula.writing.plain_text import to_text
from slukh.runtime.messages import bad_input


def edited(
    utterances: Sequence[Sequence[Word]], language: Language, editor: Editor | None = None
) -> list[Editor]:
    """The editor after each utterance; raises `InputError` unless they make whole formulas."""
    editor, editors = editor or Editor(language), []
    had_lines = bool(editor.lines)
    for words in utterances:
        try:
            editor = editor.after(words)
        except RefusedError as refusal:
            raise InputError(f"{refusal}.") from None
        if editor.warnings:
            raise InputError(f"{editor.warnings[0].partition(';')[0]}.")
        editors.append(editor)
    if editor.pending:
        raise bad_input(
            "«{value}» was left unfinished.", value=" ".join(word.text for word in editor.pending)
        )
    if editor.draft.words and editor.draft.reading.has_hole:
        shown = to_text(editor.draft.reading.tree, marks=True)
        raise bad_input("the formula has a hole: {shown}", shown=shown)
    if not (editor.lines or had_lines):
        raise bad_input("these words leave no formula.")
    return editors
