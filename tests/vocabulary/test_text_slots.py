"""Text slots in a vocabulary, given written words: no model is needed."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import slukh
from slukh.graph.vocabulary import as_vocabulary
from slukh.recognition.typed import typed_events
from tests.recordings import typed

SLOTS = {"what": {"text": True}, "n": {"range": [1, 60]}}
COMMANDS = {
    "find": "найди {what}",
    "next": "найди дальше",
    "page": "найди страницу {n}",
    "remind": "напомни {what} через {n} минут",
    "send": "передай {what:who} что {what}",
}


def vocabulary(commands=COMMANDS, **more):
    return slukh.Vocabulary({"commands": commands, "slots": SLOTS} | more)


def actions(text, **command):
    source = vocabulary({"a": {"say": "найди {what}", **command}})
    [event] = typed_events(as_vocabulary(source), [f"найди {text}"])
    return event.actions[0].arguments


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("найди рецепт борща", ("find", {"what": "рецепт борща"})),
        ("найди дальше", ("next", {})),
        ("найди дальше по улице", ("find", {"what": "дальше по улице"})),
        ("найди страницу пять", ("page", {"n": 5})),
        ("найди страницу сто", ("find", {"what": "страницу сто"})),
        ("Найди Ёжика в C++ 2.0", ("find", {"what": "Ёжика в C++ 2.0"})),
        ("напомни через дорогу через пять минут", ("remind", {"what": "через дорогу", "n": 5})),
        ("передай маме что я еду", ("send", {"who": "маме", "what": "я еду"})),
        ("найди", "not_in_vocabulary"),
        ("напомни купить хлеб", "not_in_vocabulary"),
        ("рецепт борща", "not_in_vocabulary"),
    ],
)
def test_a_slot_takes_any_words_and_a_phrase_wins_over_it(text, expected):
    assert typed(vocabulary(), text) == [expected]


def test_a_slot_alone_takes_all_but_the_other_commands():
    source = vocabulary({"note": "{what}", "stop": "стоп", "find": "найди {what}"})
    assert [c for c, _ in typed(source, "стоп", "стоп кран", "найди кран")] == [
        "stop",
        "note",
        "find",
    ]


def test_text_keeps_skip_words_and_ends_a_chain():
    source = vocabulary({**COMMANDS, "save": "сохрани"}, chain=3, skip_words=["пожалуйста"])
    assert typed(source, "сохрани пожалуйста найди слово пожалуйста сохрани") == [
        ("save", {}),
        ("find", {"what": "слово пожалуйста сохрани"}),
    ]


WORDS = st.text("абвгдежzq0%$'", min_size=1, max_size=8).map("я{}ю".format)


@given(st.lists(WORDS, min_size=1, max_size=8).map(" ".join))
def test_the_value_is_the_text_as_it_was_given(text):
    assert typed(vocabulary({"find": "найди {what}"}), f"найди {text}") == [
        ("find", {"what": text})
    ]


def test_text_stays_text_in_an_action():
    assert actions("а; rm $HOME {n}", run=["grep", "{what}"]) == ("grep", "а; rm $HOME {n}")
    assert not actions("--help", run=["grep", "{what}"])[1].startswith("-")
    assert actions("a&b=c#d e", open="https://example.org/?q={what}") == (
        "https://example.org/?q=a%26b%3Dc%23d%20e",
    )
    assert "/../" not in actions("а/../../б", open="/notes/{what}.md")[0]


@pytest.mark.parametrize(
    "action",
    [
        {"keys": "{what}"},
        {"run": ["{what}"]},
        {"run": ["/bin/sh", "-c", "echo {what}"]},
        {"run": ["powershell.exe", "echo", "{what}"]},
        {"open": "{what}"},
    ],
    ids=str,
)
def test_an_action_that_would_obey_the_text_is_refused(action):
    with pytest.raises(slukh.InputError, match="would obey the free text"):
        vocabulary({"a": {"say": "найди {what}", **action}})


def test_mistakes_are_named(write):
    assert "two text slots in a row" in "".join(vocabulary({"a": "да {what} {what:b}"}).check())
    assert "text slot" in "".join(slukh.Vocabulary(write("v.txt", "найди *")).check())
    with pytest.raises(slukh.InputError, match="limit of 2000"):
        vocabulary(words=[f"слово {n}" for n in range(2001)])
    with pytest.raises(slukh.InputError, match="only or also"):
        vocabulary({"a": {"say": "да", "in_dictation": "never"}})


def test_dictation_lasts_until_it_is_ended_or_slukh_sleeps():
    said = "диктовка", "сохрани", "буквально хватит", "удали это", "хватит", "сохрани"
    assert [command for command, _ in typed("desktop", *said)] == [
        *("start_dictation", "dictated", "verbatim", "scratch_that", "stop_dictation", "save")
    ]
    assert typed("desktop", "диктовка", "режим сна", "проснись", "сохрани")[-1] == ("save", {})
    assert typed("desktop", "хватит", "напиши да") == [
        "not_in_vocabulary",
        ("write_text", {"text": "да"}),
    ]
