"""Failures of an app that has no terminal, as when a menu starts it: a window and a log tell them.

Only failures are logged. Notices may quote what was dictated, and so are not stored.
"""

import ctypes
import faulthandler
import html
import shutil
import subprocess
import sys
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import platformdirs

import slukh
from slukh.apps.terminal.status import complain, words_for
from slukh.runtime.messages import tr
from slukh.text.output import capitalized

# A log that has grown past this is begun anew.
LARGEST_LOG = 2**20
_MB_ICONERROR, _MB_SETFOREGROUND = 0x10, 0x1_0000


def log_file() -> Path:
    """The path of the desktop app's log, which need not exist."""
    return platformdirs.user_log_path("slukh", appauthor=False) / "desktop.log"


@contextmanager
def failures_shown() -> Iterator[None]:
    """Show and log whatever ends the block, and but for Windows, log a crash of the process too."""
    with suppress(OSError):
        log_file().parent.mkdir(parents=True, exist_ok=True)
        if log_file().exists() and log_file().stat().st_size > LARGEST_LOG:
            log_file().unlink()
        # On Windows it would log every exception that a system library raises and handles.
        if sys.platform != "win32":
            faulthandler.enable(log_file().open("a"))
    try:
        yield
    except (slukh.SlukhError, OSError) as error:
        _report(words_for(error))
        raise
    except Exception as error:
        _report(tr("an unexpected error: {error}", error=repr(error)), traceback.format_exc())
        raise


def show_failure(cause: str) -> None:
    """Tell of a failure after which the caller ends the process, and for which Qt is of no use."""
    complain(cause)
    _report(cause, may_use_toolkit=False)


def _report(cause: str, details: str = "", *, may_use_toolkit: bool = True) -> None:
    text = capitalized(cause)
    with suppress(OSError), log_file().open("a", encoding="utf-8", errors="replace") as file:
        when = time.strftime("%Y-%m-%d %H:%M:%S")
        print(f"{when} slukh {slukh.__version__}: {cause}\n{details}".rstrip(), file=file)
        text += "\n\n" + tr("This is also in {path}", path=log_file())
    title, platform = tr("Slukh has stopped"), sys.platform
    if platform == "win32":
        user32 = ctypes.WinDLL("user32")  # type: ignore[attr-defined,unused-ignore]
        user32.MessageBoxW(None, text, title, _MB_ICONERROR | _MB_SETFOREGROUND)
    elif not (may_use_toolkit and _show_with_toolkit(title, text)) and shutil.which("notify-send"):
        subprocess.run(["notify-send", "--", title, html.escape(text)], check=False)


def _show_with_toolkit(title: str, text: str) -> bool:
    """Show a message until it is closed, and return True; or False if Qt has not been started."""
    if (
        widgets := sys.modules.get("PySide6.QtWidgets")
    ) is None or not widgets.QApplication.instance():
        return False
    box = widgets.QMessageBox(widgets.QMessageBox.Icon.Critical, title, text)
    box.setTextFormat(type(box.textFormat()).PlainText)
    box.exec()
    return True
