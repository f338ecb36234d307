"""`slukh speakers`: listing and removing enrolled speakers."""

from typing import Annotated

import typer

from slukh.apps.terminal.status import complain
from slukh.runtime.messages import tr
from slukh.text.output import printable

app = typer.Typer(rich_markup_mode=None)


@app.callback(invoke_without_command=True)
def _top(context: typer.Context) -> None:
    """List or remove enrolled speakers."""
    if context.invoked_subcommand is None:
        list_speakers()


@app.command("list")
def list_speakers() -> None:
    """Print each speaker's name."""
    from slukh.voices.store import DRAFT, speaker_names

    finished, unfinished = speaker_names(), speaker_names(DRAFT)
    for name in sorted({*finished, *unfinished}):
        print(printable(name) + (tr("  (enrolment unfinished)") if name in unfinished else ""))
    if not finished and not unfinished:
        complain(tr("nobody is enrolled. Run `slukh enroll NAME`."))


@app.command()
def remove(name: Annotated[str, typer.Argument(metavar="NAME")]) -> None:
    """Delete a speaker's stored voice."""
    from slukh.voices.store import remove_speaker

    remove_speaker(name)
