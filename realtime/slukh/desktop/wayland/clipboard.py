"""Borrows the clipboard through wl-clipboard, and gives it back.

wl-copy offers one format at a time, so only content that one format carries can be put back.
"""

import re
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager

from slukh.desktop.protocol import DesktopError
from slukh.desktop.wayland.tools import ToolError, run_tool
from slukh.runtime.messages import tr

_UTF8_TEXT = "text/plain;charset=utf-8"
_FILES = "text/uri-list"
_PLAIN = re.compile("text/plain.*|UTF8_STRING|STRING|TEXT|COMPOUND_TEXT")
# Other renderings of the same content, and notes on where it came from.
_BESIDES = re.compile(
    r"text/(html|rtf|richtext|markdown|_moz.*|x-moz.*).*|application/x-(qt|gtk|moz)-.*"
    r"|chromium/x-(source-url|internal-source.*|renderer-taint)"
    r"|x-special/.*-copied-files|application/vnd\.portal\..*|SAVE_TARGETS|TARGETS|TIMESTAMP|MULTIPLE"
)


def is_installed() -> bool:
    """Whether both `wl-copy` and `wl-paste` are on the PATH."""
    return all(map(shutil.which, ("wl-copy", "wl-paste")))


@contextmanager
def holding(text: str) -> Iterator[None]:
    """Put `text` on the clipboard for the block, and then restore what was there.

    It raises, with the clipboard untouched, if what that holds could not be put back.
    """
    form = _form_to_keep(_formats())
    before = run_tool("wl-paste", "--no-newline", "--type", form) if form else b""
    try:
        _copy("--type", _UTF8_TEXT, data=text.encode())
        yield
    finally:
        _copy(*(("--type", form) if form else ("--clear",)), data=before)


def _formats() -> list[str]:
    try:
        return run_tool("wl-paste", "--list-types").decode(errors="replace").splitlines()
    except ToolError as error:
        if re.search("No selection|Nothing is copied", str(error)):
            return []
        raise


def _form_to_keep(formats: list[str]) -> str | None:
    """The one MIME type in which to save the clipboard; None if the clipboard is empty."""
    plain = sorted(filter(_PLAIN.fullmatch, formats), key=lambda name: name != _UTF8_TEXT)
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


def _copy(*options: str, data: bytes) -> None:
    # wl-copy stays behind to serve the clipboard, and would hold a pipe open.
    run_tool("wl-copy", *options, data=data, output=subprocess.DEVNULL)
