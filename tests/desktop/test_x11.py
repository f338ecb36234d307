"""A real window under Xvfb receives what the commands send."""

import os
import signal
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
import soundfile

from slukh.actions.keys import KEYS, parse_chord
from slukh.desktop.choosing import open_desktop
from slukh.desktop.protocol import DesktopError
from tests.microphone import PATIENCE_S, listening, running, said
from tests.programs import SLUKH, slukh
from tests.recordings import RATE, STRANGER, join, spoken
from tests.screen import LAYOUTS, window, x_server

X = pytest.importorskip("Xlib.X")
xtest = pytest.importorskip("Xlib.ext.xtest")

TEXT = "Съешь же ещё этих мягких французских булок, да выпей чаю. Ёж №1: Quick fox — {a+b}?\n"
VOCABULARY = """
commands:
  save: {say: режим записи, keys: ctrl+s ctrl+shift+z}
  greet: {say: здравствуйте, type: "Привет, world! "}
  dots: {say: "директория {n}", type: "ж{n}", repeat: "{n}"}
  show: {say: до свидания, do: [{click: right}, {scroll: down 2}, {keys: f12}]}
slots:
  n: {range: [1, 9]}
"""


def is_anything_down(display):
    return any(display.query_keymap())


@pytest.mark.parametrize("layouts", ["us", "us,ru"])
def test_speech_in_the_microphone_reaches_the_window(server, write, monkeypatch, layouts):
    with x_server(monkeypatch, layouts) as display, window() as received:
        server.environment["DISPLAY"] = os.environ["DISPLAY"]
        with listening(server, write("v.yaml", VOCABULARY), "--act"):
            server.say("режим записи", STRANGER, "здравствуйте", "директория пять", "до свидания")
            *steps, last = received()
        keys = [{"keys": "ctrl+s"}, {"keys": "ctrl+shift+z"}]
        assert steps == [*keys, {"button": 3}, {"button": 5}, {"button": 5}]
        assert last["text"] == "Привет, world! " + "ж5" * 5
        assert display.locks.get() == (LAYOUTS[layouts], False)
        assert not is_anything_down(display)


@pytest.mark.parametrize("caps", [False, True])
@pytest.mark.parametrize("layouts", LAYOUTS)
def test_text_and_shortcuts_are_the_same_under_any_layout(monkeypatch, layouts, caps):
    with x_server(monkeypatch, layouts) as display, window() as received:
        display.locks.set(LAYOUTS[layouts], caps)
        before = display.get_keyboard_mapping(8, 248)
        with closing(open_desktop()) as desktop:
            desktop.type(TEXT)
            for chord in ("ctrl+s", "ctrl+[", "alt+3", "ctrl+shift+a", "f12"):
                desktop.press(parse_chord(chord))
            *steps, last = received()
        keys = ["ctrl+s", "ctrl+bracketleft", "alt+3", "ctrl+shift+a"]
        assert ([step["keys"] for step in steps], last["text"]) == (keys, TEXT)
        assert display.locks.get() == (LAYOUTS[layouts], caps)
        after = display.get_keyboard_mapping(8, 248)
        assert [row[:2] for row in after] == [row[:2] for row in before]


SWITCHES = (
    *("ctrl_shift", "alt_shift", "ctrl_alt", "lctrl_lshift", "lalt_lshift", "rctrl_rshift"),
    *("win_space", "alt_space", "caps", "shift_caps", "shifts", "ctrls", "alts", "lctrl_lwin"),
    *("lwin", "lalt", "lctrl", "lshift", "menu"),
)


def test_a_chord_arrives_whole_under_every_way_to_switch_layouts(monkeypatch):
    chords = ["ctrl+shift+s", "alt+shift+z", "ctrl+alt+t", "ctrl+alt+shift+v", "ctrl+c", "alt+x"]
    with x_server(monkeypatch, "us,ru") as display, window() as received:
        for count, switch in enumerate(SWITCHES, 1):
            options = "-option", "", "-option", f"grp:{switch}_toggle"
            subprocess.run(["setxkbmap", "us,ru", *options], check=True)
            display.locks.set(1, caps=False)
            display.sync()
            with closing(open_desktop()) as desktop:
                desktop.type("Яq!")
                for chord in (*chords, "f12"):
                    desktop.press(parse_chord(chord))
            *steps, last = received()
            assert [step["keys"] for step in steps] == chords, switch
            assert (last["text"], last["state"] & 0xFF) == ("Яq!" * count, 0), switch
            assert (display.locks.get(), is_anything_down(display)) == ((1, False), False)


def test_the_layout_is_switched_round_and_a_single_one_is_named(monkeypatch):
    with x_server(monkeypatch, "us,ru") as display, closing(open_desktop()) as desktop:
        for group in (0, 1):
            desktop.switch_layout()
            assert display.locks.get() == (group, False)
    with (
        x_server(monkeypatch),
        closing(open_desktop()) as desktop,
        pytest.raises(DesktopError, match="only one"),
    ):
        desktop.switch_layout()


def test_every_named_key_is_on_the_keyboard(monkeypatch):
    with x_server(monkeypatch), closing(open_desktop()) as desktop:
        assert [key for key in KEYS if desktop.watch(key)()] == []


def test_without_act_nothing_is_pressed(write, tmp_path, monkeypatch):
    soundfile.write(tmp_path / "a.wav", spoken("режим записи"), RATE)
    with x_server(monkeypatch), window() as received, closing(open_desktop()) as desktop:
        run = slukh("recognize", "--vocab", write("v.yaml", VOCABULARY), tmp_path / "a.wav")
        desktop.press(parse_chord("f12"))
        assert len(received()) == 1
    assert "[keys ctrl+s ctrl+shift+z]" in run.out


def test_ctrl_c_in_the_middle_of_shortcuts_leaves_no_key_down(server, write, monkeypatch, tmp_path):
    steps = "{keys: ctrl+alt+shift+k f12}, " + "{keys: ctrl+alt+shift+k}, " * 200
    vocabulary = write("v.yaml", f"commands:\n  k: {{say: спасибо, repeat: 100, do: [{steps}]}}")
    soundfile.write(tmp_path / "a.wav", spoken("спасибо"), RATE)
    with x_server(monkeypatch) as display, window() as received:
        server.environment["DISPLAY"] = os.environ["DISPLAY"]
        command = [*SLUKH, "recognize", "--act", "--vocab", vocabulary, tmp_path / "a.wav"]
        with running(server, command) as process:
            received()
            process.send_signal(signal.SIGINT)
            assert process.wait(PATIENCE_S) == 130
        assert not is_anything_down(display)


def test_push_to_talk_hears_only_while_the_key_is_held(server, write, monkeypatch):
    with x_server(monkeypatch) as display:
        server.environment["DISPLAY"] = os.environ["DISPLAY"]
        with listening(server, write("v.yaml", VOCABULARY), "--push-to-talk", "F9") as process:
            server.say("режим записи")
            xtest.fake_input(display, X.KeyPress, display.keysym_to_keycode(0xFFC6))
            display.sync()
            server.say("здравствуйте")
            assert said(process.events.until("здравствуйте")) == ["здравствуйте"]


def test_a_server_that_has_gone_is_an_error_with_a_remedy(monkeypatch):
    with x_server(monkeypatch):
        desktop = open_desktop()
    with pytest.raises(DesktopError, match="Check DISPLAY"), closing(desktop):
        desktop.type("а")


def test_tk_example_is_driven_by_a_recording(monkeypatch, tmp_path):
    samples = join(0.5, "минус", 0.05, "сорок", 1.0, "до свидания", 1.0)
    soundfile.write(tmp_path / "a.wav", samples, RATE)
    example = Path(__file__).parents[2] / "examples/tk_counter.py"
    with x_server(monkeypatch):
        command = [sys.executable, example, tmp_path / "a.wav"]
        assert subprocess.check_output(command, timeout=PATIENCE_S) == b"-40\n"
