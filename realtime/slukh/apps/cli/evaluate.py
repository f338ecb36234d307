"""`slukh evaluate`: accuracy on the user's own recordings."""

from pathlib import Path
from typing import Annotated

import typer

import slukh
from slukh.apps.cli import options
from slukh.apps.terminal.status import BAD_INPUT, complain
from slukh.runtime.messages import tr

LONGEST_CLIP_S, LONGEST_NOISE_S = 300, 600
# With no noise asked for there is still a trace, as no microphone gives digital silence.
QUIET_DB, USUAL_SNR_DB = 60, 12


def evaluate(
    listing: Annotated[
        Path, typer.Argument(metavar="LIST.tsv", help="A table with the columns file and text.")
    ],
    vocab: options.Vocab,
    *,
    noise: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A recording of noise to mix in.")
    ] = None,
    snr: Annotated[
        int | None,
        typer.Option(min=-10, max=90, metavar="DB", help="How far under the voice the noise is."),
    ] = None,
    speaker: options.Speaker = None,
    as_json: options.Json = False,
    sensitivity: options.Sensitivity = None,
    assignments: options.Set = None,
    config: options.Config = None,
    profile: options.Profile = "default",
) -> None:
    """Score your own recordings, list the confusions, and suggest a sensitivity."""
    from slukh.apps.terminal.display import progress_bar
    from slukh.apps.terminal.scores import report_scores
    from slukh.audio.files import read_whole
    from slukh.evaluation.evaluator import Evaluator
    from slukh.evaluation.streams import pink_noise
    from slukh.text.lists import read_list

    rows, vocabulary = read_list(listing), slukh.Vocabulary(vocab)
    settings = options.settings_from(profile, config, sensitivity, assignments)
    background = read_whole(str(noise), LONGEST_NOISE_S) if noise else pink_noise(10)
    if not background.std():
        raise slukh.InputError(
            tr("{noise}: holds only silence. Give a recording of noise.", noise=noise)
        )
    snr_db = (USUAL_SNR_DB if noise else QUIET_DB) if snr is None else snr
    evaluator = Evaluator(vocabulary, settings, speaker, background, snr_db)
    outcomes, failed = [], False
    with progress_bar(listing.name, len(rows), tr("files")) as advance:
        for row in rows:
            try:
                outcomes += evaluator.hear(read_whole(str(row.file), LONGEST_CLIP_S), row.text)
            except slukh.InputError as error:
                complain(f"{row.place}: {error}")
                failed = True
            advance(1)
    if outcomes:
        report_scores(outcomes, evaluator.sensitivity, as_json)
    if failed:
        raise typer.Exit(BAD_INPUT)
