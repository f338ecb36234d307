"""`slukh enroll`: enrolment of a speaker."""

from pathlib import Path
from typing import Annotated

import typer

import slukh
from slukh.apps.cli import options
from slukh.apps.terminal.status import BAD_INPUT
from slukh.runtime.messages import tr

# People pause in the middle of a sentence that they read for the first time.
_READING_PAUSE_S = 1.0


def enroll(
    name: Annotated[str, typer.Argument(metavar="NAME")],
    *,
    listing: Annotated[
        Path | None,
        typer.Option("--from", metavar="LIST.tsv", help="Recordings, in columns file and text."),
    ] = None,
    spectra: Annotated[
        bool, typer.Option(help="Keep the takes' spectra, so that a later model can learn them.")
    ] = True,
    device: options.Device = None,
    profile: options.Profile = "default",
) -> None:
    """Teach Slukh a voice, by reading twenty short sentences or from recordings."""
    from slukh.apps.terminal.takes import from_list, read_aloud
    from slukh.enrolment.enrolment import Enrolment

    settings = slukh.load_settings(profile=profile, trailing_pause=_READING_PAUSE_S)
    enrolment = Enrolment(name, neural=profile != "paper")
    all_read = True
    if listing is None:
        read_aloud(enrolment, settings, device)
    else:
        all_read = from_list(enrolment, listing)
    path = enrolment.finish(keep_spectra=spectra)
    print(
        tr(
            "Enrolled {name} from {count} takes, {speech_s:.0f} s of speech.",
            name=name,
            count=len(enrolment.takes),
            speech_s=enrolment.speech_s,
        )
    )
    print(tr("The voice is stored in {path}; use it with --speaker.", path=path))
    if not all_read:
        raise typer.Exit(BAD_INPUT)
