"""A document's lines, their correction by voice, and its file. A full stop ends an utterance."""

import pytest

import slukh
from slukh.formula.document.file import DocumentFile
from slukh.formula.document.markup import LATEX, MARKDOWN
from slukh.formula.editing.editor import Editor
from slukh.formula.editing.lines import Piece, pieces_of
from slukh.formula.editing.reading_back import draft_for
from slukh.formula.editing.refusals import RefusedError
from tests.formula.formulas import cases, editor_after, language
from tests.formula.test_parsing import CASES

THREE = "тэ готово эс плюс два готово ку готово. "
EDITS = """
строка два замени два на три готово. икс | t, s+3, q, x
строка. один. плюс один. готово | t+1, s+2, q
замени ку на икс. игрек | t, s+2, x, y
замени ку. на икс. отмена | t, s+2, q
отмена. плюс один | t, s+2, q+1
отмена. отмена. отмена. отмена | t, s+
удали строку | t, s+2
удали строку два. икс | t, q, x
удали строку два. отмена. икс | t, s+2, q, x
икс. удали строку один. плюс один | s+2, q, x+1
икс. удали строку один. отмена | t, s+2, q, x
строка один. удали строку три. плюс один | t+1, s+2
строка два. удали строку. икс | t, q, x
вставь строку два. икс. готово. игрек | t, x, s+2, q, y
строка один. вставь строку. икс | t, x, s+2, q
вставь строку один. готово. икс | t, s+2, q, x
скопируй строку. плюс один | t, s+2, q, q+1
скопируй строку два. отмена. пять | t, s+2, q, s+5
икс. скопируй строку. в квадрате | t, s+2, q, x, x^{2}
эм на эн готово. второй вариант | t, s+2, q, m\\cdot n
два икс квадрат готово. замени два на три | t, s+2, q, 3x^{2}
"""


def shown(editor):
    return ", ".join("".join(piece.text for piece in line.pieces()) for line in editor.lines)


@pytest.mark.parametrize(("text", "expected"), cases(EDITS))
def test_any_line_is_corrected_by_voice(text, expected):
    assert shown(editor_after(THREE + text)) == expected


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("строка четыре", "no line 4"),
        ("удали строку ноль", "no line 0"),
        ("вставь строку пять", "no line 5"),
        ("строка икс", "needs a number"),
        ("икс плюс. строка один", "has a hole"),
        ("замени тэ на икс", "has no «тэ»"),
    ],
)
def test_an_edit_of_lines_that_cannot_be_made_says_why(text, reason):
    with pytest.raises(RefusedError, match=reason):
        editor_after(THREE + text)


def test_nearly_every_formula_is_read_back_in_any_notation():
    empty, trees = (
        Editor(language()).draft,
        [editor_after(t).draft.reading.tree for t, _ in cases(CASES)],
    )
    lines = {pieces_of(tree, notation) for tree in trees for notation in ("russian", "english")}
    lost = [pieces for pieces in lines if not draft_for(pieces, empty)]
    assert len(lost) < 0.1 * len(lines), lost


@pytest.mark.parametrize("markup", [MARKDOWN, LATEX])
@pytest.mark.parametrize(
    "text", ["1. a*b* _c_ #d", r"50% & $5 {x} \input ~^ <b>|\"", "- [a](b) `c`"]
)
def test_text_comes_back_from_a_file_as_it_was(markup, text):
    pieces = Piece(f"{text} ", is_formula=False), Piece("x", is_formula=True)
    assert markup.pieces(markup.written(pieces)) == pieces


def dictate(path, text):
    """Open the file, say some utterances, and save it as after each of them."""
    file = DocumentFile(path, language(), "mixed")
    editor = editor_after(text, editor=Editor(language(), *file.changes() or ()))
    file.save(editor.document, editor.draft)
    return editor


BY_HAND = {
    "a.md": "---\ntitle: Урок\n---\n\n# Задача  \n\n\n\n"
    "**Дано** $x^2 = 4$\n- пункт\n\n$$ \\frac12 x \\leq 2 $$\n",
    "a.tex": "% Урок\n\\documentclass{x}\n\\begin{document}\n\\section{Задача}\n\n\n"
    "\\textbf{Дано} $x$ % да\n\n\\[ \\frac12 x \\leq 2 \\]\n\\end{document}\nхвост",
}


@pytest.mark.parametrize("name", BY_HAND)
@pytest.mark.parametrize(
    ("codec", "newline"),
    [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("cp1251", "\r\n"), ("utf-16", "\r")],
)
def test_what_was_written_by_hand_goes_back_byte_for_byte(write, name, codec, newline):
    def saved(text):
        return text.replace("\n", newline).encode(codec)

    path = write(name, saved(text := BY_HAND[name]))
    dictate(path, "строка три. готово. икс. готово. удали строку четыре")
    assert path.read_bytes() == saved(text)
    dictate(path, "строка три замени два на пять готово ответ пять готово")
    opening, closing = ("$$", "$$") if name == "a.md" else (r"\[", r"\]")
    new = rf"{opening}\frac{{1}}{{2}}x\le5{closing}" + "\n\nОтвет: $5$"
    assert path.read_bytes() == saved(text.replace(rf"{opening} \frac12 x \leq 2 {closing}", new))
    with pytest.raises(RefusedError, match="cannot be corrected by voice"):
        dictate(path, "строка два")


@pytest.mark.parametrize("name", ["a.md", "a.tex"])
def test_it_goes_on_inside_the_line_and_the_bracket_where_it_stopped(tmp_path, name):
    path = tmp_path / name
    dictate(
        path,
        "дэ большое готово ку готово вставь строку два "
        "текст итак конец текста два открыть скобку тэ плюс",
    )
    assert shown(dictate(path, "дэ закрыть скобку готово")) == "D, Итак 2(t+D), q"
    assert "slukh" not in path.read_text("utf-8")


def test_an_unfinished_line_that_was_edited_by_hand_is_kept_as_it_was_left(tmp_path):
    dictate(path := tmp_path / "a.md", "тэ плюс")
    path.write_text(path.read_text("utf-8").replace("t+", "t+7"), "utf-8")
    dictate(path, "икс готово")
    assert path.read_text("utf-8") == "$$t+7$$\n\n$$x$$\n"


@pytest.mark.parametrize(
    ("content", "message"),
    [(b"PK\x03\x04\x00\x01", "not plain text"), ("x\n\n" * 2001, "2,000 lines")],
)
def test_a_file_that_is_no_document_is_refused(write, content, message):
    with pytest.raises(slukh.InputError, match=message):
        dictate(write("a.md", content), "икс")
