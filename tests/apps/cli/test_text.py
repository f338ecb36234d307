"""`slukh recognize --text` and `slukh vocab list`."""

import pytest

from tests.programs import objects, slukh
from tests.recordings import FILES, typed

VOCABULARY = """
skip_words: [пожалуйста, будь добр]
chain: 2
commands:
  light: включи свет [в {room}]
  number: "{1..60:n}"
  wipe: {say: сотри, confirm: true}
  code: код
  cat: кот
slots: {room: [Спальня]}
"""
LIGHT, REJECTED = ("light", {}), "not_in_vocabulary"


def test_written_words_give_the_events_of_spoken_ones(write):
    texts = "--text", "Э-э, включи, пожалуйста, свет в спальне! 42", "--text", "пожалуйста"
    run = slukh("recognize", "--vocab", write("v.yaml", VOCABULARY), "--json", *texts, LC_ALL="C")
    assert run.returncode == 0
    assert [(e["type"], e.get("slots"), e.get("reason")) for e in objects(run)] == [
        ("command", {"room": "Спальня"}, None),
        ("command", {"n": 42}, None),
        ("rejection", None, REJECTED),
    ]


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (["включи свет включи свет"], [LIGHT, LIGHT]),
        (["пять пять пять"], [REJECTED]),
        (["будь включи свет"], [REJECTED]),
        (["шестьдесят четыре"], [REJECTED]),
        (["кот"], ["ambiguous"]),
        (["сотри", "да"], [("confirm_ask", {"command": "wipe"}), ("wipe", {})]),
        (["да", "文", ""], [REJECTED, REJECTED]),
    ],
)
def test_written_words_obey_the_rules_of_spoken_ones(write, texts, expected):
    assert typed(write("v.yaml", VOCABULARY), *texts) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("компьютер что-то темно включи свет скорее", LIGHT),
        ("что-то темно включи свет", REJECTED),
        ("компьютер не включи свет", REJECTED),
        ("компьютер включи свет хотя не надо", REJECTED),
        ("компьютер давай сто пять", REJECTED),
    ],
)
def test_after_a_wake_word_a_command_may_stand_in_written_talk(write, text, expected):
    assert typed(write("v.yaml", VOCABULARY + "wake_word: компьютер"), text) == [expected]


@pytest.mark.parametrize("more", [[], ["--text", "да", FILES["пауза"]], ["--text", "да " * 101]])
def test_bad_usage_is_one_line(more):
    run = slukh("recognize", "--vocab", "digits", *more)
    assert (run.returncode, run.out, len(run.err.splitlines())) == (2, "", 1)


def test_the_list_has_only_phrases_and_each_can_be_said(write):
    path = write("v.yaml", VOCABULARY.replace("  cat: кот\n", ""))
    lines = slukh("vocab", "list", path).out.splitlines()
    assert {"включи свет", "включи свет в Спальне", "один"} <= set(lines)
    assert {"включи свет в Спальня", "одной"}.isdisjoint(lines)
    commands = lines[: lines.index("да")]
    assert all(typed(path, line) != [REJECTED] for line in commands)


@pytest.mark.parametrize(
    ("template", "listed"),
    [
        ("позвони {who}", "позвони Анне Петровой"),
        ("напиши {who}", "напиши Анне Петровой"),
        ("найди {who}", "найди Анну Петрову"),
        ("письмо от {who}", "письмо от Анны Петровой"),
        ("контакт {who}", "контакт Анна Петрова"),
        ("{who} звонит", "Анна Петрова звонит"),
    ],
)
def test_a_name_is_listed_in_the_case_that_the_word_before_it_takes(write, template, listed):
    path = write("v.yaml", f'commands:\n  a: "{template}"\nslots:\n  who: [Анна Петрова]')
    assert slukh("vocab", "list", path).out.splitlines() == [listed]


def test_the_list_puts_the_wake_word_before_each_command(write):
    path = write("v.yaml", "commands:\n  next: дальше\nwake_word: компьютер")
    assert slukh("vocab", "list", path).out.splitlines() == ["компьютер, дальше", "компьютер"]
