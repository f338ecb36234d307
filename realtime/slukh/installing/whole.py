"""Installing a model by its name, with a clear error if the packages for that are missing."""

from collections.abc import Callable
from pathlib import Path

from slukh.errors import SlukhError
from slukh.runtime.messages import tr
from slukh.runtime.resources import ADAPTERS, ATTENTION_ADAPTERS
from slukh.transcription.choosing import needs_the_library


def install_large(
    folder: Path | None,
    advance: Callable[[float], None],
    on_source: Callable[[str], object] = lambda _: None,
) -> Path:
    """Build the large model from Whisper's weights in a folder or on the hub; return its folder.

    `on_source` is told where they are read from, and `advance` of each megabyte that arrives.
    """
    try:
        from slukh.installing import checkpoint, hub, large  # noqa: PLC0415 - an extra
    except ModuleNotFoundError as error:
        raise SlukhError(
            tr(
                'building the model needs {name}. In a clone, run: pip install ".[large]"',
                name=error.name,
            )
        ) from None
    source = checkpoint.on_disk(folder) if folder else hub.from_hub()
    on_source(source.name)
    phonemes, attention = map(large.Adapters.load, (ADAPTERS, ATTENTION_ADAPTERS))
    return large.install(source, phonemes, attention, lambda count: advance(count / 1e6))[0].parent


def install_from_library(name: str, folder: Path) -> None:
    """Download a model of `onnx-asr` into a folder."""
    try:
        from slukh.installing import library  # noqa: PLC0415 - an extra
    except ModuleNotFoundError:
        raise SlukhError(needs_the_library()) from None
    library.install(name, folder)
