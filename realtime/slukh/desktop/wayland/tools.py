"""Running the programs that Wayland's input goes through."""

import os
import subprocess

from slukh.desktop.protocol import DesktopError
from slukh.runtime.messages import tr

PATIENCE_S = 20


class ToolError(DesktopError):
    """The tool ran, and ended with a failure."""


class ToolTimeoutError(DesktopError):
    """The tool did not end in time."""


def run_tool(
    *command: str, data: bytes = b"", output: int = subprocess.PIPE, patience_s: float = PATIENCE_S
) -> bytes:
    """Run a tool with `data` as its input, and return its output; `ToolError` if it fails."""
    run = attempt(*command, data=data, output=output, patience_s=patience_s)
    if run.returncode:
        status = tr("status {number}", number=run.returncode)
        raise ToolError(
            tr("{command} failed: {run}", command=command[0], run=said_by(run)[:200] or status)
        )
    return run.stdout or b""


def attempt(
    *command: str, data: bytes = b"", output: int = subprocess.PIPE, patience_s: float = PATIENCE_S
) -> subprocess.CompletedProcess[bytes]:
    """Run a tool, and return the finished process, whatever its exit status.

    It runs in a session of its own, so that Ctrl-C does not stop it with a key down.
    """
    try:
        return subprocess.run(
            command,
            input=data,
            stdout=output,
            stderr=output,
            env=os.environ | {"LC_ALL": "C.UTF-8"},
            timeout=patience_s,
            start_new_session=True,
            check=False,
        )
    except FileNotFoundError:
        raise DesktopError(
            tr("{command} is not installed. See `slukh doctor`.", command=command[0])
        ) from None
    except subprocess.TimeoutExpired:
        raise ToolTimeoutError(
            tr(
                "{command} did not finish in {patience_s} s.",
                command=command[0],
                patience_s=patience_s,
            )
        ) from None


def said_by(run: subprocess.CompletedProcess[bytes]) -> str:
    """A finished tool's standard error and standard output, on one line."""
    both = b" ".join(filter(None, (run.stderr, run.stdout)))
    return " ".join(both.decode(errors="replace").split())
