"""`slukh desktop`: voice control of the desktop, as a tray app."""

import os
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

import slukh
from slukh.apps.cli import options
from slukh.apps.terminal.report import Report


def desktop(
    *,
    vocab: Annotated[
        str | None,
        typer.Option("--vocab", "-v", metavar="V", help="In place of your own commands' file."),
    ] = None,
    device: options.Device = None,
    push_to_talk: options.PushToTalk = None,
    speaker: options.Speaker = None,
    text: Annotated[
        list[str] | None,
        typer.Option(metavar="WORDS", help="An utterance in writing; - reads one from each line."),
    ] = None,
    as_json: options.Json = False,
    sensitivity: options.Sensitivity = None,
    assignments: options.Set = None,
    config: options.Config = None,
) -> None:
    """Drive the desktop by voice, with a tray icon and an overlay."""
    from slukh.apps.tray.preferences import load_preferences, own_commands
    from slukh.apps.tray.running import only_copy, run
    from slukh.desktop.drawing.pictures import check_toolkit
    from slukh.desktop.push_to_talk import talk_key
    from slukh.recognition.dialog_state import Dialog
    from slukh.transcription.choosing import text_model_of

    check_toolkit()
    with only_copy():
        preferences = load_preferences()
        chosen = [f"sensitivity={preferences.sensitivity}"] * (preferences.sensitivity is not None)
        settings = options.settings_from(
            "default", config, sensitivity, chosen + (assignments or [])
        )
        vocabulary = slukh.Vocabulary(vocab or "desktop")
        given = {
            "--vocab": vocab and os.fspath(vocabulary.files[0]),
            "--config": config and os.fspath(Path(config).absolute()),
            "--push-to-talk": push_to_talk,
            "--speaker": speaker,
        }
        run(
            Dialog(vocabulary),
            partial(slukh.Recognizer, settings=settings, speaker=speaker),
            preferences,
            _utterances([options.typed_text(one) for one in text or ()]),
            device=device or preferences.microphone,
            commands=None if vocab else own_commands(),
            options=[f"{flag}={value}" for flag, value in given.items() if value],
            text_model=text_model_of(settings),
            is_held=talk_key(push_to_talk),
            # At login, the output would go to a log, and with it all that is spelled.
            report=Report(as_json=True, explain=False).show if as_json else lambda _: None,
        )


def _utterances(texts: list[str]) -> Iterator[str]:
    """The values of `--text`, with the lines of standard input in place of `-`."""
    for text in texts:
        if text != "-":
            yield text
            continue
        # Unbuffered, since a thread that holds the buffer's lock aborts Python's exit.
        with open(sys.stdin.fileno(), "rb", buffering=0, closefd=False) as lines:
            yield from (line.decode(errors="replace") for line in lines)
