"""`slukh desktop`: voice control of the desktop, as a tray app."""

import linecache
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import slukh
from slukh.apps.cli import options
from slukh.apps.terminal.report import Report
from slukh.apps.terminal.status import complain
from slukh.text.files import decode_output

if TYPE_CHECKING:
    from slukh.recognition.dialog_state import Dialog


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
    no_terminal: Annotated[
        bool, typer.Option("--no-terminal", help="Show a failure in a window, and log it.")
    ] = False,
    sensitivity: options.Sensitivity = None,
    assignments: options.Set = None,
    config: options.Config = None,
) -> None:
    """Drive the desktop by voice, with a tray icon and an overlay."""
    from slukh.apps.tray.unattended import failures_shown, show_failure
    from slukh.desktop.drawing.toolkit import start_toolkit

    # Windows gives a program with no console no standard error.
    no_terminal |= sys.__stderr__ is None
    with ExitStack() as running:
        running.enter_context(failures_shown() if no_terminal else nullcontext())
        start_toolkit(show_failure if no_terminal else complain)
        from slukh.apps.tray.preferences import load_preferences, own_commands
        from slukh.apps.tray.running import only_copy, run
        from slukh.apps.tray.starting import while_shown

        running.enter_context(only_copy())
        preferences = load_preferences()
        chosen = [f"sensitivity={preferences.sensitivity}"] * (preferences.sensitivity is not None)
        settings = options.settings_from(
            "default", config, sensitivity, chosen + (assignments or [])
        )
        recognizer, dialog = while_shown(lambda: _loaded(vocab or "desktop", settings, speaker))
        from slukh.desktop.push_to_talk import talk_key
        from slukh.transcription.choosing import text_model_of

        given = {
            "--vocab": vocab and os.fspath(recognizer.vocabulary.files[0]),
            "--config": config and os.fspath(Path(config).absolute()),
            "--push-to-talk": push_to_talk,
            "--speaker": speaker,
        }
        run(
            recognizer,
            dialog,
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


def _loaded(
    vocab: str, settings: "slukh.Settings", speaker: str | None
) -> tuple["slukh.Recognizer", "Dialog"]:
    """The recognizer and its dialog state.

    PySide reads the source of each module that is imported after it, and Python's `linecache` then
    keeps all 30 MB. Emptying that between the steps lets the next one use the same memory.
    """
    from slukh.recognition.dialog_state import Dialog
    from slukh.recognition.recognizer import Recognizer

    linecache.clearcache()
    dialog = Dialog(slukh.Vocabulary(vocab))
    recognizer = Recognizer(dialog, settings=settings, speaker=speaker)
    linecache.clearcache()
    return recognizer, dialog


def _utterances(texts: list[str]) -> Iterator[str]:
    """The values of `--text`, with the lines of standard input in place of `-`."""
    for text in texts:
        if text != "-":
            yield text
            continue
        # Unbuffered, since a thread that holds the buffer's lock aborts Python's exit.
        with open(sys.stdin.fileno(), "rb", buffering=0, closefd=False) as lines:
            yield from map(decode_output, lines)
