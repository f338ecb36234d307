"""Dictation and correction in real windows, from written words."""

import time
from contextlib import contextmanager

import pytest

from slukh import Vocabulary
from slukh.actions.keys import Chord
from slukh.desktop.choosing import open_desktop
from slukh.desktop.driving import driving
from tests.compositor import wait_for
from tests.desktops import session
from tests.programs import require

FORM = """<title>Письмо</title><script>addEventListener("input", e => tell(e.target.value))</script>
<textarea aria-label=Текст rows=5 autofocus></textarea> <input aria-label=Тема value="старая тема">
<input aria-label=Пароль type=password> <div aria-label=Заметка role=textbox contenteditable
oninput="event.stopPropagation(); tell(this.innerText)"><p>Первый абзац.</p><p>Второй</p></div>"""


@pytest.fixture
def desk(monkeypatch):
    with session(monkeypatch) as started:
        started.accessibility_on()
        yield started


@contextmanager
def speaking():
    with driving(True, live=False) as driver:
        driver.attach(Vocabulary("desktop"))

        def say(*texts):
            for text in texts:
                for event in driver.type(text):
                    assert event.type == "command", text
                    driver.submit(event)

        yield say


def press(key):
    """As the user's own hand would."""
    desktop = open_desktop()
    desktop.press(Chord((), key))
    desktop.close()


@pytest.fixture
def holds(desk):
    """Opens a form, and gives a function that waits for the last changed field to hold a text."""
    desk.browse({"a": FORM}, "--start-fullscreen")
    wait_for(lambda: "Письмо" in desk.focused_title())

    def wait(text):
        try:
            wait_for(lambda: desk.told[-1:] == [text])
        except AssertionError:
            assert desk.told[-1:] == [text]

    return wait


def test_dictated_text_is_corrected_and_taken_back(holds):
    with speaking() as say:
        say("диктовка", "иду на работу запятая буду в десять тридцать точка", "жди на улице")
        holds("Иду на работу, буду в 10:30. Жди на улице")
        say("замени иду на работу на еду на дачу", "точка новый абзац буквально запятая")
        holds("Еду на дачу, буду в 10:30. Жди на улице.\n\nЗапятая")
        say("удали это", "удали это")
        holds("Иду на работу, буду в 10:30. Жди на улице")
        say("выдели улице", "вокзале", "выдели буду", "удали это")
        holds("Иду на работу,  в 10:30. Жди на вокзале")


def test_nothing_is_deleted_once_the_focus_or_the_text_has_changed(holds, caplog):
    with speaking() as say:
        say("напиши да")
        holds("да")
        press("1")
        holds("да1")
        say("удали это")
        wait_for(lambda: "the text has changed" in caplog.text)
        say("напиши нет", "следующее поле", "удали это")
        wait_for(lambda: "the focus has moved" in caplog.text)
        holds("да1 нет")
        say("замени старая на новая")
        holds("новая тема")
        say("замени слона на кита")
        wait_for(lambda: "has no" in caplog.text)
        say("следующее поле", "напиши тайна", "замени тайна на секрет")
        wait_for(lambda: "password field" in caplog.text)
        holds("тайна")


def test_a_rich_editor_is_corrected_too(holds):
    with speaking() as say:
        say("нажми заметка", "в конец", "напиши абзац точка", "замени второй на третий")
        holds("Первый абзац.\n\nТретий абзац.")


def test_an_editor_of_gtk_saves_what_was_dictated(desk):
    require("mousepad")
    (letter := desk.home / "letter.txt").write_text("Добрый день 🙂 Анна.", encoding="utf-8")
    desk.start("mousepad", letter)
    wait_for(lambda: "letter" in desk.focused_title())
    with speaking() as say:
        say("в конец", "напиши жду ответа", "замени анна на ольга", "напиши точка", "сохрани")
        wait_for(lambda: "ответа" in letter.read_text("utf-8"))
    assert letter.read_text("utf-8") == "Добрый день 🙂 Ольга. Жду ответа."


def test_a_window_that_gives_no_text_is_corrected_until_a_hand_touches_it(desk, caplog):
    require("xterm")
    line = desk.home / "line"
    script = f'read -e -r line; printf %s "$line" > {line}'
    desk.start("xterm", "-T", "Оболочка", "-e", "bash", "-c", script)
    wait_for(lambda: desk.focused_title() == "Оболочка")
    with speaking() as say:
        say("напиши мама мыла раму", "напиши вчера", "удали это", "замени мыла на красила")
        say("напиши днём", "замени слона на кита")
        wait_for(lambda: "has no" in caplog.text)
        time.sleep(0.2)
        press("1")
        say("удали это", "ввод")
        wait_for(lambda: line.exists() and line.read_text("utf-8"))
    assert line.read_text("utf-8") == "мама красила раму днём1"
    assert "has been used since" in caplog.text
