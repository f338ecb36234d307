"""`slukh align`: forced alignment of a known text with a recording."""

from contextlib import closing
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import slukh
from slukh.apps.cli import options
from slukh.apps.terminal.status import BAD_INPUT, complain
from slukh.runtime.messages import tr
from slukh.text.output import check_output

if TYPE_CHECKING:
    from slukh.alignment.batch import Aligner

_LISTS = (".tsv", ".csv", ".txt")


class Way(StrEnum):
    """The values of `--method`: align by the neural encoder, or by cepstra."""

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
    from slukh.alignment.batch import Aligner
    from slukh.alignment.output import format_tiers

    aligner = Aligner(neural=method is Way.ENCODER, durations=durations, speaker=speaker)
    if Path(audio).suffix.lower() in _LISTS:
        if output is None or text or reference:
            raise slukh.InputError(
                tr("a list takes --output FOLDER, and has its own texts and references.")
            )
        if not _align_list(aligner, Path(audio), output):
            raise typer.Exit(BAD_INPUT)
        return
    if text is None and reference is None:
        raise slukh.InputError(tr('give what is said in the recording: --text "…".'))
    check_output(output, options.LABEL_FILES)
    tiers, score = aligner.run(audio, text, reference, output, as_json=as_json)
    if output is None:
        print(format_tiers(tiers, as_json=as_json), end="")
    if score:
        typer.echo(score, err=output is None)


def _align_list(aligner: "Aligner", listing: Path, folder: Path) -> bool:
    """Align each recording of a list into `folder`, and return whether every row succeeded."""
    from slukh.alignment.batch import align_rows
    from slukh.alignment.scoring import Score
    from slukh.apps.terminal.display import progress_bar
    from slukh.text.lists import read_list

    rows, scores = read_list(listing), []
    with (
        closing(align_rows(aligner, rows, folder)) as outcomes,
        progress_bar(listing.name, len(rows), tr("files")) as advance,
    ):
        for outcome in outcomes:
            if isinstance(outcome, Score):
                scores.append(outcome)
            else:
                complain(str(outcome))
            advance(1)
    total = sum(scores, Score())
    print(
        tr("Aligned {count} of {count2} recordings.", count=len(scores), count2=len(rows)),
        *[total] * bool(total.boundaries),
    )
    return len(scores) == len(rows)
