"""`slukh demo`."""

import slukh
from slukh.apps.cli import options
from slukh.apps.cli.report import Report
from slukh.resources import PACKAGE

RECORDING = PACKAGE / "demo/recording.flac"
VOCABULARY = PACKAGE / "demo/vocabulary.yaml"


def demo(*, as_json: options.Json = False, explain: options.Explain = False) -> None:
    """Recognize a bundled recording in real time. Needs no sound card."""
    import soundfile

    from slukh.apps.cli.display import level_meter
    from slukh.audio.playback import Playback
    from slukh.live import Listener

    samples, rate = soundfile.read(RECORDING, dtype="float32")
    vocabulary, report = slukh.Vocabulary(VOCABULARY), Report(as_json, explain)
    recognizer = slukh.Recognizer(vocabulary, sample_rate=rate, source="demo")
    if not as_json:
        print(f"Playing {len(samples) / rate:.0f} s of a voice that the model was not trained on.")
        print("Listening for:", ", ".join(f"«{p.text}»" for p in vocabulary.phrases(limit=1)))
        print("Anything else should be rejected.\n")
    with (
        level_meter() as meter,
        Listener(recognizer, Playback("demo", samples, rate), meter) as events,
    ):
        for event in events:
            report.show(event)
    if not as_json:
        print("\nNow with your own voice: slukh listen --vocab desktop")
