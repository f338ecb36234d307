"""What users stored with a release opens, whole."""

from pathlib import Path

import pytest

import slukh
from slukh import Action
from slukh.voices import store
from tests import programs
from tests.recordings import COMMANDS, hear, join, spoken, verdicts

STORED = Path(__file__).with_name("stored")
RELEASED = STORED / "489a398"


def test_vocabulary_gives_the_same_commands_slots_and_actions():
    said = ["директория пять", "понедельник", "пятница", "завтра", "быстрый набор"]
    said += ["верхний регистр", "режим записи", "режим воспроизведения", "до свидания", "спасибо"]
    said += ["не беспокоить", "пятница", "здравствуйте"]
    speech = join(1.0, *(p for text in said for p in (text, 1.0)), "пароль", "два", "семь", 1.0)
    events = hear(RELEASED / "vocabulary.yaml", speech)
    commands = [event for event in events if isinstance(event, slukh.Command)]
    assert [(event.command, event.slots) for event in commands] == [
        ("folder", {"n": 5}),
        ("day", {"when": 1}),
        ("day", {"when": "5"}),
        ("day", {"when": "no"}),
        ("Быстрый набор!", {}),
        ("верхний реги+стр", {}),
        ("record", {}),
        ("play", {}),
        ("confirm_ask", {"command": "leave"}),
        ("leave", {}),
        ("sleep", {}),
        ("wake", {}),
        ("code", {"pin": "27"}),
    ]
    assert (commands[0].actions, commands[0].repeat) == ((Action("run", ("echo", "5")),), 5)
    assert commands[1].actions == (Action("open", ("https://example.org/1",)),)
    assert commands[6].actions == (
        Action("keys", ("ctrl+shift+r", "enter")),
        Action("wait", ("0.5",)),
        Action("type", ("запись {n} ",)),
    )
    assert commands[9].actions == (Action("click", ("double",)), Action("scroll", ("down", "2")))


def test_settings_keep_every_value():
    path = RELEASED / "settings.yaml"
    loaded = vars(slukh.load_settings(path, profile="paper")) | vars(slukh.load_settings(path))
    lines = path.read_text(encoding="utf-8").replace(",", ".").splitlines()[1:]
    written = dict(line.replace("false", "0").split(": ") for line in lines)
    assert {name: loaded[name] for name in written} == {n: float(v) for n, v in written.items()}


def test_formula_words_are_heard():
    words = "аш с чертой плюс тангенс у икс назад"
    run = programs.slukh("dictate", "--words", RELEASED / "formula-words.yaml", "--text", words)
    assert run.out.strip() == r"\hbar+\operatorname{tg}y"


@pytest.mark.parametrize("profile", ["default", "paper"])
@pytest.mark.parametrize("folder", ["489a398", "earlier"])
def test_voice_opens_and_works(folder, profile, monkeypatch, caplog):
    monkeypatch.setattr(store, "speakers_folder", lambda: STORED / folder)
    settings = slukh.load_settings(profile=profile)
    recognizer = slukh.Recognizer(COMMANDS, settings=settings, speaker="voice")
    assert verdicts(recognizer.feed(spoken("спасибо"))) == ["спасибо"]
    assert folder == "earlier" or caplog.messages == []
