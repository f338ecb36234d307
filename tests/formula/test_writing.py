"""LaTeX, MathML and Unicode."""

import re
import subprocess
from xml.etree import ElementTree

import pytest
from pylatexenc.latexwalker import LatexWalker

from slukh.formula.tree import Atom
from slukh.formula.writing.latex import to_latex
from slukh.formula.writing.mathml import to_mathml
from slukh.formula.writing.notation import in_notation
from slukh.formula.writing.plain_text import to_text
from tests.formula.formulas import cases, editor_after, language
from tests.formula.test_parsing import CASES
from tests.programs import require

CHILDREN = {"mfrac": 2, "mroot": 2, "msub": 2, "msup": 2, "mover": 2, "msubsup": 3, "munderover": 3}
PREAMBLE = r"\documentclass{article}\usepackage[T2A]{fontenc}\usepackage{amsmath,amssymb}"


def tree(text):
    return editor_after(text).draft.reading.tree


def assert_valid(formula):
    latex = to_latex(formula)
    LatexWalker(latex, tolerant_parsing=False).get_latex_nodes()
    assert not re.search(r"(?<!\\)[\^_](?!\{)", latex)
    for marks in (False, True):
        math = ElementTree.fromstring(to_mathml(formula, marks=marks))
        assert all(len(e) == CHILDREN.get(e.tag.partition("}")[2], len(e)) for e in math.iter())


def assert_compiles(formulas, folder):
    require("pdflatex")
    lines = "".join(f"${latex}$\n\n" for latex in formulas)
    (folder / "a.tex").write_text(
        f"{PREAMBLE}\n\\begin{{document}}\n{lines}\\end{{document}}", encoding="utf-8"
    )
    command = ["pdflatex", "-draftmode", "-halt-on-error", "-interaction=nonstopmode", "a.tex"]
    run = subprocess.run(command, cwd=folder, capture_output=True, check=False)
    assert run.returncode == 0, run.stdout.decode(errors="replace")[-600:]


def test_every_symbol_and_every_example_compiles(tmp_path):
    trees = [tree(text) for text, _ in cases(CASES)]
    trees += [Atom(s.kind, s.sign, s.latex + " x") for s in language().usual if s.sign]
    written = {to_latex(in_notation(t, n)) for t in trees for n in ("mixed", "russian", "english")}
    assert_compiles(sorted(written), tmp_path)


def test_the_other_formats():
    formula = tree("дробь альфа плюс один знаменатель корень из тэ равно ка индекс два в кубе")
    assert to_text(formula) == "(α + 1)/√t = k₂³"
    math = ElementTree.fromstring(to_mathml(formula))
    assert [child.tag.partition("}")[2] for child in math[0]][:3] == ["mfrac", "mo", "msubsup"]
    assert "".join(math.itertext()) == "α+1t=k23"
    assert to_text(tree("матрица два на два один два три четыре")) == "(1, 2; 3, 4)"


def test_no_operator_in_mathml_is_a_word():
    """LibreOffice would keep only its first letter."""
    written = to_mathml(tree("предел при эн стремящемся к бесконечности синус эн"))
    assert "<mi>lim</mi>" in written
    assert re.findall("<mo>([a-z]{2,})</mo>", written) == []


@pytest.mark.parametrize(
    ("notation", "expected"),
    [
        ("mixed", r"\tan t\in[0;1{,}5]"),
        ("russian", r"\operatorname{tg}t\in[0;\,1{,}5]"),
        ("english", r"\tan t\in[0,1.5]"),
    ],
)
def test_notations(notation, expected):
    formula = tree("тангенс тэ принадлежит отрезку от нуля до полутора")
    assert to_latex(in_notation(formula, notation)) == expected
