"""`slukh desktop` on a whole desktop. No test here presses a key or moves the pointer itself."""

import json
import signal
import time

import pytest

from slukh.apps.tray.icon import COLOURS
from slukh.apps.tray.welcome import LESSONS
from slukh.desktop.geometry import Grid, Rect
from tests.compositor import wait_for
from tests.desktops import session
from tests.microphone import PATIENCE_S
from tests.programs import only_on, require, slukh
from tests.recordings import join

DIGITS = ("один", "два", "три", "четыре", "пять", "шесть", "семь", "восемь", "девять")
TARGET = 1403, 777
PAGES = {
    "start": "<title>Телефонная книга</title><a href=form>Быстрый набор</a> <a href=#>Завтра</a>",
    "form": f"""<title>Форма</title><input aria-label=Пароль oninput="tell(this.value)">
<div onclick="tell('hit')" style="position: fixed; left: {TARGET[0] - 6}px;
top: {TARGET[1] - 6}px; width: 12px; height: 12px; background: red"></div>""",
}
TRAY = ["trayer", "--edge", "top", "--align", "left", "--widthtype", "request", "--height", "32"]


@pytest.fixture
def desk(monkeypatch):
    with session(monkeypatch) as started:
        yield started


def microphone(server):
    return {"PULSE_SERVER": server.variables["PULSE_SERVER"]}


def digits_to(x, y):
    grid = Grid([Rect(0, 0, 1920, 1080)])
    for _ in range(5):
        cells = enumerate(grid.cells, 1)
        digit = next(n for n, c in cells if 0 <= x - c.x < c.width and 0 <= y - c.y < c.height)
        grid = grid.after(digit)
        yield DIGITS[digit - 1]


def icon_shows(desk, state):
    return any(desk.pixel(x, 16) == COLOURS[state] for x in range(2, 12))


def test_a_task_is_done_with_no_hands(server, desk):
    require("xterm")
    app = desk.app("--device", "pulse", **microphone(server))

    def speak(*words):
        server.play(join(0.7, *(part for word in words for part in (word, 0.1)), 0.9))
        event = app.next_event()
        return event.get("command"), event.get("slots")

    assert app.write("что можно сказать")["command"] == "show_commands"
    wait_for(lambda: desk.shown("slukh-sheet"))
    desk.browse(PAGES, "--start-fullscreen")
    wait_for(lambda: "Телефонная книга" in desk.focused_title())
    desk.start("xterm", "-T", "Другое", "-e", "sleep", "1000")
    wait_for(lambda: desk.focused_title() == "Другое")

    app.write("переключись на телефонную книгу")
    wait_for(lambda: "Телефонная книга" in desk.focused_title())
    assert speak("нажмите", "быстрый набор") == ("press_label", {"label": "Быстрый набор"})
    wait_for(lambda: "Форма" in desk.focused_title())
    assert speak("нажмите", "пароль") == ("press_label", {"label": "Пароль"})
    app.write("латиницей заглавная Ольга")
    assert speak("эф", "эф") == ("spell_more_latin", {"text": "ff"})
    wait_for(lambda: desk.told[-1:] == ["Off"])
    app.write("выдели слово влево")
    app.write("удали пожалуйста")
    wait_for(lambda: desk.told[-2:] == ["Off", ""])

    app.write("сетка")
    assert [speak(digit)[0] for digit in digits_to(*TARGET)] == ["grid_cell"] * 5
    wait_for(lambda: desk.shown("slukh-marks"))
    app.write("щелчок")
    wait_for(lambda: desk.told[-1] == "hit")
    wait_for(lambda: not desk.shown("slukh-marks"))
    assert "Форма" in desk.focused_title()


def test_nothing_is_done_until_the_user_has_agreed_once(server, desk):
    require("trayer")
    desk.start(*TRAY)
    made = desk.home / "made"
    commands = desk.home / "slukh/commands.yaml"
    commands.parent.mkdir()
    commands.write_text(f"include: desktop\ncommands: {{a: {{say: завтра, run: [touch, {made}]}}}}")

    app = desk.app(agreed=False, **microphone(server))
    wait_for(lambda: desk.focused_title() == "Slukh" and icon_shows(desk, "listening"))
    server.say("режим записи", "до свидания", "понедельник", "быстрый набор")
    assert [app.next_event()["type"] for _ in range(4)] == ["rejection"] * 4
    for text in ("разрешаю управление", *LESSONS, "не разрешаю"):
        app.write(text)
    wait_for(lambda: desk.focused_title() != "Slukh" and desk.shown("slukh-overlay"))
    assert (app.write("завтра")["command"], app.write("режим сна")["command"]) == ("a", "sleep")
    wait_for(lambda: icon_shows(desk, "asleep"))

    second = slukh("desktop")
    assert (second.returncode, "running already" in second.err) == (1, True)
    app.send_signal(signal.SIGTERM)
    assert app.wait(PATIENCE_S) == 0
    assert not made.exists()
    stored = json.loads(desk.preferences.read_text())
    assert (stored["has_practised"], stored["has_agreed"]) == (True, False)

    app = desk.app(agreed=False, **microphone(server))
    wait_for(lambda: desk.focused_title() == "Slukh")
    app.write("разрешаю управление")
    wait_for(lambda: json.loads(desk.preferences.read_text())["has_agreed"])
    app.kill()
    app.wait()
    app = desk.app(agreed=False, **microphone(server))
    app.write("завтра")
    wait_for(made.exists)
    server.stop()
    wait_for(lambda: icon_shows(desk, "deaf"))
    server.start()
    wait_for(lambda: icon_shows(desk, "listening"))


def test_its_own_sounds_are_not_heard(server, desk):
    app = desk.app("--device", "pulse", stored={"has_sounds": True}, **microphone(server))
    app.write("скрой команды")
    server.say("пауза")
    assert app.next_event()["command"] == "play"
    recorder = ["parec", "--device=room.monitor", "--latency-msec=20"]
    with (room := desk.home / "room").open("wb") as file:
        desk.start(*recorder, environment=microphone(server), stdout=file)
    for text in ("режим сна", "проснись", "закрой окно", "нет"):
        time.sleep(1)
        before = room.stat().st_size
        print(text, file=app.stdin, flush=True)
        wait_for(lambda before=before: room.read_bytes()[before:].strip(b"\0"))
    server.say("пауза")
    events = [json.loads(line) for line in app.events.until('"play"')]
    assert [event["type"] for event in events if event.get("reason") != "audio_lost"] == [
        "command"
    ] * 5


def test_a_broken_file_of_commands_locks_nobody_out(desk):
    commands = desk.home / "slukh/commands.yaml"
    commands.parent.mkdir()
    commands.write_text("include: desktop\ncommands: {a: '(завтра'}")
    app = desk.app(PULSE_SERVER="unix:/nowhere")
    app.notices.until("only the usual commands work")
    assert app.write("вниз")["command"] == "down"
    time.sleep(0.01)
    commands.write_text("include: desktop\ncommands: {a: завтра}")
    wait_for(lambda: app.write("завтра").get("command") == "a")


def test_saved_commands_hold_with_no_microphone_too(desk):
    app = desk.app(PULSE_SERVER="unix:/nowhere")
    app.notices.until("microphone")
    assert app.write("завтра")["type"] == "rejection"
    (desk.home / "slukh/commands.yaml").write_text("include: desktop\ncommands: {a: завтра}")
    app.notices.until("reloaded")
    assert app.write("завтра")["command"] == "a"


def test_a_solution_is_dictated_from_the_tray_while_the_commands_rest(server, desk, write):
    browser = write("browser", '#!/bin/sh\ntouch "$0.opened"')
    browser.chmod(0o755)
    app = desk.app("--device", "pulse", BROWSER=str(browser), **microphone(server))
    assert app.write("запиши решение")["command"] == "formulas"
    wait_for(browser.with_suffix(".opened").exists)
    [path] = desk.home.glob("*/Slukh/*.md")
    wait_for(lambda: server.say("сорок") or "$$40" in path.read_text("utf-8"))
    assert app.write("меню слуха")["command"] == "own_menu"
    assert app.write("Dictate a solution")["type"] == "command"
    app.write("скрой команды")
    server.say("пауза")
    assert app.next_event()["text"] == "пауза"


@only_on("linux")
def test_with_no_screen_it_says_so():
    run = slukh("desktop")
    assert (run.returncode, run.err.count("\n"), "DISPLAY" in run.err) == (1, 1, True)
    run = slukh("desktop", DISPLAY=":9876")
    assert (run.returncode, run.err.count("\n"), "DISPLAY" in run.err) == (1, 1, True)


def test_with_no_terminal_the_start_and_its_failure_are_shown_and_logged(desk):
    broken = desk.home / "<b>.yaml"
    broken.write_text("commands: {a: '(завтра'}")
    app = desk.app("--no-terminal", "--vocab", broken, XDG_STATE_HOME=str(desk.home))
    wait_for(lambda: desk.shown("slukh-starting"))
    wait_for(lambda: desk.focused_title() == "Slukh has stopped")
    assert "<b>.yaml, line 1" in (desk.home / "slukh/log/desktop.log").read_text()
    assert not (desk.home / "slukh/desktop.lock").exists()
    slukh("recognize", "--vocab", "desktop", "--act", "--text", "ввод")
    assert app.wait(PATIENCE_S) == 2
