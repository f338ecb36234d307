"""Undo, the cursor, replacing, choosing a reading, and sleep. A full stop ends an utterance."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from slukh.formula.dictation import Dictation
from slukh.formula.editing.refusals import RefusedError
from slukh.formula.language.tokens import Word
from slukh.formula.writing.latex import to_latex
from slukh.formula.writing.plain_text import to_text
from tests.formula.formulas import cases, editor_after, language, latex
from tests.formula.test_writing import assert_valid

EDITS = r"""
тэ больше или равно отмена меньше одного | t<1
тэ плюс один отмена отмена повтор два | t+2
тэ плюс сорок два отмена три | t+43
тэ в пятой степени отмена плюс корень из отмена один | t+1
тэ плюс один очистить всё эс | s
тэ плюс один очистить отмена | t+1
тэ в отмена плюс один | t+1
тэ открыть. отмена. плюс один | t+1
тэ. плюс эс в кубе. отмени фразу | t
тэ. плюс эс. минус два. отмени фразу. отмени фразу. повтор | t+s
тэ плюс эс. замени эс на ку. отмени фразу | t+s
тэ плюс тэ. замени тэ на эс | t+s
тэ плюс тэ. замени все тэ на два эс | 2s+2s
корень из икса. замени икс на игрек. плюс один | \sqrt{y}+1
тэ умножить на эс. замени умножить на на плюс | t+s
тэ плюс двадцать пять. замени двадцать пять на сорок | t+40
тэ плюс эс. замени. эс на. ку | t+q
тэ равно двум. влево. влево. плюс. три | t+3=2
тэ равно двум. в начало. три. в конец. эс | 3t=2s
тэ плюс эс. курсор после тэ в квадрате | t^{2}+s
тэ плюс эс плюс ку. курсор после эс. отмена. отмена | t+q
тэ плюс эс. курсор перед эс. корень из | t+\sqrt{s}
тэ на эс плюс один. второй вариант. равно нулю | \frac{t}{s+1}=0
тэ на эс плюс один. второй вариант. третий вариант | t\cdot s+1
тэ на эс плюс один. третий вариант. первый вариант | \frac{t}{s}+1
тэ на эс плюс один. второй вариант. замени тэ на ку. в начало. два | \frac{2q}{s+1}
тэ. стоп диктовка. плюс два. отмена. продолжить диктовку. минус один | t-1
"""


@pytest.mark.parametrize(("text", "expected"), cases(EDITS))
def test_an_edit_gives_its_formula(text, expected):
    assert latex(text) == expected


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("отмена", "nothing to take back"),
        ("тэ повтор", "nothing was taken back"),
        ("тэ второй вариант", "no such reading"),
        ("тэ замени эс на ку", "has no «эс»"),
        ("тэ плюс эс замени эс на равно", "an operand is missing"),
        ("тэ вправо", "at the edge"),
        ("тэ равно двум влево влево плюс. в конец", "missing at the cursor"),
    ],
)
def test_one_that_cannot_be_made_says_why(text, reason):
    with pytest.raises(RefusedError, match=reason):
        editor_after(text)


def said(dictation, text):
    return dictation.say([Word(word) for word in text.split()])


def test_an_utterance_is_taken_whole_or_not_at_all():
    emitted = []
    dictation = Dictation(language(), emitted.append)
    said(dictation, "три")
    view = said(dictation, "плюс эс готово равно десять")
    assert (to_latex(view.formula), emitted) == ("3", [])
    assert "None of «плюс эс готово равно десять» was taken" in view.notes[0]


def test_a_formula_with_a_hole_is_finished_only_after_a_warning():
    emitted = []
    dictation = Dictation(language(), emitted.append)
    assert "has a hole" in said(dictation, "тэ плюс готово").notes[0]
    assert emitted == []
    said(dictation, "готово")
    assert list(map(to_latex, emitted)) == ["t+"]


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("тэ в кубе", "t³▮"),
        ("тэ плюс", "t + ▮"),
        ("открыть скобку тэ", "(t▮)"),
        ("открыть скобку тэ закрыть скобку", "(t)▮"),
        ("тэ плюс эс влево", "t + ▮s"),
        ("тэ равно эс влево влево минус", "t − ▮ = s"),
    ],
)
def test_the_cursor_is_where_the_next_symbol_goes(text, shown):
    assert to_text(said(Dictation(language(), print), text).formula, marks=True) == shown


def by_kind():
    kinds = {}
    for phrase, meanings in language().phrases.items():
        for symbol in meanings:
            kinds.setdefault(symbol.kind, []).append(phrase)
    return kinds


# By kind, or most phrases would be ordinals and units.
KINDS = by_kind()
kinds = st.sampled_from([*KINDS, *["letter", "numeral", "sign"] * 25])
phrases = kinds.flatmap(lambda kind: st.sampled_from(KINDS[kind]))


@settings(max_examples=150)
@given(st.lists(phrases, min_size=8, max_size=30))
def test_any_phrases_give_a_valid_formula_and_a_refusal_changes_nothing(spoken):
    dictation = Dictation(language(), assert_valid)
    for phrase in spoken:
        before, view = dictation.editor, said(dictation, " ".join(phrase))
        assert (dictation.editor is before) == any("None of" in note for note in view.notes)
        assert to_text(view.formula, marks=True).count("▮") == 1
    for reading in dictation.editor.draft.readings:
        assert_valid(reading.tree)
