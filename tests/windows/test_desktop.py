"""The Slukh that the README's commands have installed, at work under Wine."""

import json
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest

from slukh.audio.privacy import SWITCHES
from tests.compositor import wait_for
from tests.microphone import PATIENCE_S, sound_server
from tests.windows.wine import USER, next_event, wine

pytestmark = pytest.mark.wine
SCRIPTS = rf"{USER}\Мой slukh\.venv\Scripts"
SLUKH, PYTHON = rf"{SCRIPTS}\slukh.exe", rf"{SCRIPTS}\python.exe"
AGREED = {
    "version": 1,
    "microphone": None,
    "sensitivity": None,
    "has_agreed": True,
    "has_practised": True,
}


@pytest.fixture(scope="module")
def server():
    with sound_server() as started:
        yield started


@contextmanager
def started(server, **screen):
    with pytest.MonkeyPatch.context() as patch, wine(patch, "source", server, **screen) as windows:
        shutil.rmtree(windows.own, ignore_errors=True)
        windows.own.mkdir(parents=True)
        (windows.own / "desktop.json").write_text(json.dumps(AGREED))
        yield windows


@pytest.fixture
def windows(server):
    with started(server) as windows:
        yield windows


def desktop(windows):
    """`slukh desktop`, and a function that gives it commands in writing, in CP1251."""
    app = windows.start(SLUKH, "desktop", "--json", "--text", "-")

    def say(*texts):
        for text in texts:
            app.stdin.write(f"{text}\r\n".encode("cp1251"))
            app.stdin.flush()
            assert next_event(app)["type"] == "command", text

    say("скрой команды")
    return app, say


def text_in(path):
    return wait_for(path.read_bytes).decode("cp1251")


def helper(windows, name, *arguments):
    path = Path(__file__).with_name(name).as_posix()
    return windows.start(PYTHON, "-X", "utf8", f"Z:{path}", *arguments)


@pytest.mark.parametrize("layout", ["us", "ru"])
def test_real_recordings_write_and_save_in_notepad(server, layout):
    with started(server, before=[f"setxkbmap {layout}"]) as windows:
        (windows.own / "commands.yaml").write_text(
            "include: desktop\ncommands:\n  a: {say: завтра, type: 'Буду завтра, Ann. '}\n"
            "  b: {say: понедельник, keys: ctrl+a ctrl+c end ctrl+v, app: notepad}\n"
            "  c: {say: до свидания, keys: ctrl+s}\n"
        )
        app, _ = desktop(windows)
        letter = windows.notepad("письмо.txt")
        server.say("завтра", "понедельник", "быстрый набор", "до свидания")
        assert [next_event(app).get("command") for _ in range(4)] == ["a", "b", None, "c"]
        assert text_in(letter) == "Буду завтра, Ann. " * 2


def test_windows_are_named_and_managed(windows):
    _, say = desktop(windows)
    for name in ("план.txt", "отчёт.txt", "письмо.txt"):
        windows.notepad(name)
    for text, title in (("переключись на план", "план"), ("следующее окно", "письмо")):
        say(text)
        windows.awaits_switch(title)
    say("переключись на отчёт", "разверни окно")
    wait_for(lambda: windows.shown("отчёт")[0][2] == 1280)
    say("окно направо")
    wait_for(lambda: windows.shown("отчёт")[0][::2] == pytest.approx((640, 640), abs=12))
    say("сверни окно")
    wait_for(lambda: not windows.shown("отчёт"))
    say("переключись на отчёт")
    wait_for(lambda: windows.shown("отчёт"))
    say("закрой план", "да")
    wait_for(lambda: sorted(title[:3] for title in windows.titles()) == ["отч", "пис"])


def test_dictated_text_is_corrected_in_notepad(windows):
    app, say = desktop(windows)
    letter = windows.notepad("письмо.txt")
    say("диктовка", "привет точка новая строка буду в среду", "замени среду на четверг")
    say("лишнее", "удали это", "хватит", "сохрани")
    assert text_in(letter) == "Привет.\r\nБуду в четверг"
    # The commands are typed, so on a slow machine the microphone is found to be silent.
    harmless = "компил", "только тишину"
    assert [line for line in app.notices.queue if not any(one in line for one in harmless)] == []


def test_plain_controls_go_by_label_and_by_number(windows):
    app, say = desktop(windows)
    form = helper(windows, "form.py")
    windows.awaits("Анкета")
    say("нажми фамилия", "напиши иванова", "нажми согласна", "нажми отправить")
    assert json.loads(form.events.get(timeout=PATIENCE_S)) == ["Иванова", 1]
    say("покажи номера")
    wait_for(lambda: windows.shown("slukh-marks"))
    say("два", "покажи номера", "три")
    assert json.loads(form.events.get(timeout=PATIENCE_S)) == ["Иванова", 0]
    app.stdin.write("нажми недоступно\n".encode())
    app.stdin.flush()
    assert next_event(app)["type"] == "rejection"


def test_a_program_is_started_from_the_start_menu(windows):
    shortcut = rf"{USER}\AppData\Roaming\Microsoft\Windows\Start Menu\Programs\Записки.lnk"
    assert helper(windows, "shortcut.py", shortcut, r"C:\windows\notepad.exe").wait(PATIENCE_S) == 0
    _, say = desktop(windows)
    say("запусти записки")
    windows.awaits("Блокнот")
    helper(windows, "form.py")
    windows.awaits("Анкета")
    say("переключись на записки")
    windows.awaits_switch("Блокнот")


def test_the_grid_and_the_numbers_hold_on_two_monitors_at_150_percent(server):
    monitors = [
        f"xrandr --setmonitor m{left} 1200/300x900/200+{left}+0 {output}"
        for left, output in ((0, "screen"), (1200, "none"))
    ]
    with started(server) as windows:
        windows.set_value(r"HKCU\Control Panel\Desktop", "LogPixels", 144)
    try:
        with started(server, size="2400x900", before=monitors) as windows:
            _, say = desktop(windows)
            say("сетка")
            whole = [(0, 0, 1200, 900), (1200, 0, 1200, 900)]
            wait_for(lambda: sorted(windows.shown("slukh-marks")) == whole)
            say("восемь", "девять")
            wait_for(lambda: windows.desk.pointer() == (2300, 825))
            form = helper(windows, "form.py")
            windows.awaits("Анкета")
            say("окно направо", "нажми фамилия", "напиши да", "нажми отправить")
            assert json.loads(form.events.get(timeout=PATIENCE_S)) == ["да", 0]
    finally:
        with started(server) as windows:
            windows.set_value(r"HKCU\Control Panel\Desktop", "LogPixels", 96)


def test_only_what_is_said_while_the_key_is_held_is_heard(windows, server):
    windows.notepad("письмо.txt")
    (windows.user / "слова.txt").write_text("завтра\nпонедельник", "cp866")
    app = windows.start(SLUKH, "listen", "-v", "слова.txt", "--json", "--push-to-talk", "f9")
    app.notices.until("слушаю")
    server.say("завтра")
    subprocess.run(["xdotool", "keydown", "F9"], check=True)
    server.say("понедельник")
    subprocess.run(["xdotool", "keyup", "F9"], check=True)
    assert next_event(app)["text"] == "понедельник"


@pytest.mark.parametrize(
    ("command", "ready", "heard"),
    # Wine's console prints escape sequences as they are, so nothing keeps its place there.
    [("listen", "слушаю", "✓ понедельник"), ("console", "EFP", "понедельник")],
)
def test_it_works_in_a_console_and_ends_at_ctrl_c(windows, server, command, ready, heard):
    (windows.user / "слова.txt").write_text("завтра\nпонедельник", "utf-16")
    screen = helper(windows, "console.py", SLUKH, command, "-v", "слова.txt").events
    screen.until(ready)
    server.say("понедельник")
    screen.until(heard)
    windows.awaits("Консоль")
    subprocess.run(["xdotool", "key", "ctrl+c"], check=True)
    *before, last = screen.until("status ")
    assert (last.strip(), "Traceback" in "".join(before)) == ("status 0", False)


def test_the_doctor_tells_of_the_privacy_settings(windows):
    key = rf"HKCU\{SWITCHES[1]}"
    windows.set_value(key, "Value", "Deny")
    said = windows.run(SLUKH, "doctor").out
    windows.set_value(key, "Value", "Allow")
    assert "«Конфиденциальность»" in said
    assert "Windows; " in said
