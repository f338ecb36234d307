"""Each version of ydotool is sent only what it reads rightly."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from slukh.actions.keys import KEYS, MEDIA, parse_chord
from slukh.desktop.protocol import DesktopError
from slukh.desktop.wayland.backend import Wayland
from slukh.desktop.wayland.codes import CODES
from tests.programs import isolated, require, unavailable

KEY_HELP = "Syntax: <keycode>:<pressed>"


def test_debians_old_ydotool_presses_the_right_key_or_none():
    require("ydotool")
    usage = subprocess.run(["ydotool", "help"], capture_output=True, check=False)
    if b"recorder" not in usage.stderr + usage.stdout:
        unavailable("needs ydotool 0.1.8, as in Debian 12")
    script = Path(__file__).with_name("old_ydotoold.py").read_bytes()
    # The checkout may itself lie under /tmp, so all is imported before that is covered.
    program = (
        "import subprocess, sys, slukh.desktop.wayland.backend; "
        "subprocess.run(['mount', '-t', 'tmpfs', 'none', '/tmp'], check=True); "
        "exec(sys.stdin.read())"
    )
    command = [*isolated("--mount"), sys.executable, "-c", program]
    sent = json.loads(subprocess.check_output(command, input=script, timeout=300))

    assert "cannot reach its daemon" in sent["no daemon"][0]
    assert ["cannot scroll" in sent["lacks"][0], "no media" in sent["lacks"][1]] == [True, True]
    assert (sent["asking"], sent["ctrl+s"]) == ([], [[29, 1], [31, 1], [31, 0], [29, 0]])
    refused = {key for key in KEYS if sent[key] != [[CODES[key], 1], [CODES[key], 0]]}
    assert refused == {*MEDIA, "menu"}
    assert all("has no key" in sent[key] for key in refused)
    assert (sent["click"], "cannot scroll" in sent["scroll"]) == ([[273, 1], [273, 0]], True)


@pytest.fixture
def ydotool(write, tmp_path, monkeypatch):
    """Install a stand-in for version 1 that gives this help, and logs all else that it is sent."""
    if sys.platform == "win32":
        pytest.skip("the stand-ins are shell scripts")
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    log = write("log", "")

    def install(help_text, status=0):
        script = f'#!/bin/sh\n[ "$2" = --help ] && echo "{help_text}" && exit\n'
        write("bin/ydotool", f'{script}echo "$*" >> {log}\nexit {status}\n').chmod(0o755)
        for name in ("wl-copy", "wl-paste"):
            copies = f'read -r t\n[ {name} = wl-paste ] || echo "copy $* <$t" >> {log}\n'
            write(f"bin/{name}", f"#!/bin/sh\n{copies}").chmod(0o755)
        return lambda: log.read_text(encoding="utf-8").splitlines()

    return install


def test_version_1_gets_key_codes_and_text_is_pasted(ydotool):
    log, desktop = ydotool(f"{KEY_HELP} -w, --wheel"), Wayland()
    desktop.press(parse_chord("ctrl+s"))
    desktop.type("привет")
    desktop.click("right", 1)
    desktop.scroll("down", 3)
    assert log() == [
        "key 29:1 31:1 31:0 29:0",
        "copy --type text/plain;charset=utf-8 <привет",
        "copy --primary --type text/plain;charset=utf-8 <привет",
        "key 42:1 110:1 110:0 42:0",
        "copy --primary --clear <",
        "copy --clear <",
        "click 0xC1",
        "mousemove --wheel -x 0 -y -3",
    ]
    assert set(CODES) == set(KEYS)
    assert [lack.kinds for lack in desktop.lacks()] == [("grid", "pointer")]
    with pytest.raises(DesktopError, match="only under Sway"):
        desktop.monitors()


def test_the_first_wheel_option_gets_its_values(ydotool):
    log = ydotool(f"{KEY_HELP} -w, --wheel; need to define two -w argument")
    Wayland().scroll("down", 3)
    assert log() == ["mousemove -w 0 -w -3"]


@pytest.mark.parametrize(
    ("help_text", "cause"),
    [
        (KEY_HELP, "cannot scroll"),
        ("failed to connect socket: No such file or directory", "cannot reach its daemon"),
        ("Usage: key [--down] [--up] <key>", "not known"),
    ],
)
def test_what_would_be_misread_is_not_sent(ydotool, help_text, cause):
    log, desktop = ydotool(help_text), Wayland()
    with pytest.raises(DesktopError, match=cause):
        desktop.scroll("down", 3)
    assert (log(), cause in desktop.lacks()[0].text) == ([], True)


def test_keys_are_released_and_the_clipboard_is_given_back_after_a_failure(ydotool):
    log = ydotool(KEY_HELP, status=1)
    with pytest.raises(DesktopError, match="ydotool failed"):
        Wayland().type("привет")
    assert log()[-3:] == ["key 110:0 42:0", "copy --primary --clear <", "copy --clear <"]
