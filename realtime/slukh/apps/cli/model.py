"""`slukh model`: listing, installing and removing the models that do not come with Slukh."""

from pathlib import Path
from typing import Annotated

import typer

import slukh
from slukh.apps.terminal.status import complain
from slukh.runtime.messages import tr
from slukh.text.output import printable

app = typer.Typer(rich_markup_mode=None)


Name = Annotated[
    str, typer.Argument(metavar="NAME", help="large, or a model of onnx-asr: gigaam-v3-rnnt.")
]


@app.callback(invoke_without_command=True)
def _top(context: typer.Context) -> None:
    """Install or remove the large model, or another transcriber for free text."""
    if context.invoked_subcommand is None:
        list_models()


@app.command("list")
def list_models() -> None:
    """Say which models are ready."""
    from slukh.transcription.choosing import installed_library_models

    print(tr("small  comes with Slukh"))
    _list_large()
    for name, folder in installed_library_models().items():
        print(printable(f"{name}  {folder}"))


def _list_large() -> None:
    from slukh.acoustics.large import NO_DECODER, is_any_installed, large_path, open_large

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
    """Download it from Hugging Face. large is built from openai/whisper-small, of 970 MB."""
    from slukh.acoustics.large import DOWNLOAD_MB
    from slukh.apps.terminal.display import progress_bar
    from slukh.installing.whole import install_from_library, install_large
    from slukh.transcription.choosing import LARGE

    def tell(source: str) -> None:
        complain(tr("reading {size} MB of {name}", size=DOWNLOAD_MB, name=source))

    if name == LARGE:
        with progress_bar(name, DOWNLOAD_MB, tr("MB")) as advance:
            path = install_large(folder, advance, tell)
        said = tr(
            "The {name} model is in {path}. Slukh uses it from its next start.",
            name=name,
            path=path,
        )
    elif folder:
        raise slukh.InputError(tr("--from is for large. Set text_model to the folder instead."))
    else:
        install_from_library(name, path := _folder_of(name))
        said = tr(
            "The model is in {path}. To use it, put `text_model: {name}` in your settings.",
            name=name,
            path=path,
        )
    print(printable(said))


@app.command()
def remove(name: Name) -> None:
    """Delete it."""
    from slukh.installing.removing import remove_folder, remove_large
    from slukh.transcription.choosing import LARGE

    if not (remove_large() if name == LARGE else remove_folder(_folder_of(name))):
        complain(tr("the {name} model is not installed.", name=name))


def _folder_of(name: str) -> Path:
    from slukh.text.places import quote
    from slukh.transcription.choosing import library_folder

    if (folder := library_folder(name)) is None:
        raise slukh.InputError(tr("{name} is not a model's name.", name=quote(name)))
    return folder
