"""A private Sway with no screen."""

import os
import shutil
import subprocess
import tempfile
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

from tests.microphone import PATIENCE_S
from tests.programs import require

NOBODY = 65_534


def wait_for(found):
    deadline = time.monotonic() + PATIENCE_S
    while not (value := found()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return value


@contextmanager
def _started(command, **options):
    with subprocess.Popen(command, stderr=subprocess.DEVNULL, **options) as process:
        try:
            yield
        finally:
            process.terminate()


@contextmanager
def sway(*, with_ipc=False):
    """Give the variables that lead a client to it. With no IPC, it stands for any compositor."""
    require("sway", "wtype")
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        Path(folder, "config").write_text("xwayland disable\n", encoding="ascii")
        # Sway will not run as root.
        user = {"user": NOBODY, "group": NOBODY} if os.geteuid() == 0 else {}
        if user:
            shutil.chown(folder, **user)
        own = {"PATH": os.environ["PATH"], "XDG_RUNTIME_DIR": folder, "HOME": folder}
        own |= {"WLR_BACKENDS": "headless", "WLR_RENDERER": "pixman"}
        own |= {"WLR_LIBINPUT_NO_DEVICES": "1"}
        stack.enter_context(_started(["sway", "-c", f"{folder}/config"], env=own, **user))
        [socket] = wait_for(lambda: list(Path(folder).glob("wayland-?")))
        variables = {"WAYLAND_DISPLAY": str(socket), "XDG_RUNTIME_DIR": folder}
        if with_ipc:
            variables["SWAYSOCK"] = str(wait_for(lambda: list(Path(folder).glob("sway-ipc*")))[0])
        # A real session has a keyboard all the time, and so its windows have the focus.
        stack.enter_context(_started(["wtype", "-s", "900000"], env=os.environ | variables))
        yield variables
