"""`slukh model`: listing the models, and installing or removing the large one."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

import slukh
from slukh.apps.terminal.status import complain
from slukh.runtime.messages import tr
from slukh.runtime.resources import ADAPTERS, ATTENTION_ADAPTERS
from slukh.text.output import printable

app = typer.Typer(rich_markup_mode=None)


class Installable(StrEnum):
    """The names of the models that can be installed and removed."""

    LARGE = "large"


Name = Annotated[Installable, typer.Argument(metavar="NAME", help="Only large, for now.")]


@app.callback(invoke_without_command=True)
def _top(context: typer.Context) -> None:
    """Install or remove the large model, which is asked about doubtful utterances."""
    if context.invoked_subcommand is None:
        list_models()


@app.command("list")
def list_models() -> None:
    """Say which models are ready."""
    from slukh.acoustics.large import NO_DECODER, is_any_installed, large_path, open_large

    print(tr("small  comes with Slukh"))
    if not is_any_installed():
        print(tr("large  is not installed; `slukh model install large` builds it"))
        return
    try:
        has_decoder = open_large().attention is not None
    except slukh.InputError as error:
        print(f"large  {error}")
    else:
        print(printable(f"large  {large_path()}"))
        if not has_decoder:
            print(f"       {tr(NO_DECODER)}")


@app.command()
def install(
    name: Name,
    *,
    folder: Annotated[
        Path | None,
        typer.Option("--from", metavar="FOLDER", help="Holds its model.safetensors; no download."),
    ] = None,
) -> None:
    """Build it from openai/whisper-small, whose 970 MB are downloaded from Hugging Face."""
    from slukh.apps.terminal.display import progress_bar

    try:
        from slukh.installing import checkpoint, hub, large
    except ModuleNotFoundError as error:
        raise slukh.SlukhError(
            tr(
                'building the model needs {name}. In a clone, run: pip install ".[large]"',
                name=error.name,
            )
        ) from None

    source = checkpoint.on_disk(folder) if folder else hub.from_hub()
    phonemes, attention = map(large.Adapters.load, (ADAPTERS, ATTENTION_ADAPTERS))
    size_mb = attention.base_bytes / 1e6
    complain(
        tr(
            "reading {base_bytes:.0f} MB of {name}",
            base_bytes=size_mb,
            name=source.name,
        )
    )
    with progress_bar(hub.REPOSITORY, size_mb, tr("MB")) as advance:
        paths = large.install(source, phonemes, attention, lambda count: advance(count / 1e6))
    print(
        printable(
            tr(
                "The {name} model is in {path}. Slukh uses it from its next start.",
                name=name,
                path=paths[0].parent,
            )
        )
    )


@app.command()
def remove(name: Name) -> None:
    """Delete it."""
    from slukh.installing.removing import remove_large

    if not remove_large():
        complain(tr("the {name} model is not installed.", name=name))
