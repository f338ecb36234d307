"""Starting programs and opening files. There is no shell."""

import logging
import os
import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Sequence
from pathlib import Path
from typing import IO

from slukh.actions.filling import is_url
from slukh.desktop.protocol import DesktopError
from slukh.desktop.screen.installed import Program
from slukh.runtime.messages import tr
from slukh.text.files import decode_output

# The next action waits this long for a program to end. It is then left running.
PATIENCE_S = 2.0
# Windows has no sessions. CREATE_NEW_PROCESS_GROUP keeps Ctrl-C from the program, and
# CREATE_NO_WINDOW gives it a hidden console of its own, which outlives ours.
_APART_ON_WINDOWS = 0x0000_0200 | 0x0800_0000

log = logging.getLogger(__name__)


def launch(program: Program) -> None:
    """Start an installed program, as the system's menu would."""
    if program.command:
        run(program.command, folder=Path(program.folder or Path.home()))
    elif program.bus_name:
        from slukh.desktop.dbus import activate

        activate(program.bus_name)
    elif program.app_id:
        from slukh.desktop.win32.start_menu import start_app

        start_app(program.app_id)
    else:
        open_target(os.fspath(program.path))


def run(command: Sequence[str], *, folder: Path | None = None) -> None:
    """Start a command, and wait up to `PATIENCE_S` for it; `DesktopError` if it fails by then.

    The program outlives Slukh, and its output stays out of ours.

    One that is given a `folder` to start in is a menu's, and is not expected to end.
    """
    program = shutil.which(os.path.expanduser(command[0]))  # noqa: PTH111 - Path's drops "./"
    if program is None:
        raise DesktopError(
            tr("there is no program {command}. Install it, or give its path.", command=command[0])
        )
    if program.lower().endswith((".bat", ".cmd")) and command[1:]:
        raise DesktopError(
            tr("Windows gives a batch file's arguments to a shell. Run an .exe instead.")
        )
    complaints = tempfile.TemporaryFile()  # noqa: SIM115 - `_outcome` closes it
    try:
        process = subprocess.Popen(
            [program, *command[1:]],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=complaints,
            cwd=folder,
            start_new_session=True,
            creationflags=_APART_ON_WINDOWS if sys.platform == "win32" else 0,
        )
    except (OSError, ValueError) as error:
        complaints.close()
        raise DesktopError(
            tr("{command} did not start: {error}.", command=command[0], error=error)
        ) from error
    try:
        process.wait(PATIENCE_S)
    except subprocess.TimeoutExpired:
        if not folder:
            log.info(
                tr("%s is still running after %g s; going on without it."), command[0], PATIENCE_S
            )
        # How a menu's program ends, hours later, is no news of the command that started it.
        watched = None if folder else command[0]
        threading.Thread(target=_watch, args=(watched, process, complaints), daemon=True).start()
        return
    if failure := _outcome(process, complaints):
        raise DesktopError(failure)


def open_target(target: str) -> None:
    """Open a URL or a file in its default program.

    A file is made absolute, so that no name can pass for an option.
    """
    if not is_url(target):
        path = Path(os.path.expanduser(target)).absolute()  # noqa: PTH111
        if not os.path.exists(path):  # noqa: PTH110 - never raises
            raise DesktopError(tr("there is no file {path}.", path=path))
        target = os.fspath(path)
    if sys.platform == "win32":
        os.startfile(target)
    else:
        run(["open" if sys.platform == "darwin" else "xdg-open", target])


def _watch(name: str | None, process: "subprocess.Popen[bytes]", complaints: IO[bytes]) -> None:
    if (failure := _outcome(process, complaints)) and name:
        log.warning("%s: %s", name, failure)


def _outcome(process: "subprocess.Popen[bytes]", complaints: IO[bytes]) -> str | None:
    """Wait for a process, and return its failure as a sentence, or None if it succeeded."""
    with complaints:
        if not process.wait():
            return None
        complaints.seek(max(complaints.seek(0, os.SEEK_END) - 300, 0))
        last = decode_output(complaints.read().strip().rpartition(b"\n")[2])
    return tr("it ended with status {returncode}", returncode=process.returncode) + (
        f": {last}" if last else "."
    )
