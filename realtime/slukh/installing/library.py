"""Installing a model of the `onnx-asr` library, which downloads it from Hugging Face."""

import shutil
import tempfile
from contextlib import suppress
from pathlib import Path

from huggingface_hub import hf_hub_download
from huggingface_hub.errors import HfHubHTTPError, RemoteEntryNotFoundError
from onnx_asr.loader import create_asr_resolver
from onnx_asr.utils import ModelFileNotFoundError, ModelNotSupportedError

from slukh.errors import SlukhError, cause_of
from slukh.runtime.messages import bad_input, tr
from slukh.text.places import quote
from slukh.transcription.library import QUANTIZATIONS, LibraryTranscriber


def install(name: str, folder: Path) -> None:
    """Download a model into `folder`, which appears only once the model has been seen to load."""
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".download-", dir=folder.parent) as parent:
        fresh = Path(parent, "model")
        try:
            _download(name, fresh)
        except ModelNotSupportedError:
            raise bad_input(
                "there is no model {name}. Name large, or one of onnx-asr's, such as {best}.",
                name=quote(name),
                best="gigaam-v3-rnnt",
            ) from None
        except Exception as error:  # The hub's client has errors of three libraries.
            cause = error.__cause__ if isinstance(error.__cause__, HfHubHTTPError) else error
            raise SlukhError(
                tr("could not download {name}: {cause}.", name=name, cause=cause_of(cause))
            ) from error
        LibraryTranscriber(fresh, name)
        shutil.rmtree(folder, ignore_errors=True)
        fresh.rename(folder)


def _download(name: str, folder: Path) -> None:
    if "/" in name:
        # With a folder, the library would not fetch the file that says what kind of model it is.
        with suppress(RemoteEntryNotFoundError):
            hf_hub_download(name, "config.json", local_dir=folder)
    resolver = create_asr_resolver(name, folder, offline=False)
    for quantization in QUANTIZATIONS[:-1]:
        with suppress(ModelFileNotFoundError):
            resolver.resolve_model(quantization=quantization)
            return
    resolver.resolve_model(quantization=QUANTIZATIONS[-1])
