"""The language's words, and the user's additions to them."""

import pytest

import slukh
from slukh.formula.language.phrases import Language
from slukh.formula.language.typed import utterances_of
from tests.formula.formulas import language, latex


@pytest.mark.parametrize(
    "name",
    [
        "натуральному логарифму",
        "натуральным логарифмом",
        "натуральных логарифмов",
        "логарифма натурального",
    ],
)
def test_every_case_form_is_known(name):
    assert latex(f"{name} игрека") == r"\ln y"


def test_a_declined_word_keeps_its_stress():
    assert language().pronounced["синусом",] == ("си+нусом",)
    assert language().pronounced["шестого",] == ("шесто+го",)


def test_a_users_file_adds_symbols_and_wins_over_the_shipped_ones(write):
    text = "letters:\n  ħ: {latex: '\\hbar', say: аш с чертой}\n  y: у\nediting:\n  undo: назад"
    assert latex("аш с чертой у аш назад", Language(write("mine.yaml", text))) == r"\hbar y"


def test_it_adds_units_and_entries_of_several_symbols(write):
    text = "units: {пк: парсек*}\nconstants:\n  kB: {latex: 'k_{B}', say: постоянная* больцмана}"
    spoken = Language(write("mine.yaml", text))
    assert latex("трём парсекам в секунду", spoken) == r"3\,\text{пк/с}"
    assert latex("два на постоянную больцмана в кубе", spoken) == r"\frac{2}{{k_{B}}^{3}}"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("letters:\n  ħ: аш с чертой", "line 2: 'ħ' is not a whole piece of LaTeX"),
        ("letters:\n  x: {latex: '^', say: скоба}", "not a whole piece"),
        ("letters:\n  x: {latex: 'k_{B', say: скоба}", "not a whole piece"),
        ("letters:\n  x: {latex: 'a$b', say: скоба}", "not a whole piece"),
        ("letters:\n  x: {latex: x}", "needs a phrase"),
        ("letters:\n  x: ex", "in Cyrillic"),
        ("letters:\n  x: ['[икс]']", "must have a word"),
        ("units:\n  м: метров*", "in the nominative"),
        ("numbers:\n  много: куча", "must be a number"),
        ("editing:\n  undu: назад", "Did you mean undo"),
        ("formulas: ['x_{1']", "with its braces closed"),
        ("version: 4", "Upgrade Slukh"),
    ],
)
def test_a_mistake_in_that_file_is_named(write, text, message):
    with pytest.raises(slukh.InputError, match=message):
        Language(write("mine.yaml", text))


@pytest.mark.parametrize(
    ("word", "hint"),
    [("косинос", "mean косинус"), ("тридцатка", "mean тридцат"), ("курица", "Write it as")],
)
def test_a_word_is_suggested_only_if_it_is_near(word, hint):
    with pytest.raises(slukh.InputError, match=hint):
        utterances_of(word, language())
