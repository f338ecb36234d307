"""What people write in a vocabulary is heard as they meant it, or else is warned of."""

import pytest

import slukh
from slukh import InputError, Vocabulary
from tests import programs
from tests.offsets import at_each_offset
from tests.recordings import hear, join, spoken, verdicts


def said(source):
    return {phrase.spoken.replace("+", "") for phrase in Vocabulary(source).phrases(limit=200)}


def one_command(write, phrase, slots="{}"):
    return write("v.yaml", f"commands:\n  c: '{phrase}'\nslots: {slots}")


@pytest.mark.parametrize("written", ["-5", "−5", "–5", "(-5)", "«-5»", "-5°", "=-5"])
def test_a_dash_before_a_number_is_a_minus(written):
    assert all(" минус пят" in words for words in said([f"время {written}"]))


@pytest.mark.parametrize("written", ["Ту-154", "5-10", "5%-10%", "- 5", "--5"])
def test_other_dashes_are_not(written):
    assert not any("минус" in words for words in said([f"время {written}"]))


def test_a_minus_is_kept_before_a_slot_and_a_word_with_its_own_pronunciation(write):
    assert said(one_command(write, "время -{n}", "{n: [три]}")) == {"время минус три"}
    path = write("w.yaml", "commands: {c: время -5}\npronunciations: {5: пятёрка}")
    assert said(path) == {"время минус пятёрка"}


@pytest.mark.parametrize("values", ["[-10, -5, 0, 10]", "[−5, 0]"])
@at_each_offset
def test_a_negative_value_is_heard_only_with_its_minus(write, values):
    speech = join(1.0, "минус", 0.05, "пять", 1.0, "пять", 1.0)
    first, second = hear(one_command(write, "{n}", f"{{n: {values}}}"), speech)
    assert (first.slots, second.type) == ({"n": -5}, "rejection")


def test_a_number_and_its_negative_are_two_lines():
    assert Vocabulary(["время 5", "время -5"]).commands == ("время 5", "время -5")


@pytest.mark.parametrize(
    ("name", "reading"),
    [
        ("YouTube", "ютуб"),
        ("GitHub", "гитхаб"),
        ("iPhone", "айфон"),
        ("PowerPoint", "пауэрпойнт"),
        ("WiFi", "вайфай"),
        ("HDMI", "эйч ди эм ай"),
        ("HDMI", "аш ди эм ай"),
        ("NASA", "наса"),
        ("JPEG", "джей пи и джи"),
    ],
)
def test_a_latin_name_is_read_the_same_in_any_case(name, reading):
    assert reading in said([name])
    assert said([name]) == said([name.lower()]) == said([name.upper()]) == said([name.title()])


def test_capitals_and_look_alikes_inside_a_latin_name():
    assert any(words.startswith("ви эс ") for words in said(["VSCode"]))
    assert said(["Y\u043euTube"]) == said(["youtube"])
    assert "хдми" not in said(["HDMI"])


@pytest.mark.parametrize(
    ("lines", "text"),
    [
        (["сообщение удалено", "сообщёние удалено"], "сообщение удалено"),
        (["директория 5", "Директория пять"], "директория пять"),
    ],
)
@at_each_offset
def test_two_spellings_are_one_phrase_in_a_list_or_across_files(write, lines, text):
    for name, line in zip("ab", lines, strict=True):
        write(f"{name}.txt", line)
    both = write("v.yaml", f"include: [a.txt, b.txt]\nmodes: {{only: [{lines[1]}]}}")
    for source in (lines, both):
        assert verdicts(hear(source, spoken(text))) == lines[:1]
        assert Vocabulary(source).check() == []


@at_each_offset
def test_a_handler_may_name_either_spelling():
    app, handled = slukh.App(["директория 5", "директория пять"]), []
    app.on("директория 5", "директория пять")(handled.append)
    app.handle(*hear(["директория 5"], spoken("директория пять")))
    assert len(handled) == 1


def test_a_stress_mark_keeps_two_words_apart():
    assert Vocabulary(["все+", "всё"]).commands == ("все+", "всё")


@at_each_offset
def test_two_spellings_are_one_value_of_a_slot(write):
    path = one_command(write, "директория {n}", "{n: [5, пять, Пять]}")
    assert hear(path, spoken("директория пять"))[0].slots == {"n": 5}


@pytest.mark.parametrize("phrase", ["зажги ламп[a|у]", "зажги ламп(a|y)", "зажги л(a)мп(а|у)"])
def test_a_look_alike_is_mended_inside_brackets(write, phrase):
    assert said(one_command(write, phrase)) - {"зажги ламп"} == {"зажги лампа", "зажги лампу"}


@at_each_offset
def test_a_template_in_a_list_of_values_gives_the_form_that_was_said(write):
    path = one_command(write, "{what}", '{what: ["[режим] запис(ь|и)", пауза]}')
    events = hear(path, spoken("запись", "режим записи"))
    assert [event.slots["what"] for event in events] == ["запись", "режим записи"]
    assert {event.explanation.runner_up for event in events} <= {None, "пауза"}


@pytest.mark.parametrize(
    ("phrase", "sign"),
    [
        ("найди *", "'*'"),
        ("(алло|ало)+", "'+'"),
        ("(да|нет) (стоп) {n}+", "'+'"),
        ("(пожалуйста)? включи", "'?'"),
        ("/10/ включи", "'/'"),
        ("новый_файл", "'_'"),
    ],
)
def test_a_sign_of_another_grammar_is_warned_of(write, caplog, phrase, sign):
    warning = Vocabulary(one_command(write, phrase, "{n: [три]}")).check()[0]
    assert ("v.yaml, line 2: " in warning, sign in warning) == (True, True)
    assert caplog.messages == [warning]


@pytest.mark.parametrize("line", ["найди *", "сохранить [файл]", "канал {n}", '["да", "нет"]'])
def test_so_is_one_in_a_list_or_a_slot(write, line):
    assert "is ignored" in Vocabulary([line]).check()[0]
    assert "line 3" in Vocabulary(one_command(write, "{n}", "{n: [найди *]}")).check()[0]


def test_ordinary_punctuation_and_pronounced_signs_are_not(write):
    text = "commands: {c: 'Открой, (да|нет): «C#» [за+мок] — 5%?'}\npronunciations: {C#: си шарп}"
    assert Vocabulary(write("v.yaml", text)).check() == []


def test_a_warning_is_given_once_by_check_and_does_not_stop_loading(write):
    path = write("v.txt", "найди *\n")
    checked, shown = (programs.slukh("vocab", verb, path) for verb in ("check", "show"))
    assert ((checked.out + checked.err).count("'*'"), shown.err.count("'*'")) == (1, 1)
    assert (checked.returncode, shown.returncode) == (0, 0)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("#JSGF V1.0;\ngrammar a;\npublic <c> = да | нет;", "line 3: this is a JSGF"),
        ('<?xml version="1.0"?>\n<grammar root="c">', "line 2: this is an SRGS"),
        ("#ABNF 1.0;\n$c = да | нет;", "line 2: this is an SRGS"),
        ("откр(ой|ыть)", r"'\|' is a sign of a grammar"),
    ],
)
def test_another_format_is_refused_by_name(write, text, cause):
    with pytest.raises(InputError, match=cause):
        Vocabulary(write("v.gram", text))
