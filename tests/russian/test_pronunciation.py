import pytest
from hypothesis import given
from hypothesis import strategies as st

from slukh.russian.generalized import CLASSES, VOWELS_AND_CONSONANTS
from slukh.russian.phonemes import PHONEMES
from slukh.russian.pronunciation import ANY_WORD, pronounce, write


def said(word, **context):
    return [write(way) for way in pronounce(word, **context)]


@pytest.mark.parametrize(
    ("word", "sounds"),
    [
        ("молоко+", "малакО"),
        ("код", "кОт"),
        ("дождь", "дОшт'"),
        ("сде+лать", "зд'Элат'"),
        ("вокза+л", "вагзАл"),
        ("ло+дка", "лОтка"),
        ("твой", "твОй"),
        ("вверх", "в'Эрх"),
        ("вста+вить", "фстАв'ит'"),
        ("кра+сного", "крАснава"),
        ("мно+го", "мнОга"),
        ("сего+дня", "с'ивОдн'ь"),
        ("учи+ться", "учИца"),
        ("со+лнце", "сОнцэ"),
        ("ле+стница", "л'Эсн'ица"),
        ("здра+вствуй", "здрАствуй"),
        ("сча+стье", "щАст'йи"),
        ("съешь", "сйЭш"),
        ("семья+", "с'им'йА"),
        ("ёлка", "йОлка"),
        ("жизнь", "жЫзн'"),
        ("цирк", "цЫрк"),
        ("ка+сса", "кАса"),
        ("мя+гкий", "м'Ахк'ий"),
        ("что", "штО"),
        ("коне+чно", "кан'Эшна"),
        ("бульо+н", "бул'йОн"),
        ("де+тский", "д'Эцк'ий"),
    ],
)
def test_word_is_pronounced_by_the_rules_of_orthoepy(word, sounds):
    assert said(word) == [sounds]


def test_every_stress_is_tried_where_none_is_marked():
    assert said("замок") == ["зАмак", "замОк"]


def test_stressed_ye_may_be_yo_unless_it_is_marked():
    assert "О" in pronounce("все")[0][-1]
    assert "О" not in pronounce("все+")[0][-1]


def test_last_consonant_follows_the_next_word():
    assert said("в", before="окно") == ["в"]
    assert said("в", before="конец") == ["ф"]
    assert said("с", before="другом") == ["з"]
    assert said("раз", before="окно") == ["рАс"]
    assert set(pronounce("раз", before=ANY_WORD)[0][-1]) == {"с", "з"}


@given(st.text("абвгдеёжзийклмнопрстуфхцчшщъыьэюя", max_size=12), st.sampled_from("аеёиоуыэюя"))
def test_any_letters_give_known_phonemes(letters, vowel):
    for word in (letters + vowel, vowel + letters):
        ways = pronounce(word)
        assert len({len(way) for way in ways}) == 1
        assert {p for way in ways for sound in way for p in sound} <= set(PHONEMES[1:])


@pytest.mark.parametrize(
    ("word", "classes", "vowels"),
    [
        ("пара", ["пvрv"], ["пара"]),
        ("газета", ["vпv"], ["мамапа"]),
        ("отстать", ["vпшпvп"], ["апшпап"]),
        ("алмаз", ["vш"], ["амаш"]),
        ("форма", ["xvрv"], ["xарма"]),
        ("чай", ["шv", "пшv"], ["шам", "пшам"]),
    ],
)
def test_generalized_transcriptions_follow_the_paper(word, classes, vowels):
    assert CLASSES.transcribe(pronounce(word)[0]) == classes
    assert VOWELS_AND_CONSONANTS.transcribe(pronounce(word)[0]) == vowels


def test_x_matches_any_sibilant_or_pause():
    assert {"ф", "х", "с", "ш", "к", "т"} <= set(CLASSES.widen(("ф",)))
    assert "а" not in CLASSES.widen(("ф",))
