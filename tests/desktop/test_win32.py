"""Windows's own calls. No window here is shown, and no input is sent."""

import os
from unittest.mock import Mock

import pytest
from hypothesis import given
from hypothesis import strategies as st

from slukh.actions.keys import parse_chord
from slukh.desktop.programs import launch
from slukh.desktop.protocol import DesktopError, Window
from slukh.desktop.screen.installed import Installed

win32gui = pytest.importorskip("win32gui", reason="is for win32")

import pywintypes
import win32con

from slukh.desktop.win32 import backend, rights, start_menu, windows
from slukh.desktop.win32.edit_field import EditField
from tests.windows.shortcut import make_shortcut

MEDIUM, HIGH = 0x2000, 0x3000


@pytest.fixture(scope="module")
def edit():
    style = win32con.ES_MULTILINE | win32con.ES_AUTOVSCROLL | win32con.ES_AUTOHSCROLL
    handle = win32gui.CreateWindow("Edit", "", style, 0, 0, 99, 99, 0, 0, 0, None)
    yield handle
    win32gui.DestroyWindow(handle)


@given(text=st.text("яz \n😀", max_size=20), data=st.data())
def test_a_fields_places_count_characters_and_not_its_own_units(edit, text, data):
    win32gui.SetWindowText(edit, text.replace("\n", "\r\n"))
    start, end = sorted(data.draw(st.integers(0, len(text))) for _ in range(2))
    field = EditField(edit, is_secret=False)
    field.select(start, end)
    assert field.read() == (text, start, end)
    win32gui.SendMessage(edit, win32con.EM_REPLACESEL, 0, "#")
    assert field.read().text == f"{text[:start]}#{text[end:]}"


def test_a_password_is_never_read(edit):
    with pytest.raises(DesktopError):
        EditField(edit, is_secret=True).read()


@pytest.fixture
def desktop(monkeypatch):
    """The back end, with nothing behind its keyboard and its mouse."""
    for name in ("keyboard", "mouse"):
        monkeypatch.setattr(f"pynput.{name}.Controller", Mock)
    monkeypatch.setattr(backend, "dll", Mock())
    monkeypatch.setattr(rights, "win32service", Mock())
    monkeypatch.setattr(rights, "win32gui", Mock())
    monkeypatch.setattr(rights, "pid_of", lambda _: 0)
    monkeypatch.setattr(rights, "_integrity_of", lambda _: MEDIUM)
    return backend.Win32()


def test_text_goes_as_unicode(desktop):
    sent = []

    def send_input(count, inputs, _size):
        sent.extend((one.keyboard.key, one.keyboard.unit, one.keyboard.flags) for one in inputs)
        return count

    backend.dll().SendInput = send_input
    desktop.type("яq")
    assert sent == [(0, 0x44F, 4), (0, 0x44F, 6), (0, 0x71, 4), (0, 0x71, 6)]


@pytest.mark.parametrize(("key", "code"), [("s", 0x53), ("[", 0xDB), ("/", 0xBF), ("7", 0x37)])
def test_a_shortcut_goes_by_key_code_and_is_released_after_an_error(desktop, key, code):
    desktop._keys.press.side_effect = [None, OSError]
    with pytest.raises(OSError):  # noqa: PT011
        desktop.press(parse_chord(f"ctrl+{key}"))
    keys = [(name, getattr(one, "value", one).vk) for name, [one], _ in desktop._keys.mock_calls]
    assert keys == [("press", 0x11), ("press", code), ("release", code), ("release", 0x11)]


@pytest.mark.parametrize("theirs", [HIGH, pywintypes.error(5, "OpenProcessToken", "")])
def test_nothing_is_sent_to_an_elevated_window_and_the_user_is_told(desktop, monkeypatch, theirs):
    for act in (
        lambda: desktop.press(parse_chord("enter")),
        lambda: desktop.type("да"),
        lambda: desktop.click("left", 1),
        lambda: desktop.scroll("up", 1),
        lambda: windows.Win32Windows(Mock()).change(Mock(number=1), "close"),
    ):
        monkeypatch.setattr(rights, "_integrity_of", Mock(side_effect=[theirs, MEDIUM]))
        with pytest.raises(DesktopError, match="runs as administrator"):
            act()
    assert desktop._keys.mock_calls == desktop._pointer.mock_calls == backend.dll.mock_calls == []


def test_a_locked_screen_is_told_of(desktop):
    rights.win32service.OpenInputDesktop.side_effect = pywintypes.error(5, "", "")
    with pytest.raises(DesktopError, match="locked"):
        desktop.type("да")


def test_slukh_has_the_rights_for_its_own_window(edit):
    rights.check_window(edit)
    assert rights._integrity_of(os.getpid()) in {MEDIUM, HIGH}


def test_a_focus_that_windows_refuses_is_told_of(edit, monkeypatch):
    monkeypatch.setattr(windows, "win32api", Mock())
    monkeypatch.setattr(win32gui, "SetForegroundWindow", Mock(side_effect=pywintypes.error(0)))
    monkeypatch.setattr("slukh.desktop.protocol.FOCUSING_S", 0)
    with pytest.raises(DesktopError, match="did not let that window"):
        windows.Win32Windows(Mock()).focus(Window(edit, "", frozenset(), 0, None, is_focused=False))


@pytest.fixture
def menu(tmp_path, monkeypatch):
    for name in ("APPDATA", "LOCALAPPDATA", "PROGRAMDATA"):
        monkeypatch.setenv(name, str(tmp_path))
    (folder := tmp_path / "Microsoft/Windows/Start Menu/Programs/Офис").mkdir(parents=True)
    return folder


def test_a_shortcut_gives_its_programs_name_and_a_broken_one_does_no_harm(menu):
    for name in ("Записки", "Удалить Записки"):
        make_shortcut(str(menu / f"{name}.lnk"), r"C:\windows\NOTEPAD.exe")
    (menu / "Пустой.lnk").touch()
    found = [(one.names, one.classes) for one in Installed().programs()]
    assert found == [(("Записки",), {"notepad"}), (("Пустой",), set())]


@pytest.mark.usefixtures("menu")
def test_store_apps_are_listed_and_started_by_their_ids(tmp_path, monkeypatch):
    """A plain folder stands in for the shell's folder of apps, which Wine lacks."""
    app_id = "Microsoft.WindowsCalculator_8wekyb3d8bbwe!App"
    (apps := tmp_path / "Packages").mkdir()
    for name in (app_id, "Chrome"):
        (apps / name).touch()
    monkeypatch.setattr(start_menu, "APPS_FOLDER", str(apps))
    monkeypatch.setattr(start_menu, "win32api", Mock())
    [program] = Installed().programs()
    launch(program)
    assert program.classes == {"microsoft.windowscalculator"}
    assert start_menu.win32api.ShellExecute.call_args.args[2] == rf"{apps}\{app_id}"
