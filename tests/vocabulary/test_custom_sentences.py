"""A home's own sentences, triggers and names: Slukh hears what that Home Assistant understands."""

import pytest

from slukh import Vocabulary
from slukh.graph.vocabulary import grammar_of, home_vocabulary
from slukh.vocabulary.home import Home
from tests.homes import Assist, misheard_by_assist, misheard_by_slukh, own_home
from tests.recordings import typed


@pytest.fixture(scope="module")
def sides(tmp_path_factory):
    home = own_home(folder := tmp_path_factory.mktemp("custom_sentences"))
    return Assist(home, folder), home_vocabulary(home, str(folder))


@pytest.mark.parametrize("misheard", [misheard_by_assist, misheard_by_slukh])
def test_each_side_understands_the_phrases_of_the_other(sides, misheard):
    assert len([*misheard(*sides, 100, seed=7)]) <= 1


@pytest.mark.parametrize(
    ("words", "command", "slots"),
    [
        ("полей грядки", "Water", {}),
        ("запали чайник", "HassTurnOn", {"name": "Чайник"}),
        ("краска лиловый", "Paint", {"color": "lilac"}),
        ("краска красный", "Paint", {"color": "red"}),
        ("добавь рис в список покупок", "HassShoppingListAddItem", {"item": "рис"}),
        ("сцена номер семь", "сцена номер {1..9:n}", {"n": 7}),
        ("включи ленту третий этаж", "HassTurnOn", {"name": "Лента 3 этаж"}),
        ("включи котёл триста восемьдесят вольт", "HassTurnOn", {"name": "Котёл 380В"}),
        ("включи тэвэ-тюнер", "HassTurnOn", {"name": "ТВ-тюнер"}),
        ("включи тэ вэ тюнер", "HassTurnOn", {"name": "ТВ-тюнер"}),
    ],
)
def test_what_the_home_adds_is_heard(sides, words, command, slots):
    assert typed(sides[1], words) == [(command, slots)]


def test_a_trigger_may_leave_its_wildcard_out():
    vocabulary = home_vocabulary(Home(triggers=("насвисти [{what}]",)), None)
    assert [slots for _, slots in typed(vocabulary, "насвисти", "насвисти вальс")] == [
        {},
        {"what": "вальс"},
    ]


def test_a_file_that_home_assistant_passes_over_is_named(tmp_path):
    home = own_home(tmp_path)
    text = "language: ru\nintents: {Sing: {data: [{sentences: [спой песенку]}]}}"
    (tmp_path / "ru/sing.yml").write_text(text, encoding="utf-8")
    (tmp_path / "ru/empty.yaml").write_text("# nothing yet\n", encoding="utf-8")
    vocabulary = home_vocabulary(home, str(tmp_path))
    assert "Sing" not in vocabulary.commands
    notices = " ".join(grammar_of(vocabulary).definition.notices)
    assert "sing.yml: left out" in notices
    assert "empty.yaml: left out" in notices


@pytest.mark.parametrize(
    ("phrase", "words", "is_heard"),
    [
        ("лампа 60 Вт", "лампа шестьдесят ватт", True),
        ("взвесь 2кг", "взвесь два килограмма", True),
        ("свет 1 комната", "свет первая комната", True),
        ("повтори 2 раза", "повтори второго раза", False),
        ("витамин В", "витамин вольт", False),
    ],
)
def test_a_number_is_read_with_its_unit_or_noun_in_any_vocabulary(phrase, words, is_heard):
    assert (typed(Vocabulary([phrase]), words) != ["not_in_vocabulary"]) == is_heard
