"""`slukh demo`."""

from dataclasses import replace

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

    vocabulary, report = slukh.Vocabulary(VOCABULARY), Report(as_json, explain)
    if not as_json:
        seconds = soundfile.info(RECORDING).duration
        print(f"Playing {seconds:.0f} s of a voice that the model was not trained on.")
        print("Listening for:", ", ".join(f"«{p.text}»" for p in vocabulary.phrases(limit=1)))
        print("Anything else should be rejected.\n")
    with (
        level_meter() as meter,
        slukh.listen(vocabulary, recording=RECORDING, on_audio=meter) as events,
    ):
        for event in events:
            report.show(replace(event, source="demo"))
    if not as_json:
        print("\nNow with your own voice: slukh listen --vocab desktop")
