"""`slukh demo`: recognition of the bundled recording."""

from dataclasses import replace

import slukh
from slukh.apps.cli import options
from slukh.apps.terminal.report import Report
from slukh.runtime.messages import tr
from slukh.runtime.resources import DEMO_RECORDING, DEMO_VOCABULARY


def demo(*, as_json: options.Json = False, explain: options.Explain = False) -> None:
    """Recognize a bundled recording in real time. Needs no sound card."""
    import soundfile

    from slukh.apps.terminal.display import level_meter
    from slukh.graph.vocabulary import grammar_of
    from slukh.vocabulary.definition import written_phrases

    vocabulary, report = slukh.Vocabulary(DEMO_VOCABULARY), Report(as_json, explain)
    if not as_json:
        definition = grammar_of(vocabulary).definition
        seconds = soundfile.info(DEMO_RECORDING).duration
        print(
            tr(
                "Playing {seconds:.0f} s of a voice that the model was not trained on.",
                seconds=seconds,
            )
        )
        print(tr("Listening for:"), ", ".join(f"«{text}»" for text in written_phrases(definition)))
        print(tr("Anything else should be rejected.\n"))
    with (
        level_meter() as meter,
        slukh.listen(vocabulary, recording=DEMO_RECORDING, on_audio=meter) as events,
    ):
        for event in events:
            report.show(replace(event, source="demo"))
    if not as_json:
        print(tr("\nNow with your own voice: slukh listen --vocab desktop"))
