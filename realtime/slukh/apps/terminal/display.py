"""The one live line at the bottom of a terminal: a level meter or a progress bar.

Both are drawn on standard error, and only if that is a terminal.
"""

import math
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from slukh.apps.terminal.status import complain
from slukh.runtime.messages import tr
from slukh.text.output import printable
from slukh.units import CLIPPING, Samples

if TYPE_CHECKING:
    from rich.console import Console
    from rich.text import Text

_REDRAW_S = 0.1
_QUIETEST_DB = -70
_METER_CELLS = 30


@contextmanager
def level_meter() -> Iterator[Callable[[Samples], None] | None]:
    """Give a function that shows the level of the audio passed to it. A pipe gets no meter."""
    if not (sys.stdout.isatty() and sys.stderr.isatty()):
        yield None
        return
    from rich.live import Live

    peak, drawn = 0.0, 0.0
    with Live(console=_console(), auto_refresh=False, transient=True) as live:

        def show(samples: Samples) -> None:
            nonlocal peak, drawn
            peak = max(peak, float(abs(samples).max()))
            if time.monotonic() - drawn >= _REDRAW_S:
                live.update(_meter(peak), refresh=True)
                peak, drawn = 0.0, time.monotonic()

        yield show


@contextmanager
def sign_of_life() -> Iterator[Callable[[Samples], None]]:
    """Give a function for audio that shows the level meter, or else one notice at the start."""
    started = False

    def announce(_: Samples) -> None:
        nonlocal started
        if not started:
            complain(tr("listening; Ctrl-C stops."))
        started = True

    with level_meter() as meter:
        yield meter or announce


@contextmanager
def progress_bar(name: str, total: float | None, unit: str) -> Iterator[Callable[[float], None]]:
    """Give a function that moves the bar on by some units."""
    if not sys.stderr.isatty():
        yield lambda _: None
        return
    from rich.progress import (
        BarColumn,
        Progress,
        TaskProgressColumn,
        TextColumn,
        TimeRemainingColumn,
    )

    columns = (
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TaskProgressColumn(),
        TextColumn("{task.completed:.0f} " + unit),
        TimeRemainingColumn(),
    )
    with Progress(
        *columns,
        console=_console(),
        transient=True,
        refresh_per_second=4,
        redirect_stdout=sys.stdout.isatty(),
    ) as progress:
        task = progress.add_task(printable(name), total=total)
        yield lambda amount: progress.advance(task, amount)


def _console() -> "Console":
    from rich.console import Console

    return Console(stderr=True, markup=False, highlight=False, emoji=False, soft_wrap=True)


def _meter(peak: float) -> "Text":
    from rich.text import Text

    decibels = max(20 * math.log10(peak + 1e-9), _QUIETEST_DB)
    lit = min(round(_METER_CELLS * (1 - decibels / _QUIETEST_DB)), _METER_CELLS)
    clipped = peak >= CLIPPING
    return Text.assemble(
        tr("listening  "),
        ("█" * lit, "red" if clipped else "green"),
        ("·" * (_METER_CELLS - lit), "dim"),
        tr(" too loud") if clipped else tr(" {decibels:3.0f} dB", decibels=decibels),
        (tr("  Ctrl-C stops"), "dim"),
    )
