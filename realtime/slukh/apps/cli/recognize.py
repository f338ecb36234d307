"""`slukh recognize`: recognition of recordings, a pipe or written words."""

from functools import partial
from typing import Annotated, Any

import typer

import slukh
from slukh.apps.cli import options
from slukh.apps.terminal.report import Report
from slukh.apps.terminal.status import BAD_INPUT, complain
from slukh.runtime.messages import tr


def recognize(
    files: Annotated[
        list[str] | None, typer.Argument(metavar="FILE...", help="Recordings; - is standard input.")
    ] = None,
    *,
    vocab: options.Vocab,
    text: Annotated[
        list[str] | None,
        typer.Option(metavar="WORDS", help="An utterance in writing, for audio; may be repeated."),
    ] = None,
    rate: options.Rate = None,
    act: options.Act = False,
    speaker: options.Speaker = None,
    as_json: options.Json = False,
    explain: options.Explain = False,
    sensitivity: options.Sensitivity = None,
    assignments: options.Set = None,
    config: options.Config = None,
    profile: options.Profile = "default",
) -> None:
    """Recognize commands in recordings, in a pipe, or in written words."""
    from slukh.desktop.driving import driving

    if bool(files) == (text is not None):
        raise slukh.InputError(tr("give either recordings, or --text with the words."))
    settings = options.settings_from(profile, config, sensitivity, assignments)
    vocabulary = slukh.Vocabulary(vocab)
    if not files:
        report = Report(as_json, explain)
        with driving(act, [vocabulary], live=False) as driver:
            driver.attach(vocabulary)
            for words in map(options.typed_text, text or ()):
                for event in driver.type(words):
                    report.show(event)
                    driver.submit(event)
        return
    from slukh.apps.terminal.recordings import recognize_file
    from slukh.audio.files import expand

    make = partial(slukh.Recognizer, settings=settings, speaker=speaker)
    # A bad speaker is one error before any file is opened, and not one for each file.
    make(vocabulary)
    files = [name for pattern in files for name in expand(pattern)]
    report = Report(as_json, explain, name_source=len(files) > 1)
    failed = False

    def handle(event: slukh.Event, _: object) -> None:
        report.show(event)
        driver.submit(event)

    def attached(**facts: Any) -> slukh.Recognizer:
        return make(driver.attach(vocabulary), **facts)

    with driving(act, [vocabulary], live=False) as driver:
        for name in files:
            try:
                recognize_file(name, rate, attached, handle, steers=act)
            except slukh.InputError as error:
                complain(str(error))
                failed = True
    if failed:
        raise typer.Exit(BAD_INPUT)
