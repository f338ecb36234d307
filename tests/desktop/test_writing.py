"""Dictation and correction in real windows, from written words and from speech."""

import time
from contextlib import suppress

import pytest

from slukh.actions.keys import Chord
from slukh.desktop.choosing import open_desktop
from tests.compositor import wait_for
from tests.desktops import session, speaking
from tests.programs import require
from tests.recordings import join

# What a page tells may arrive in any order, so it is counted.
FORM = """<title>Письмо</title><script>let count = 0
addEventListener("input", e => tell([count++, e.target.value ?? e.target.innerText]))</script>
<textarea aria-label=Текст rows=5 autofocus></textarea> <input aria-label=Тема value="старая тема">
<input aria-label=Пароль type=password> <div aria-label=Заметка role=textbox contenteditable
><p>Первый <b>абзац</b> и <a href=#>ссылка</a>.</p><p>Второй</p></div>"""
SPOKEN_COMMANDS = "include: desktop\ncommands: {begin: {say: режим записи, dictation: start}}"


@pytest.fixture
def desk(monkeypatch):
    with session(monkeypatch) as started:
        started.accessibility_on()
        yield started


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

    def last():
        return max(desk.told, default=[0, ""])[1].replace("\xa0", " ")

    def wait(text):
        with suppress(AssertionError):
            wait_for(lambda: last() == text)
        assert last() == text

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
        holds("Первый абзац и ссылка.\n\nТретий абзац.")
        say("напиши новая строка это лишнее новая строка и это")
        holds("Первый абзац и ссылка.\n\nТретий абзац.\n\nЭто лишнее\n\nИ это")
        say("удали это", "замени первый на главный", "напиши конец")
        holds("Главный абзац и ссылка.\n\nТретий абзац. Конец")
        say("замени и ссылка на без неё")
        holds("Главный абзац без неё.\n\nТретий абзац. Конец")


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


def test_speech_is_dictated_with_punctuation_and_corrected(server, desk, holds, home_of_large):
    """No recording says «диктовка», so it gets another phrase; «выдели» and «замени» are typed."""
    (commands := desk.home / "slukh/commands.yaml").parent.mkdir()
    commands.write_text(SPOKEN_COMMANDS, encoding="utf-8")
    pulse = server.variables["PULSE_SERVER"]
    app = desk.app("--device", "pulse", PULSE_SERVER=pulse, XDG_DATA_HOME=home_of_large)

    def speak(*words):
        server.play(join(0.7, *(part for word in words for part in (word, 0.1)), 1.3))
        return app.next_event().get("command")

    app.write("что можно сказать")
    assert speak("режим записи") == "begin"
    wait_for(lambda: desk.shown("slukh-overlay"))
    assert speak("здравствуйте", "запятая", "сегодня", "понедельник", "точка") == "dictated"
    assert speak("до свидания", "восклицательный знак") == "dictated"
    holds("Здравствуйте, сегодня понедельник. До свидания!")
    app.write("выдели понедельник")
    assert speak("пятница") == "dictated"
    holds("Здравствуйте, сегодня пятница. До свидания!")
    app.write("замени сегодня на завтра")
    holds("Здравствуйте, завтра пятница. До свидания!")
