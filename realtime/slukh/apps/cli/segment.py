"""`slukh segment`: segmentation of a recording by the papers' method."""

from pathlib import Path
from typing import Annotated

import typer

import slukh
from slukh.apps.cli import options
from slukh.apps.terminal.status import complain
from slukh.runtime.messages import tr
from slukh.text.output import check_output, writing

LONGEST_S = 600
_PICTURES = (".png", ".svg", ".pdf")


def segment(
    audio: Annotated[str, typer.Argument(metavar="AUDIO")],
    *,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="FILE", help=".TextGrid, .json, .txt, or a picture."
        ),
    ] = None,
    as_json: options.Json = False,
    assignments: options.Set = None,
    config: options.Config = None,
) -> None:
    """Mark a recording as the papers do: endpoints, syllables, voicing and classes of sound."""
    from slukh.alignment.output import format_tiers, write_tiers
    from slukh.audio.files import read_whole
    from slukh.segmentation.marks import mark
    from slukh.settings.paper import PaperSettings
    from slukh.units import RATE

    check_output(output, (*options.LABEL_FILES, *_PICTURES))
    constants = options.settings_from("paper", config, None, assignments)
    assert isinstance(constants, PaperSettings)
    samples = read_whole(audio, LONGEST_S)
    marks = mark(samples, constants)
    if not marks.utterances:
        complain(tr("{audio}: no speech was found.", audio=audio))
    if output is None:
        print(format_tiers(marks.tiers, as_json=as_json), end="")
        return
    if output.suffix.lower() not in _PICTURES:
        write_tiers(output, marks.tiers, len(samples) / RATE, as_json=as_json)
        return
    try:
        from slukh.segmentation.picture import draw
    except ImportError as error:
        raise slukh.SlukhError(
            tr("a picture needs the `plot` extra: pip install matplotlib")
        ) from error
    with writing(output):
        draw(output, samples, marks)
