"""What is sent on Wayland, Windows and macOS, with stand-ins for their tools and libraries."""

import ctypes
import sys
from unittest.mock import MagicMock, call

import pytest

from slukh.actions.keys import KEYS, parse_chord
from slukh.apps.desktop import native, wayland
from slukh.apps.desktop.protocol import DesktopError


@pytest.fixture
def tools(write, tmp_path, monkeypatch):
    """Install programs that log their arguments and input, and give the log."""
    if sys.platform == "win32":
        pytest.skip("the stand-ins are shell scripts")
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))

    def install(*names, status=0):
        for name in names:
            script = (
                f'#!/bin/sh\nread -r t\necho "{name} $* <$t" >> {tmp_path}/log\nexit {status}\n'
            )
            write(f"bin/{name}", script).chmod(0o755)
        return lambda: (tmp_path / "log").read_text(encoding="utf-8").splitlines()

    return install


def test_wtype_gets_text_as_input_and_never_as_an_option(tools):
    log, desktop = tools("wtype"), wayland.Wayland()
    desktop.press(parse_chord("win+shift+pageup"))
    desktop.type("-M ctrl привет")
    assert log()[1:] == [
        "wtype -s 30 -M logo -M shift -k Prior -m logo -m shift <",
        "wtype -s 30 - <-M ctrl привет",
    ]
    assert "The mouse cannot be used" in desktop.lacks()[0]


def test_where_wtype_is_refused_ydotool_presses_physical_keys(tools):
    tools("wtype", status=1)
    log, desktop = tools("ydotool", "wl-copy"), wayland.Wayland()
    desktop.press(parse_chord("ctrl+s"))
    desktop.type("привет")
    desktop.click("right", 1)
    desktop.scroll("down", 3)
    assert log()[1:] == [
        "ydotool key 29:1 31:1 31:0 29:0 <",
        "wl-copy  <привет",
        "ydotool key 29:1 47:1 47:0 29:0 <",
        "ydotool click 0xC1 <",
        "ydotool mousemove --wheel -x 0 -y -3 <",
    ]
    assert set(wayland.CODES) == set(KEYS)


def test_keys_are_released_after_ydotool_fails(tools):
    log = tools("ydotool", status=1)
    with pytest.raises(DesktopError, match="ydotool failed"):
        wayland.Wayland().press(parse_chord("alt+tab"))
    assert log()[-1] == "ydotool key 15:0 56:0 <"


@pytest.fixture
def keyboard(monkeypatch):
    pynput = MagicMock()
    pynput.keyboard.KeyCode.from_vk = lambda code: code
    monkeypatch.setitem(sys.modules, "pynput", pynput)
    return pynput.keyboard


@pytest.mark.parametrize(
    ("system", "key", "code"),
    [
        *((native.Windows, *pair) for pair in [("s", 0x53), ("[", 0xDB), ("/", 0xBF), ("7", 0x37)]),
        *((native.MacOS, *pair) for pair in [("a", 0), ("b", 0x0B), ("l", 0x25), ("`", 0x32)]),
    ],
)
def test_a_shortcut_goes_by_key_code_and_is_released_after_an_error(keyboard, system, key, code):
    keys, ctrl = keyboard.Controller(), keyboard.Key.ctrl
    keys.press.side_effect = [None, OSError]
    with pytest.raises(OSError):  # noqa: PT011
        system().press(parse_chord(f"ctrl+{key}"))
    assert keys.mock_calls == [
        call.press(ctrl),
        call.press(code),
        call.release(code),
        call.release(ctrl),
    ]


@pytest.mark.usefixtures("keyboard")
def test_windows_gets_text_as_unicode(monkeypatch):
    sent, user32 = [], MagicMock()

    def send_input(count, inputs, size):
        assert size == (40 if ctypes.sizeof(ctypes.c_void_p) == 8 else 28)
        sent.extend((one.keyboard.key, one.keyboard.unit, one.keyboard.flags) for one in inputs)
        return count

    user32.SendInput = send_input
    monkeypatch.setattr(ctypes, "WinDLL", lambda _: user32, raising=False)
    native.Windows().type("яq")
    assert sent == [(0, 0x44F, 4), (0, 0x44F, 6), (0, 0x71, 4), (0, 0x71, 6)]
