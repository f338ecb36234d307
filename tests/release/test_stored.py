"""What users stored with a release opens, whole."""

import shutil
from dataclasses import astuple
from pathlib import Path

import pytest

import slukh
from slukh import Action
from slukh.apps.server import home_store
from slukh.apps.tray import preferences
from slukh.vocabulary.home import Home, Thing
from slukh.voices import store
from tests import programs
from tests.offsets import at_each_offset
from tests.recordings import COMMANDS, hear, join, spoken, typed, verdicts

STORED = Path(__file__).with_name("stored")
FIRST, SECOND = STORED / "489a398", STORED / "aa1333f"


@at_each_offset
def test_vocabulary_gives_the_same_commands_slots_and_actions():
    said = ["директория пять", "понедельник", "пятница", "завтра", "быстрый набор"]
    said += ["верхний регистр", "режим записи", "режим воспроизведения", "до свидания", "спасибо"]
    said += ["не беспокоить", "пятница", "здравствуйте"]
    speech = join(1.0, *(p for text in said for p in (text, 1.0)), "пароль", "два", "семь", 1.0)
    events = hear(FIRST / "vocabulary.yaml", speech)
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


def test_vocabulary_with_the_later_kinds_of_slots_means_the_same():
    meant = {
        "поставь двадцать один и пять градусов": [("heat", {"t": 21.5})],
        "установи третье число": [("date", {"day": 3})],
        "будильник на семь тридцать": [("alarm", {"at": "07:30"})],
        "таймер на пять минут": [("timer", {"span": 300})],
        "пожалуйста громкость пятнадцать": [("volume", {"level": 15})],
        "включи свет": [("both", {})],
        "позвони маме": [("call", {"who": "mother"})],
        "нажми контрол эс": [("press", {"keys": "ctrl+s"})],
        "по буквам анна борис": [("spell", {"word": "аб"})],
        "найди слово дальше": [("find", {}), ("further", {})],
        "дальше": ["not_in_vocabulary"],
        "собери проект": ["not_in_vocabulary"],
        "открой отчёт": [("open", {"file": "отчёт"})],
    }
    vocabulary = slukh.Vocabulary(SECOND / "vocabulary.yaml").with_values("file", ["отчёт"])
    assert {text: typed(vocabulary, text) for text in meant} == meant


def test_later_settings_keep_every_value():
    loaded = slukh.load_settings(SECOND / "settings.yaml")
    assert (loaded.model, loaded.adapt, loaded.thinking_pause) == ("small", False, 1.2)


def test_desktop_preferences_are_kept(tmp_path, monkeypatch):
    shutil.copy(SECOND / "desktop.json", tmp_path)
    monkeypatch.setattr(preferences, "user_settings_file", lambda: tmp_path / "settings.yaml")
    assert astuple(preferences.load_preferences())[:4] == ("USB Микрофон", 0.35, True, True)


def test_stored_home_opens(monkeypatch):
    monkeypatch.setattr(home_store, "data_folder", lambda: SECOND)
    entities = Thing("Люстра", ("верхний свет",), "light"), Thing("Шторы", (), "cover", "curtain")
    home = Home(entities, (Thing("Кухня"),), (Thing("Первый этаж"),), ("спокойной ночи",))
    assert home_store.load_home("http://127.0.0.1:8123") == home


def test_inflected_formula_words_are_heard():
    words = "постоянной больцмана плюс три парсека икс назад"
    run = programs.slukh("dictate", "--words", SECOND / "formula-words.yaml", "--text", words)
    assert run.out.strip() == r"k_{B}+3\,\text{пк}"


def test_settings_keep_every_value():
    path = FIRST / "settings.yaml"
    loaded = vars(slukh.load_settings(path, profile="paper")) | vars(slukh.load_settings(path))
    lines = path.read_text(encoding="utf-8").replace(",", ".").splitlines()[1:]
    written = dict(line.replace("false", "0").split(": ") for line in lines)
    assert {name: loaded[name] for name in written} == {n: float(v) for n, v in written.items()}


def test_formula_words_are_heard():
    words = "аш с чертой плюс тангенс у икс назад"
    run = programs.slukh("dictate", "--words", FIRST / "formula-words.yaml", "--text", words)
    assert run.out.strip() == r"\hbar+\operatorname{tg}y"


@pytest.mark.parametrize("profile", ["default", "paper"])
@pytest.mark.parametrize("folder", ["489a398", "aa1333f", "earlier"])
@at_each_offset
def test_voice_opens_and_works(folder, profile, monkeypatch, caplog):
    monkeypatch.setattr(store, "speakers_folder", lambda: STORED / folder)
    settings = slukh.load_settings(profile=profile)
    recognizer = slukh.Recognizer(COMMANDS, settings=settings, speaker="voice")
    assert verdicts(recognizer.feed(spoken("спасибо"))) == ["спасибо"]
    assert folder == "earlier" or caplog.messages == []
