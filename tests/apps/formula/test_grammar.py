"""Words to formulas, with no audio."""

import copy
import re
from functools import cache
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from latex2mathml.converter import convert
from matplotlib.mathtext import MathTextParser
from pylatexenc.latexwalker import LatexWalker

import slukh
from slukh.apps.formula.dictation import Dictation
from slukh.apps.formula.editor import EDITS, Editor, Refused
from slukh.apps.formula.language import Language
from slukh.apps.formula.latex import to_latex
from slukh.apps.formula.mathml import to_mathml
from slukh.apps.formula.plain_text import to_text
from slukh.russian.numerals import spell

language = cache(Language)


def dictate(text, spoken=None):
    spoken = spoken or language()
    return Dictation(spoken, lambda _: None).say(spoken.split(text))


CASES = r"""
тэ в кубе минус семь тэ меньше или равно пяти | t^{3}-7t\le5
семьсот сорок тысяч двести один | 740201
два три | 23
двенадцать запятая ноль ноль семь | 12{,}007
три целых пять сотых | 3{,}05
две третьих плюс одна целая одна вторая | \frac{2}{3}+1\frac{1}{2}
два в степени минус ка плюс три | 2^{-k}+3
два в степени открыть скобку ка минус эм закрыть скобку | 2^{k-m}
два в степени начало ка минус эм конец плюс один | 2^{k-m}+1
е в степени минус тэ в квадрате | e^{-t^{2}}
игрек в квадрате индекс эн | y_{n}^{2}
игрек первое в пятой степени | y_{1}^{5}
пять разделить на зет индекс два плюс один | \frac{5}{z_{2}}+1
три эм поделить на эн факториал | \frac{3m}{n!}
открыть скобку у плюс вэ закрыть скобку пополам | \frac{u+v}{2}
дробь пэ знаменатель ку минус один равно нулю | \frac{p}{q-1}=0
дробь минус бэ плюс минус корень из дэ большое знаменатель два а | \frac{-b\pm\sqrt{D}}{2a}
корень из трёх тэ | \sqrt{3}t
начало корня один минус открыть скобку тэ плюс один конец корня | \sqrt{1-(t+1)}
корень степени ка из восьми плюс кубический корень из тэ | \sqrt[k]{8}+\sqrt[3]{t}
открыть фигурную скобку один запятая а | \{1,a\}
начало модуля тэ минус пять конец модуля меньше эпсилон | |t-5|<\varepsilon
один разделить на косинус два фи | \frac{1}{\cos2\varphi}
логарифм по основанию два эн минус логарифм эм по основанию три | \log_{2}n-\log_{3}m
жэ от тэ запятая эс минус один | g(t,s)-1
большое дельта тэ плюс бета заглавная | \Delta t+B
би плюс си минус борис плюс Ксения | b+c-b+x
интеграл от тэ дэ тэ | \int t\,dt
интеграл от минус пи до двух пи эф от тэ дэ тэ | \int_{-\pi}^{2\pi}f(t)\,dt
интеграл от нуля до двадцати два тэ дэ тэ | \int_{0}^{20}2t\,dt
сумма от эн равно нулю до бесконечности ку в степени эн | \sum_{n=0}^{\infty}q^{n}
произведение по и от одного до эм а итое | \prod_{i=1}^{m}a_{i}
предел при тэ стремящемся к нулю синус тэ разделить на тэ | \lim_{t\to0}\frac{\sin t}{t}
дэ эс по дэ тэ равно эс штрих от тэ | \frac{ds}{dt}=s'(t)
вторая производная игрек по тэ | \frac{d^{2}y}{dt^{2}}
частная производная у по тэ | \frac{\partial u}{\partial t}
тэ больше или равно отмена меньше одного | t<1
тэ плюс один отмена отмена повтор два | t+2
тэ плюс один очистить всё эс | s
тэ плюс один очистить отмена | t+1
тэ в отмена плюс один | t+1
дробь тэ в степени | \frac{t^{}}{}
"""


@pytest.mark.parametrize("case", CASES.strip().split("\n"))
def test_words_give_their_formula(case):
    text, latex = case.split(" | ")
    view = dictate(text)
    assert (to_latex(view.formula), view.notes) == (latex, ())


@given(st.integers(0, 999_999_999), st.integers(0, 50))
def test_any_number_in_any_case_is_read_back(number, way):
    ways = spell(number)
    assert to_latex(dictate(" ".join(ways[way % len(ways)])).formula) == str(number)


@pytest.mark.parametrize(
    ("before", "word", "reason"),
    [
        ("", "в квадрате", "an operand is missing"),
        ("тэ плюс", "умножить на", "an operand is missing"),
        ("тэ плюс", "плюс", "an operand is missing"),
        ("тэ", "закрыть скобку", "nothing of that kind is open"),
        ("открыть скобку", "закрыть скобку", "an operand is missing"),
        ("тэ", "знаменатель", "no fraction"),
        ("дробь тэ", "конец дроби", "no denominator"),
        ("тэ в кубе", "в квадрате", "a power already"),
        ("", "отмена", "nothing to take back"),
        ("тэ", "второй вариант", "no letter is in doubt"),
        ("корень из " * 40, "открыть скобку", "nested too deeply"),
        ("тэ " * 300, "тэ", "at most 300"),
    ],
    ids=lambda text: text[:20],
)
def test_what_cannot_follow_is_refused_and_changes_nothing(before, word, reason):
    after = dictate(f"{before} {word}")
    [note] = after.notes
    assert reason in note
    assert after.formula == dictate(before).formula


@cache
def by_kind():
    kinds = {}
    for phrase, symbol in language().phrases.items():
        kinds.setdefault(symbol.kind, []).append(phrase)
    return kinds


# By kind, or nine phrases in ten would be letters and numerals.
kinds = st.sampled_from([*by_kind(), *["letter", "numeral", "sign"] * 6])
phrases = kinds.flatmap(lambda kind: st.sampled_from(by_kind()[kind]))
words = st.sampled_from(sorted({(word,) for phrase in language().phrases for word in phrase}))


def assert_valid(tree):
    latex = to_latex(tree)
    LatexWalker(latex, tolerant_parsing=False).get_latex_nodes()
    convert(latex or "{}")
    # Matplotlib's parser is the strict one, but it takes no empty group, nor these short names.
    filled = re.sub(r"\\(le|ge|ne)(?![a-z])", r"\\\1q", latex.replace("{}", "{?}"))
    MathTextParser("path").parse(f"${filled or '?'}$")
    assert [latex.count(opening) for opening in "([{"] == [latex.count(c) for c in ")]}"]
    for marks in (False, True):
        math = ElementTree.fromstring(to_mathml(tree, marks=marks))
        counts = {"mfrac": 2, "mroot": 2, "msub": 2, "msup": 2, "msubsup": 3, "munderover": 3}
        assert all(len(e) == counts.get(e.tag.partition("}")[2], len(e)) for e in math.iter())
    assert to_text(tree, marks=True).count("▮") == 1


@settings(max_examples=250)
@given(st.lists(phrases | phrases | phrases | words, min_size=8, max_size=40))
def test_any_words_give_a_valid_formula_and_a_refusal_changes_nothing(said):
    editor = Editor(language())
    for word in (word for phrase in said for word in phrase):
        before, had_beginning = editor.tree, editor.pending
        outcomes = editor.say(word)
        if any(isinstance(outcome, Refused) for outcome in outcomes) and not had_beginning:
            assert editor.tree == before
    assert_valid(editor.tree)


@settings(max_examples=150)
@given(st.lists(phrases.filter(lambda p: language().phrases[p].kind not in EDITS), max_size=25))
def test_undo_restores_the_state_before_and_redo_the_one_after(said):
    editor, trees = Editor(language()), {}
    for word in (word for phrase in said for word in phrase):
        trees[len(editor.tokens)] = editor.tree
        editor.say(word)
        if editor.tokens and not editor.pending:
            other = copy.copy(editor)
            assert other.say("отмена") == []
            assert other.tree == trees[len(editor.tokens) - 1]
            assert other.say("повтор") == []
            assert other.tree == editor.tree


def test_every_phrase_of_the_language_is_valid_somewhere():
    for phrase, symbol in language().phrases.items():
        if symbol.sign and symbol.kind != "numeral":
            view = dictate(f"тэ {' '.join(phrase)} эс" + " большое" * (symbol.kind != "letter"))
            assert view.notes == ()
            assert_valid(view.formula)


def test_the_other_formats():
    tree = dictate(
        "дробь альфа плюс один знаменатель корень из тэ равно ка индекс два в кубе"
    ).formula
    assert to_text(tree) == "(α + 1)/√t = k₂³"
    math = ElementTree.fromstring(to_mathml(tree))
    assert [child.tag.partition("}")[2] for child in math[0]][:3] == ["mfrac", "mo", "msubsup"]
    assert "".join(math.itertext()) == "α+1t=k23"


def test_a_users_file_adds_symbols_and_wins_over_the_shipped_ones(write):
    text = "letters:\n  ħ: {latex: '\\hbar', say: аш с чертой}\n  y: у\nediting:\n  undo: назад"
    spoken = Language(write("mine.yaml", text))
    assert to_latex(dictate("аш с чертой у аш назад", spoken).formula) == r"\hbar y"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("letters:\n  ħ: аш с чертой", "line 2: 'ħ' is not one LaTeX symbol"),
        ("letters:\n  x: {latex: '^', say: скоба}", "is not one LaTeX symbol"),
        ("letters:\n  x: {latex: x}", "needs a phrase"),
        ("letters:\n  x: ex", "in Cyrillic"),
        ("letters:\n  x: ['[икс]']", "must have a word"),
        ("numbers:\n  1.5: полтора", "must be a whole number"),
        ("editing:\n  undu: назад", "Did you mean undo"),
        ("version: 2", "Upgrade Slukh"),
    ],
)
def test_a_mistake_in_that_file_is_named(write, text, message):
    with pytest.raises(slukh.InputError, match=message):
        Language(write("mine.yaml", text))
