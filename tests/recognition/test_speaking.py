"""Slots, modes, sleep and the wake word, on real recordings."""

import threading
import time
from itertools import cycle, groupby

import pytest

import slukh
from slukh.recognition import watcher
from tests.offsets import at_each_offset
from tests.recordings import hear, join, spoken, typed, verdicts

MENU = """
commands:
  help: для справки нажмите {key}
  enter: нажмите {key} для (ввода|набора) номера
  folder: директория {number}
  case: "{case} регистр"
  number: "{number}"
  code: пароль {code}
slots:
  key: {range: [0, 9]}
  number: {range: [-100, 999999]}
  case: {values: {верхний: upper, нижний: lower}}
  code: {digits: 3}
"""
MODES = """
commands:
  record: {say: режим записи, switch: recording}
  play: {say: режим воспроизведения, switch: playing}
  pause: пауза
  goodbye: до свидания
modes:
  playing: [record]
  recording: [play, pause]
sleep: не беспокоить
wake: здравствуйте
"""


def commands(events):
    return [getattr(event, "command", None) for event in events]


@pytest.mark.parametrize(
    ("parts", "command", "slots"),
    [
        (["для справки нажмите ноль"], "help", {"key": 0}),
        (["нажмите один для ввода номера"], "enter", {"key": 1}),
        (["директория пять"], "folder", {"number": 5}),
        (["директория восемь"], "folder", {"number": 8}),
        (["верхний регистр"], "case", {"case": "upper"}),
        (["тысяча", "сто", "сорок", "четыре"], "number", {"number": 1144}),
        (["минус", "пятнадцать"], "number", {"number": -15}),
        (["пароль", "ноль", "четыре", "шесть"], "code", {"code": "046"}),
    ],
)
@at_each_offset
def test_phrase_with_slots_is_understood(write, parts, command, slots):
    samples = join(1.0, *(piece for part in parts for piece in (part, 0.05)), 1.0)
    [event] = hear(write("v.yaml", MENU), samples)
    assert (event.command, event.slots, event.text) == (command, slots, " ".join(parts))


@at_each_offset
def test_shipped_digits_give_their_values():
    words = "ноль один два три четыре пять шесть семь восемь девять".split()  # noqa: SIM905
    events = hear("digits", spoken(*words))
    right = [n for n, e in enumerate(events) if getattr(e, "slots", None) == {"digit": n}]
    assert len(right) == sum(e.type == "command" for e in events) >= 9


@at_each_offset
def test_a_digit_in_a_phrase_is_heard_as_its_numeral():
    assert verdicts(hear(["директория 5", "директория 8"], spoken("директория восемь"))) == [
        "директория 8"
    ]


@at_each_offset
def test_a_command_switches_the_mode(write):
    said = ["пауза", "режим записи", "пауза", "режим записи", "до свидания"]
    events = hear(write("v.yaml", MODES), spoken(*said))
    assert commands(events) == [None, "record", "pause", None, "goodbye"]


@at_each_offset
def test_a_program_switches_the_mode_which_outlives_a_reload(write):
    path = write("v.yaml", MODES)
    recognizer = slukh.Recognizer(path)
    assert recognizer.mode == "playing"
    recognizer.mode = "recording"
    recognizer.vocabulary = path
    assert commands(recognizer.feed(spoken("пауза"))) == ["pause"]
    with pytest.raises(slukh.InputError, match=r"no mode 'record'\. Did you mean recording"):
        recognizer.mode = "record"


@at_each_offset
def test_asleep_it_hears_only_the_wake_phrase(write):
    said = ["не беспокоить", "до свидания", "здравствуйте", "до свидания"]
    assert commands(hear(write("v.yaml", MODES), spoken(*said))) == [
        "sleep",
        None,
        "wake",
        "goodbye",
    ]


@at_each_offset
def test_wake_word_must_come_first_with_or_without_a_pause(write):
    path = write("v.yaml", "wake_word: здравствуйте\ncommands: {bye: до свидания}")
    word, bye = "здравствуйте", "до свидания"
    samples = join(
        1.0, bye, 1.0, word, 0.1, bye, 1.0, word, 1.0, bye, 1.0, bye, 1.0, word, 6.0, bye
    )
    events = hear(path, samples)
    assert commands(events) == [None, "bye", "wake_word", "bye", None, "wake_word", None]
    assert events[1].text == bye


@at_each_offset
def test_a_command_may_ask_for_more_confidence(write):
    path = write("v.yaml", "commands: {a: {say: пауза, confidence: 1}, b: спасибо}")
    assert commands(hear(path, spoken("пауза", "спасибо"), sensitivity=1)) == [None, "b"]


def eventually(condition):
    deadline = time.monotonic() + 20
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_edits_are_reloaded_and_a_broken_one_changes_nothing(write, caplog, monkeypatch):
    monkeypatch.setattr(watcher, "POLL_S", 0.01)
    write("more.txt", "пауза")
    recognizer, stop = slukh.Recognizer(write("v.yaml", "include: more.txt")), threading.Event()
    watcher.watch(recognizer, stop)
    try:
        write("more.txt", "пауза\nспасибо")
        eventually(lambda: recognizer.vocabulary.commands == ("пауза", "спасибо"))
        write("v.yaml", "include: new.txt")
        eventually(lambda: "line 1: cannot include" in caplog.text)
        assert "The last good vocabulary stays" in caplog.text
        assert verdicts(recognizer.feed(spoken("спасибо"))) == ["спасибо"]
        write("new.txt", "завтра")
        eventually(lambda: recognizer.vocabulary.commands == ("завтра",))
    finally:
        stop.set()


CALLS = "commands: {call: 'позвони {who}', %s: пауза}\nslots: {who: {supplied: true}}"


@pytest.mark.parametrize("is_held", [False, True], ids=["the current one", "one from before"])
def test_values_that_are_supplied_all_the_time_undo_no_reload(write, monkeypatch, is_held):
    monkeypatch.setattr(watcher, "POLL_S", 0.01)
    held, stop = slukh.Vocabulary(write("v.yaml", CALLS % "old")), threading.Event()
    recognizer, names, seen = slukh.Recognizer(held), cycle(["Анна", "Борис"]), []

    def supply():
        source, name = held if is_held else recognizer.vocabulary, next(names)
        recognizer.vocabulary = source.with_values("who", [name])
        now = recognizer.vocabulary
        assert typed(now, f"позвони {name}") == [("call", {"who": name})]
        seen.append(now.commands[1])
        return seen.count("newest") == 50

    watcher.watch(recognizer, stop)
    try:
        write("v.yaml", CALLS % "newer")
        eventually(lambda: supply() or "newer" in seen)
        write("v.yaml", CALLS % "newest")
        eventually(supply)
    finally:
        stop.set()
    assert [name for name, _ in groupby(seen)][-2:] == ["newer", "newest"]
    assert "old" not in seen[seen.index("newer") :]


def test_a_vocabulary_that_was_edited_while_set_aside_is_reloaded(write, monkeypatch):
    monkeypatch.setattr(watcher, "POLL_S", 0.01)
    aside = slukh.Vocabulary({"include": write("v.yaml", CALLS % "old"), "commands": {"own": "да"}})
    recognizer, stop = slukh.Recognizer(["пауза"]), threading.Event()
    write("v.yaml", CALLS % "newer")
    watcher.watch(recognizer, stop)
    recognizer.vocabulary = aside.with_values("who", ["Анна"])
    try:
        eventually(lambda: {*recognizer.vocabulary.commands} == {"own", "call", "newer"})
    finally:
        stop.set()
    assert typed(recognizer.vocabulary, "позвони Анне") == [("call", {"who": "Анна"})]
