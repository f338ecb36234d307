"""`slukh enroll`."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import slukh
from slukh.apps.cli import options
from slukh.apps.cli.status import BAD_INPUT, complain

if TYPE_CHECKING:
    from slukh.speaker.enrolment import Enrolment
    from slukh.units import Samples

# People pause in the middle of a sentence that they read for the first time.
_READING_PAUSE_S = 1.0
_MOST_TRIES = 3


def enroll(
    name: Annotated[str, typer.Argument(metavar="NAME")],
    *,
    listing: Annotated[
        Path | None,
        typer.Option("--from", metavar="LIST.tsv", help="Recordings, in columns file and text."),
    ] = None,
    device: options.Device = None,
    profile: options.Profile = "default",
) -> None:
    """Teach Slukh a voice, by reading twenty short sentences or from recordings."""
    from slukh.speaker.enrolment import Enrolment

    settings = slukh.load_settings(profile=profile, trailing_pause=_READING_PAUSE_S)
    enrolment = Enrolment(name, neural=profile != "paper")
    all_read = True
    if listing is None:
        _read_aloud(enrolment, settings, device)
    else:
        all_read = _from_list(enrolment, listing)
    path = enrolment.finish()
    print(
        f"Enrolled {name} from {len(enrolment.takes)} takes, {enrolment.speech_s:.0f} s of speech."
    )
    print(f"The profile is {path}; use it with --speaker.")
    if not all_read:
        raise typer.Exit(BAD_INPUT)


def _from_list(enrolment: "Enrolment", listing: Path) -> bool:
    """Return whether every file could be read. One that is not of its text is only left out."""
    from slukh.alignment.aligner import LONGEST_S
    from slukh.apps.cli.display import progress_bar
    from slukh.audio.files import read_whole
    from slukh.speaker.enrolment import MOST_SPEECH_S
    from slukh.text.lists import read_list

    rows, read = read_list(listing), 0
    with progress_bar(listing.name, len(rows), "files") as advance:
        for number, row in enumerate(rows):
            if enrolment.speech_s >= MOST_SPEECH_S:
                complain(
                    f"{row.place}: {MOST_SPEECH_S} s of speech is enough; the rest is not used."
                )
                return read == number
            try:
                samples = read_whole(str(row.file), LONGEST_S)
                read += 1
                enrolment.add(row.text, samples)
            except slukh.InputError as error:
                complain(f"{row.place}: left out: {error}")
            advance(1)
    return read == len(rows)


def _read_aloud(enrolment: "Enrolment", settings: "slukh.Settings", device: str | None) -> None:
    from slukh.apps.cli.display import level_meter
    from slukh.audio.capture import Capture
    from slukh.audio.microphone import Microphone
    from slukh.profiles import method_with
    from slukh.speaker.recording import utterances
    from slukh.speaker.script import SCRIPT
    from slukh.speaker.voice import stock_voice

    enrolment.resume()
    microphone = Microphone(device)
    capture, method = Capture(microphone), method_with(settings, stock_voice())
    done = {take.text for take in enrolment.takes}
    print("Read each line aloud, as you would say a command. No audio is stored.")
    try:
        with level_meter() as meter:
            takes = utterances(capture, microphone.rate, method, meter)
            for number, text in enumerate(SCRIPT, 1):
                if text not in done:
                    _ask(enrolment, f"{number}/{len(SCRIPT)}", text, takes)
    except KeyboardInterrupt:
        complain(f"stopped after {len(enrolment.takes)} takes. Run the same command to go on.")
        raise
    finally:
        capture.close()


def _ask(enrolment: "Enrolment", count: str, text: str, takes: "Iterator[Samples | None]") -> None:
    for tries_left in reversed(range(_MOST_TRIES)):
        print(f"{count}  {text}")
        try:
            if (samples := next(takes)) is None:
                raise slukh.InputError("that was too long, or some of it was lost.")
            enrolment.add(text, samples)
        except slukh.InputError as error:
            print(f"  ✗ {error} {'Once more:' if tries_left else 'Leaving this one out.'}")
        else:
            enrolment.save_draft()
            print("  ✓")
            return
