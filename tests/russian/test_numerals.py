from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from slukh.russian.endings import are_forms
from slukh.russian.numerals import LARGEST, goes_on, numeral_words, spell, value_of
from slukh.russian.spelling import plain_spelling


@given(st.integers(0, LARGEST) | st.integers(0, 2_000))
def test_a_numbers_words_make_that_number_and_stay_together(number):
    for words in spell(number)[:8]:
        values = [numeral_words()[plain_spelling(word)][0] for word in words]
        assert value_of(values) == number
        assert all(goes_on(*pair) for pair in pairwise(values))


@pytest.mark.parametrize("pair", [(2, 40), (1, 2), (12, 5), (20, 15), (20, 0), (100, 200)])
def test_these_are_two_numbers(pair):
    assert not goes_on(*pair)


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("лампа", "лампу", True),
        ("спальня", "спальне", True),
        ("новый", "новую", True),
        ("сохранить", "сохрани", True),
        ("включен", "выключен", False),
        ("стол", "столб", False),
        ("да", "до", False),
    ],
)
def test_forms_of_one_word_differ_only_in_an_ending(first, second, expected):
    assert are_forms(first, second) is expected
