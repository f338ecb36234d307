"""Serves the page on loopback. All that the page can change is which reading is taken."""

import html
import json
import re
import secrets
import tempfile
import threading
from collections.abc import Callable
from contextlib import suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from slukh.errors import SlukhError
from slukh.runtime.messages import language, tr
from slukh.text.output import capitalized

HOST = "127.0.0.1"
# A comment is sent this often, which is how a closed tab is noticed.
HEARTBEAT_S = 15
LONGEST_REQUEST = 100_000

_PAGE = Path(__file__).with_name("page")
_FILES = {
    "": ("index.html", "text/html"),
    "page.css": ("page.css", "text/css"),
    "page.js": ("page.js", "text/javascript"),
}
_DOCUMENTS = {
    "document": (None, "text/plain"),
    "document.md": (".md", "text/markdown"),
    "document.tex": (".tex", "application/x-tex"),
    "document.docx": (".docx", "application/octet-stream"),
}
MESSAGE_IN_PAGE = re.compile(r"\{\{(.*?)\}\}")
_ENTRANCE = '<!doctype html><meta http-equiv="refresh" content="0;url={}"><title>Slukh</title>'
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; "
    "connect-src 'self'; img-src data:; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    # With no-referrer, a browser sends a POST's Origin as null.
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def translated(page: str) -> str:
    """The page's HTML in the user's language: each `{{message}}` translated, and `{lang}` set."""
    page = page.replace("{lang}", language())
    return MESSAGE_IN_PAGE.sub(lambda match: html.escape(tr(match[1])), page)


class Preview(ThreadingHTTPServer):
    """The preview page's HTTP server, which serves on loopback from its own thread once made.

    `choose` gets a reading's number and the words that the page showed, on the request's thread.
    `convert` gives the document as a file with some suffix, or with None in its own format.
    Any thread may call `show`.
    """

    def __init__(
        self,
        sheet: list[dict[str, Any]],
        choose: Callable[[int, str], None],
        convert: Callable[[str | None], bytes],
    ) -> None:
        super().__init__((HOST, 0), _Handler)
        # Other users of this machine can reach the port, but do not know the path.
        self.folder = f"/{secrets.token_urlsafe(12)}/"
        self.url = f"http://{HOST}:{self.server_port}{self.folder}"
        self.changed = threading.Condition()
        self.state: tuple[str, str] | None = "{}", "[]"
        """The latest state and finished lines, as JSON; None once the server is closed."""
        self.sheet, self.choose, self.convert = json.dumps(sheet), choose, convert
        self._private = tempfile.TemporaryDirectory(prefix="slukh-")
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def show(self, state: tuple[str, str]) -> None:
        """Send a new state to every open page, and keep it for those that open later."""
        self._publish(state)

    def entrance(self) -> str:
        """What to give a browser: a private file that leads to the page.

        Other users can read any command line, so the page's own address must stay off it.
        """
        path = Path(self._private.name, "preview.html")
        path.write_text(_ENTRANCE.format(self.url), encoding="utf-8")
        return path.as_uri()

    def close(self) -> None:
        """End the pages' event streams, stop serving, and delete the file that `entrance` wrote."""
        self._private.cleanup()
        self._publish(None)
        self.shutdown()
        self.server_close()

    def _publish(self, state: tuple[str, str] | None) -> None:
        with self.changed:
            self.state = state
            self.changed.notify_all()


class _Handler(BaseHTTPRequestHandler):
    """The `BaseHTTPRequestHandler` for the page's files, its event stream and its choices."""

    server: Preview
    timeout = 2 * HEARTBEAT_S

    def handle(self) -> None:
        with suppress(OSError):
            super().handle()

    def do_GET(self) -> None:
        if (name := self._name(*_FILES, *_DOCUMENTS, "events", "sheet")) == "events":
            self._begin("text/event-stream")
            self._stream()
        elif name == "sheet":
            self._begin("application/json")
            self.wfile.write(self.server.sheet.encode())
        elif name in _DOCUMENTS:
            self._send_document(*_DOCUMENTS[name])
        elif name is not None:
            file, kind = _FILES[name]
            self._begin(kind)
            text = (_PAGE / file).read_text(encoding="utf-8")
            self.wfile.write((translated(text) if kind == "text/html" else text).encode())

    def do_POST(self) -> None:
        if self._name("choice") is None:
            return
        length, choice = self.headers.get("Content-Length", ""), None
        with suppress(ValueError, RecursionError):
            if 0 < int(length) <= LONGEST_REQUEST:
                choice = json.loads(self.rfile.read(int(length)))
        match choice:
            case {"number": int(number), "words": str(words)} if number >= 0:
                self.server.choose(number, words)
                self._begin("text/plain")
            case _:
                self.send_error(HTTPStatus.BAD_REQUEST)

    def _send_document(self, suffix: str | None, kind: str) -> None:
        try:
            data, status = self.server.convert(suffix), HTTPStatus.OK
        except SlukhError as error:
            data, status = capitalized(str(error)).encode(), HTTPStatus.NOT_IMPLEMENTED
        self._begin(kind if status == HTTPStatus.OK else "text/plain", status)
        self.wfile.write(data)

    def _name(self, *known: str) -> str | None:
        """The requested name, if it is one of `known`; or None, once an error has been sent."""
        hosts = [f"{name}:{self.server.server_port}" for name in (HOST, "localhost")]
        origins = [None, *(f"http://{host}" for host in hosts)]
        name = self.path.removeprefix(self.server.folder)
        if self.headers.get("Host") not in hosts or self.headers.get("Origin") not in origins:
            self.send_error(HTTPStatus.FORBIDDEN)
        elif name == self.path or name not in known:
            self.send_error(HTTPStatus.NOT_FOUND)
        else:
            return name
        return None

    def log_message(self, *_: object, **__: object) -> None:  # type: ignore[override,unused-ignore]
        """Log nothing: requests are not worth a line in the user's terminal."""

    def _begin(self, kind: str, status: HTTPStatus = HTTPStatus.OK) -> None:
        self.send_response(status)
        for name, value in (_HEADERS | {"Content-Type": f"{kind}; charset=utf-8"}).items():
            self.send_header(name, value)
        self.end_headers()

    def _stream(self) -> None:
        sent = None
        while True:
            with self.server.changed:
                if self.server.state is sent is not None:
                    self.server.changed.wait(HEARTBEAT_S)
                state = self.server.state
            if state is None:
                return
            if sent is None or state[1] is not sent[1]:
                self.wfile.write(f"event: lines\ndata: {state[1]}\n\n".encode())
            self.wfile.write(b":\n\n" if state is sent else f"data: {state[0]}\n\n".encode())
            sent = state
