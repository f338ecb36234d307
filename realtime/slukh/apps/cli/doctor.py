"""`slukh doctor`: checks of the model, the microphone and the desktop."""

import typer

from slukh.apps.cli import options
from slukh.apps.terminal.status import FAILURE
from slukh.text.output import printable

_MARKS = {"ok": "✓", "warning": "!", "failure": "✗"}


def doctor(*, device: options.Device = None) -> None:
    """Check the model, PortAudio, the microphone and the desktop, and say how to mend each."""
    from slukh.apps.doctor import checkup

    failed = False
    for finding in checkup.examine(device, lambda prompt: print(f"  {prompt}", flush=True)):
        print(printable(f"{_MARKS[finding.grade]} {finding.subject}: {finding.text}"), flush=True)
        failed |= finding.grade == "failure"
    if failed:
        raise typer.Exit(FAILURE)
