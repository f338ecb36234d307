import pytest

from slukh import InputError
from slukh.russian.reading import mend_look_alikes, read


def readings(token, *, shouted=False):
    return [" ".join(words) for words in read(token, {}, shouted=shouted)]


@pytest.mark.parametrize("token", ["за+мок", "за\u0301мок", "з+амок", "«ЗА+МОК»!"])
def test_stress_is_marked_in_any_usual_way(token):
    assert readings(token, shouted=True) == ["за+мок"]


@pytest.mark.parametrize(
    ("token", "expected"),
    [
        ("ЖКХ", "жэ ка ха"),
        ("жкх", "жэ ка ха"),
        ("США", "сэ шэ а"),
        ("МГУ", "эм гэ у"),
        ("ВУЗ", "вуз"),
        ("б", "бэ"),
        ("PDF", "пи ди эф"),
        ("pdf", "пэ дэ эф"),
        ("USB", "ю эс би"),
        ("Firefox", "фаерфокс"),
        ("Skype", "скайп"),
        ("zoom", "зум"),
        ("Telegram", "телеграм"),
        ("café", "кейф"),
        ("mp3", "эм пэ три"),
        ("c", "с"),
        ("кто-то", "ктото"),
        ("из-за", "из за"),
        ("об'ект", "объект"),
        ("25", "двадцать пять"),
        ("25", "двадцати пяти"),
        ("1984", "тысяча девятьсот восемьдесят четыре"),
        ("2000", "две тысячи"),
        ("007", "ноль ноль семь"),
        ("2,5", "два и пять"),
        ("50%", "пятьдесят процентов"),
    ],
)
def test_token_has_the_reading_that_people_use(token, expected):
    assert expected in [reading.replace("+", "") for reading in readings(token)]


def test_capitals_throughout_mark_no_abbreviation():
    assert readings("СТОП", shouted=True) == readings("стоп")
    assert readings("ТРИ", shouted=True) == ["три"]


@pytest.mark.parametrize(
    "token", ["日本", "сіль", "ъь", "ст+п", "12345-й", "🙂", "бвгджзклм", "а" * 61]
)
def test_what_cannot_be_pronounced_is_refused_by_name(token):
    with pytest.raises(InputError, match=token[:2].replace("+", "")):
        readings(token)


def test_latin_look_alikes_are_mended_only_inside_cyrillic_words():
    assert mend_look_alikes("coxpaнить copy PDFку Bвoд") == "сохранить copy PDFку Ввод"
