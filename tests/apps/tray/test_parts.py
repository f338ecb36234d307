"""The overlay, the menu and what they store, with no screen."""

import json
import plistlib
import sys
import threading
import time
from dataclasses import replace
from pathlib import Path
from unittest.mock import MagicMock

import pytest
from PySide6.QtWidgets import QApplication, QMenu

import slukh
from slukh.apps.tray import autostart, hearing, learned, offer
from slukh.apps.tray.captions import caption_of
from slukh.apps.tray.companion import Companion
from slukh.apps.tray.menu import fill_menu
from slukh.apps.tray.overlay import Overlay
from slukh.apps.tray.preferences import Preferences, load_preferences, own_commands
from slukh.desktop.screen import installed
from slukh.recognition.dialog_state import Dialog
from slukh.recognition.typed import type_into, typed_events
from tests.compositor import wait_for
from tests.microphone import PATIENCE_S
from tests.profile import move_home
from tests.programs import only_on


@pytest.fixture(autouse=True)
def _own_home(tmp_path, monkeypatch):
    move_home(monkeypatch, tmp_path)


def captioned(*texts, acts=True):
    stream = Dialog(slukh.Vocabulary("desktop"))
    events = [type_into(stream, text) for text in texts][-1]
    return caption_of(events, stream.state, acts=acts)


def test_a_caption_says_what_was_heard_and_done_or_why_not():
    both = captioned("скопируй вставь")
    assert (both.title, both.detail) == ("скопируй, вставь", "keys ctrl+c; keys ctrl+v")
    assert "actions are off" in captioned("вставь", acts=False).detail
    assert captioned("ерунда").detail == "not in the vocabulary"
    assert captioned("режим сна").detail == "Say «проснись»"
    assert captioned("режим сна", "вставь") is None


@pytest.mark.usefixtures("russian")
def test_a_question_counts_down_and_then_says_that_it_has_lapsed(toolkit):
    question, overlay = captioned("закрой окно"), Overlay()
    assert (question.detail, question.seconds) == ("Скажите «да»", 5)
    overlay.say(replace(question, seconds=1.2))
    pictures = set()
    while overlay.is_asking:
        pictures.add(bytes(overlay.grab().toImage().constBits()))
        time.sleep(0.1)
        toolkit.processEvents()
    assert len(pictures) > 1
    assert (overlay.isVisible(), overlay.caption) == (True, question.lapsed)


def choose(menu, *path):
    """PySide6 6.8 deletes an action whose `menu()` is asked for, so submenus are found by title."""
    for title in path[:-1]:
        *_, menu = (inner for inner in menu.findChildren(QMenu) if inner.title() == title)
    [action] = [action for action in menu.actions() if action.text().endswith(path[-1])]
    action.trigger()


@pytest.fixture
def companion(request, monkeypatch):
    request.getfixturevalue("toolkit")
    monkeypatch.setattr(hearing.Hearing, "close", lambda _: None)
    facts = dict.fromkeys(("device", "commands", "is_held"))
    facts |= {"options": [], "report": print, "text_model": "large"}
    dialog = Dialog(slukh.Vocabulary("desktop"))
    made = Companion(slukh.Recognizer(dialog), dialog, Preferences(has_agreed=True), **facts)
    made._driver.attach(dialog)
    yield made
    made.close()


def test_dictation_shows_in_the_tray_and_the_overlay_until_it_ends(companion):
    for ending, state in (("хватит", "listening"), ("режим сна", "asleep")):
        companion.type("диктовка")
        companion.type("какие-то слова")
        assert (companion.state, bool(companion.overlay.standing)) == ("dictating", True)
        companion.type(ending)
        assert (companion.state, companion.overlay.standing) == (state, None)


def test_spelling_shows_until_it_ends(companion):
    companion.type("латиницей")
    companion.type("Анна")
    assert companion.overlay.standing.detail == "Say «хватит» to end it"
    companion.type("хватит")
    assert companion.overlay.standing is None


def after(companion, text):
    """Say something, and wait for what it asks of the tray to be done."""
    companion.type(text)
    companion._driver._actor.wait()
    QApplication.processEvents()


def test_control_is_taken_and_given_back_by_voice(companion):
    after(companion, "не разрешаю")
    assert (companion.acts, companion.state, load_preferences().has_agreed) == (
        False,
        "watching",
        False,
    )
    after(companion, "разрешаю управление")
    assert (companion.acts, companion.state, load_preferences().has_agreed) == (
        True,
        "listening",
        True,
    )


def test_the_sensitivity_is_stepped_by_voice_but_never_out_of_hearing(companion):
    for text, value in (("повысь", 0.7), ("снизь", 0.5), ("снизь", 0.3), ("снизь", 0.3)):
        after(companion, f"{text} чувствительность")
        assert companion.recognizer.sensitivity == load_preferences().sensitivity == value


def test_a_microphone_chosen_by_voice_is_kept_only_if_it_hears_a_command(companion):
    companion.hearing.devices = ["USB"]
    after(companion, "другой микрофон")
    assert companion.hearing.device == "USB"
    companion.microphones._trial.start(0)
    wait_for(lambda: QApplication.processEvents() or companion.hearing.device is None)
    companion.microphones._trial.setInterval(60_000)
    after(companion, "другой микрофон")
    after(companion, "скрой команды")
    assert load_preferences().microphone == "USB"


def test_the_menu_is_answered_by_a_name_or_a_number(companion):
    for text in ("меню слуха", "sounds", "меню слуха", "sleep when idle", "два"):
        after(companion, text)
    assert (load_preferences().has_sounds, load_preferences().idle_minutes) == (True, 2)
    after(companion, "меню слуха")
    companion._floor._timer.start(0)
    wait_for(lambda: QApplication.processEvents() or companion._floor.asker is None)
    assert "copy" in companion.recognizer.vocabulary.commands


def test_it_sleeps_after_some_minutes_with_no_command(companion):
    companion.remember(idle_minutes=2)
    for idle_s, state in ((100, "listening"), (30, "asleep")):
        companion._active_at -= idle_s
        companion._poll()
        assert companion.state == state
    after(companion, "проснись")
    assert companion.state == "listening"


def test_a_command_is_taught_and_forgotten_by_voice(companion, monkeypatch):
    monkeypatch.setattr("slukh.apps.tray.companion.lack_of", lambda _: "")
    companion.recognizer.vocabulary = own_commands()
    for text in ("запомни команду", "режим сна", "сохрани", "поставь подпись", "готово"):
        after(companion, text)
    assert companion.overlay.standing.title == "«поставь подпись»: …"
    for text in ("напиши с уважением {я}", "нажми контрол энтер", "готово"):
        after(companion, text)
    [event] = typed_events(slukh.Vocabulary(own_commands()), ["поставь подпись"])
    assert [action.kind for action in event.actions] == ["write", "keys"]
    assert (event.actions[1].arguments, companion.overlay.standing) == (("ctrl+enter",), None)
    for text in ("забудь команду", "поставь подпись"):
        after(companion, text)
    assert "поставь подпись" not in slukh.Vocabulary(own_commands()).commands


@pytest.mark.parametrize(
    "text",
    [
        "include: digits",
        "commands:  # мои\r\n    a: завтра  # срочно\r\nchain: 2\r\n",
        "commands: {a: завтра}\n",
        '{"commands": {"a": "завтра"}}',
        "commands:\n#  a: завтра\ninclude: digits",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1251"])
def test_learning_keeps_all_else_in_the_file(write, text, encoding):
    path = write("commands.yaml", text.encode(encoding))
    before = set(slukh.Vocabulary(path).commands)
    for keys in ("f1", "f2"):
        learned.learn(path, "пуск", [{"keys": keys}])
    assert set(slukh.Vocabulary(path).commands) == {*before, "пуск"}
    learned.forget(path, "пуск")
    assert "".join(path.read_text("utf-8").split()).startswith("".join(text.split()))


@pytest.mark.parametrize("text", ["commands: {a: [", "commands: {a: '(завтра'}", "- да"])
def test_a_broken_file_is_left_as_it_is(write, text):
    path = write("own/commands.yaml", text)
    with pytest.raises(slukh.InputError):
        learned.learn(path, "пуск", [{"keys": "f1"}])
    assert ([*path.parent.iterdir()], path.read_text("utf-8")) == ([path], text)


def test_the_words_that_test_the_microphone_are_not_taken_for_a_lesson(companion):
    companion.practise()
    [talk] = typed_events(slukh.Vocabulary(["да"]), ["раз два три"])
    companion.hearing.time = 4.0
    companion.type("пропустить")
    for start_s, is_answered in ((3.0, False), (8.0, True)):
        companion._on_event(replace(talk, start=start_s))
        assert ("not clear" in companion.welcome._result.text()) == is_answered


def test_the_transcriber_is_offered_once_and_a_no_brings_the_commands_back(companion):
    lack = replace(
        next(iter(typed_events(slukh.Vocabulary(["да"]), ["нет"]))), reason="no_transcriber"
    )
    companion._on_event(lack)
    assert companion.offer.isVisible()
    companion.type("скопируй")
    companion.type("не надо")
    companion._on_event(lack)
    assert (companion.offer, "copy" in companion.recognizer.vocabulary.commands) == (None, True)


@pytest.mark.parametrize("failure", [None, "the disk is full"])
def test_a_spoken_yes_installs_it_and_shows_the_progress(companion, toolkit, monkeypatch, failure):
    go_on = threading.Event()

    def install(_, advance):
        advance(400)
        go_on.wait(PATIENCE_S)
        if failure:
            raise slukh.SlukhError(failure)

    monkeypatch.setattr(offer, "install_large", install)
    companion.offer_transcriber()
    companion.type("установить")
    wait_for(lambda: toolkit.processEvents() or companion.offer.progress.value() == 400)
    assert "copy" in companion.recognizer.vocabulary.commands
    go_on.set()
    wait_for(lambda: toolkit.processEvents() or companion.offer is None)
    assert (failure or "dictation is ready") in str(companion.overlay.caption).lower()


def test_the_menus_choices_hold_and_are_kept(companion):
    companion.hearing.devices = ["USB & co"]
    for path in (["Sensitivity", "Strict"], ["Microphone", "USB && co"], ["Sleep"], ["login"]):
        fill_menu(companion.menu, companion)
        choose(companion.menu, *path)
    assert (companion.recognizer.sensitivity, companion.recognizer.asleep) == (0.3, True)
    assert load_preferences() == Preferences("USB & co", 0.3, has_agreed=True)
    assert autostart.starts_at_login()


@only_on("linux")
def test_the_entry_for_a_login_starts_this_python_with_these_options(tmp_path):
    options = ['--vocab=/a b/"100%"/$(id)\\`x`.yaml']
    autostart.start_at_login(True, options)
    [program] = installed._entry(tmp_path / "autostart/slukh.desktop")
    assert program.command == (
        sys.executable,
        "-P",
        "-m",
        "slukh",
        "desktop",
        "--no-terminal",
        *options,
    )
    (path := tmp_path / "autostart/slukh.desktop").write_text(path.read_text() + "Hidden=true\n")
    assert not autostart.starts_at_login()
    autostart.start_at_login(True)
    assert autostart.starts_at_login()
    autostart.start_at_login(False)
    assert not autostart.starts_at_login()


def test_windows_gets_a_value_that_task_manager_can_switch_off(registry, monkeypatch):
    python = MagicMock(platform="win32", executable="/Мой Slukh/python.exe")
    monkeypatch.setattr(autostart, "sys", python)
    autostart.start_at_login(True)
    [((hive, key, name), command)] = registry.values.items()
    assert command.endswith('pythonw.exe" -P -m slukh desktop --no-terminal')
    registry.values[hive, key.replace("Run", r"Explorer\StartupApproved\Run"), name] = b"\3\0"
    assert not autostart.starts_at_login()
    autostart.start_at_login(True)
    assert autostart.starts_at_login()
    autostart.start_at_login(False)
    assert registry.values == {}


@only_on("linux")
@pytest.mark.parametrize("answer", ["разрешаю управление", "не разрешаю"])
def test_consent_brings_an_entry_in_the_menu_which_can_be_taken_out(companion, tmp_path, answer):
    companion.remember(has_agreed=False)
    companion.toggle_acting()
    after(companion, answer)
    fill_menu(companion.menu, companion)
    if answer == "не разрешаю":
        assert not (tmp_path / "applications").exists()
        choose(companion.menu, "In the menu of programs")
    [program] = installed._entry(path := tmp_path / "applications/slukh.desktop")
    assert program.command[-2:] == ("desktop", "--no-terminal")
    assert Path(path.read_text().split("Icon=")[1].split("\n")[0]).read_bytes()[1:4] == b"PNG"
    choose(companion.menu, "In the menu of programs")
    assert not path.exists()


def test_macos_gets_a_launch_agent(tmp_path, monkeypatch):
    monkeypatch.setattr(autostart, "sys", MagicMock(platform="darwin", executable="python"))
    autostart.start_at_login(True)
    agent = plistlib.loads((tmp_path / "Library/LaunchAgents/slukh.plist").read_bytes())
    assert (agent["RunAtLoad"], agent["ProgramArguments"][-2]) == (True, "desktop")


def test_the_users_new_file_is_a_vocabulary_with_or_without_its_examples():
    path = own_commands()
    assert "grid" in slukh.Vocabulary(path).commands
    path.write_text(path.read_text("utf-8").replace("\n#  ", "\n  "), "utf-8")
    assert "signature" in slukh.Vocabulary(own_commands()).commands


@pytest.mark.parametrize(
    "text", ["", "[", "[]", '{"version": 1}', '{"version": "x"}', "[" * 2000], ids=len
)
def test_damaged_preferences_are_set_aside_and_grant_nothing(write, text, caplog):
    path = write("slukh/desktop.json", text)
    assert load_preferences() == Preferences()
    assert (path.with_suffix(".damaged").read_text(), "damaged" in caplog.text) == (text, True)


def test_later_preferences_are_left_alone(write):
    path = write("slukh/desktop.json", json.dumps({"version": 2}))
    with pytest.raises(slukh.InputError, match="later Slukh"):
        load_preferences()
    assert path.exists()
