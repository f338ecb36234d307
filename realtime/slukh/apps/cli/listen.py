"""`slukh listen`: recognition from the microphone."""

import signal
from contextlib import suppress
from typing import TYPE_CHECKING

import slukh
from slukh.apps.cli import options
from slukh.apps.terminal.hangup import on_hangup
from slukh.apps.terminal.report import Report

if TYPE_CHECKING:
    from slukh.units import Samples


def listen(
    vocab: options.Vocab,
    *,
    device: options.Device = None,
    act: options.Act = False,
    push_to_talk: options.PushToTalk = None,
    speaker: options.Speaker = None,
    as_json: options.Json = False,
    explain: options.Explain = False,
    sensitivity: options.Sensitivity = None,
    assignments: options.Set = None,
    config: options.Config = None,
    profile: options.Profile = "default",
) -> None:
    """Recognize commands from the microphone, until Ctrl-C."""
    from slukh.apps.terminal.display import sign_of_life
    from slukh.desktop.driving import driving
    from slukh.desktop.push_to_talk import talk_key

    settings = options.settings_from(profile, config, sensitivity, assignments)
    vocabulary, report = slukh.Vocabulary(vocab), Report(as_json, explain)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    is_held = talk_key(push_to_talk)

    def on_audio(samples: "Samples") -> None:
        if is_held:
            events.recognizer.muted = not is_held()
        driver.hear(events.recognizer.status.state)
        meter(samples)

    with (
        suppress(KeyboardInterrupt),
        driving(act, [vocabulary], live=True) as driver,
        sign_of_life() as meter,
        slukh.listen(
            driver.attach(vocabulary),
            device=device,
            settings=settings,
            speaker=speaker,
            on_audio=on_audio,
        ) as events,
    ):
        on_hangup(events.close)
        for event in events:
            driver.submit(event)
            report.show(event)
