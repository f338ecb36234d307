"""What is sent on Windows and macOS, with stand-ins for their libraries."""

import subprocess
import sys
import threading
from unittest.mock import MagicMock

import pytest

import slukh
from slukh.actions.filling import fill_actions
from slukh.actions.keys import parse_chord
from slukh.desktop import acting, executor, programs
from slukh.desktop.native.macos import MacOS
from slukh.graph.vocabulary import grammar_of
from slukh.vocabulary import yaml_actions


@pytest.fixture
def keyboard(monkeypatch):
    pynput = MagicMock()
    pynput.keyboard.KeyCode.from_vk = lambda code: code
    monkeypatch.setitem(sys.modules, "pynput", pynput)
    return pynput.keyboard


# From CGEventTypes.h.
CONTROL, COMMAND, NUMERIC_PAD, FN = 0x40000, 0x100000, 0x200000, 0x800000


@pytest.fixture
def quartz(keyboard, monkeypatch):
    """`posted` has each event's key, whether it went down, and its flags."""
    quartz = MagicMock(posted=[], kCGEventFlagMaskControl=CONTROL, kCGEventFlagMaskCommand=COMMAND)
    quartz.kCGEventFlagMaskNumericPad, quartz.kCGEventFlagMaskSecondaryFn = NUMERIC_PAD, FN
    quartz.CGEventCreateKeyboardEvent = lambda _, code, is_down: [code, is_down]
    quartz.CGEventSetFlags = list.append
    quartz.CGEventPost = lambda _, event: quartz.posted.append(tuple(event))
    for name, code in {"ctrl": 0x3B, "cmd": 0x37, "up": 0x7E, "f9": 0x65}.items():
        getattr(keyboard.Key, name).value.vk = code
    monkeypatch.setitem(sys.modules, "Quartz", quartz)
    return quartz


def test_macos_gets_an_arrow_with_the_flags_of_a_real_one(quartz):
    MacOS().press(parse_chord("ctrl+up"))
    arrow = CONTROL | FN | NUMERIC_PAD
    assert quartz.posted == [(0x3B, 1, CONTROL), (0x7E, 1, arrow), (0x7E, 0, arrow), (0x3B, 0, 0)]


@pytest.mark.parametrize(("key", "code"), [("a", 0), ("b", 0x0B), ("l", 0x25), ("`", 0x32)])
def test_macos_gets_a_shortcut_by_key_code(quartz, key, code):
    MacOS().press(parse_chord(f"cmd+{key}"))
    assert quartz.posted[1:] == [(code, 1, COMMAND), (code, 0, COMMAND), (0x37, 0, 0)]


def test_macos_is_asked_for_the_layout_on_the_main_thread_only(quartz, keyboard, monkeypatch):
    threads = []
    keyboard.Controller.side_effect = lambda: threads.append(threading.current_thread())
    monkeypatch.setattr(executor, "open_desktop", lambda _: MacOS())
    actor = acting.Actor(live=False)
    actor.type("text", "\t")
    actor.finish()
    quartz.CGEventSourceKeyState = lambda _, code: code == 0x65
    assert [MacOS().watch(key)() for key in ("f9", "a")] == [True, False]
    assert (len(quartz.posted), set(threads)) == (2, {threading.main_thread()})
    keyboard.Listener.assert_not_called()


def test_a_program_on_windows_gets_its_own_group_and_console(monkeypatch):
    popen = MagicMock(**{"return_value.wait.return_value": 0})
    monkeypatch.setattr(subprocess, "Popen", popen)
    monkeypatch.setattr(programs, "sys", MagicMock(platform="win32"))
    programs.run([sys.executable])
    assert popen.call_args.kwargs["creationflags"] == 0x08000200


def test_windows_has_an_action_for_the_volume(monkeypatch):
    monkeypatch.setattr(yaml_actions, "_THIS_SYSTEM", "windows")
    [action] = grammar_of(slukh.Vocabulary("desktop")).commands["volume"].actions
    [filled], _ = fill_actions((action,), 1, {"level": 40})
    assert (filled.kind, filled.arguments[0]) == ("run", "powershell")
    assert "Ceiling(40 / 2)) { $k::" in filled.arguments[-1]
