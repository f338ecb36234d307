"""The `slukh` command: its subcommands, and how every failure becomes a line and an exit status.

Subcommands import the recognizer only when they run, so that `--help` is instant.
"""

import gc
import io
import logging
import os
import sys
from pathlib import Path
from typing import Annotated

import typer

import slukh
from slukh.apps.cli import (
    align,
    console,
    demo,
    desktop,
    devices,
    dictate,
    doctor,
    enroll,
    evaluate,
    listen,
    model,
    recognize,
    segment,
    serve,
    speakers,
    vocab,
)
from slukh.apps.cli.translating import complaint, translate_help
from slukh.apps.terminal.hangup import is_hangup
from slukh.apps.terminal.status import BAD_INPUT, FAILURE, Notices, complain, words_for
from slukh.runtime.messages import follow_user, tr

_INTERRUPTED = 130
_HELP = ["-h", "--help"]

app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)
for _command in (
    demo.demo,
    desktop.desktop,
    listen.listen,
    recognize.recognize,
    console.console,
    dictate.dictate,
    serve.serve,
    devices.devices,
    doctor.doctor,
    enroll.enroll,
    evaluate.evaluate,
    segment.segment,
    align.align,
):
    app.command()(_command)
app.add_typer(vocab.app, name="vocab")
app.add_typer(speakers.app, name="speakers")
app.add_typer(model.app, name="model")


@app.callback(invoke_without_command=True)
def _top(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Show the version and exit.")] = False,
) -> None:
    """Offline Russian voice commands: each utterance becomes a command or a rejection."""
    if version or context.invoked_subcommand is None:
        print(f"slukh {slukh.__version__}" if version else context.get_help())
        raise typer.Exit


def main() -> None:
    """Run the `slukh` command on `sys.argv`, and exit with its status."""
    # The matrices are tiny, and idle BLAS threads spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Importing makes objects by the hundred thousand, and none of them is garbage.
    gc.set_threshold(50_000)
    # With no console on Windows, these are None, which libraries do not expect.
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, Path(os.devnull).open("w"))  # noqa: SIM115 - for the whole run
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", line_buffering=True)
    logger = logging.getLogger("slukh")
    logger.addHandler(Notices())
    logger.setLevel(logging.INFO)
    status = _run()
    # Nor is it worth a quarter of a second to search them for garbage on the way out.
    gc.collect(1)
    gc.freeze()
    sys.exit(status)


def _run() -> int:
    follow_user()
    command = typer.main.get_command(app)
    translate_help(command)
    try:
        with command.make_context("slukh", sys.argv[1:], help_option_names=_HELP) as context:
            command.invoke(context)
    except typer.Exit as stop:
        return stop.exit_code
    except typer.TyperException as error:
        path = getattr(getattr(error, "ctx", None), "command_path", "slukh")
        complain(
            tr("{error} See `{path} --help`.", error=complaint(error.format_message()), path=path)
        )
        return BAD_INPUT
    except slukh.SlukhError as error:
        complain(str(error))
        return BAD_INPUT if isinstance(error, slukh.InputError) else FAILURE
    except KeyboardInterrupt:
        return _INTERRUPTED
    except OSError as error:
        is_quiet = is_hangup(error)
        # Or Python would fail again on the way out, flushing what could not be written.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not is_quiet:
            complain(words_for(error))
            return FAILURE
    return 0
