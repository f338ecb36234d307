"""Actions and confirmation, from a file and real speech to the events."""

import re

import pytest

import slukh
from slukh import Action
from tests.offsets import at_each_offset
from tests.recordings import hear, join, spoken

CONFIRMED = """
commands:
  erase: {say: "директория {n}", confirm: true, keys: "alt+{n}", switch: after}
  pause: пауза
slots:
  n: {range: [1, 9]}
modes: {before: [erase], after: []}
confirm_yes: спасибо
confirm_no: завтра
"""


@at_each_offset
def test_actions_keep_their_order_and_their_spaces(write):
    vocabulary = """
commands:
  a:
    say: спасибо
    type: " да "
    keys: [Ctrl + Shift + Page_Up, ctrl++ ESC]
    do:
      - wait: 0,5
      - {click: Left, scroll: up 3}
      - run: {default: [a], linux: [b], macos: [b], windows: [b]}
"""
    [event] = hear(write("v.yaml", vocabulary), spoken("спасибо"))
    assert event.actions == (
        Action("type", (" да ",)),
        Action("keys", ("ctrl+shift+pageup", "ctrl+equal", "escape")),
        Action("wait", ("0.5",)),
        Action("click", ("left",)),
        Action("scroll", ("up", "3")),
        Action("run", ("b",)),
    )


@at_each_offset
def test_a_count_that_is_not_said_is_one(write):
    text = (
        "commands:\n  a: {say: 'минус [{n}]', keys: up, repeat: '{n}'}\nslots: {n: {range: [1, 9]}}"
    )
    events = hear(write("v.yaml", text), join(1.0, "минус", 1.0, "минус", 0.05, "восемь", 1.0))
    assert [event.repeat for event in events] == [1, 8]


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("keys: ctrl+ы", "there is no key 'ы' in 'ctrl+ы'. Use Latin letters."),
        ("keys: cntrl+s", "Did you mean ctrl?"),
        ("keys: a+b", "holds two keys"),
        ("keys: {macos: cmd+nope}", "there is no key 'nope'"),
        ("keys: {linx: a}", "Did you mean linux?"),
        ("type: ''", "`type` is empty"),
        ("type: '\\frac{a}'", "`type` uses {a}"),
        ("type: '{n}'", "`type` needs {n}, which this phrase may leave out"),
        ("click: twice", "Choose from: left, right, middle, double"),
        ("scroll: down 1000", "`scroll` must be"),
        ("wait: 3600", "`wait` must be"),
        ("repeat: 0", "`repeat` must be a number from 1 to 100"),
        ("repeat: '{n}'", "`repeat` needs a slot whose values are whole numbers"),
        ("confirm: maybe", "`confirm` must be true or false"),
        ("do: [{say: да}]", "a step of `do` cannot have 'say'"),
    ],
)
def test_a_mistake_is_named_with_its_line(write, entry, message):
    text = f"commands:\n  a: {{say: 'да [{{n}}]', {entry}}}\nslots: {{n: [раз]}}"
    with pytest.raises(slukh.InputError, match=f"line 2: .*{re.escape(message)}"):
        slukh.Vocabulary(write("v.yaml", text))


@pytest.mark.parametrize(
    ("answer", "commands"),
    [
        (["спасибо", 1.0, "спасибо"], ["erase", None]),
        (["завтра", 1.0, "спасибо"], ["confirm_no", None]),
        (["пауза", 1.0, "спасибо"], ["pause", None]),
        (["понедельник", 1.0, "спасибо"], [None, "erase"]),
        ([5.0, "спасибо"], [None, None]),
    ],
)
@at_each_offset
def test_a_confirmed_command_fires_once_and_only_on_a_timely_yes(write, answer, commands):
    recognizer = slukh.Recognizer(write("v.yaml", CONFIRMED))
    [asking] = recognizer.feed(join(1.0, "директория пять", 1.0))
    assert (asking.command, asking.slots, asking.actions) == (
        "confirm_ask",
        {"command": "erase", "n": 5},
        (),
    )
    assert (recognizer.mode, recognizer.active_commands[0]) == ("before", "confirm_yes")
    events = recognizer.feed(join(*answer, 1.0))
    assert [getattr(event, "command", None) for event in events] == commands
    fired = [(e.slots, e.actions) for e in events if getattr(e, "actions", ())]
    assert fired == [({"n": 5}, (Action("keys", ("alt+5",)),))] * commands.count("erase")
    assert recognizer.mode == ("after" if fired else "before")


@at_each_offset
def test_a_yes_in_the_next_stream_confirms_nothing(write):
    recognizer = slukh.Recognizer(write("v.yaml", CONFIRMED))
    recognizer.feed(spoken("директория пять"))
    recognizer.flush()
    assert [event.type for event in recognizer.feed(spoken("спасибо"))] == ["rejection"]


def test_the_desktop_vocabulary_sleeps_and_confirms():
    commands = slukh.Vocabulary("desktop").commands
    assert len(commands) >= 80
    assert {"sleep", "wake", "confirm_yes"} <= set(commands)
