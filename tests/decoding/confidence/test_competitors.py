"""A command must beat what else could have been said, on real recordings."""

import pytest
import soundfile

from tests import programs
from tests.offsets import at_each_offset
from tests.recordings import RATE, hear, join, spoken, verdicts


def slot(write, form, phrase="{n}"):
    return write("v.yaml", f"commands: {{c: '{phrase}'}}\nslots: {{n: {form}}}")


@pytest.mark.parametrize(
    ("said", "command"),
    [
        ("пауза", "пауки"),
        ("пароль", "король"),
        ("запись", "запас"),
        ("сорок", "сурок"),
    ],
)
@at_each_offset
def test_a_real_word_near_a_command_does_not_fire_it(said, command):
    [event] = hear([command], spoken(said))
    assert (event.type, event.explanation.rival is not None) == ("rejection", True)


def test_the_competitor_that_won_is_shown(write, tmp_path):
    soundfile.write(tmp_path / "a.wav", spoken("неверный пароль"), RATE)
    vocabulary = write("v.txt", "неверный король")
    run = programs.slukh("recognize", "--explain", "--vocab", vocabulary, tmp_path / "a.wav")
    assert "sounds like «пароль»" in run.out


@pytest.mark.parametrize(
    ("said", "command"), [("пятница", "пятницу"), ("режим записи", "режим записей")]
)
@at_each_offset
def test_another_ending_of_the_command_fires_it(said, command):
    assert verdicts(hear([command], spoken(said))) == [command]


@at_each_offset
def test_another_wording_of_the_command_is_no_competitor(write):
    alone, both = (
        hear(slot(write, "[а]", phrase), spoken("пароль"))[0]
        for phrase in ("пароль", "(пароль|король)")
    )
    assert both.confidence >= alone.confidence - 0.01


@pytest.mark.parametrize(
    ("form", "words", "value"),
    [
        ("{range: [1, 41]}", ["сорок", "семь"], 47),
        ("{range: [1, 14]}", ["пятнадцать"], 15),
        ("{range: [10, 19]}", ["двадцать"], 20),
        ("{range: [1, 6]}", ["восемь"], 8),
        ("[10, 12]", ["девять"], 9),
        ("{range: [0, 99]}", ["сто", "сорок"], 140),
        ("{range: [0, 99]}", ["минус", "пятнадцать"], -15),
    ],
)
@at_each_offset
def test_a_number_outside_the_vocabulary_is_rejected_with_its_value(write, form, words, value):
    [event] = hear(slot(write, form), join(1.0, *words, 1.0))
    assert (event.type, event.reason) == ("rejection", "not_in_vocabulary")
    assert event.explanation.rival.endswith(f" ({value})")


@pytest.mark.parametrize(
    ("form", "words", "rival"),
    [
        ("{range: [1, 41]}", ["сорок", "семь"], "сорок семь (47)"),
        ("{range: [0, 99]}", ["минус", "пятнадцать"], "минус пятнадцать (-15)"),
        ("{range: [1, 6]}", ["восемь"], "восемь (8)"),
        ("{range: [0, 99]}", ["сто", "сорок"], "сто сорок (140)"),
    ],
)
@at_each_offset
def test_it_is_named_in_the_nominative(write, form, words, rival):
    [event] = hear(slot(write, form), join(1.0, *words, 1.0))
    assert event.explanation.rival == rival


@pytest.mark.parametrize("command", ["директория семь", "директория 7", "директория восемьсот"])
@at_each_offset
def test_another_number_in_a_plain_phrase_is_rejected_too(command):
    [event] = hear([command], spoken("директория восемь"))
    assert (event.type, event.explanation.rival) == ("rejection", "восемь (8)")


@at_each_offset
def test_numbers_inside_it_still_fire(write):
    speech = join(1.0, "сорок", "семь", 1.0, "пятнадцать", 1.0, "минус", "два", 1.0)
    events = hear(slot(write, "{range: [-5, 50]}"), speech)
    assert [event.slots["n"] for event in events] == [47, 15, -2]


@pytest.mark.parametrize(
    ("said", "verdict"),
    [
        ("сохранено", "not_in_vocabulary"),
        pytest.param(
            "сохранено в",
            "сохранено в",
            marks=pytest.mark.known_failure(20, "«в» is heard as «вы»"),
        ),
    ],
)
@at_each_offset
def test_a_last_word_of_one_sound_must_be_heard(said, verdict):
    assert verdicts(hear(["сохранено в", "пауза"], spoken(said))) == [verdict]


@pytest.mark.parametrize(
    "spellings",
    [
        ("пятнадцать", "15", "пятна́дцать"),
        ("четыре", "4", "четы+ре"),
        ("директория восемь", "директория 8", "директория во+семь"),
    ],
    ids=lambda spellings: spellings[1][-1],
)
@at_each_offset
def test_a_number_is_as_sure_however_it_is_written(spellings):
    speech = spoken(spellings[0], level=0.02)
    plain, *others = (hear([one], speech)[0].confidence for one in spellings)
    assert others == pytest.approx([plain] * 2, abs=0.002)
