"""Times, durations, ordinals, decimals, steps, and the cases of names."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from slukh import InputError, Vocabulary
from slukh.graph.vocabulary import reloaded, replacing
from slukh.russian.numerals import nominative
from slukh.russian.ordinals import spell_ordinal
from tests.recordings import typed


@pytest.fixture(scope="module")
def slot(tmp_path_factory):
    folder, known = tmp_path_factory.mktemp("slots"), {}

    def value(definition, text):
        if definition not in known:
            (folder / "v.yaml").write_text(
                f"commands: {{it: '{{x}}'}}\nslots:\n  x: {definition}", encoding="utf-8"
            )
            known[definition] = Vocabulary(folder / "v.yaml")
        [event] = typed(known[definition], text)
        return None if event == "not_in_vocabulary" else event[1]["x"]

    return value


@pytest.mark.parametrize(
    ("text", "time"),
    [
        ("семь ноль пять", "07:05"),
        ("восемнадцать часов сорок минут", "18:40"),
        ("двадцать один час одна минута", "21:01"),
        ("двадцать два", "22:00"),
        ("двадцать ноль два", "20:02"),
        ("двадцать три ноль ноль", "23:00"),
        ("ноль семь тридцать", "07:30"),
        ("ноль ноль пять", "00:05"),
        ("семи тридцати", "07:30"),
        ("час дня", "13:00"),
        ("одиннадцать дня", "11:00"),
        ("двенадцать часов дня", "12:00"),
        ("двенадцать ночи", "00:00"),
        ("одиннадцать ночи", "23:00"),
        ("два ночи", "02:00"),
        ("семь сорок вечера", "19:40"),
        ("полвосьмого", "07:30"),
        ("половине первого", "12:30"),
        ("полпервого ночи", "00:30"),
        ("десять минут шестого", "05:10"),
        ("без четверти восемь вечера", "19:45"),
        ("без пяти час", "12:55"),
        ("полночь", "00:00"),
        ("7:05", "07:05"),
        ("двадцать пять", None),
        ("семь шестьдесят", None),
        ("двадцать утра", None),
    ],
)
def test_clock_time(slot, text, time):
    assert slot("{time: true}", text) == time


@given(st.integers(0, 23), st.integers(0, 59))
def test_every_time_can_be_said_in_figures(slot, hour, minute):
    words = [*nominative(hour), *["ноль"] * (minute < 10), *nominative(minute)]
    assert slot("{time: true}", " ".join(words)) == f"{hour:02}:{minute:02}"


@pytest.mark.parametrize(
    ("text", "seconds"),
    [
        ("пять минут", 300),
        ("минуту", 60),
        ("полчаса", 1_800),
        ("полторы минуты", 90),
        ("два с половиной часа", 9_000),
        ("час и двадцать минут пять секунд", 4_805),
        ("девяносто секунд", 90),
        ("пять", None),
        ("пять минут два часа", None),
    ],
)
def test_duration(slot, text, seconds):
    assert slot("{duration: true}", text) == seconds


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("третье", 3),
        ("двадцатого", 20),
        ("сороковую", 40),
        ("сто двадцать третьей", 123),
        ("двухтысячный", 2000),
        ("две тысячи двадцать шестом", 2026),
        ("21-е", 21),
        ("три", None),
        ("двадцатое первое", None),
    ],
)
def test_ordinal(slot, text, number):
    assert slot("{ordinal: [1, 2100]}", text) == number


@given(st.integers(0, 9_999))
def test_an_ordinal_slot_takes_just_the_numbers_in_it(slot, number):
    heard = slot("{ordinal: [17, 2043]}", " ".join(spell_ordinal(number)[1]))
    assert heard == (number if 17 <= number <= 2043 else None)


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("два и пять", 2.5),
        ("две целых пять десятых", 2.5),
        ("ноль целых пять сотых", 0.05),
        ("три точка ноль пять", 3.05),
        ("три запятая четырнадцать", 3.14),
        ("минус ноль и пять", -0.5),
        ("полтора", 1.5),
        ("двадцать два с половиной", 22.5),
        ("семь", 7),
        ("36,6", 36.6),
        ("сорок и один", None),
        ("минус один и шесть", None),
    ],
)
def test_decimal(slot, text, number):
    heard = slot("{decimal: [-1.5, 40]}", text)
    assert (heard, type(heard)) == (number, type(number))


@given(st.integers(-120, 1_300))
def test_a_step_leaves_out_the_numbers_between(slot, number):
    heard = slot("{range: [-100, 1200], step: 7}", str(number))
    assert heard == (number if number in range(-100, 1201, 7) else None)


def test_a_step_may_be_a_fraction(slot):
    heard = [slot("{range: [16, 30], step: 0.5}", text) for text in ("21,5", "21", "21,3", "30,5")]
    assert heard == [21.5, 21, None, None]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("Спальня", "спальне"),
        ("Анна Петрова", "Анне Петровой"),
        ("Петров Иван Ильич", "Петрову Ивану Ильичу"),
        ("Саша Белая", "Сашу Белую"),
        ("Ольга Ким", "Ольге Ким"),
        ("Тётя Маша", "тёте Маше"),
        ("Гостиная", "гостиной"),
        ("Сад", "саду"),
        ("Настольная лампа", "настольную лампу"),
        ("Лампа у двери", "лампой у двери"),
        ("Яндекс Станция", "Яндекс станцию"),
        ("2 этаж", "втором этаже"),
    ],
)
def test_a_name_is_heard_in_any_case_and_given_as_written(slot, name, text):
    assert slot(f"[{name}, Балкон]", text) == name
    assert slot(f"{{values: [{name}, Балкон], inflect: false}}", text) is None


def test_what_is_written_wins_over_a_case_of_something_else(slot, write):
    assert slot("[Александр, Александра]", "Александра") == "Александра"
    path = write("v.yaml", "commands: {a: 'режим {x}', b: режим записи}\nslots: {x: [запись]}")
    assert typed(path, "режим записи", "режим записью") == [("b", {}), ("a", {"x": "запись"})]


def test_a_value_may_have_in_and_out(slot):
    values = "[{in: 'красн(ый|ым)', out: red}, {in: [синий, голубой], out: 3}, белый]"
    assert [slot(values, text) for text in ("красным", "голубой", "белый")] == ["red", 3, "белый"]


@pytest.mark.parametrize(
    ("definition", "message"),
    [
        ("{time: false}", "write `time: true`"),
        ("{time: true, step: 5}", "`step` goes with `range` or `decimal` only"),
        ("{ordinal: [1, 10000]}", "from 0 to 9,999"),
        ("{range: [1, 9], step: 0}", "a step is over zero"),
        ("{range: [1, 9], step: много}", "`step` must be a number"),
        ("{decimal: [0, 0.001]}", "at most two decimals"),
        ("{range: [0, 999999999], step: 3}", "limit of 10,000 steps"),
        ("{decimal: [0, 999999999]}", "limit of 10,000 steps"),
        ("[{in: да}]", "needs `in`, what is said, and `out`"),
    ],
)
def test_a_bad_slot_is_refused_with_its_line(slot, definition, message):
    with pytest.raises(InputError, match=f"line 3: .*{re.escape(message)}"):
        slot(definition, "да")


@pytest.fixture
def windows(write):
    text = "commands: {go: 'окно {title}', stop: стоп}\nslots: {title: [Почта], n: {range: [1, 2]}}"
    return Vocabulary(write("v.yaml", text))


def test_new_values_replace_the_old_in_a_new_vocabulary(windows):
    other = windows.with_values("title", {"Браузер": 7}).with_values("title", {"Анна Петрова": 8})
    texts = "окно Анны Петровой", "окно браузер", "окно почта", "стоп"
    gone = "not_in_vocabulary"
    assert typed(other, *texts) == [("go", {"title": 8}), gone, gone, ("stop", {})]
    assert typed(windows, "окно почта") == [("go", {"title": "Почта"})]
    assert typed(replacing(other, reloaded(other)), texts[0]) == [("go", {"title": 8})]
    assert typed(windows.with_values("title", []), "окно", "стоп") == [gone, ("stop", {})]


@given(st.lists(st.text("да ({[|<>]})+*\\5й-Z文🙂\0\u0301", max_size=12), max_size=4))
def test_any_text_may_be_a_value_and_none_is_a_template(tmp_path_factory, junk):
    path = tmp_path_factory.getbasetemp() / "titles.yaml"
    path.write_text("commands: {go: '{title}'}\nslots: {title: {supplied: true}}", encoding="utf-8")
    title = "[Отчёт|план] — 文件 🙂"
    vocabulary = Vocabulary(path).with_values("title", [*junk, title])
    assert typed(vocabulary, "отчёт план", "план") == [
        ("go", {"title": title}),
        "not_in_vocabulary",
    ]


@pytest.mark.parametrize(
    ("name", "values", "message"),
    [
        ("titel", [], "Did you mean title?"),
        ("n", ["раз"], "no slot of values 'n'"),
        ("title", "Почта", "a list of texts or a dict"),
        ("title", [5], "must be a string"),
        ("title", {"Почта": None}, "must stand for a string, a number or a bool"),
        ("title", iter(lambda: "да", None), "limit of 20,000 values"),
    ],
)
def test_bad_values_are_refused(windows, name, values, message):
    with pytest.raises(InputError, match=re.escape(message)):
        windows.with_values(name, values)


PEOPLE = ["Александр", "Александра", "Евгений", "Евгения", "Любовь", "Иванов", "Иванова", "Роман"]


@pytest.mark.parametrize(
    ("before", "said", "who"),
    [
        ("позвони", "Александру", "Александр"),
        ("позвони", "Александре", "Александра"),
        ("позвони", "Евгению", "Евгений"),
        ("позвони", "Евгении", "Евгения"),
        ("позвони", "Любови", "Любовь"),
        ("позвони", "Иванову", "Иванов"),
        ("позвони", "Александра", "Александра"),
        ("набери", "Александру", "Александра"),
        ("набери", "Александра", "Александр"),
        ("набери срочно", "Евгению", "Евгения"),
        ("набери", "Романа", "Роман"),
        ("напиши письмо", "Евгению", "Евгений"),
        ("сообщение", "Александре", "Александра"),
        ("письма от", "Евгения", "Евгений"),
        ("заметка об", "Александре", None),
        ("открой контакт", "Александра", "Александра"),
        ("вызови друга", "Александру", None),
    ],
)
def test_the_case_picks_the_person_or_is_ambiguous(before, said, who):
    given = {"commands": {"c": before + " {who}"}, "slots": {"who": PEOPLE}}
    assert typed(given, f"{before} {said}") == [("c", {"who": who}) if who else "ambiguous"]
