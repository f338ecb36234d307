"""Borrows the clipboard, and gives it back.

Its tools offer one format at a time, so only content that one format carries can be put back.
"""

import os
import re
import shutil
import subprocess
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress

from slukh.desktop.protocol import DesktopError
from slukh.desktop.wayland.sessions import is_session_of
from slukh.desktop.wayland.tools import ToolError, ToolTimeoutError, run_tool
from slukh.runtime.messages import tr

# Plasma 5 never answers about an empty selection, and answers at once about any other.
LISTING_S = 1.5
_UTF8_TEXT = "text/plain;charset=utf-8"
_FILES = "text/uri-list"
_PLAIN = re.compile("text/plain.*|UTF8_STRING|STRING|TEXT|COMPOUND_TEXT")
# Other renderings of the same content, and notes on where it came from.
_BESIDES = re.compile(
    r"text/(html|rtf|richtext|markdown|_moz.*|x-moz.*).*|application/x-(qt|gtk|moz)-.*"
    r"|chromium/x-(source-url|internal-source.*|renderer-taint)"
    r"|x-special/.*-copied-files|application/vnd\.portal\..*|SAVE_TARGETS|TARGETS|TIMESTAMP|MULTIPLE"
)


class _Selection:
    """The clipboard or the primary selection, through wl-clipboard."""

    PACKAGE = "wl-clipboard"
    TOOLS: tuple[str, ...] = ("wl-copy", "wl-paste")

    def __init__(self, *, is_primary: bool) -> None:
        self.is_primary = is_primary

    def formats(self) -> list[str]:
        try:
            return self._list().decode(errors="replace").splitlines()
        except ToolTimeoutError:
            if not is_session_of("KDE"):
                raise
            self.write(_UTF8_TEXT, b"")
            return [_UTF8_TEXT]
        except ToolError as error:
            if re.search("No selection|Nothing is copied|not available", str(error)):
                return []
            raise

    def read(self, form: str) -> bytes:
        return run_tool("wl-paste", *self._options, "--no-newline", "--type", form)

    def write(self, form: str | None, data: bytes) -> None:
        """Offer content in a format; with None, clear it."""
        options = ("--type", form) if form else ("--clear",)
        _serve("wl-copy", *self._options, *options, data=data)

    def _list(self) -> bytes:
        return run_tool("wl-paste", *self._options, "--list-types", patience_s=LISTING_S)

    @property
    def _options(self) -> tuple[str, ...]:
        return ("--primary",) * self.is_primary


class _XSelection(_Selection):
    """The same through XWayland. On GNOME, wl-clipboard takes the focus and so closes menus."""

    PACKAGE, TOOLS = "xclip", ("xclip",)

    def read(self, form: str) -> bytes:
        return run_tool("xclip", *self._options, "-out", "-target", form)

    def write(self, form: str | None, data: bytes) -> None:
        target = "UTF8_STRING" if form in {None, _UTF8_TEXT} else str(form)
        _serve("xclip", *self._options, "-in", "-target", target, data=data)

    def _list(self) -> bytes:
        return self.read("TARGETS")

    @property
    def _options(self) -> tuple[str, ...]:
        return "-selection", "primary" if self.is_primary else "clipboard"


def missing_package() -> str:
    """The package that must be installed before the clipboard can be used; "" if none."""
    return "" if all(map(shutil.which, _kind().TOOLS)) else _kind().PACKAGE


def has_primary() -> bool:
    """Whether the primary selection can be used. In Plasma 5, it cannot while it is empty."""
    with suppress(ToolError):
        _kind()(is_primary=True).formats()
        return True
    return False


@contextmanager
def borrowed(*, with_primary: bool = False) -> Iterator[Callable[[str], None]]:
    """Give a function that puts a text on the clipboard, and afterwards restore what was there.

    It raises, with the clipboard untouched, if what that holds could not be put back. Of the
    primary selection, only plain text is put back.
    """
    selections = [_kind()(is_primary=one) for one in (False, True)[: 1 + with_primary]]

    def offer(text: str) -> None:
        for selection in selections:
            selection.write(_UTF8_TEXT, text.encode())

    with ExitStack() as restoring:
        for selection in selections:
            formats = selection.formats()
            plain = list(filter(_PLAIN.fullmatch, formats))
            form = _form_to_keep(plain if selection.is_primary else formats)
            restoring.callback(selection.write, form, selection.read(form) if form else b"")
        yield offer


def _kind() -> type[_Selection]:
    return _XSelection if is_session_of("GNOME") and os.environ.get("DISPLAY") else _Selection


def _form_to_keep(formats: list[str]) -> str | None:
    """The one MIME type in which to save the clipboard; None if the clipboard is empty."""
    plain = sorted(filter(_PLAIN.fullmatch, formats), key=lambda name: "utf" not in name.lower())
    others = [name for name in formats if name not in plain and not _BESIDES.fullmatch(name)]
    if not others:
        return next(iter(plain or formats), None)
    if others == [_FILES] or (len(others) == 1 and not plain):
        return others[0]
    if not plain and all(name.startswith("image/") for name in others):
        return "image/png" if "image/png" in others else others[0]
    raise DesktopError(
        tr(
            "text is typed through the clipboard, and its {others} could not be put back. "
            "Copy some plain text first.",
            others=others[0][:60],
        )
    )


def _serve(*command: str, data: bytes) -> None:
    # The tool stays behind to serve the clipboard, and would hold a pipe open.
    run_tool(*command, data=data, output=subprocess.DEVNULL)
