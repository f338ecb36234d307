"""`slukh console`: a live, full-screen view of the recognizer in a terminal."""

import sys
from pathlib import Path
from typing import Annotated

import typer

import slukh
from slukh.apps.cli import options
from slukh.apps.terminal.status import complain
from slukh.runtime.messages import tr
from slukh.runtime.resources import DEMO_RECORDING, DEMO_VOCABULARY


def console(
    file: Annotated[
        Path | None, typer.Argument(metavar="[FILE]", help="A recording to play in real time.")
    ] = None,
    *,
    vocab: Annotated[
        list[str] | None,
        typer.Option("--vocab", "-v", metavar="V", help="Repeat it to switch between several."),
    ] = None,
    demo: Annotated[bool, typer.Option("--demo", help="Play the bundled recording.")] = False,
    device: options.Device = None,
    act: options.Act = False,
    push_to_talk: options.PushToTalk = None,
    speaker: options.Speaker = None,
    sensitivity: options.Sensitivity = None,
    assignments: options.Set = None,
    config: options.Config = None,
    profile: options.Profile = "default",
) -> None:
    """Watch recognition happen: the endpointer, the phonemes, pruning and the vote."""
    from slukh.apps.console.screen import Console
    from slukh.apps.console.session import Session
    from slukh.desktop.driving import driving
    from slukh.desktop.push_to_talk import talk_key

    if demo and file:
        raise slukh.InputError(tr("give --demo or a file, not both."))
    names = vocab or [str(DEMO_VOCABULARY) if demo else "desktop"]
    if len(names) == 1:
        names = list(dict.fromkeys([*names, *options.SHIPPED]))
    vocabularies = [slukh.Vocabulary(name) for name in names]
    settings = options.settings_from(profile, config, sensitivity, assignments)
    lacks: list[str] = []
    with driving(act, vocabularies, live=True, warn=lacks.append) as driver:
        session = Session(
            vocabularies,
            driver,
            talk_key(push_to_talk),
            device=device,
            recording=DEMO_RECORDING if demo else file,
            settings=settings,
            speaker=speaker,
        )
        if not (sys.stdin.isatty() and sys.stdout.isatty()):
            raise slukh.InputError(
                tr("the console needs a terminal. For a pipe, use `slukh listen`.")
            )
        # On the screen now, and in the terminal once the screen is gone.
        for lack in lacks:
            session.news.put(lack)
            complain(lack)
        with session:
            Console(session).run()
    if session.error:
        raise session.error
