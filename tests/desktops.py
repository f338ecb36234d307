"""A private desktop: an X server with a window manager, an accessibility bus, and real programs."""

import json
import os
import signal
import subprocess
import tempfile
import threading
from contextlib import ExitStack, contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from slukh import Vocabulary
from slukh.desktop.driving import driving
from tests.compositor import wait_for
from tests.microphone import PATIENCE_S, Lines
from tests.programs import SLUKH, require, unavailable
from tests.screen import x_server

CHROMIUM = [
    *("chromium", "--no-first-run", "--disable-gpu", "--disable-quic", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update", "--password-store=basic"),
    *("--test-type", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
    *["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0),
]
# A page tells the test what happens in it.
SCRIPT = "<meta charset=utf-8><script>const tell = what => navigator.sendBeacon('/', JSON.stringify(what))</script>"  # noqa: E501


class Pages(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.send_header("Content-Type", "text/html")
        self.end_headers()
        with suppress(OSError):
            self.wfile.write((SCRIPT + self.server.pages.get(self.path[1:], "")).encode())

    def do_POST(self):
        self.server.told.append(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
        self.send_response(204)
        self.end_headers()

    def log_message(self, *_):
        pass


class Session:
    """All that it starts ends with it."""

    def __init__(self, stack, home):
        self._stack, self.home, self.display = stack, home, None
        self.told = []

    def bus(self, name):
        """Start a bus, and return its address."""
        address = f"unix:path={self.home / name}"
        self.start("dbus-daemon", "--session", f"--address={address}")
        wait_for((self.home / name).exists)
        return address

    @contextmanager
    def programs(self):
        """All that is started within the block ends with the block."""
        outer, self.told = self._stack, []
        with ExitStack() as self._stack:
            yield
        self._stack = outer

    def start(self, *command, environment=None, **options):
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        everything = os.environ | {"HOME": str(self.home)} | (environment or {})
        process = subprocess.Popen(
            command, env=everything, start_new_session=True, **(quiet | options)
        )
        self._stack.callback(_end, process)
        return process

    def browse(self, pages, *flags):
        """Open the first of some pages in Chromium, from a server on loopback."""
        require("chromium")
        server = self._stack.enter_context(ThreadingHTTPServer(("127.0.0.1", 0), Pages))
        server.pages, server.told = pages, self.told
        threading.Thread(target=server.serve_forever, daemon=True).start()
        self._stack.callback(server.shutdown)
        url = f"http://127.0.0.1:{server.server_port}/{next(iter(pages))}"
        profile = tempfile.mkdtemp(dir=self.home)
        self.start(*CHROMIUM, f"--user-data-dir={profile}", *flags, url)

    def app(self, *flags, agreed=True, stored=None, **environment):
        """`slukh desktop`. Its `write` types an utterance, and returns the first event of it."""
        if agreed:
            stored = {"microphone": None, "sensitivity": None, "has_practised": True} | (
                stored or {}
            )
            self.preferences.parent.mkdir(parents=True, exist_ok=True)
            self.preferences.write_text(json.dumps(stored | {"version": 1, "has_agreed": True}))
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        command = [*SLUKH, "desktop", "--json", "--text", "-", *flags]
        process = self.start(*command, environment=environment, encoding="utf-8", **pipes)
        process.events, process.notices = Lines(process.stdout), Lines(process.stderr)

        def next_event():
            while (event := json.loads(process.events.get(timeout=PATIENCE_S))).get("reason") in {
                "audio_lost",
                "too_short",
            }:
                pass
            return event

        def write(text):
            print(text, file=process.stdin, flush=True)
            return next_event()

        process.next_event, process.write = next_event, write
        return process

    @property
    def preferences(self):
        return self.home / "slukh/desktop.json"

    def accessibility_on(self):
        subprocess.run(
            [
                *("dbus-send", "--print-reply", "--dest=org.a11y.Bus", "/org/a11y/bus"),
                *("org.freedesktop.DBus.Properties.Set", "string:org.a11y.Status"),
                *("string:IsEnabled", "variant:boolean:true"),
            ],
            check=True,
            capture_output=True,
        )

    def focused_title(self):
        root, atom = self.display.screen().root, self.display.get_atom
        with suppress(Exception):
            number = root.get_full_property(atom("_NET_ACTIVE_WINDOW"), 0).value[0]
            window = self.display.create_resource_object("window", number)
            return window.get_full_property(atom("_NET_WM_VISIBLE_NAME"), 0).value.decode()
        return ""

    def shown(self, name):
        """The places of Slukh's floating windows of a name."""
        places = []
        for window in self.display.screen().root.query_tree().children:
            with suppress(Exception):
                if window.get_attributes().map_state and window.get_wm_name().startswith(name):
                    size = window.get_geometry()
                    places.append((size.x, size.y, size.width, size.height))
        return places

    def pointer(self):
        place = self.display.screen().root.query_pointer()
        return place.root_x, place.root_y

    def pixel(self, x, y):
        blue, green, red, _ = self.display.screen().root.get_image(x, y, 1, 1, 2, 2**32 - 1).data
        return f"#{red:02x}{green:02x}{blue:02x}"


@contextmanager
def bare_session(monkeypatch):
    """A home and a session bus, with no screen yet."""
    require("dbus-daemon", "dbus-send")
    if not Path("/usr/share/dbus-1/services/org.a11y.Bus.service").exists():
        unavailable("needs at-spi2-core")
    with ExitStack() as stack:
        # Not under pytest's folder, which is too long for a socket's path.
        home = Path(stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
        started = Session(stack, home)
        for name in ("XDG_RUNTIME_DIR", "XDG_CONFIG_HOME", "XDG_DATA_HOME"):
            monkeypatch.setenv(name, str(home))
        monkeypatch.setenv("GSETTINGS_BACKEND", "memory")
        monkeypatch.setenv("LC_ALL", "C.UTF-8")
        monkeypatch.setenv("DBUS_SESSION_BUS_ADDRESS", started.bus("bus"))
        yield started


@contextmanager
def session(monkeypatch, size="1920x1080"):
    """Openbox on an X server."""
    require("openbox")
    with x_server(monkeypatch, size=size) as display, bare_session(monkeypatch) as started:
        started.display = display
        started.start("openbox")
        root, atom = display.screen().root, display.get_atom
        wait_for(lambda: root.get_full_property(atom("_NET_CLIENT_LIST_STACKING"), 0))
        yield started


@contextmanager
def speaking():
    """Give a function that carries written utterances out, each of which must be a command."""
    vocabulary = Vocabulary("desktop")
    with driving(True, [vocabulary], live=False) as driver:
        driver.attach(vocabulary)

        def say(*texts):
            for text in texts:
                for event in driver.type(text):
                    assert event.type == "command", text
                    driver.submit(event)
            driver.wait()

        yield say


def _end(process):
    with suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()
    for lines in (getattr(process, name, None) for name in ("events", "notices")):
        if lines:
            lines.reader.join()
    for stream in filter(None, (process.stdin, process.stdout, process.stderr)):
        with suppress(OSError):
            stream.close()
