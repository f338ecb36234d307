"""`slukh align`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

import slukh
from slukh.apps.cli import options
from slukh.apps.cli.status import BAD_INPUT, check_output

_LISTS = (".tsv", ".csv", ".txt")


class Way(StrEnum):
    ENCODER = "encoder"
    CEPSTRA = "cepstra"


def align(
    audio: Annotated[
        str, typer.Argument(metavar="AUDIO", help="A recording, or a .tsv list of recordings.")
    ],
    *,
    text: Annotated[str | None, typer.Option(help="What is said in the recording.")] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help=".TextGrid, .json or .txt; for a list, a folder."),
    ] = None,
    reference: Annotated[
        Path | None, typer.Option(help="A .TextGrid or .lab file to score against.")
    ] = None,
    method: Annotated[Way, typer.Option(help="cepstra is Tkachenko's way.")] = Way.ENCODER,
    durations: Annotated[bool, typer.Option(help="Correct by usual phoneme durations.")] = True,
    speaker: options.Speaker = None,
    as_json: options.Json = False,
) -> None:
    """Find where each word and phoneme of a known text is in a recording."""
    from slukh.apps.cli.aligning import Aligner, align_list

    aligner = Aligner(neural=method is Way.ENCODER, durations=durations, speaker=speaker)
    if Path(audio).suffix.lower() in _LISTS:
        if output is None or text or reference:
            raise slukh.InputError(
                "a list takes --output FOLDER, and has its own texts and references."
            )
        if not align_list(aligner, Path(audio), output):
            raise typer.Exit(BAD_INPUT)
        return
    if text is None and reference is None:
        raise slukh.InputError('give what is said in the recording: --text "…".')
    check_output(output, options.LABEL_FILES)
    if score := aligner.run(audio, text, reference, output, as_json=as_json):
        typer.echo(score, err=output is None)
