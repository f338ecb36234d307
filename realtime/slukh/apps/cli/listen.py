"""`slukh listen`."""

import signal
from contextlib import suppress
from typing import TYPE_CHECKING

import slukh
from slukh.apps.cli import options
from slukh.apps.cli.hangup import on_hangup
from slukh.apps.cli.report import Report
from slukh.apps.cli.status import complain

if TYPE_CHECKING:
    from slukh.units import Samples


def listen(
    vocab: options.Vocab,
    *,
    device: options.Device = None,
    speaker: options.Speaker = None,
    as_json: options.Json = False,
    explain: options.Explain = False,
    sensitivity: options.Sensitivity = None,
    assignments: options.Set = None,
    config: options.Config = None,
    profile: options.Profile = "default",
) -> None:
    """Recognize commands from the microphone, until Ctrl-C."""
    from slukh.apps.cli.display import level_meter

    settings = options.settings_from(profile, config, sensitivity, assignments)
    report = Report(as_json, explain)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    started = False

    def on_audio(samples: "Samples") -> None:
        nonlocal started
        if meter:
            meter(samples)
        elif not started:
            complain("listening; Ctrl-C stops.")
        started = True

    with (
        suppress(KeyboardInterrupt),
        level_meter() as meter,
        slukh.listen(
            vocab, device=device, settings=settings, speaker=speaker, on_audio=on_audio
        ) as events,
    ):
        on_hangup(events.close)
        for event in events:
            report.show(event)
