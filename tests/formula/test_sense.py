"""Readings that are true or known, and the capitals that nobody says."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from slukh.formula.language.phrases import Language
from slukh.formula.latex_source import read_latex, spelled
from slukh.formula.sense.syllabus import Syllabus
from tests.formula.formulas import cases, language, latex, readings
from tests.formula.test_writing import assert_compiles

TRUE = r"""
семь на восемь равно пятьдесят шесть | 7\cdot8=56
двенадцать на четыре равно трём | \frac{12}{4}=3
корень из девяти плюс шестнадцать равен пяти | \sqrt{9+16}=5
два плюс три умножить на четыре равно двадцати | (2+3)\cdot4=20
минус три в квадрате равно девяти | (-3)^{2}=9
а плюс бэ в квадрате равно а квадрат плюс два а бэ плюс бэ квадрат | (a+b)^{2}=a^{2}+2ab+b^{2}
пэ минус ку в кубе равно пэ куб минус три пэ квадрат ку плюс три пэ ку квадрат минус ку куб | (p-q)^{3}=p^{3}-3p^{2}q+3pq^{2}-q^{3}
эм квадрат минус эн квадрат равно эм минус эн на эм плюс эн | m^{2}-n^{2}=(m-n)\cdot(m+n)
косинус икс минус игрек равен косинус икс косинус игрек плюс синус икс синус игрек | \cos(x-y)=\cos x\cos y+\sin x\sin y
икс в степени эн штрих равно эн икс в степени эн минус один | (x^{n})'=nx^{n-1}
а бэ равно бэ а | ab=ba
"""
KNOWN = r"""
эф равно эм а | F=ma
эр и равно у | RI=U
эф малое равно эм а | f=ma
пэ вэ равно ню эр тэ | pV=\nu RT
дэ равно бэ квадрат минус четыре а цэ равно сорок девять | D=b^{2}-4ac=49
минус бэ плюс минус корень из дэ делить на два а | \frac{-b\pm\sqrt{D}}{2a}
тэ равно два пи корень из эль на жэ | T=2\pi\sqrt{\frac{l}{g}}
эс равно а аш пополам | S=\frac{ah}{2}
ню равно эм на эм | \nu=\frac{m}{M}
фи равно бэ эс косинус альфа | \Phi=BS\cos\alpha
два эф трения | 2F_{\text{тр}}
"""
CAPITALS = r"""
а эм равно эм бэ | AM=MB
синус а равен бэ цэ делить на а бэ | \sin A=\frac{BC}{AB}
два а бэ плюс цэ | 2ab+c
икс игрек равно пяти | xy=5
пэ от а при условии бэ плюс пэ от икс | P(A\mid B)+p(x)
и равно двум амперам | I=2\,\text{А}
эс равно пяти метрам запятая эс равно пяти квадратным метрам | s=5\,\text{м},S=5\,\text{м}^{2}
интеграл тэ дэ тэ равен игрек плюс цэ | \int t\,dt=y+C
эн аш три | \mathrm{N}\mathrm{H}_{3}
аш два плюс цэ один | h_{2}+c_{1}
дэ большое равно одному. готово. корень из дэ | \sqrt{D}
дэ большое равно одному. готово. дэ игрек по дэ икс | \frac{dy}{dx}
эн большое. готово. эн плюс а индекс эн | N+a_{n}
эр большое. готово. эр малое. готово. два эр | 2r
треугольник ка эм эн. готово. икс плюс эм эн | x+MN
"""


@pytest.mark.parametrize(("text", "expected"), cases(TRUE) + cases(KNOWN) + cases(CAPITALS))
def test_the_reading_that_makes_sense_comes_first(text, expected):
    assert latex(text) == expected


def test_a_false_equality_stays_as_it_was_said_and_the_plain_reading_stays_on_offer():
    assert latex("семь на восемь равно пятьдесят пять") == r"\frac{7}{8}=55"
    assert r"\frac{7}{8}=56" in readings("семь на восемь равно пятьдесят шесть")


@pytest.mark.parametrize(
    "text",
    [
        "девять в степени девять в степени девять в степени девять равно ноль на ноль",
        "миллион факториал равно корень из минус одного",
        "логарифм нуля по основанию один равно тангенс пи пополам",
    ],
)
def test_what_has_no_value_is_merely_not_true(text):
    assert readings(text)


def test_a_users_formula_is_known_before_the_shipped_ones(write):
    text = "formulas:\n  - $Z=\\frac{K}{x+Y}$\n  - f=Ma"
    spoken = Language(write("mine.yaml", text))
    assert latex("зет равно ка на игрек плюс икс", spoken) == r"Z=\frac{K}{Y+x}"
    assert latex("эф равно эм а", spoken) == "f=Ma"


def test_every_shipped_formula_compiles_and_finds_itself(tmp_path):
    formulas = language().formulas
    syllabus = Syllabus(formulas)
    assert len(set(formulas)) == len(formulas) > 300
    assert [one for one in formulas if not any(syllabus.matches(read_latex(one)))] == []
    assert_compiles(formulas, tmp_path)


PIECES = ["{", "}", "(", "]", "|", "^", "_", "'", "x", "12", r"\frac", r"\sqrt", r"\begin{cases}"]


@given(st.lists(st.sampled_from(PIECES), max_size=12), st.sampled_from([1, 400]))
def test_any_latex_is_read_without_an_error(pieces, times):
    items = read_latex(" ".join(pieces) * times)
    assert spelled(items) == spelled(read_latex("\\, ".join(pieces) * times))
