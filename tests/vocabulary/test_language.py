"""What a vocabulary's text means: the phrases that it allows, and the mistakes that it may hold."""

import re
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from slukh import InputError, Vocabulary
from slukh.graph.phrases import paths
from slukh.graph.vocabulary import grammar_of
from slukh.vocabulary.templates import parse_template


def meanings(path):
    grammar = grammar_of(Vocabulary(path))
    found = (grammar.meaning(arcs) for arcs in paths(grammar, 10_000))
    return {meaning.text: (meaning.command, dict(meaning.slots)) for meaning in found}


@pytest.mark.parametrize(
    ("template", "phrases"),
    [
        ("сохранить [файл]", {"сохранить", "сохранить файл"}),
        ("(сделай|поставь) звук", {"сделай звук", "поставь звук"}),
        ("стоп|хватит", {"стоп", "хватит"}),
        ("[ну|так] стоп", {"стоп", "ну стоп", "так стоп"}),
        ("откр(ой|ыть) окн[о]", {"открой окно", "открыть окно", "открой окн", "открыть окн"}),
        ("открыть[ файл]", {"открыть", "открыть файл"}),
        ("да [(ну [же]|же ну)]", {"да", "да ну", "да ну же", "да же ну"}),
        ("канал 5", {"канал 5"}),
        ("Открыть PDF", {"Открыть PDF"}),
    ],
)
def test_template_allows_just_its_phrases(write, template, phrases):
    assert set(meanings(write("v.yaml", f"commands:\n  it: {template}\n"))) == phrases


def test_slots_give_their_values_in_their_own_types(write):
    text = """
commands:
  set: "{switch} [{colour}]"
  move: с {step:from} на {step:to}
slots:
  switch: {values: {"[не] включи": on, ноль: 010, один: 1, правда: true, два: "2", треть: 0.3}}
  colour: {values: [красный, тёмно-синий]}
  step: [1, 2]
"""
    found = meanings(write("v.yaml", text))
    assert found["не включи тёмно-синий"] == ("set", {"switch": "on", "colour": "тёмно-синий"})
    values = [
        found[word][1]["switch"] for word in ("включи", "ноль", "один", "правда", "два", "треть")
    ]
    assert list(map(repr, values)) == ["'on'", "'010'", "1", "True", "'2'", "0.3"]
    assert found["с 2 на 1"] == ("move", {"from": 2, "to": 1})


def test_digits_give_a_string_that_keeps_its_zeros(write):
    found = meanings(write("v.yaml", "commands: {pin: '{d}'}\nslots: {d: {digits: [2, 3]}}"))
    assert found["ноль нуль семь"] == ("pin", {"d": "007"})
    expected = {f"{n:02}" for n in range(100)} | {f"{n:03}" for n in range(1000)}
    assert {slots["d"] for _, slots in found.values()} == expected


def test_pronunciation_is_overridden_in_any_case_and_inside_slots(write):
    text = "commands: {go: 'открой {app}'}\nslots: {app: [QT, C++]}\npronunciations:\n"
    path = write("v.yaml", text + "  qt: [кьют, кью ти]\n  c++: плюсы+\n")
    spoken = {phrase.spoken for phrase in Vocabulary(path).phrases()}
    assert spoken == {"открой кьют", "открой кью ти", "открой плюсы+"}


def test_includes_are_found_from_their_own_file_and_read_once(write):
    write("parts/shared.yaml", "slots: {n: [раз]}")
    write("parts/words.txt", "стоп\n")
    write("parts/more.yaml", "include: [shared.yaml, words.txt]\ncommands: {b: 'два {n}'}")
    path = write(
        "v.yaml", "include: [parts/more.yaml, parts/shared.yaml, digits]\ncommands: {a: да}"
    )
    assert set(Vocabulary(path).commands) == {"a", "b", "стоп", "digit"}


_ONE = "commands:\n  ok: да\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            _ONE + "  v: звук {lvl}\nslots: {level: [раз]}",
            "3: slot {lvl} is not defined. Did you mean {level}?",
        ),
        (_ONE + "  v: (сделай|поставь звук", "3: the bracket ( is never closed. Add )."),
        (_ONE + "  v: звук] тише", "3: the bracket ] was never opened."),
        (_ONE + "  v: звук {level", "3: '{' is not a whole slot."),
        (_ONE + "  ok: нет", "3: 'ok' is repeated from line 2."),
        (_ONE + "  v: '[ну] [да]'", "3: this phrase can be said with no word at all."),
        (_ONE + "  v: (да|)", "3: this phrase can be said with no word at all."),
        (_ONE + "  v: '?!'", "3: this phrase can be said with no word at all."),
        (_ONE + "  v:\n    say:\n      - нет\n      - 東京", "6: cannot pronounce '東京'"),
        (_ONE + "  v:", "3: the command 'v' needs a name and a phrase"),
        (_ONE + "  v: {sey: нет}", "3: the command 'v' cannot have 'sey'. Did you mean say?"),
        (_ONE + "  v: {say: нет, confidence: 95}", "3: `confidence` must be a number from 0 to 1"),
        (_ONE + "  v: {say: нет, switch: edit}", "3: there is no mode 'edit'."),
        (_ONE + "  v: {say: нет, run: ls -l}", "3: `run` must be a list"),
        (_ONE + "  v: {say: нет, run: [echo, '{x}']}", "3: `run` uses {x}"),
        (_ONE + "  v: '{n} {n}'\nslots: {n: [раз]}", "3: slot {n} is filled twice."),
        (_ONE + "  v: <open> окно", "3: the rule <open> is not defined."),
        (_ONE + "slots:\n  n: {range: [9, 1]}", "4: `range` must be [lowest, highest]"),
        (_ONE + "slots:\n  n: {range: [0, 1e99]}", "4: `range` must be [lowest, highest]"),
        (_ONE + "slots:\n  n: {values: []}", "4: `values` is empty."),
        (_ONE + "slots:\n  n: ['{n}']", "4: a value of the slot 'n' cannot hold another slot."),
        (_ONE + "modes:\n  a: [okk]", "4: there is no command 'okk'. Did you mean ok?"),
        (_ONE + "sleep: спи", "3: `sleep` needs `wake:` too."),
        (_ONE + "slot: {}", "3: a vocabulary cannot have 'slot'. Did you mean slots?"),
        (_ONE + "include: v.yaml", "3: the includes form a cycle: v.yaml → v.yaml."),
        (_ONE + "include: nothing.yaml", "3: cannot include"),
        (_ONE + "future: 1\nversion: 2", "4: format version '2' is not known"),
        (
            _ONE + "  v: " + "(" * 11 + "да" + ")" * 11,
            "3: brackets are nested deeper than the limit",
        ),
        (_ONE + "  v: " + "(а|о)" * 30, "3: one word has more than 500 forms."),
        (_ONE + "  v: " + "да " * 700, "3: the phrase is over the limit of 2,000 characters."),
        ("- да\n- нет", "1: a YAML vocabulary begins with `commands:`."),
    ],
    ids=lambda value: value[-24:],
)
def test_mistake_gives_the_file_the_line_and_the_remedy(write, text, message):
    with pytest.raises(InputError, match=re.escape(f"v.yaml, line {message}")):
        Vocabulary(write("v.yaml", text))


@pytest.mark.parametrize(
    ("head", "line", "limit"),
    [
        ("slots: {n: {range: [0, 999999]}}\ncommands:", "да {n} {n:b} {n:c} {n:d}", "2,000,000"),
        ("commands:\n  a: &a " + "да " * 500, "*a", "200,000"),
        ("commands:", "(да|но)" * 8 + " " + "(а|о)" * 8, "200,000"),
        ("commands: {a: да}\nslots:", "{range: [0, 999999]}", "200,000"),
    ],
    ids=["uses", "aliases", "forms", "ranges"],
)
def test_a_small_file_that_stands_for_too_many_words_is_refused(write, head, line, limit):
    lines = "".join(f"\n  n{number}: {line}" for number in range(500))
    with pytest.raises(InputError, match=f"limit of {limit} words"):
        Vocabulary(write("v.yaml", head + lines))


@given(st.text("да ()[]{}|:;<>+-1a", max_size=20))
def test_any_template_parses_or_is_refused_cleanly(text):
    with suppress(InputError):
        assert parse_template(text) == parse_template(f"  {text} ")
