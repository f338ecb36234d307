"""A private X server, and a real window on it."""

import json
import os
import subprocess
import sys
from contextlib import closing, contextmanager
from pathlib import Path

from tests.microphone import Lines
from tests.programs import require, unavailable

# The layouts that are loaded, and which of them is active.
LAYOUTS = {"us": 0, "ru": 0, "us,ru": 1, "ru,us": 0}


@contextmanager
def x_server(monkeypatch, layouts="us", size="640x480"):
    require("Xvfb", "setxkbmap")
    if subprocess.run([sys.executable, "-c", "import tkinter"], check=False).returncode:
        unavailable("needs Tk (python3-tk)")
    from slukh.desktop.x11.backend import Display, Locks  # noqa: PLC0415 - only Linux has Xlib

    command = ["Xvfb", "-displayfd", "1", "-noreset", "-nolisten", "tcp"]
    command += ["-screen", "0", f"{size}x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        try:
            monkeypatch.setenv("DISPLAY", f":{int(process.stdout.readline())}")
            subprocess.run(["setxkbmap", layouts], check=True)
            with closing(Display()) as display:
                display.locks = Locks(display)
                display.locks.set(LAYOUTS[layouts], caps=False)
                display.sync()
                yield display
        finally:
            process.terminate()


@contextmanager
def window():
    """Give a function that waits for the next F12, and returns all that the window got."""
    command = [sys.executable, Path(__file__).parent / "desktop/window.py"]
    options = {"stdout": subprocess.PIPE, "env": os.environ | {"LC_ALL": "C.UTF-8"}, "text": True}
    with subprocess.Popen(command, **options) as process:
        lines = Lines(process.stdout)
        try:
            lines.until("ready")
            yield lambda: [json.loads(line) for line in lines.until('"text"')]
        finally:
            process.kill()
            lines.reader.join()
