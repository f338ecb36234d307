"""Finds the transcriber that the setting `text_model` names, and says what is lacking if none."""

import logging
import os
import re
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from importlib.util import find_spec
from pathlib import Path

from slukh.acoustics.large import large_attention, large_attention_paths, models_folder
from slukh.errors import InputError
from slukh.runtime.messages import bad_input, tr
from slukh.settings.values import DefaultSettings, Settings
from slukh.transcription.library import LibraryTranscriber
from slukh.transcription.protocol import Transcriber
from slukh.transcription.whisper import WhisperTranscriber

LARGE = "large"
_NAME = re.compile(r"\w[\w.-]*(/\w[\w.-]*)?", re.ASCII)
_FOLDER_PREFIX = "text-"

_opening = threading.Lock()
log = logging.getLogger(__name__)


def text_model_of(settings: Settings) -> str | None:
    """The setting `text_model`; None in a profile that has no free text."""
    return settings.text_model if isinstance(settings, DefaultSettings) else None


def library_folder(name: str) -> Path | None:
    """Where `slukh model install` puts a model of `onnx-asr`; None if it is no model's name."""
    is_name = _NAME.fullmatch(name) and len(name) < 200
    return models_folder() / f"{_FOLDER_PREFIX}{name.replace('/', '--')}" if is_name else None


def installed_library_models() -> dict[str, Path]:
    """The models of `onnx-asr` that have been installed, by name."""
    folders = sorted(models_folder().glob(f"{_FOLDER_PREFIX}*"))
    return {one.name.removeprefix(_FOLDER_PREFIX).replace("--", "/"): one for one in folders}


def lack_of(text_model: str | None) -> str:
    """A sentence on what must be installed for free text; "" if a transcriber is there."""
    try:
        _opener(text_model)
    except InputError as error:
        return str(error)
    return ""


def open_transcriber(text_model: str | None) -> Transcriber | None:
    """The transcriber, loaded once in a process. If there is none, the user is told, once."""
    try:
        with _opening:
            return _opener(text_model)()
    except InputError as error:
        tell_once(str(error))
        return None


@cache
def tell_once(lack: str) -> None:
    """Log a warning, unless this process has logged it before."""
    log.warning("%s", lack)


def _opener(text_model: str | None) -> Callable[[], Transcriber]:
    """What loads a transcriber whose files are there. This is quick, and imports nothing."""
    if text_model is None:
        raise bad_input("the paper profile cannot hear free text.")
    if text_model == LARGE:
        if not all(map(os.path.exists, large_attention_paths())):
            raise bad_input("free text needs a transcriber. Run `slukh model install large`.")
        return lambda: WhisperTranscriber(large_attention())
    own, installed = Path(os.path.expanduser(text_model)), library_folder(text_model)  # noqa: PTH111
    if installed and os.path.isdir(installed):  # noqa: PTH112 - never raises
        opener = partial(_library, installed, text_model)
    elif os.path.isdir(own):  # noqa: PTH112
        opener = partial(_library, own.absolute(), None)
    elif installed:
        raise bad_input(
            "free text needs the model that text_model names. Run `slukh model install {name}`.",
            name=text_model,
        )
    else:
        raise bad_input("text_model names {folder}, and there is no such folder.", folder=own)
    with suppress(ValueError):
        if find_spec("onnx_asr"):
            return opener
    raise InputError(needs_the_library())


def needs_the_library() -> str:
    """A sentence on how to get `onnx-asr`."""
    return tr('this text_model needs onnx-asr. In a clone, run: pip install ".[text]"')


_library = cache(LibraryTranscriber)
