"""Collects the takes of an enrolment: by prompting the speaker, or from a list of recordings."""

from collections.abc import Iterator
from pathlib import Path

from slukh import InputError, Settings
from slukh.alignment.aligner import LONGEST_S
from slukh.apps.terminal.display import level_meter, progress_bar
from slukh.apps.terminal.status import complain
from slukh.audio.capture import Capture
from slukh.audio.files import read_whole
from slukh.audio.microphone import Microphone
from slukh.enrolment.enrolment import MOST_SPEECH_S, Enrolment
from slukh.enrolment.recording import utterances
from slukh.enrolment.script import SCRIPT
from slukh.profiles.choosing import endpointers_for
from slukh.runtime.messages import bad_input, tr
from slukh.text.lists import read_list
from slukh.units import Samples

_MOST_TRIES = 3


def from_list(enrolment: Enrolment, listing: Path) -> bool:
    """Add a list's recordings to an enrolment, and return whether every file could be read.

    A recording that does not match its text is only left out.
    """
    rows, read = read_list(listing), 0
    with progress_bar(listing.name, len(rows), tr("files")) as advance:
        for number, row in enumerate(rows):
            if enrolment.speech_s >= MOST_SPEECH_S:
                complain(
                    tr(
                        "{place}: {most} s of speech is enough; the rest is not used.",
                        place=row.place,
                        most=MOST_SPEECH_S,
                    )
                )
                return read == number
            try:
                samples = read_whole(str(row.file), LONGEST_S)
                read += 1
                enrolment.add(row.text, samples)
            except InputError as error:
                complain(tr("{place}: left out: {error}", place=row.place, error=error))
            advance(1)
    return read == len(rows)


def read_aloud(enrolment: Enrolment, settings: Settings, device: str | None) -> None:
    """Prompt for each line of the script that is not yet taken, and record it by microphone."""
    enrolment.resume()
    microphone = Microphone(device)
    capture, endpointers = Capture(microphone), endpointers_for(settings)
    done = {take.text for take in enrolment.takes}
    print(tr("Read each line aloud, as you would say a command. No audio is stored."))
    try:
        with level_meter() as meter:
            takes = utterances(capture, microphone.rate, endpointers, meter)
            for number, text in enumerate(SCRIPT, 1):
                if text not in done:
                    _ask(enrolment, f"{number}/{len(SCRIPT)}", text, takes)
    except KeyboardInterrupt:
        complain(
            tr(
                "stopped after {count} takes. Run the same command to go on.",
                count=len(enrolment.takes),
            )
        )
        raise
    finally:
        capture.close()


def _ask(enrolment: Enrolment, count: str, text: str, takes: Iterator[Samples | None]) -> None:
    for tries_left in reversed(range(_MOST_TRIES)):
        print(f"{count}  {text}")
        try:
            if (samples := next(takes)) is None:
                raise bad_input("that was too long, or some of it was lost.")
            enrolment.add(text, samples)
        except InputError as error:
            print(f"  ✗ {error}", tr("Once more:") if tries_left else tr("Leaving this one out."))
        else:
            enrolment.save_draft()
            print("  ✓")
            return
