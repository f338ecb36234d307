"""Typed words to formulas, for the tests."""

from functools import cache

from slukh.formula.editing.editor import Editor
from slukh.formula.language.phrases import Language
from slukh.formula.language.typed import utterances_of
from slukh.formula.writing.latex import to_latex

language = cache(Language)


def editor_after(text, spoken=None, editor=None):
    editor = editor or Editor(spoken or language())
    for words in utterances_of(text, editor.language):
        editor = editor.after(words)
    return editor


def latex(text, spoken=None):
    return to_latex(editor_after(text, spoken).draft.reading.tree)


def readings(text):
    return [to_latex(reading.tree) for reading in editor_after(text).draft.readings]


def cases(table):
    return [line.split(" | ") for line in table.strip().split("\n")]
