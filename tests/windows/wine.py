"""A desktop on which Windows's programs run under Wine, in a prefix that .ci/windows has made."""

import json
import os
import subprocess
from contextlib import contextmanager, suppress
from pathlib import Path

from Xlib.error import XError

from tests.compositor import wait_for
from tests.desktops import session
from tests.microphone import PATIENCE_S, Lines
from tests.programs import require, unavailable

WORK = Path(__file__).parents[2] / "build/wine"
USER = r"C:\users\Анна"
PYTHONS = {
    "source": r"C:\Python311\python.exe",
    "installer": rf"{USER}\AppData\Local\Programs\Slukh\python\python.exe",
}
FOREGROUND = (
    "import ctypes; user, title = ctypes.windll.user32, ctypes.create_unicode_buffer(99);"
    "user.InternalGetWindowText(user.GetForegroundWindow(), title, 99); print(title.value)"
)


class Wine:
    """The programs of one prefix, and what a user would see of them."""

    def __init__(self, desk, prefix, environment):
        self.desk, self._prefix, self._environment = desk, prefix, environment
        self.drive = WORK / prefix / "drive_c"
        self.user = self.drive / "users/Анна"
        self.own = self.user / "AppData/Local/slukh"
        self.start_menu = self.user / "AppData/Roaming/Microsoft/Windows/Start Menu/Programs"

    def start(self, *command, **options):
        """Start a program, with `events` and `notices` for its output. Python needs pipes there."""
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        everything = {"cwd": self.user, "environment": self._environment, **pipes, **options}
        process = self.desk.start(WORK / "wine", self._prefix, *command, **everything)
        process.events, process.notices = (
            Lines(line.decode(errors="replace") for line in stream)
            for stream in (process.stdout, process.stderr)
        )
        return process

    def run(self, *command):
        """Run a program to its end; `out` and `err` are its output as text."""
        process = self.start(*command)
        process.wait(5 * PATIENCE_S)
        process.events.reader.join(2)
        process.notices.reader.join(2)
        process.out, process.err = ("".join(one.queue) for one in (process.events, process.notices))
        return process

    def set_value(self, key, name, value):
        kind = "REG_DWORD" if isinstance(value, int) else "REG_SZ"
        assert (
            self.run("reg", "add", key, "/v", name, "/t", kind, "/d", str(value), "/f").returncode
            == 0
        )

    def has_key(self, key, *options):
        return self.run("reg", "query", key, *options).returncode == 0

    def notepad(self, name):
        """Open an empty file of the user's in Notepad, and return its path."""
        (path := self.user / name).write_bytes(b"")
        self.desk.start(WORK / "wine", self._prefix, "notepad", rf"{USER}\{name}")
        self.awaits(name)
        return path

    def awaits(self, title):
        """Wait for a window to have the focus."""
        wait_for(lambda: title in self.desk.focused_title())

    def foreground(self):
        """The title of the window that gets the keys. Wine does not tell X11 of a switch."""
        return self.run(PYTHONS[self._prefix], "-X", "utf8", "-c", FOREGROUND).out.strip()

    def awaits_switch(self, title):
        wait_for(lambda: title in self.foreground())

    def titles(self):
        titles = map(self._title_of, self._listed())
        return [title for title in titles if title != "Wine System Tray"]

    def shown(self, title):
        """The corner and size of each window in sight that has these words in its title."""
        found = subprocess.run(
            ["xdotool", "search", "--onlyvisible", "--name", "."], capture_output=True, check=False
        )
        numbers = (int(one) for one in found.stdout.split() if title in self._title_of(int(one)))
        places = []
        for number in numbers:
            window = self.desk.display.create_resource_object("window", number)
            with suppress(XError):
                corner = self.desk.display.screen().root.translate_coords(window, 0, 0)
                size = window.get_geometry()
                places.append((corner.x, corner.y, size.width, size.height))
        return places

    def _listed(self):
        display = self.desk.display
        return (
            display.screen().root.get_full_property(display.get_atom("_NET_CLIENT_LIST"), 0).value
        )

    def _title_of(self, number):
        name = ["xdotool", "getwindowname", str(number)]
        return subprocess.run(name, capture_output=True, check=False).stdout.decode().strip()


@contextmanager
def wine(monkeypatch, prefix, server, *, size="1280x800", before=()):
    """Wine under Openbox, hearing `server`. `before` are commands that set the screen up."""
    require("wine", "xdotool")
    if not (WORK / prefix).exists():
        unavailable("needs the prefixes of `bash .ci/windows wine readme installer`")
    stop = {"args": ["wineserver", "-k"], "env": os.environ | {"WINEPREFIX": str(WORK / prefix)}}
    with session(monkeypatch, size) as desk:
        for command in before:
            subprocess.run(command.split(), check=True)
        sound = {"PULSE_SERVER": server.variables["PULSE_SERVER"]}
        # Wine's services go first, or they would inherit a program's pipes and keep them open.
        desk.start("wineserver", "-f", "-p", environment=stop["env"])
        desk.start(WORK / "wine", prefix, "wineboot", environment=sound).wait(PATIENCE_S)
        try:
            yield Wine(desk, prefix, sound)
        finally:
            subprocess.run(**stop, check=False)


def next_event(process):
    """A program's next event that is no mere noise."""
    while (event := json.loads(process.events.get(timeout=PATIENCE_S))).get("reason") in {
        "audio_lost",
        "too_short",
    }:
        pass
    return event
