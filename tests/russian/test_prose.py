"""How dictated words are written, and how they are found again."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from slukh.desktop.writing.finding import find
from slukh.russian.prose import joined, pieces_of


def dictated(*utterances, before=""):
    text = before
    for said in utterances:
        text += joined(pieces_of(said), text, "", is_prose=True)
    return text


@pytest.mark.parametrize(
    ("said", "written"),
    [
        ("привет запятая как дела вопросительный знак", "Привет, как дела?"),
        ("да точка новая строка нет новый абзац может быть", "Да.\nНет\n\nМожет быть"),
        ("он сказал двоеточие открыть кавычки иду закрыть кавычки", "Он сказал: «иду»"),
        ("моя точка зрения точка с запятой буквально точка", "Моя точка зрения; точка"),
        ("еду в москву к ивану", "Еду в Москву к Ивану"),
        ("нас было двадцать пять", "Нас было 25"),
        ("через два дня", "Через два дня"),
        ("один из нас", "Один из нас"),
        ("скидка пять процентов", "Скидка 5 процентов"),
        ("пятого марта две тысячи двадцать шестого года", "5 марта 2026 года"),
        ("в первый раз", "В первый раз"),
        ("встреча в десять тридцать", "Встреча в 10:30"),
        ("код четыре ноль семь один", "Код 4071"),
        ("три целых пять сотых", "3,05"),
        ("сто двадцать тысяч триста рублей", "120300 рублей"),
    ],
)
def test_signs_digits_spaces_and_capitals(said, written):
    assert dictated(said) == written


PARTS = st.sampled_from(["мама", "мыла раму", "точка", "запятая", "новая строка", "тире", "дефис"])


@given(st.lists(PARTS, min_size=1, max_size=8))
def test_where_the_speaker_pauses_does_not_change_the_text(parts):
    assert dictated(*parts) == dictated(" ".join(parts))


def test_text_in_the_middle_gets_a_space_on_both_sides():
    assert joined(["очень"], "Это", "х", is_prose=True) == " очень "
    assert joined(["очень"], "Это ", ".", is_prose=True) == "очень"
    assert joined(["да"], "", "", is_prose=False) == "да"


@pytest.mark.parametrize(
    ("said", "text", "found"),
    [
        ("еще раз", "Ещё раз, и всё", "Ещё раз"),
        ("двадцать пять", "нас было 25 человек", "25"),
        ("привет мир", "Привет, мир!", "Привет, мир"),
        ("кот", "котлета и код", "код"),
        ("кот", "кот и код", "кот"),
        ("что бы", "ушёл, чтобы вернуться", "чтобы"),
        ("дом", "домик у дороги", None),
        ("двенадцать", "их 13", None),
    ],
)
def test_words_are_found_however_they_were_spelled(said, text, found):
    span = find(said, text, len(text))
    assert (span and text[slice(*span)]) == found


def test_the_place_before_the_caret_goes_first():
    assert [find("да", "да да да", caret) for caret in (0, 5, 8)] == [(0, 2), (3, 5), (6, 8)]
