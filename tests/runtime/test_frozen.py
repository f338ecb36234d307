"""A program that uses Slukh, frozen by PyInstaller with no options."""

import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tests.compositor import wait_for
from tests.microphone import PATIENCE_S, running

pytestmark = pytest.mark.desktops
EXAMPLE = Path(__file__).parents[2] / "examples/microphone.py"


def test_a_frozen_example_hears_a_command_and_compiles_only_once(server, tmp_path, monkeypatch):
    subprocess.run([sys.executable, "-m", "PyInstaller", EXAMPLE], cwd=tmp_path, check=True)
    server.environment["NUMBA_DEBUG_CACHE"] = "1"
    recorders = ["pactl", "list", "short", "source-outputs"]
    for folder in (tmp_path, tmp_path / "dist"):
        monkeypatch.chdir(folder)
        with running(server, [tmp_path / "dist/microphone/microphone"]) as program:
            wait_for(
                lambda: subprocess.check_output(recorders, env=server.environment) or program.poll()
            )
            server.say("пауза")
            program.send_signal(signal.SIGINT)
            status = program.wait(PATIENCE_S)
        said = "".join(program.events.queue)
        assert (status, "".join(program.notices.queue)) == (0, "")
        assert "\nplay {}" in said
    assert ("data loaded" in said, "data saved" in said) == (True, False)
